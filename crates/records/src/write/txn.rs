//! The writer's view of the records: the database, overlaid with what it has accepted since.

use std::sync::Arc;

use bytes::Bytes;
use foldhash::{HashMap, HashSet};
use futures_util::future::BoxFuture;
use muster_api::v1::ChangeKind;
use muster_api::{Entity, Error, Reason, Service, Units, reference, time};
use sea_orm::DatabaseTransaction;

use super::ask::{Answers, Question};
use super::flush::Pending;
use super::known::Known;
use super::{Draft, Staged, Terms};
use crate::engine::Core;
use crate::store::bulk::{self, Writes};
use crate::store::tables::{foreign, head, record};
use crate::{Fault, Outcome, read, skim, store};

pub(super) struct Stored {
    pub entity: Entity,
    pub sent: Vec<u8>,
}

/// One database transaction, shared by the requests that were waiting when it began.
pub struct Txn {
    pub(super) db: DatabaseTransaction,
    service: Service,
    pub(super) now_ns: i64,
    /// Of the log, before this transaction.
    position: i64,
    pub(super) known: Known,
    /// The services whose part of the index is not known to be behind.
    trusted: Vec<Service>,
    pending: Pending,
    /// Of the request being run.
    pub(super) terms: Terms,
    /// What was fetched for it.
    pub(super) answers: Arc<Answers>,
}

impl Txn {
    pub(super) fn new(
        core: &Core,
        db: DatabaseTransaction,
        head: &head::Model,
        known: Known,
        trusted: Vec<Service>,
    ) -> Self {
        Self {
            db,
            service: core.service,
            now_ns: time::now_ns().max(head.time_ns + 1),
            position: head.position,
            known,
            trusted,
            pending: Pending::default(),
            terms: Terms::own(),
            answers: Arc::default(),
        }
    }

    /// The time at which this transaction's changes are recorded. It rises from one to the next.
    pub fn now_ns(&self) -> i64 {
        self.now_ns
    }

    /// A number that is higher than in any earlier transaction that changed something.
    pub fn position(&self) -> i64 {
        self.position
    }

    /// For a service's own tables.
    pub fn db(&self) -> &DatabaseTransaction {
        &self.db
    }

    /// For queries of the engine's tables, which have to see what earlier requests did.
    pub async fn flushed(&mut self) -> Outcome<&DatabaseTransaction> {
        self.flush(Writes::default()).await?;
        Ok(&self.db)
    }

