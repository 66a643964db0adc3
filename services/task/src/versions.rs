//! Rules for versions and their elements, which hold whether they come as a document or by `Commit`.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use muster_api::v1::{Pin, TaskMethodVersion, VersionState};
use muster_api::{Entity, Error, Reason, reference, time};
use muster_procedure::{MAX_INVOCATIONS, MAX_NESTING};
use muster_records::graph::{self, Edges};
use muster_records::store::bulk;
use muster_records::{Draft, Outcome, Txn, table};

use crate::spec::{self, Drafted, Source, Spec};
use crate::{ASSIGNMENTS, ELEMENTS, REQUIREMENTS, TASKS, VERSIONS};

table! {
    /// The records that belong to a released version, and so can no longer change.
    released = "released_record" (reference: String) { version: String }
}

pub use released::Model as Frozen;

/// Records, each with the field to blame for what happens to it.
type Blame = BTreeMap<String, String>;

fn refs<'a>(references: impl IntoIterator<Item = &'a String>) -> Vec<&'a str> {
    references.into_iter().map(String::as_str).collect()
}

fn blamed(blame: &Blame, (error, path): (Error, Vec<&str>)) -> Error {
    error.at(path
        .iter()
        .find_map(|reference| blame.get(*reference))
        .or(blame.values().next())
        .map_or("", String::as_str))
}

pub async fn check(txn: &mut Txn, draft: &mut Draft) -> Outcome<Vec<Frozen>> {
    let mut touched = Blame::new();
    for (reference, staged) in draft.iter().filter(|(_, staged)| staged.is_changed()) {
        let hosts = staged.before().into_iter().chain([&staged.entity]).filter_map(spec::host);
        let is_part = [VERSIONS, ELEMENTS, REQUIREMENTS].contains(&staged.entity.table().collection)
            || spec::host(&staged.entity).is_some();
        for reference in hosts.chain(is_part.then_some(reference)) {
            touched.entry(reference.clone()).or_insert_with(|| staged.path.clone());
        }
    }
    if let Some(frozen) =
        bulk::find::<released::Entity>(txn.db(), released::Column::Reference, &refs(touched.keys()))
            .await?
            .first()
    {
        let message = format!(
            "{} belongs to {}, which has been released; start a new draft",
            frozen.reference, frozen.version
        );
        return Err(Error::new(Reason::Immutable, message).at(&touched[&frozen.reference]).into());
    }
    let mut source = Drafted::new(txn, draft);
    let above = climb(&mut source, touched).await?;
    check_containment(&mut source, &above).await?;
    let versions: Blame =
        above.into_iter().filter(|(reference, _)| reference::collection(reference) == VERSIONS).collect();
    let mut specs = Vec::new();
    for (reference, path) in versions
        .iter()
        .filter(|(reference, _)| draft.get(reference).is_none_or(|staged| !staged.is_archived()))
    {
        let spec = Spec::load(&mut source, reference).await?;
        let checked = spec.document().and_then(|document| muster_procedure::check(&document));
        checked.map_err(|error| Error {
            message: format!("in {reference}, {}", error.message),
            field: path.clone(),
            ..error
        })?;
        specs.push((spec, path));
    }
    let mut frozen = Vec::new();
    for (spec, path) in specs {
        frozen.extend(complete(txn, draft, spec).await.map_err(|fault| fault.at(path))?);
    }
    check_invocations(&mut Drafted::new(txn, draft), &versions).await?;
    Ok(frozen)
}

/// What the releases of an imported transaction froze.
pub async fn replay(txn: &mut Txn, draft: &Draft) -> Outcome<Vec<Frozen>> {
    let was_released = |entity: &Entity| matches!(entity, Entity::TaskMethodVersion(version) if version.release_time.is_some());
    let mut frozen = Vec::new();
    for (version, staged) in draft.iter() {
        if was_released(&staged.entity) && !staged.before().is_some_and(was_released) {
            let records = Spec::load(&mut Drafted::new(txn, draft), version).await?.records;
            frozen
                .extend(records.into_keys().map(|reference| Frozen { reference, version: version.clone() }));
        }
    }
    Ok(frozen)
}

/// Adds the elements and versions that hold what was touched.
async fn climb(source: &mut impl Source, mut all: Blame) -> Outcome<Blame> {
    let mut level: Vec<_> = all
        .keys()
        .filter(|reference| [ELEMENTS, REQUIREMENTS].contains(&reference::collection(reference)))
        .cloned()
        .collect();
    while !level.is_empty() {
        let mut next = Vec::new();
        for collection in [ELEMENTS, VERSIONS, ASSIGNMENTS, "advisory_note"] {
            for holder in source.referrers(&refs(&level), collection).await? {
                let (above, path) = (
                    spec::host(&holder).cloned().unwrap_or(holder.reference()),
                    spec::parts(&holder).iter().find_map(|part| all.get(part)).cloned(),
                );
                if let Some(path) = path.filter(|_| !all.contains_key(&above)) {
                    all.insert(above.clone(), path);
                    next.extend((reference::collection(&above) == ELEMENTS).then_some(above));
                }
            }
        }
        level = next;
    }
    Ok(all)
}

