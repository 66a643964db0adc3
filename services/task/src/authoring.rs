//! `PutTask`, `ReleaseTask` and `DraftTask`.

use std::collections::HashSet;

use async_trait::async_trait;
use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, reference};
use muster_records::{Intent, Operation, Outcome, Terms, Txn, Verdict, referring_to_any};

use crate::library::{TASK_OR_VERSION, version_of};
use crate::rules::TaskRules;
use crate::spec::{self, Spec};
use crate::versions::as_version;
use crate::{Engine, TASKS, VERSIONS};

enum Write {
    Put(Box<TaskDocument>),
    Release(String),
    /// A task or version, and the label of its copy.
    Copy(String, String),
}

/// The task's record, and those of its objectives if the document has any.
async fn task_intents(txn: &mut Txn, document: &TaskDocument) -> Outcome<Vec<Intent>> {
    let reference = format!("{TASKS}/{}", document.task);
    txn.load([reference.as_str()]).await?;
    let mut task = match txn.get(&reference) {
        Some(_) if document.objectives.is_empty() => return Ok(Vec::new()),
        Some(Entity::TaskMethod(task)) => {
            TaskMethod { current_version: None, objective: Vec::new(), ..task.clone() }
        }
        _ => TaskMethod {
            key: document.task.clone(),
            name: document.name.clone(),
            purpose: document.purpose.clone(),
            ..Default::default()
        },
    };
    let mut intents = Vec::new();
    for (index, Objective { name, description, states }) in document.objectives.iter().cloned().enumerate() {
        let (key, path) = (format!("{}/{index:04}", document.task), format!("document.objectives[{index}]"));
        let description = if description.is_empty() { name.clone() } else { description };
        intents.push(Intent::put(
            Service::Task,
            TaskObjective { key: key.clone(), name, description, ..Default::default() }.into(),
            path.clone(),
        )?);
        task.objective.push(format!("task_objective/{key}"));
        for (index, state) in states.into_iter().enumerate() {
            let link = TaskObjectiveStateRelationship {
                key: format!("{key}/{index:04}"),
                state,
                task_objective: format!("task_objective/{key}"),
                ..Default::default()
            };
            intents.push(Intent::put(Service::Task, link.into(), format!("{path}.states[{index}]"))?);
        }
    }
    let links = referring_to_any(
        txn.flushed().await?,
        &task.objective.iter().map(String::as_str).collect::<Vec<_>>(),
        "task_objective_state_relationship",
    )
    .await?;
    let stale: Vec<_> = links
        .iter()
        .map(Entity::reference)
        .filter(|link| intents.iter().all(|intent| intent.reference() != link))
        .collect();
    intents.extend(stale.into_iter().map(|link| Intent::archive(link, "document.objectives".into())));
    intents.push(Intent::put(Service::Task, task.into(), "document".into())?);
    Ok(intents)
}

/// Checks a document, fills in its defaults, and returns its warnings.
fn complete(document: &mut TaskDocument) -> Result<Vec<String>, Error> {
    document.task = reference::key(&document.task).map_err(|error| error.at("task"))?;
    document.version = reference::key(if document.version.is_empty() { "1" } else { &document.version })
        .map_err(|error| error.at("version"))?;
    if document.name.is_empty() {
        document.name.clone_from(&document.task);
    }
    if document.purpose.is_empty() {
        document.purpose.clone_from(&document.name);
    }
    if document.state() == VersionState::Unspecified {
        document.set_state(VersionState::Draft);
    }
    // First without constraints, which may name ids that are still to be given.
    let constraints = std::mem::take(&mut document.constraints);
    muster_procedure::check(document)?;
    muster_procedure::assign_ids(&mut document.steps);
    document.constraints = constraints;
    muster_procedure::check(document)
}

async fn put_intents(txn: &mut Txn, mut document: TaskDocument) -> Outcome<Vec<Intent>> {
    let key = spec::version_key(&document);
    let reference = format!("{VERSIONS}/{key}");
    txn.load([reference.as_str()]).await?;
    let stored = txn.get(&reference).cloned().and_then(as_version);
    // Writing a released version again is harmless if it is the same, whatever has become of it.
    if let Some(released) = stored.as_ref().filter(|stored| stored.state() != VersionState::Draft) {
        document.state = released.state;
    }
    let mut intents = spec::records(&document)
        .into_iter()
        .map(|(entity, path)| Intent::put(Service::Task, entity, path))
        .collect::<Result<Vec<_>, _>>()?;
    if stored.is_some() {
        let (written, own): (HashSet<_>, _) =
            (intents.iter().map(|intent| intent.reference().to_owned()).collect(), format!("{key}/"));
        let records = Spec::load(&mut txn.flushed().await?, &reference).await?.records;
        // What was made by hand is left for its maker, unless it hangs on this version's own records.
        let is_own = |reference: &String| {
            reference::key_of(reference).starts_with(&own) || reference::key_of(reference) == key
        };
        let stale = records.iter().filter(|(reference, record)| {
            !written.contains(*reference) && (is_own(reference) || spec::host(record).is_some_and(is_own))
        });
        intents.extend(stale.map(|(reference, _)| Intent::archive(reference.clone(), "document".into())));
    }
    intents.extend(task_intents(txn, &document).await?);
    Ok(intents)
}

