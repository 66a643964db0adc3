//! What the writer has read, kept from one transaction to the next.

use std::sync::Arc;

use foldhash::HashMap;
use muster_api::Entity;

use super::txn::Stored;
use crate::cursor::Cursor;

/// Past this, all is forgotten and read again as it is needed.
const MOST_RECORDS: usize = 32_768;
const LARGEST_RECORD_BYTES: usize = 512;

/// Records by reference. `None` means that there is no such record.
#[derive(Default)]
pub(super) struct Known {
    pub own: HashMap<String, Option<Arc<Stored>>>,
    /// Records of other services, from the index.
    pub indexed: HashMap<String, Option<Entity>>,
    /// What this transaction has learnt that later ones are unlikely to need.
    passing: Vec<String>,
}

fn is_worth_keeping(entity: Option<&Entity>) -> bool {
    entity.is_some_and(|entity| !entity.table().history && entity.byte_count() <= LARGEST_RECORD_BYTES)
}

impl Known {
    pub fn set_own(&mut self, reference: String, stored: Option<Arc<Stored>>) {
        let is_kept = is_worth_keeping(
            stored
                .as_ref()
                .filter(|stored| stored.sent.len() <= LARGEST_RECORD_BYTES)
                .map(|stored| &stored.entity),
        );
        match self.own.get_mut(&reference) {
            // It has been noted as passing already.
            Some(absent @ None) => *absent = stored,
            _ => {
                self.passing.extend((!is_kept).then(|| reference.clone()));
                self.own.insert(reference, stored);
            }
        }
    }

    pub fn set_indexed(&mut self, reference: String, entity: Option<Entity>) {
        self.passing.extend((!is_worth_keeping(entity.as_ref())).then(|| reference.clone()));
        self.indexed.insert(reference, entity);
    }

    fn trim(&mut self) {
        for reference in self.passing.drain(..) {
            if self.own.remove(&reference).is_none() {
                self.indexed.remove(&reference);
            }
        }
        if self.own.len() + self.indexed.len() > MOST_RECORDS {
            *self = Self::default();
        }
    }
}

/// What a committed transaction leaves to the next.
pub(super) struct Memory<R> {
    /// The end of the log, and how far the other services' logs had been applied.
    as_of: (Cursor, Vec<Option<Cursor>>),
    known: Known,
    rules: R,
}

impl<R: crate::Rules> Memory<R> {
    pub fn new(end: Cursor, applied: Vec<Option<Cursor>>, known: Known, rules: R) -> Self {
        Self { as_of: (end, applied), known, rules: rules.next() }
    }

    /// Forgets what is not worth keeping. That takes a while, so it is done once the answers are out.
    pub fn trimmed(mut self) -> Self {
        self.known.trim();
        self
    }

    /// What still holds. Every change is in the log, so nothing has changed unless the head has moved,
    /// as it does when another replica writes.
    pub fn recall(memory: Option<Self>, head: Cursor, applied: &[Option<Cursor>]) -> (Known, R) {
        let Some(Self { as_of, mut known, rules }) = memory.filter(|memory| memory.as_of.0 == head) else {
            return Default::default();
        };
        if as_of.1 != applied {
            known.indexed.clear();
        }
        (known, rules)
    }
}
