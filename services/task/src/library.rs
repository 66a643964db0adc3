//! Loads a version together with all that it invokes.

use std::collections::HashMap;
use std::sync::Arc;

use muster_api::v1::{Activity, RolledUpNeed, TaskMethodVersion};
use muster_api::{Entity, Error, Reason, Units, reference};
use muster_procedure::{Library, MAX_INVOCATIONS};
use muster_records::Outcome;
use muster_records::graph::{self, Edges};

use crate::spec::{Source, Spec};
use crate::versions::as_version;
use crate::{Engine, JOBS, TASKS, VERSIONS};

const MAX_VERSIONS: usize = 1_000;

pub const TASK_OR_VERSION: [&str; 2] = [TASKS, VERSIONS];
pub const TASK_VERSION_OR_JOB: [&str; 3] = [TASKS, VERSIONS, JOBS];

async fn one(source: &mut impl Source, reference: &str) -> Outcome<Entity> {
    Ok(source.get(&[reference]).await?.pop().ok_or_else(|| Error::not_found(reference))?)
}

/// A version itself, or a task's current release.
pub async fn version_of(source: &mut impl Source, reference: &str) -> Outcome<String> {
    match one(source, reference).await? {
        Entity::TaskMethod(task) => Ok(task.current_version.ok_or_else(|| {
            let draft = format!("{VERSIONS}/{}@<version>", reference::key_of(reference));
            Error::new(
                Reason::NotReleased,
                format!("{reference} has no released version; a draft goes by {draft}"),
            )
        })?),
        _ if reference::collection(reference) == VERSIONS => Ok(reference.to_owned()),
        _ => Err(Error::invalid(format!("{reference} is neither a task nor a version")).into()),
    }
}

#[derive(Default)]
pub struct Loaded {
    pub library: Library,
    /// Each version's own record, the root's first.
    pub versions: Vec<TaskMethodVersion>,
    pub job: Option<Activity>,
}

impl Loaded {
    /// `reference` may be a job, whose tasks stand for the versions that it was planned on.
    pub async fn load(source: &mut impl Source, reference: &str) -> Outcome<Self> {
        let (mut loaded, mut pinned) = (Self::default(), HashMap::new());
        if let Entity::Activity(job) = one(source, reference).await? {
            let versions = source.get(&job.versions.iter().map(String::as_str).collect::<Vec<_>>()).await?;
            pinned.extend(
                versions
                    .into_iter()
                    .filter_map(as_version)
                    .map(|version| (version.of_task_method, format!("{VERSIONS}/{}", version.key))),
            );
            loaded.job = Some(job);
        }
        let library = &mut loaded.library;
        library.root =
            version_of(source, loaded.job.as_ref().map_or(reference, |job| &job.chosen_method)).await?;
        let (mut edges, mut pending) = (Edges::new(), vec![library.root.clone()]);
        while let Some(version) = pending.pop() {
            if edges.contains_key(&version) {
                continue;
            }
            if edges.len() == MAX_VERSIONS {
                return Err(Error::new(
                    Reason::LimitExceeded,
                    format!("leads to more than {MAX_VERSIONS} versions, or is too many levels deep"),
                )
                .into());
            }
            let (spec, mut invoked) = (Spec::load(source, &version).await?, Vec::new());
            for task in &spec.version.invokes {
                let meant = match pinned.get(task).or(library.meanings.get(task)) {
                    Some(known) => known.clone(),
                    None => version_of(source, task).await?,
                };
                library.meanings.insert(task.clone(), meant.clone());
                invoked.push(meant);
            }
            pending.extend(invoked.clone());
            library.documents.insert(version.clone(), spec.document()?);
            edges.insert(version, invoked);
            loaded.versions.push(spec.version);
        }
        // Each write checks what lies below it, but a chain can also grow at its far end.
        graph::check(&edges, [library.root.as_str()], MAX_INVOCATIONS).map_err(|refusal| refusal.0)?;
        Ok(loaded)
    }

    pub async fn read(engine: &Engine, task: &str, collections: &[&str]) -> Outcome<Self> {
        async {
            Self::load(&mut &engine.store().snapshot().await?, &reference::parse_in(task, collections)?).await
        }
        .await
        .map_err(|fault| fault.at("task"))
    }

    pub fn unit_codes(&self) -> Vec<&str> {
        self.library
            .needs()
            .into_iter()
            .flat_map(|need| &need.quantity)
            .map(|quantity| quantity.unit.as_str())
            .collect()
    }

    pub async fn units(&self, engine: &Engine) -> Outcome<Units> {
        engine.units(self.unit_codes()).await
    }

    pub async fn roll_up(self: Arc<Self>, units: Units) -> Outcome<Vec<RolledUpNeed>> {
        Ok(with_deep_stack(move || muster_procedure::roll_up(&self.library, &units)).await??)
    }

    /// The revision that the outermost version to use a record pins it at.
    pub fn pinned(&self, reference: &str) -> Option<i64> {
        self.versions
            .iter()
            .flat_map(|version| &version.pins)
            .find(|pin| pin.reference == reference)?
            .revision
    }
}

/// Invocations and nesting together can go deeper than a runtime's thread has stack for.
pub async fn with_deep_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Outcome<T> {
    const STACK_BYTES: usize = 64 << 20;
    let run = || std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).ok()?.join().ok();
    tokio::task::spawn_blocking(run)
        .await
        .ok()
        .flatten()
        .ok_or_else(|| muster_records::Fault::Corrupt("a task could not be worked through".into()))
}
