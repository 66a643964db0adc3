//! `PlanActivity` and `CancelActivity`, and the rule for cancelling.

use std::collections::HashSet;
use std::sync::Arc;

use async_trait::async_trait;
use muster_api::entities::RequiredResource;
use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, Units, limits, reference};
use muster_procedure::is_crew;
use muster_records::{Draft, Intent, Operation, Outcome, Terms, Txn, Verdict, new_key};

use crate::library::{Loaded, TASK_OR_VERSION};
use crate::rules::TaskRules;
use crate::{ASSIGNMENTS, Engine, JOBS, REQUIREMENTS, TASKS};

/// A cancelled job's requirements are archived, and the ledger then releases what they hold.
pub async fn check(txn: &mut Txn, draft: &mut Draft) -> Outcome<()> {
    let is_cancelled = |entity: &Entity| matches!(entity, Entity::Activity(job) if job.cancelled);
    let mut cancelled = Vec::new();
    for (reference, staged) in draft.iter() {
        match (staged.before().is_some_and(is_cancelled), is_cancelled(&staged.entity)) {
            (true, false) => {
                return Err(Error::new(Reason::Immutable, "cannot be unset; plan a new job")
                    .at("cancelled")
                    .at(&staged.path)
                    .into());
            }
            (false, true) => cancelled.push(reference.clone()),
            _ => {}
        }
    }
    for job in cancelled {
        for assignment in txn.drafted_referrers(draft, &[&job], ASSIGNMENTS).await? {
            let Entity::RequiredResourceAssignment(RequiredResourceAssignment { assigned_resource, .. }) =
                &assignment
            else {
                continue;
            };
            // A requirement that other work has too is not this job's to end.
            let is_shared = txn.drafted_referrers(draft, &[assigned_resource], ASSIGNMENTS).await?.len() > 1;
            for reference in
                [assignment.reference()].into_iter().chain((!is_shared).then(|| assigned_resource.clone()))
            {
                txn.load([reference.as_str()]).await?;
                txn.revise(draft, &reference)?;
                draft
                    .get_mut(&reference)
                    .into_iter()
                    .filter(|staged| !staged.is_new())
                    .for_each(|staged| staged.kind = ChangeKind::Archived);
            }
        }
    }
    Ok(())
}

struct Plan(PlanActivityRequest);

/// A job's requirement for one rolled-up need, if it needs any.
fn requirement(need: RolledUpNeed, key: String, least: bool) -> Option<Entity> {
    let note = match (need.unbounded, need.as_required) {
        (true, _) => Some("More may be needed: it is used in a loop with no limit."),
        (_, true) if need.least.is_some() => Some("More may be needed: some of it is \"as required\"."),
        _ => None,
    };
    let stated =
        if least { need.least } else { need.most.or(need.least) }.filter(|quantity| quantity.value != "0");
    stated.as_ref().map(drop).or((need.as_required || need.unbounded).then_some(()))?;
    let mut entity: Entity = match reference::collection(&need.item) {
        "" => RequiredResourceByRequirement::default().into(),
        "resource_item" => {
            RequiredResourceByResourceItem { resource_item: need.item, ..Default::default() }.into()
        }
        _ => RequiredResourceByReference { item: need.item, ..Default::default() }.into(),
    };
    RequiredResource {
        key,
        name: need.name,
        description: note.map(str::to_owned),
        required_quantity: stated,
        reused: need.reused,
        audit: None,
    }
    .write_to(&mut entity);
    Some(entity)
}

#[async_trait]
impl Operation<TaskRules> for Plan {
    type Answer = PlanActivityResponse;

