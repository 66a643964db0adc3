//! The writer's working copy of the stock lines that a transaction touches.

use std::collections::BTreeMap;

use foldhash::HashMap;
use muster_ledger::{Entry, Movement, Posted};
use muster_quantity::Decimal;
use muster_records::store::bulk::Writes;
use muster_records::{Fault, Outcome, Txn};
use sea_orm::DatabaseTransaction;

use super::balances::{self, Totals};
use super::tables::hold;

/// Past this many lines, all are forgotten between transactions.
const MOST_BOOKS: usize = 32_768;
/// An entry's sequence is its transaction's position in the log, and then a number of this many bits.
const SEQUENCE_BITS: u32 = 24;

/// The end of one line's timeline. Only a backdated event makes it reach further back.
struct Book {
    totals: Totals,
    saved: Totals,
    /// Stored entries up to this instant are not in `tail`.
    floor_ns: i64,
    tail: Vec<Entry>,
    /// Where in `tail` the entries begin that differ from what is stored.
    unsaved_from: usize,
    opened: bool,
}

impl Book {
    fn new(totals: Totals) -> Self {
        Self {
            totals,
            saved: totals,
            floor_ns: totals.latest_ns,
            tail: Vec::new(),
            unsaved_from: 0,
            opened: false,
        }
    }
}

/// What one request would do to one line's timeline.
pub struct Patch {
    /// How many entries of the tail stay as they are.
    kept: usize,
    pub posted: Posted,
}

#[derive(Default)]
pub struct Books {
    books: HashMap<String, Book>,
    /// The lines whose books may differ from what is stored, or have a tail.
    opened: Vec<String>,
    /// The sequences of this transaction's entries so far.
    sequences: std::ops::Range<i64>,
    /// When the present request's changes are recorded.
    now_ns: i64,
    /// What is held on a line from an instant on.
    unsaved_holds: BTreeMap<(String, i64), Decimal>,
}

impl Books {
    pub async fn load(&mut self, txn: &Txn, lines: &[&str]) -> Outcome<()> {
        let (db, first) = (txn.db(), txn.position() << SEQUENCE_BITS);
        self.now_ns = txn.now_ns();
        self.sequences = first..self.sequences.end.max(first);
        let unread: Vec<_> = lines.iter().copied().filter(|line| !self.books.contains_key(*line)).collect();
        let stored = balances::totals(db, &unread).await?;
        self.books.extend(
            unread
                .into_iter()
                .map(|line| (line.to_owned(), Book::new(stored.get(line).copied().unwrap_or_default()))),
        );
        Ok(())
    }

    /// A loaded line's totals, as they were before the present request.
    pub fn totals(&self, line: &str) -> Totals {
        self.books.get(line).map(|book| book.totals).unwrap_or_default()
    }

    /// Works out a loaded line's timeline with `movements` in it, rechecking it from `from_ns` on.
    pub async fn post(
        &mut self,
        db: &DatabaseTransaction,
        line: &str,
        from_ns: i64,
        movements: Vec<Movement>,
        merge: fn(Decimal, &[Entry], Vec<Movement>, i64, i64) -> Posted,
    ) -> Outcome<Patch> {
        let (next_sequence, now_ns, book) = (self.sequences.end, self.now_ns, self.open(line)?);
        // The entries at that very instant matter only if one of them could be a count.
        let after_ns =
            if from_ns <= book.totals.latest_count_ns { from_ns.saturating_sub(1) } else { from_ns };
        if after_ns < book.floor_ns {
            let earlier = balances::entries(db, line, after_ns + 1, book.floor_ns).await?;
            book.unsaved_from += earlier.len();
            book.tail.splice(..0, earlier);
            book.floor_ns = after_ns;
        }
        let kept = book.tail.partition_point(|entry| entry.time_ns <= after_ns);
        let later = &book.tail[kept..];
        let opening = later.first().map_or(book.totals.on_hand, |first| first.balance - first.change);
        Ok(Patch { kept, posted: merge(opening, later, movements, next_sequence, now_ns) })
    }

    fn open(&mut self, line: &str) -> Outcome<&mut Book> {
        let book =
            self.books.get_mut(line).ok_or_else(|| Fault::Corrupt(format!("{line} has not been loaded")))?;
        self.opened.extend((!std::mem::replace(&mut book.opened, true)).then(|| line.to_owned()));
        Ok(book)
    }

    pub fn accept(&mut self, line: &str, Patch { kept, posted }: Patch) {
        let Some(Book { totals, tail, unsaved_from, .. }) = self.books.get_mut(line) else { return };
        for entry in &posted.entries {
            totals.latest_ns = totals.latest_ns.max(entry.time_ns);
            if entry.change.is_positive() {
                totals.first_receipt_ns = totals.first_receipt_ns.min(entry.time_ns);
            }
            if entry.counted.is_some() {
                totals.latest_count_ns = totals.latest_count_ns.max(entry.time_ns);
            }
        }
        (totals.on_hand, self.sequences.end) = (posted.closing, self.sequences.end.max(posted.next_sequence));
        let same = tail[kept..].iter().zip(&posted.entries).take_while(|(old, new)| old == new).count();
        *unsaved_from = (*unsaved_from).min(kept + same);
        tail.truncate(kept);
        tail.extend(posted.entries);
    }

    pub fn hold(&mut self, line: &str, more: Decimal) {
        if let Some(book) = self.open(line).ok().filter(|_| !more.is_zero()) {
            book.totals.allocated += more;
            let held = book.totals.allocated;
            self.unsaved_holds.insert((line.to_owned(), self.now_ns), held);
        }
    }

    /// Ends the transaction's work, and keeps only the totals.
    pub fn flush(&mut self, writes: &mut Writes) {
        let (mut lines, mut new, mut rewritten) = (Vec::new(), Vec::new(), Vec::new());
        // In order, so that neighbours in the index are written together.
        self.opened.sort_unstable();
        for line in self.opened.drain(..) {
            let Some(book) = self.books.get_mut(&line) else { continue };
            let Book { totals, saved, tail, unsaved_from, .. } =
                std::mem::replace(book, Book::new(book.totals));
            for entry in tail.into_iter().skip(unsaved_from) {
                if self.sequences.contains(&entry.sequence) { &mut new } else { &mut rewritten }
                    .push(balances::row_of(&line, entry));
            }
            lines.extend(totals.changed_row(&saved, &line));
        }
        if self.books.len() > MOST_BOOKS {
            self.books = HashMap::default();
        }
        let holds = std::mem::take(&mut self.unsaved_holds).into_iter();
        let holds = holds.map(|((line, record_ns), held)| hold::Model {
            line,
            record_ns,
            allocated: held.to_string(),
        });
        writes.add(new);
        writes.put(rewritten);
        writes.put(holds);
        writes.put(lines);
    }
}
