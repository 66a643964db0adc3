//! Reading the change log. Each reader keeps its own place, so a slow one holds up nobody.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use muster_api::v1::{LogEntry, RecordChange};
use muster_api::{Error, Reason};
use prost::Message;
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use tokio::sync::watch;
use tokio::time::Instant;

use crate::cursor::Cursor;
use crate::engine::Core;
use crate::store::bulk;
use crate::store::tables::{head, log};
use crate::{Fault, Outcome};

/// An entry is closed at this size, which keeps stream and bus messages small.
pub const ENTRY_BYTES: usize = 128 << 10;
/// The newest entries stay in memory for readers that keep up.
const RECENT_BYTES: usize = 1 << 20;
const ENTRIES_PER_READ: u64 = 16;

pub struct Entry {
    pub cursor: Cursor,
    pub bytes: usize,
    pub message: LogEntry,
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

    /// Stores entries, and moves the head to the last.
    pub async fn append(db: &impl ConnectionTrait, head: head::Model, entries: &[Entry]) -> Outcome<()> {
        let row = |Entry { cursor, message, .. }: &Entry| log::Model {
            position: cursor.position,
            stamp: cursor.stamp,
            body: message.encode_to_vec(),
        };
        bulk::add(db, entries.iter().map(row).collect()).await?;
        let end = entries.last().map_or(head.cursor(), |last| last.cursor);
        Ok(bulk::put(db, vec![head::Model { position: end.position, stamp: end.stamp, ..head }]).await?)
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
            *bytes += entry.bytes;
            recent.push_back(Arc::new(entry));
        }
        while *bytes > RECENT_BYTES {
            *bytes -= recent.pop_front().map_or(*bytes, |oldest| oldest.bytes);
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
        let stamp = log::Entity::find_by_id(cursor.position).select_only().column(log::Column::Stamp);
        if cursor != Cursor::start(head.log_id)
            && stamp.into_tuple().one(core.store.reader()).await? != Some(cursor.stamp)
        {
            return Err(unknown(
                "names changes that this database does not have, as after a restore from a backup",
            )
            .into());
        }
        Ok(Self::at(core, cursor))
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
    pub(crate) async fn read(&mut self) -> Outcome<Vec<Arc<Entry>>> {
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
        entries.truncate(fitting(entries.iter().map(|entry| entry.bytes)));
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
    let entry = |row: &log::Model| {
        let cursor = Cursor { position: row.position, stamp: row.stamp, ..cursor };
        Ok(Entry { cursor, bytes: row.body.len(), message: LogEntry::decode(&*row.body)? })
    };
    rows.iter().take(fitting(rows.iter().map(|row| row.body.len()))).map(entry).collect()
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

/// Cuts each request's changes, with its trace, into the entries that follow `cursor`. A request's
/// changes share an entry unless they are too many for one.
pub fn entries(mut cursor: Cursor, requests: Vec<(Vec<RecordChange>, Option<String>)>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (changes, mut traceparent) in requests {
        let mut needed: usize = changes.iter().map(Message::encoded_len).sum();
        for change in changes {
            let size = change.encoded_len();
            if entries.last().is_none_or(|open| open.bytes + needed.max(size) > ENTRY_BYTES) {
                let previous_cursor = cursor.to_string();
                cursor = cursor.next();
                entries.push(Entry {
                    cursor,
                    bytes: 0,
                    message: LogEntry { cursor: cursor.to_string(), previous_cursor, ..LogEntry::default() },
                });
            }
            if let Some(open) = entries.last_mut() {
                open.bytes += size;
                open.message.traceparents.extend(traceparent.take());
                open.message.changes.push(change);
            }
            needed = 0;
        }
    }
    entries
}