#[async_trait]
impl Operation<TaskRules> for Write {
    type Answer = PutTaskResponse;

    async fn run(
        &self,
        txn: &mut Txn,
        rules: &mut TaskRules,
    ) -> Outcome<(Verdict<TaskRules>, PutTaskResponse)> {
        let (intents, warnings) = match self {
            Self::Put(document) => {
                let mut document = (**document).clone();
                let warnings = complete(&mut document).map_err(|error| error.at("document"))?;
                (put_intents(txn, document).await?, warnings)
            }
            Self::Release(reference) => {
                let spec = Spec::load(&mut txn.flushed().await?, reference)
                    .await
                    .map_err(|fault| fault.at("version"))?;
                let (warnings, state) =
                    (muster_procedure::check(&spec.document()?)?, VersionState::Released.into());
                let version = TaskMethodVersion {
                    state,
                    release_time: None,
                    pins: Vec::new(),
                    invokes: Vec::new(),
                    ..spec.version
                };
                (vec![Intent::put(Service::Task, version.into(), "version".into())?], warnings)
            }
            Self::Copy(task, label) => {
                let mut db = txn.flushed().await?;
                let original = version_of(&mut db, task).await.map_err(|fault| fault.at("task"))?;
                let mut document = TaskDocument {
                    version: label.clone(),
                    state: 0,
                    ..Spec::load(&mut db, &original).await?.document()?
                };
                let (warnings, copy) =
                    (complete(&mut document)?, format!("{VERSIONS}/{}", spec::version_key(&document)));
                if !muster_records::find(db, &[&copy]).await?.is_empty() {
                    return Err(Error::new(Reason::AlreadyExists, format!("{copy} already exists"))
                        .at("label")
                        .into());
                }
                (put_intents(txn, document).await?, warnings)
            }
        };
        let version = intents[0].reference().to_owned();
        Ok((txn.check(rules, &intents).await?, PutTaskResponse { version, warnings, cursor: String::new() }))
    }
}

/// Errors point at the document's fields, not at those of the records made from it.
fn as_written(mut error: Error) -> Error {
    let names = [
        (".required_quantity", ".quantity"),
        (".resource_item", ".item"),
        (".task_method", ".invoke"),
        (".step_text", ".text"),
    ];
    error.field =
        names.into_iter().fold(error.field, |field, (record, document)| field.replace(record, document));
    error
}

pub async fn put(engine: &Engine, request: PutTaskRequest) -> Outcome<PutTaskResponse> {
    let terms = Terms::new("PutTask", &request, &request.request_id, request.validate_only)?;
    let (answer, cursor) = engine
        .write(Write::Put(request.document.unwrap_or_default().into()), terms)
        .await
        .map_err(|fault| as_written(fault.into()))?;
    Ok(PutTaskResponse { cursor, ..answer })
}

pub async fn release(engine: &Engine, request: ReleaseTaskRequest) -> Outcome<ReleaseTaskResponse> {
    let terms = Terms::new("ReleaseTask", &request, &request.request_id, request.validate_only)?;
    let version = reference::parse_in(&request.version, &[VERSIONS]).map_err(|error| error.at("version"))?;
    let (PutTaskResponse { version, warnings, .. }, cursor) =
        engine.write(Write::Release(version), terms).await?;
    Ok(ReleaseTaskResponse { version, warnings, cursor })
}

pub async fn draft(engine: &Engine, request: DraftTaskRequest) -> Outcome<DraftTaskResponse> {
    let terms = Terms::new("DraftTask", &request, &request.request_id, request.validate_only)?;
    let task = reference::parse_in(&request.task, &TASK_OR_VERSION).map_err(|error| error.at("task"))?;
    let label = reference::key(&request.label).map_err(|error| error.at("label"))?;
    let (PutTaskResponse { version, warnings, .. }, cursor) =
        engine.write(Write::Copy(task, label), terms).await?;
    Ok(DraftTaskResponse { version, warnings, cursor })
}
