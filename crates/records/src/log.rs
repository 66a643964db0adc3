//! Reading the change log. Each reader keeps its own place, so a slow one holds up nobody.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bytes::Bytes;
use futures_util::future::BoxFuture;
use muster_api::v1::{LogEntry, RecordChange};
use muster_api::{Error, Reason};
use prost::{DecodeError, Message};
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use tokio::sync::watch;
use tokio::time::Instant;

use crate::cursor::Cursor;
use crate::engine::Core;
use crate::skim::Skimmed;
use crate::store::bulk::Writes;
use crate::store::tables::{head, log};
use crate::{Fault, Outcome};

/// An entry is closed at this size, which keeps stream and bus messages small.
pub const ENTRY_BYTES: usize = 128 << 10;
/// The newest entries stay in memory for readers that keep up.
const RECENT_BYTES: usize = 2 << 20;
const ENTRIES_PER_READ: u64 = 16;

pub struct Entry {
    pub cursor: Cursor,
    /// An encoded `muster.v1.LogEntry`.
    pub body: Bytes,
    /// Decoded once for all who read it, and not at all if nobody does.
    changes: OnceLock<Result<Vec<RecordChange>, DecodeError>>,
}

impl Entry {
    fn new(cursor: Cursor, body: Vec<u8>) -> Self {
        Self { cursor, body: body.into(), changes: OnceLock::new() }
    }

    pub fn changes(&self) -> Outcome<&[RecordChange]> {
        let decoded = self.changes.get_or_init(|| LogEntry::decode(&*self.body).map(|entry| entry.changes));
        Ok(decoded.as_deref().map_err(Clone::clone)?)
    }

    /// The entry with only its first change.
    pub fn opening(&self) -> Outcome<LogEntry> {
        let mut skimmed = Skimmed::decode(self.body.clone())?;
        skimmed.changes.truncate(1);
        Ok(LogEntry::decode(&*skimmed.encode_to_vec())?)
    }
}

pub struct Log {
    head: watch::Sender<Cursor>,
    /// Consecutive entries, and their size.
    recent: Mutex<(VecDeque<Arc<Entry>>, usize)>,
}

impl head::Model {
    pub fn cursor(&self) -> Cursor {
        Cursor { log_id: self.log_id, position: self.position, stamp: self.stamp }
    }
}

impl Log {
    pub fn new(head: Cursor) -> Self {
        Self { head: watch::Sender::new(head), recent: Mutex::default() }
    }

    pub async fn stored_head(db: &impl ConnectionTrait) -> Outcome<Cursor> {
        let head = head::Entity::find().one(db).await?;
        Ok(head.ok_or_else(|| Fault::Corrupt("the log has no head".into()))?.cursor())
    }

    /// Adds each request's changes to the log. Returns the entries and the log's new end.
    pub fn append(writes: &mut Writes, head: head::Model, requests: Vec<Logged>) -> (Vec<Entry>, Cursor) {
        let entries = entries(head.cursor(), requests);
        writes.add(entries.iter().map(|Entry { cursor, body, .. }| log::Model {
            position: cursor.position,
            stamp: cursor.stamp,
            body: body.to_vec(),
        }));
        let end = entries.last().map_or(head.cursor(), |last| last.cursor);
        writes.put([head::Model { position: end.position, stamp: end.stamp, ..head }]);
        (entries, end)
    }

    pub fn head(&self) -> Cursor {
        *self.head.borrow()
    }

    /// Catches up with what other replicas have committed, and returns the head.
    pub async fn refresh(&self, db: &impl ConnectionTrait) -> Outcome<Cursor> {
        let (known, head) = (self.head(), Self::stored_head(db).await?);
        if head.position > known.position {
            let few = head.position - known.position <= ENTRIES_PER_READ as i64;
            let entries = if few { stored_after(db, known, head.position).await? } else { Vec::new() };
            self.committed(entries, head);
        }
        Ok(head)
    }

    /// Tells readers of entries that are now durable. News that is already old changes nothing.
    pub fn committed(&self, entries: Vec<Entry>, head: Cursor) {
        let mut guard = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let (recent, bytes) = &mut *guard;
        let known = self.head().position;
        for entry in entries.into_iter().filter(|entry| entry.cursor.position > known) {
            if recent.back().is_some_and(|last| last.cursor.position + 1 != entry.cursor.position) {
                (*recent, *bytes) = Default::default();
            }
            *bytes += entry.body.len();
            recent.push_back(Arc::new(entry));
        }
        while *bytes > RECENT_BYTES {
            *bytes -= recent.pop_front().map_or(*bytes, |oldest| oldest.body.len());
        }
        if head.position > known {
            self.head.send_replace(head);
        }
    }

    fn recent_after(&self, position: i64) -> Option<Vec<Arc<Entry>>> {
        let guard = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let skip = usize::try_from(position + 1 - guard.0.front()?.cursor.position).ok()?;
        let entries: Vec<_> = guard.0.iter().skip(skip).take(ENTRIES_PER_READ as usize).cloned().collect();
        (!entries.is_empty()).then_some(entries)
    }
}

/// A reader's place in a service's log.
pub struct Tail {
    core: Arc<Core>,
    cursor: Cursor,
}

impl Tail {
    pub(crate) fn at(core: Arc<Core>, cursor: Cursor) -> Self {
        Self { core, cursor }
    }

