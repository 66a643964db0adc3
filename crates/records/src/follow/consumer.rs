//! Applies another service's log: from the bus while it runs on unbroken, else from the owner.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use futures_util::StreamExt;
use muster_api::model::EntityType;
use muster_api::v1::{RecordChange, WatchRequest};
use muster_api::{Entity, Reason, Service, time};
use muster_bus::BusError;
use muster_telemetry::trace::{Span, SpanKind};
use prost::Message;
use sea_orm::{ColumnTrait, DatabaseTransaction, EntityTrait, QueryFilter};
use tokio::time::{Instant, sleep, timeout, timeout_at};

use super::{Complaint, RETRY_PAUSE, Source};
use crate::Outcome;
use crate::cursor::Cursor;
use crate::engine::Core;
use crate::skim::{Skimmed, entity_number};
use crate::store::bulk;
use crate::store::tables::{foreign, subscription};

/// After this long without progress, ask the owner: the last message may have been lost.
const QUIET: Duration = Duration::from_secs(5);
/// An owner that is sending neither changes nor heartbeats is given up on.
const OWNER_SILENCE: Duration = Duration::from_secs(60);
const EVENTS_PER_TRANSACTION: usize = 64;
/// Entries with nothing of interest are not worth a disk write each, since rereading is harmless.
const UNSAVED_ENTRIES: i64 = 1024;
/// A busy log is applied in fewer and larger transactions: the consumer rests this long for each
/// change that it has just read, unless somebody is waiting for it. A quiet one is applied at once.
const REST_PER_CHANGE: Duration = Duration::from_micros(500);
const WORTHWHILE_REST: std::ops::Range<Duration> = Duration::from_millis(4)..Duration::from_millis(40);

pub async fn run(core: Arc<Core>, service: Service) {
    let Some(source) = core.sources.0.get(&service) else { return };
    let numbers = source.indexed.iter().chain(&source.followed).map(|entity| entity.number).collect();
    let mut consumer = Consumer { core: &core, service, source, numbers, cursor: None, saved_position: 0 };
    let mut complaint = Complaint::default();
    loop {
        if let Err(error) = consumer.follow().await {
            source.failures.fetch_add(1, Ordering::Relaxed);
            if complaint.is_due(&error) {
                tracing::warn!(service = %core.service, source = %service, %error, "cannot apply changes; will retry");
            }
        }
        sleep(RETRY_PAUSE).await;
    }
}

struct Consumer<'a> {
    core: &'a Core,
    service: Service,
    source: &'a Source,
    /// Of the entities that are of interest.
    numbers: Vec<u32>,
    cursor: Option<Cursor>,
    saved_position: i64,
}