    async fn run(
        &self,
        txn: &mut Txn,
        rules: &mut TaskRules,
    ) -> Outcome<(Verdict<TaskRules>, PlanActivityResponse)> {
        let (Self(request), activity) = (self, format!("{JOBS}/{}", self.0.key));
        txn.load([activity.as_str()]).await?;
        // A repeat is planned on the versions of the first, whatever has been released since.
        let is_repeat = txn.get(&activity).is_some();
        let loaded =
            Loaded::load(&mut txn.flushed().await?, if is_repeat { &activity } else { &request.task })
                .await
                .map_err(|fault| fault.at("task"))?;
        let (root, version) =
            (loaded.library.root.clone(), loaded.versions.first().cloned().unwrap_or_default());
        if ![&root, &version.of_task_method].contains(&&request.task) {
            return Err(Error::new(
                Reason::AlreadyExists,
                format!("{activity} already exists, planned on {root}"),
            )
            .at("task")
            .into());
        }
        let unusable = |other: &&TaskMethodVersion| {
            other.state() == VersionState::Draft
                || (other.key == version.key && other.state() != VersionState::Released)
        };
        if let Some(other) = loaded.versions.iter().find(unusable).filter(|_| !is_repeat) {
            return Err(Error::new(
                Reason::NotReleased,
                format!("task_method_version/{} is a draft, or superseded", other.key),
            )
            .at("task")
            .into());
        }
        let mut units = Units::default();
        txn.load_units(&mut units, loaded.unit_codes()).await?;
        let mut versions: Vec<_> = loaded
            .library
            .meanings
            .iter()
            .filter(|(task, _)| reference::collection(task) == TASKS)
            .map(|(_, version)| version.clone())
            .collect();
        versions.sort_unstable();
        let needs = Arc::new(loaded).roll_up(units).await?;

        let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let (name, subject, location) =
            (given(&request.name).unwrap_or(version.name), given(&request.subject), given(&request.location));
        let job = Activity {
            key: request.key.clone(),
            name,
            chosen_method: root,
            subject,
            location,
            time: request.time,
            ..Default::default()
        };
        let mut intents =
            vec![Intent::create(Service::Task, job.into(), String::new())?.with_output(|entity| {
                if let Entity::Activity(job) = entity {
                    job.versions = versions;
                }
            })];
        let (mut answer, mut keys) =
            (PlanActivityResponse { activity: activity.clone(), ..Default::default() }, HashSet::new());
        for (index, need) in needs.into_iter().enumerate() {
            let readable = format!("{}/{}", request.key, reference::key_of(&need.item));
            let is_usable =
                !need.item.is_empty() && readable.len() <= limits::KEY_BYTES && keys.insert(readable.clone());
            let (key, item) =
                (if is_usable { readable } else { format!("{}/#{index}", request.key) }, need.item.clone());
            let (entity, assigned_resource) =
                (requirement(need, key.clone(), request.least), format!("{REQUIREMENTS}/{key}"));
            if is_repeat {
                txn.load([assigned_resource.as_str()]).await?;
                if txn.get(&assigned_resource).is_some() != entity.is_some() {
                    let why = format!("{activity} already exists, with other requirements");
                    return Err(Error::new(Reason::AlreadyExists, why).at("least").into());
                }
            }
            let Some(entity) = entity else { continue };
            if is_crew(&item) { &mut answer.crew_requirements } else { &mut answer.requirements }
                .push(assigned_resource.clone());
            let assignment = RequiredResourceAssignment {
                key,
                assigned_resource,
                item: activity.clone(),
                ..Default::default()
            };
            intents.extend([
                Intent::create(Service::Task, entity, "task".into())?,
                Intent::create(Service::Task, assignment.into(), "task".into())?,
            ]);
        }
        Ok((txn.check(rules, &intents).await?, answer))
    }
}

pub async fn plan(engine: &Engine, mut request: PlanActivityRequest) -> Outcome<PlanActivityResponse> {
    let terms = Terms::new("PlanActivity", &request, &request.request_id, request.validate_only)?;
    request.key = if request.key.is_empty() {
        new_key()
    } else {
        reference::key(&request.key).map_err(|error| error.at("key"))?
    };
    request.task = reference::parse_in(&request.task, &TASK_OR_VERSION).map_err(|error| error.at("task"))?;
    let (answer, cursor) = engine.write(Plan(request), terms).await?;
    Ok(PlanActivityResponse { cursor, ..answer })
}

pub async fn cancel(engine: &Engine, request: CancelActivityRequest) -> Outcome<CancelActivityResponse> {
    let reference = reference::parse_in(&request.activity, &[JOBS]).map_err(|error| error.at("activity"))?;
    let record = Some(
        Activity { key: reference::key_of(&reference).to_owned(), cancelled: true, ..Default::default() }
            .into(),
    );
    let changes = vec![Change { change: Some(change::Change::Update(Update { record, update_mask: None })) }];
    let committed = engine
        .commit(CommitRequest {
            changes,
            request_id: request.request_id,
            validate_only: request.validate_only,
        })
        .await;
    Ok(CancelActivityResponse {
        cursor: committed
            .map_err(|fault| {
                Error::from(fault).renamed(&[("changes[0].update.record.activity", "activity")])
            })?
            .cursor,
    })
}