    /// Starts where a caller asks, refusing a cursor that is not a place in this log.
    pub(crate) async fn open(core: Arc<Core>, cursor: &str, from_now: bool) -> Outcome<Self> {
        let head = core.log.refresh(core.store.reader()).await?;
        if cursor.is_empty() {
            return Ok(Self::at(core, if from_now { head } else { Cursor::start(head.log_id) }));
        }
        let cursor: Cursor = cursor.parse()?;
        let unknown = |why: &str| {
            Error::new(Reason::UnknownCursor, format!("{why}; start again with no cursor")).at("cursor")
        };
        if cursor.log_id != head.log_id {
            return Err(unknown("is from another service or another database").into());
        }
        if cursor != Cursor::start(head.log_id)
            && Self::stamp(&core, cursor.position).await? != Some(cursor.stamp)
        {
            return Err(unknown(
                "names changes that this database does not have, as after a restore from a backup",
            )
            .into());
        }
        Ok(Self::at(core, cursor))
    }

    /// The place that lies some entries before the end of the log.
    pub(crate) async fn before_end(core: &Core, entries: u32) -> Outcome<Cursor> {
        let head = core.log.refresh(core.store.reader()).await?;
        let position = head.position - i64::from(entries);
        let stamp = Self::stamp(core, position).await?;
        Ok(stamp.map_or(Cursor::start(head.log_id), |stamp| Cursor { position, stamp, ..head }))
    }

    async fn stamp(core: &Core, position: i64) -> Outcome<Option<i64>> {
        let stamp = log::Entity::find_by_id(position).select_only().column(log::Column::Stamp);
        Ok(stamp.into_tuple().one(core.store.reader()).await?)
    }

    /// The place after all that has been read.
    pub fn cursor(&self) -> String {
        self.cursor.to_string()
    }

    pub(crate) fn position(&self) -> i64 {
        self.cursor.position
    }

    pub fn caught_up(&self) -> bool {
        self.cursor.position >= self.core.log.head().position
    }

    /// Waits until there is more to read. Returns false at the deadline.
    pub(crate) async fn wait(&self, deadline: Instant) -> bool {
        let mut head = self.core.log.head.subscribe();
        tokio::time::timeout_at(deadline, head.wait_for(|head| head.position > self.cursor.position))
            .await
            .is_ok()
    }

    /// The next entries, up to about one entry's size. None if there are none yet.
    pub(crate) fn read(&mut self) -> BoxFuture<'_, Outcome<Vec<Arc<Entry>>>> {
        Box::pin(self.next_entries())
    }

    async fn next_entries(&mut self) -> Outcome<Vec<Arc<Entry>>> {
        if self.caught_up() {
            return Ok(Vec::new());
        }
        let mut entries = match self.core.log.recent_after(self.cursor.position) {
            Some(entries) => entries,
            None => {
                let stored = self.core.store.in_time(stored_after(
                    self.core.store.reader(),
                    self.cursor,
                    self.core.log.head().position,
                ));
                stored.await?.into_iter().map(Arc::new).collect()
            }
        };
        entries.truncate(fitting(entries.iter().map(|entry| entry.body.len())));
        self.cursor = entries.last().map_or(self.cursor, |last| last.cursor);
        Ok(entries)
    }
}

/// The entries after `cursor` and up to `last`, as many as fill one message.
async fn stored_after(db: &impl ConnectionTrait, cursor: Cursor, last: i64) -> Outcome<Vec<Entry>> {
    let next = log::Entity::find().filter(log::Column::Position.between(cursor.position + 1, last));
    let rows = next.order_by_asc(log::Column::Position).limit(ENTRIES_PER_READ).all(db).await?;
    if rows.first().is_none_or(|first| first.position != cursor.position + 1) {
        return Err(Fault::Corrupt(format!("the log has no entry after {}", cursor.position)));
    }
    let count = fitting(rows.iter().map(|row| row.body.len()));
    let entry = |log::Model { position, stamp, body }| Entry::new(Cursor { position, stamp, ..cursor }, body);
    Ok(rows.into_iter().take(count).map(entry).collect())
}

/// How many entries of these sizes it takes to fill one message.
fn fitting(sizes: impl Iterator<Item = usize>) -> usize {
    let mut total = 0;
    let fits = |size: &usize| {
        total += size;
        total - size < ENTRY_BYTES
    };
    sizes.take_while(fits).count()
}

/// One request's encoded changes, and its trace.
pub type Logged = (Vec<Bytes>, Option<String>);

/// The entries that follow `cursor`. A request's changes share one unless they are too many for it.
fn entries(mut cursor: Cursor, requests: Vec<Logged>) -> Vec<Entry> {
    let (mut entries, mut bytes) = (Vec::<(Cursor, Skimmed)>::new(), 0);
    for (changes, mut traceparent) in requests {
        let mut needed: usize = changes.iter().map(Bytes::len).sum();
        for change in changes {
            if entries.is_empty() || bytes + needed.max(change.len()) > ENTRY_BYTES {
                let previous_cursor = cursor.to_string();
                (cursor, bytes) = (cursor.next(), 0);
                entries.push((
                    cursor,
                    Skimmed { cursor: cursor.to_string(), previous_cursor, ..Skimmed::default() },
                ));
            }
            (bytes, needed) = (bytes + change.len(), 0);
            if let Some((_, open)) = entries.last_mut() {
                open.traceparents.extend(traceparent.take());
                open.changes.push(change);
            }
        }
    }
    entries.into_iter().map(|(cursor, entry)| Entry::new(cursor, entry.encode_to_vec())).collect()
}