async fn check_containment(source: &mut impl Source, touched: &Blame) -> Outcome<()> {
    let starts: Vec<_> =
        touched.keys().filter(|reference| reference::collection(reference) == ELEMENTS).cloned().collect();
    let (mut edges, mut level) = (Edges::new(), HashSet::<String>::from_iter(starts.clone()));
    while !level.is_empty() {
        let found = source.get(&refs(&level)).await?;
        edges.extend(found.iter().map(|element| (element.reference(), spec::parts(element))));
        level = found.iter().flat_map(spec::parts).filter(|part| !edges.contains_key(part)).collect();
    }
    // A list of steps is an element too, so a document's level can be two of these.
    Ok(graph::check(&edges, refs(&starts), 2 * MAX_NESTING + 1)
        .map_err(|refusal| blamed(touched, *refusal))?)
}

/// A task leads to each version that it stands for, or may come to.
async fn check_invocations(source: &mut impl Source, touched: &Blame) -> Outcome<()> {
    let (mut edges, mut level) = (Edges::new(), touched.keys().cloned().collect::<HashSet<_>>());
    // One level more than the limit is enough to show that it is passed.
    for _ in 0..=MAX_INVOCATIONS {
        let invokes: Vec<_> = source
            .get(&refs(&level))
            .await?
            .into_iter()
            .filter_map(as_version)
            .map(|version| (format!("{VERSIONS}/{}", version.key), version.invokes))
            .collect();
        let tasks = invokes
            .iter()
            .flat_map(|(_, invoked)| invoked)
            .filter(|invoked| reference::collection(invoked) == TASKS);
        let mut meanings = Edges::new();
        for version in source
            .referrers(&refs(tasks), VERSIONS)
            .await?
            .into_iter()
            .filter_map(as_version)
            .filter(|version| version.state() != VersionState::Superseded)
        {
            meanings.entry(version.of_task_method).or_default().push(format!("{VERSIONS}/{}", version.key));
        }
        let meant = |invoked: String| {
            if reference::collection(&invoked) == TASKS {
                meanings.get(&invoked).cloned().unwrap_or_default()
            } else {
                vec![invoked]
            }
        };
        edges.extend(
            invokes
                .into_iter()
                .map(|(version, invoked)| (version, invoked.into_iter().flat_map(meant).collect())),
        );
        level = level
            .iter()
            .filter_map(|version| edges.get(version))
            .flatten()
            .filter(|next| !edges.contains_key(*next))
            .cloned()
            .collect();
    }
    Ok(graph::check(&edges, refs(touched.keys()), MAX_INVOCATIONS)
        .map_err(|refusal| blamed(touched, *refusal))?)
}

pub fn as_version(entity: Entity) -> Option<TaskMethodVersion> {
    if let Entity::TaskMethodVersion(version) = entity { Some(version) } else { None }
}

/// Fills in a version's derived fields, and releases it if it says so. Returns what that freezes.
async fn complete(
    txn: &mut Txn,
    draft: &mut Draft,
    Spec { reference, version: before, records, .. }: Spec,
) -> Outcome<Vec<Frozen>> {
    let invoked = records.values().filter_map(|record| {
        if let Entity::TaskInvocation(invocation) = record {
            Some(invocation.task_method.clone())
        } else {
            None
        }
    });
    let mut version = TaskMethodVersion {
        invokes: invoked.collect::<BTreeSet<_>>().into_iter().collect(),
        ..before.clone()
    };
    match version.state() {
        VersionState::Unspecified | VersionState::Draft => version.state = VersionState::Draft.into(),
        VersionState::Superseded => {
            return Err(Error::invalid("a version is superseded only by releasing another")
                .at("state")
                .into());
        }
        VersionState::Released => {
            txn.load(refs(&version.invokes)).await?;
            let is_draft = |invoked: &&String| {
                let found = draft.get(invoked).map(|staged| &staged.entity).or(txn.get(invoked));
                matches!(found, Some(Entity::TaskMethodVersion(other))
                    if matches!(other.state(), VersionState::Unspecified | VersionState::Draft))
            };
            if let Some(invoked) = version.invokes.iter().find(is_draft) {
                let why = format!("it invokes {invoked}, which is a draft and could change");
                return Err(Error::new(Reason::NotReleased, why).at("state").into());
            }
            let used = records.values().flat_map(Entity::targets).map(str::to_owned);
            let used: BTreeSet<_> = used
                .filter(|target| ["condition", "type_of_person"].contains(&reference::collection(target)))
                .collect();
            txn.load_fresh(refs(&used))?;
            version.pins = used
                .into_iter()
                .map(|reference| Pin { revision: txn.get(&reference).map(Entity::revision), reference })
                .collect();
            version.release_time = Some(time::from_ns(txn.now_ns()));
            supersede(txn, draft, &version.of_task_method, &reference).await?;
        }
    }
    let frozen = records
        .into_keys()
        .filter(|_| version.state() == VersionState::Released)
        .map(|record| Frozen { reference: record, version: reference.clone() })
        .collect();
    if version != before {
        *txn.revise(draft, &reference)? = version.into();
    }
    Ok(frozen)
}

async fn supersede(txn: &mut Txn, draft: &mut Draft, task: &str, version: &str) -> Outcome<()> {
    txn.load([task]).await?;
    let Entity::TaskMethod(method) = txn.revise(draft, task)? else { return Ok(()) };
    let Some(previous) = method.current_version.replace(version.to_owned()) else { return Ok(()) };
    txn.load([previous.as_str()]).await?;
    if let Entity::TaskMethodVersion(previous) = txn.revise(draft, &previous)? {
        previous.state = VersionState::Superseded.into();
    }
    Ok(())
}