    /// Writes what has been accepted, together with `others`.
    pub(super) fn flush(&mut self, others: Writes) -> BoxFuture<'_, Outcome<()>> {
        Box::pin(std::mem::take(&mut self.pending).write(&self.db, others))
    }

    /// A record of any service that has been loaded, as it was before the present request.
    pub fn get(&self, reference: &str) -> Option<&Entity> {
        if let Some(own) = self.known.own.get(reference) {
            return own.as_ref().map(|stored| &stored.entity);
        }
        match (
            self.answers.records.get(reference),
            self.known.indexed.get(reference).and_then(Option::as_ref),
        ) {
            // The record changed again while the owner's answer was on its way.
            (Some(Some(answer)), Some(indexed)) if indexed.revision() > answer.revision() => Some(indexed),
            (Some(answer), _) => answer.as_ref(),
            (None, indexed) => indexed,
        }
    }

    pub(super) fn stored(&self, reference: &str) -> Option<Arc<Stored>> {
        self.known.own.get(reference)?.clone()
    }

    /// Makes records of any service available to [`Self::get`].
    pub async fn load<'a>(&mut self, references: impl IntoIterator<Item = &'a str>) -> Outcome<()> {
        let unknown: HashSet<_> =
            references.into_iter().filter(|reference| !self.known.own.contains_key(*reference)).collect();
        let unsettled = if unknown.is_empty() { Vec::new() } else { self.fetch(unknown).await? };
        if unsettled.is_empty() { Ok(()) } else { Err(Fault::Ask(Question::Records(unsettled))) }
    }

    /// Like [`Self::load`] for other services' records, but always from their owners.
    pub fn load_fresh<'a>(&self, references: impl IntoIterator<Item = &'a str>) -> Outcome<()> {
        let unasked: Vec<_> = references
            .into_iter()
            .filter(|reference| !self.answers.records.contains_key(*reference))
            .map(str::to_owned)
            .collect();
        if unasked.is_empty() { Ok(()) } else { Err(Fault::Ask(Question::Records(unasked))) }
    }

    /// Loads what the database has, and returns the references that only their owner can settle.
    pub(super) fn fetch<'a>(
        &'a mut self,
        references: HashSet<&'a str>,
    ) -> BoxFuture<'a, Outcome<Vec<String>>> {
        Box::pin(self.read(references))
    }

    async fn read(&mut self, references: HashSet<&str>) -> Outcome<Vec<String>> {
        let (mut own, mut others) = (Vec::new(), Vec::new());
        for reference in references {
            match reference::table(reference).map(|table| table.owner.unwrap_or(self.service)) {
                Some(owner) if owner != self.service => others.push((reference, owner)),
                Some(_) if !self.known.own.contains_key(reference) => own.push(reference),
                _ => {}
            }
        }
        for row in bulk::find::<record::Entity>(&self.db, record::Column::Reference, &own).await? {
            self.known.set_own(
                row.reference,
                Some(Arc::new(Stored { entity: store::decode(&row.body)?, sent: row.sent })),
            );
        }
        for reference in own {
            if !self.known.own.contains_key(reference) {
                self.known.set_own(reference.to_owned(), None);
            }
        }

        let unread: Vec<_> = others
            .iter()
            .map(|(reference, _)| *reference)
            .filter(|other| !self.known.indexed.contains_key(*other))
            .collect();
        let rows = bulk::find::<foreign::Entity>(&self.db, foreign::Column::Reference, &unread).await?;
        let mut rows: HashMap<_, _> = rows.into_iter().map(|row| (row.reference, row.body)).collect();
        for reference in unread {
            self.known.set_indexed(
                reference.to_owned(),
                rows.remove(reference).map(|body| store::decode(&body)).transpose()?,
            );
        }
        // The index may say yes. Only the owner may say no.
        others.retain(|(reference, owner)| {
            let vouched = self.trusted.contains(owner)
                && self.get(reference).is_some_and(|entity| !entity.is_archived());
            !vouched && !self.answers.records.contains_key(*reference)
        });
        Ok(others.into_iter().map(|(reference, _)| reference.to_owned()).collect())
    }

    /// Adds the custom units among `codes` to `units`.
    pub async fn load_units<'a>(
        &mut self,
        units: &mut Units,
        codes: impl IntoIterator<Item = &'a str>,
    ) -> Outcome<()> {
        let custom: HashSet<_> =
            codes.into_iter().filter(|code| Units::is_custom(code) && units.get(code).is_err()).collect();
        self.load(custom.iter().copied()).await?;
        Ok(custom.into_iter().filter_map(|code| self.get(code)).try_for_each(|entity| units.add(entity))?)
    }

    /// The live records of one of this service's collections that refer to `target`.
    pub async fn referrers(&mut self, target: &str, collection: &str) -> Outcome<Vec<Entity>> {
        read::referring_to_any(self.flushed().await?, &[target], collection).await
    }

    /// Like [`Self::referrers`], as the present request would leave them.
    pub async fn drafted_referrers(
        &mut self,
        draft: &Draft,
        targets: &[&str],
        collection: &str,
    ) -> Outcome<Vec<Entity>> {
        let mut found = read::referring_to_any(self.flushed().await?, targets, collection).await?;
        found.retain(|entity| draft.get(&entity.reference()).is_none());
        let targets: HashSet<_> = targets.iter().copied().collect();
        let live = draft
            .iter()
            .map(|(_, staged)| staged)
            .filter(|staged| !staged.is_archived() && staged.entity.table().collection == collection);
        found.extend(
            live.map(|staged| &staged.entity)
                .filter(|entity| entity.links().iter().any(|link| targets.contains(link.target)))
                .cloned(),
        );
        Ok(found)
    }

    /// For each of `references`, a live record of another service that refers to it, if there is one.
    pub fn foreign_referrers(&self, service: Service, references: &[&str]) -> Outcome<Vec<Option<Entity>>> {
        let answer =
            |reference: &&str| self.answers.referrers.get(&(service, (*reference).to_owned())).cloned();
        let answers: Option<_> = references.iter().map(answer).collect();
        answers.ok_or_else(|| {
            Fault::Ask(Question::Referrers(
                service,
                references.iter().map(|reference| (*reference).to_owned()).collect(),
            ))
        })
    }

    /// A loaded record as the present request would leave it.
    pub fn drafted<'a>(&'a self, draft: &'a Draft, reference: &str) -> Outcome<&'a Entity> {
        let found = draft.get(reference).map(|staged| &staged.entity).or_else(|| self.get(reference));
        found.ok_or_else(|| {
            Error::new(Reason::ReferenceNotFound, format!("{reference} does not exist")).into()
        })
    }

    /// Adds a loaded record to the draft as changed, for a rule that revises derived fields.
    pub fn revise<'a>(&self, draft: &'a mut Draft, reference: &str) -> Outcome<&'a mut Entity> {
        let staged = match draft.0.entry(reference.to_owned()) {
            indexmap::map::Entry::Occupied(entry) => entry.into_mut(),
            indexmap::map::Entry::Vacant(entry) => {
                let stored = self
                    .stored(reference)
                    .ok_or_else(|| Fault::Corrupt(format!("{reference} is missing")))?;
                entry.insert(Staged::unchanged(stored, ""))
            }
        };
        if !staged.is_changed() {
            staged.kind = ChangeKind::Updated;
        }
        Ok(&mut staged.entity)
    }

    pub(super) fn accept(&mut self, draft: Draft) -> Vec<Bytes> {
        let changed = draft.0.into_iter().filter(|(_, staged)| staged.is_changed());
        changed
            .map(|(reference, Staged { entity, kind, sent, .. })| {
                self.put(reference, kind, Stored { entity, sent })
            })
            .collect()
    }

    /// Makes this the record's next revision. One that exists has to have been loaded.
    /// Returns the change, encoded for the log.
    pub(super) fn put(&mut self, reference: String, kind: ChangeKind, after: Stored) -> Bytes {
        let body = after.entity.to_bytes();
        let change = skim::change(kind, &body);
        let before = (kind != ChangeKind::Created).then(|| self.stored(&reference)).flatten();
        self.pending.add(&reference, before.as_deref(), &after, body);
        self.known.set_own(reference, Some(Arc::new(after)));
        change
    }
}
