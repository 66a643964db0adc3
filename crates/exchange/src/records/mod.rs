//! Imports records of any entity.
//!
//! `compare` finds what the server lacks, `stages` and `events` put that in an order that the rules
//! accept, and `rehearsal` runs it on a scratch server, so that the rules themselves check the file.

mod compare;
mod events;
mod rehearsal;
mod stages;

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::fmt;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;
use muster_api::client::Client;
use muster_api::v1::{Change, ClosePlansRequest, CommitRequest, PlanState};
use muster_api::{Entity, Service, Value, validate};
use tonic::Status;

use crate::{Problems, Progress, remote};

/// Where in a file a record comes from.
#[derive(Clone)]
pub struct Origin {
    pub file: Arc<str>,
    pub line: u64,
    pub instance: Option<u64>,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)?;
        self.instance.map_or(Ok(()), |id| write!(f, ": #{id}"))
    }
}

/// What to do if the record exists with other content.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Policy {
    /// Nothing: it is only there because something names it.
    IfMissing,
    /// Leave it, and say so.
    Keep,
    /// Set the fields that have a value.
    Update,
}

#[derive(Clone)]
pub struct Wanted {
    pub service: Service,
    pub entity: Entity,
    pub origin: Origin,
    pub policy: Policy,
}

/// The records of one or more files.
#[derive(Default)]
pub struct Records {
    all: Vec<Wanted>,
    places: HashMap<(Service, String), usize>,
    /// The opening balance of each line that has one.
    openings: HashMap<String, Entity>,
}

/// One commit, with the record that each change is for.
struct Request {
    service: Service,
    changes: Vec<(usize, Change)>,
}

pub struct Plan {
    wanted: Vec<Wanted>,
    requests: Vec<Request>,
    /// Allocations whose time has run out, which the ledger takes only without it.
    lapsed: Vec<String>,
    /// By entity.
    pub created: BTreeMap<&'static str, usize>,
    pub updated: usize,
    pub unchanged: usize,
}

impl Records {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn has_stock(&self) -> bool {
        self.all.iter().any(|wanted| wanted.service == Service::Resource)
    }

    pub fn entities(&self) -> impl Iterator<Item = &Entity> {
        self.all.iter().map(|wanted| &wanted.entity)
    }

    pub fn add_file(
        &mut self,
        mut all: Vec<Wanted>,
        in_ledger_order: bool,
        written: Option<jiff::Timestamp>,
        problems: &mut Problems,
    ) {
        self.openings.extend(events::take_openings(&mut all, written));
        if !in_ledger_order {
            events::sort_by_time(&mut all);
        }
        self.all.reserve(all.len());
        self.places.reserve(all.len());
        all.into_iter().for_each(|wanted| self.add(wanted, problems));
    }

    /// Checks a record as far as that needs no other. One that comes twice is taken once.
    pub fn add(&mut self, mut wanted: Wanted, problems: &mut Problems) {
        let was_nameless = compare::name_if_nameless(&mut wanted.entity);
        if let Err(error) = validate::entity(wanted.service, &mut wanted.entity) {
            return problems.add(&wanted.origin, format!("{}.{error}", wanted.entity.table().name));
        }
        // Only a record that is created gets its key as its name.
        if let Some(place) = was_nameless {
            wanted.entity.change_values(|values| values[place] = Value::Absent);
        }
        match self.places.entry((wanted.service, wanted.entity.reference())) {
            Entry::Vacant(place) => {
                place.insert(self.all.len());
                self.all.push(wanted);
            }
            Entry::Occupied(place) => {
                let first = &mut self.all[*place.get()];
                let is_serious = wanted.policy == Policy::Update
                    || wanted.entity.table().history
                    || first.origin.file == wanted.origin.file;
                if first.policy < wanted.policy {
                    *first = wanted;
                } else if first.policy == wanted.policy
                    && wanted.policy != Policy::IfMissing
                    && is_serious
                    && !compare::merge(&mut first.entity, &wanted.entity)
                {
                    problems.add(
                        &wanted.origin,
                        format!("{} has other content at {}", wanted.entity.reference(), first.origin),
                    );
                }
            }
        }
    }

    /// `scratch` gives an empty server to rehearse on.
    pub async fn plan(
        self,
        server: &Client,
        scratch: impl AsyncFnOnce() -> Result<Client>,
        notes: &mut Vec<String>,
        progress: Progress<'_>,
    ) -> Result<Plan> {
        let existing = compare::existing(server, &self).await?;
        let plan = stages::plan(self, &existing, notes)?;
        if !plan.requests.is_empty() {
            rehearsal::run(&plan, server, &existing, &scratch().await?, progress).await?;
        }
        Ok(plan)
    }
}

impl Plan {
    /// On failure, also the request that failed.
    async fn send(
        &self,
        client: &Client,
        what: &str,
        progress: Progress<'_>,
    ) -> Result<(), (&Request, Status)> {
        let (total, mut done) = (self.requests.iter().map(|request| request.changes.len()).sum(), 0);
        for request in &self.requests {
            let changes = request.changes.iter().map(|(_, change)| change.clone()).collect();
            client
                .commit(request.service, CommitRequest { changes, ..Default::default() })
                .await
                .map_err(|status| (request, status))?;
            done += request.changes.len();
            progress(what, done, Some(total));
        }
        Ok(())
    }

    pub async fn write(&self, client: &Client, progress: Progress<'_>) -> Result<()> {
        self.send(client, "records", progress).await.map_err(|(_, status)| status)?;
        let is_open = |entity: &Entity| matches!(entity, Entity::DecreasingResourceEvent(plan) if plan.plan_state() == PlanState::Open);
        let found = remote::find(client, Service::Resource, self.lapsed.clone()).await?;
        let open: Vec<_> =
            found.into_iter().filter(|(_, entity)| is_open(entity)).map(|(reference, _)| reference).collect();
        for plans in open.chunks(remote::CHANGES_PER_COMMIT) {
            client
                .resource()
                .close_plans(ClosePlansRequest { plans: plans.to_vec(), ..Default::default() })
                .await?;
        }
        Ok(())
    }
}