impl Consumer<'_> {
    async fn follow(&mut self) -> Result<(), BusError> {
        // Subscribing first leaves no gap between the owner's answer and the bus.
        let mut events =
            self.core.context.bus.subscribe(self.service).await?.ready_chunks(EVENTS_PER_TRANSACTION);
        if self.cursor.is_none() {
            let saved = async {
                Ok(subscription::Entity::find_by_id(self.service.name())
                    .one(self.core.store.reader())
                    .await?)
            };
            let row = self.core.store.in_time(saved).await?;
            self.cursor = row.map(|row| row.cursor.parse()).transpose()?;
        }
        loop {
            self.catch_up().await?;
            // Repeats do not put the deadline off: after a restore, new entries can look like them.
            let mut deadline = Instant::now() + QUIET;
            while let Ok(events) = timeout_at(deadline, events.next()).await {
                let before = self.cursor;
                if !self.receive(events.ok_or("the bus closed")?).await? {
                    break;
                }
                if self.cursor != before {
                    self.source.confirmed_ns.store(time::now_ns(), Ordering::Relaxed);
                    deadline = Instant::now() + QUIET;
                }
            }
        }
    }

    /// Applies the events that continue the log. Returns false on meeting one that does not.
    async fn receive(&mut self, events: Vec<Bytes>) -> Result<bool, BusError> {
        let Some(mut end) = self.cursor else { return Ok(false) };
        let (mut changes, mut traces, mut unbroken, started) =
            (Vec::new(), Vec::new(), true, SystemTime::now());
        let mut rest = Duration::ZERO;
        for event in events {
            let entry = Skimmed::decode(event)
                .map_err(|error| format!("a message on the bus is no log entry: {error}"))?;
            let (previous, next): (Cursor, Cursor) = (entry.previous_cursor.parse()?, entry.cursor.parse()?);
            if previous == end && !entry.oversized {
                rest += REST_PER_CHANGE * entry.changes.len() as u32;
                for change in entry.changes.into_iter().filter(|change| {
                    entity_number(change).is_none_or(|number| self.numbers.contains(&number))
                }) {
                    changes.push(RecordChange::decode(change)?);
                }
                traces.extend(entry.traceparents);
                end = next;
            } else if next.log_id != end.log_id || next.position > end.position {
                unbroken = false;
                break;
            }
        }
        if self.core.store.in_time(self.apply(&changes, end)).await? {
            let name = format!("apply {} in {}", self.service.name(), self.core.service.name());
            traces.iter().for_each(|parent| {
                drop(Span::from_traceparent(parent).child(name.as_str(), SpanKind::Consumer, started))
            });
            if rest >= WORTHWHILE_REST.start {
                let mut awaited = std::pin::pin!(self.source.awaited.notified());
                awaited.as_mut().enable();
                if self.source.applied.receiver_count() == 0 {
                    let _ = timeout(rest.min(WORTHWHILE_REST.end), awaited).await;
                }
            }
        }
        Ok(unbroken)
    }

    async fn catch_up(&mut self) -> Result<(), BusError> {
        let entities = self
            .source
            .indexed
            .iter()
            .chain(&self.source.followed)
            .map(|entity| entity.field_name.to_owned())
            .collect();
        let request = WatchRequest {
            cursor: self.cursor.map(|cursor| cursor.to_string()).unwrap_or_default(),
            from_now: false,
            entities,
        };
        let mut stream = match timeout(OWNER_SILENCE, self.core.context.peers.watch(self.service, request))
            .await?
        {
            Err(status) if Reason::of(&status) == Some(Reason::UnknownCursor) => {
                self.core.store.in_time(self.forget()).await?;
                return Err(
                    "its database was replaced or restored, so its log will be read from the start".into()
                );
            }
            stream => stream?,
        };
        loop {
            let message =
                timeout(OWNER_SILENCE, stream.message()).await??.ok_or("the owner ended the stream")?;
            self.core.store.in_time(self.apply(&message.changes, message.cursor.parse()?)).await?;
            if message.caught_up {
                self.source.confirmed_ns.store(time::now_ns(), Ordering::Relaxed);
                return Ok(());
            }
        }
    }

    /// Stores the changes and the new place in one transaction. Returns whether any was of interest.
    async fn apply(&mut self, changes: &[RecordChange], end: Cursor) -> Outcome<bool> {
        let of = |tables: &[&EntityType]| -> Vec<&Entity> {
            let entities = changes.iter().filter_map(|change| change.record.as_ref()?.entity.as_ref());
            entities.filter(|entity| tables.iter().any(|table| table.name == entity.table().name)).collect()
        };
        let (indexed, followed) = (of(&self.source.indexed), of(&self.source.followed));
        let of_interest = !indexed.is_empty() || !followed.is_empty();
        if of_interest || end.position - self.saved_position >= UNSAVED_ENTRIES {
            let (db, _) = self.core.store.begin_write().await?;
            let saved = subscription::Entity::find_by_id(self.service.name()).one(&db).await?;
            let saved = saved.map(|row| row.cursor.parse::<Cursor>()).transpose()?;
            // Another replica may have been first.
            if saved.is_none_or(|saved| saved.position < end.position) {
                self.index(&db, &indexed).await?;
                (self.core.hooks.consume)(&db, &followed).await?;
                bulk::put(
                    &db,
                    vec![subscription::Model {
                        source: self.service.name().to_owned(),
                        cursor: end.to_string(),
                    }],
                )
                .await?;
            }
            db.commit().await?;
            self.core.activity.send_replace(());
            self.saved_position = end.position;
        }
        self.cursor = Some(end);
        self.source.applied.send_if_modified(|applied| applied.replace(end) != Some(end));
        Ok(of_interest)
    }

    async fn index(&self, db: &DatabaseTransaction, entities: &[&Entity]) -> Outcome<()> {
        let latest: BTreeMap<_, _> = entities.iter().map(|entity| (entity.reference(), *entity)).collect();
        let references: Vec<_> = latest.keys().map(String::as_str).collect();
        let known = bulk::find::<foreign::Entity>(db, foreign::Column::Reference, &references).await?;
        let known: HashMap<_, _> = known.into_iter().map(|row| (row.reference, row.revision)).collect();
        let newer = latest.into_iter().filter(|(reference, entity)| {
            known.get(reference).is_none_or(|known| *known < entity.revision())
        });
        let rows = newer.map(|(reference, entity)| foreign::Model {
            reference,
            source: self.service.name().to_owned(),
            revision: entity.revision(),
            archived: entity.is_archived(),
            body: entity.to_bytes(),
        });
        Ok(bulk::put(db, rows.collect()).await?)
    }

    async fn forget(&mut self) -> Outcome<()> {
        self.source.applied.send_replace(None);
        let (db, _) = self.core.store.begin_write().await?;
        subscription::Entity::delete_by_id(self.service.name()).exec(&db).await?;
        foreign::Entity::delete_many()
            .filter(foreign::Column::Source.eq(self.service.name()))
            .exec(&db)
            .await?;
        (self.core.hooks.forget)(&db, self.service).await?;
        db.commit().await?;
        (self.cursor, self.saved_position) = (None, 0);
        Ok(())
    }
}
