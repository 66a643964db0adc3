//! The RPCs that only read a version.

use std::sync::Arc;

use muster_api::v1::*;
use muster_api::{Entity, reference};
use muster_procedure::Names;
use muster_records::{Outcome, referring_to_any};
use sea_orm::DatabaseTransaction;

use crate::library::{Loaded, TASK_OR_VERSION, TASK_VERSION_OR_JOB, version_of, with_deep_stack};
use crate::spec::Spec;
use crate::{Engine, VERSIONS};

async fn objectives(db: &DatabaseTransaction, task: &str) -> Outcome<Vec<Objective>> {
    let Entity::TaskMethod(task) = muster_records::find_one(db, task, "task").await? else {
        return Ok(Vec::new());
    };
    let references: Vec<_> = task.objective.iter().map(String::as_str).collect();
    let (mut records, links) = (
        muster_records::find(db, &references).await?,
        referring_to_any(db, &references, "task_objective_state_relationship").await?,
    );
    let objective = |reference: &str| {
        let Entity::TaskObjective(TaskObjective { name, description, .. }) = records.remove(reference)?
        else {
            return None;
        };
        let states = links.iter().filter_map(|link| match link {
            Entity::TaskObjectiveStateRelationship(link) if link.task_objective == reference => {
                Some(link.state.clone())
            }
            _ => None,
        });
        Some(Objective { name, description, states: states.collect() })
    };
    Ok(references.iter().copied().filter_map(objective).collect())
}

/// The version that the request's `field` names.
async fn read(engine: &Engine, task: &str, field: &str) -> Outcome<(Spec, TaskDocument)> {
    let read = async {
        let db = engine.store().snapshot().await?;
        let version = version_of(&mut &db, &reference::parse_in(task, &TASK_OR_VERSION)?).await?;
        let spec = Spec::load(&mut &db, &version).await?;
        let document = TaskDocument {
            objectives: objectives(&db, &spec.version.of_task_method).await?,
            ..spec.document()?
        };
        Outcome::Ok((spec, document))
    };
    read.await.map_err(|fault| fault.at(field))
}

pub async fn get(engine: &Engine, request: GetTaskRequest) -> Outcome<GetTaskResponse> {
    let (spec, document) = read(engine, &request.task, "task").await?;
    Ok(GetTaskResponse {
        warnings: muster_procedure::check(&document)?,
        document: Some(document),
        pins: spec.version.pins,
    })
}

pub async fn compare(engine: &Engine, request: CompareTasksRequest) -> Outcome<CompareTasksResponse> {
    let ((old_spec, old), (new_spec, new)) = (
        read(engine, &request.old_task, "old_task").await?,
        read(engine, &request.new_task, "new_task").await?,
    );
    let mut differences = muster_procedure::compare(&old, &new);
    for (before, after) in old_spec
        .version
        .pins
        .iter()
        .flat_map(|before| new_spec.version.pins.iter().map(move |after| (before, after)))
    {
        let line = |added, pin: &Pin| TaskDifference {
            added,
            step: String::new(),
            text: format!("Uses {} at revision {}", pin.reference, pin.revision()),
        };
        if before.reference == after.reference && before != after {
            differences.extend([line(false, before), line(true, after)]);
        }
    }
    Ok(CompareTasksResponse { differences })
}

/// What people call some records. If another service is down, its references stand for themselves.
pub async fn names(engine: &Engine, references: Vec<String>) -> Outcome<Names> {
    let (own, foreign): (Vec<_>, Vec<_>) = references
        .iter()
        .map(String::as_str)
        .partition(|reference| reference::collection(reference) != "condition");
    let mut records = engine.foreign(foreign).await.unwrap_or_default();
    records.extend(muster_records::find(&engine.store().snapshot().await?, &own).await?);
    Ok(Names(
        records.into_iter().filter_map(|(reference, record)| Some((reference, record.name()?))).collect(),
    ))
}

pub async fn render(engine: &Engine, request: RenderTaskRequest) -> Outcome<RenderTaskResponse> {
    let (spec, document) = read(engine, &request.task, "task").await?;
    let named = spec
        .records
        .values()
        .flat_map(Entity::links)
        .map(|link| link.target.to_owned())
        .filter(|target| !spec.records.contains_key(target));
    let (names, level) = (names(engine, named.collect()).await?, request.detail_level);
    Ok(RenderTaskResponse {
        markdown: muster_procedure::markdown(&document, &names, level),
        svg: muster_procedure::flowchart(&document, &names, level),
    })
}

pub async fn walk(engine: &Engine, request: WalkTaskRequest) -> Outcome<WalkTaskResponse> {
    let loaded = Loaded::read(engine, &request.task, &TASK_VERSION_OR_JOB).await?;
    with_deep_stack(move || {
        let mut answer = muster_procedure::walk(&loaded.library, &request)?;
        answer
            .awaited
            .iter_mut()
            .for_each(|awaited| awaited.condition_revision = loaded.pinned(&awaited.condition).unwrap_or(0));
        Ok(answer)
    })
    .await?
}

pub async fn roll_up(engine: &Engine, request: RollUpTaskRequest) -> Outcome<RollUpTaskResponse> {
    let loaded = Loaded::read(engine, &request.task, &TASK_OR_VERSION).await?;
    let (units, versions) = (
        loaded.units(engine).await?,
        loaded.versions.iter().map(|version| format!("{VERSIONS}/{}", version.key)).collect(),
    );
    Ok(RollUpTaskResponse { needs: Arc::new(loaded).roll_up(units).await?, versions })
}
