//! The writer's working copy of the stock lines that a transaction touches.

use std::collections::BTreeMap;

use muster_ledger::{Entry, Movement, Posted};
use muster_quantity::Decimal;
use muster_records::Outcome;
use muster_records::store::bulk;
use sea_orm::{ColumnTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder};

use super::tables::{balance, entry};

#[derive(Clone, Copy)]
pub struct Totals {
    pub on_hand: Decimal,
    /// The time of the latest actual event.
    pub latest_ns: i64,
    next_sequence: i64,
}

const NO_EVENTS: Totals = Totals { on_hand: Decimal::ZERO, latest_ns: i64::MIN, next_sequence: 0 };

/// The end of one line's timeline. Only a backdated event makes it reach further back.
struct Book {
    totals: Totals,
    /// Stored entries up to this instant are not in `tail`.
    floor_ns: i64,
    tail: Vec<Entry>,
    /// Where in `tail` the entries begin that differ from what is stored.
    unsaved_from: Option<usize>,
}

impl Book {
    fn new(totals: Totals) -> Self {
        Self { totals, floor_ns: totals.latest_ns, tail: Vec::new(), unsaved_from: None }
    }
}

/// What one request would do to one line.
pub struct Patch {
    /// How many entries of the tail stay as they are.
    kept: usize,
    pub posted: Posted,
}

#[derive(Default)]
pub struct Books(BTreeMap<String, Book>);

impl Books {
    pub async fn load(
        &mut self,
        db: &DatabaseTransaction,
        lines: impl IntoIterator<Item = &str>,
    ) -> Outcome<()> {
        let unread: Vec<_> = lines.into_iter().filter(|line| !self.0.contains_key(*line)).collect();
        let rows = bulk::find::<balance::Entity>(db, balance::Column::Line, &unread).await?;
        self.0.extend(unread.iter().map(|line| ((*line).to_owned(), Book::new(NO_EVENTS))));
        for row in rows {
            let totals = Totals {
                on_hand: Decimal::parse_sum(&row.on_hand)?,
                latest_ns: row.latest_ns,
                next_sequence: row.next_sequence,
            };
            self.0.insert(row.line, Book::new(totals));
        }
        Ok(())
    }

    /// A loaded line's totals, as they were before the present request.
    pub fn totals(&self, line: &str) -> Totals {
        self.0.get(line).map_or(NO_EVENTS, |book| book.totals)
    }

    /// Works out a loaded line's timeline with `movements` in it. Entries after `after_ns` are rechecked.
    pub async fn post(
        &mut self,
        db: &DatabaseTransaction,
        line: &str,
        after_ns: i64,
        movements: Vec<Movement>,
        now_ns: i64,
    ) -> Outcome<Patch> {
        let book = self.0.entry(line.to_owned()).or_insert_with(|| Book::new(NO_EVENTS));
        if after_ns < book.floor_ns {
            let rows = entry::Entity::find()
                .filter(entry::Column::Line.eq(line))
                .filter(entry::Column::TimeNs.gt(after_ns))
                .filter(entry::Column::TimeNs.lte(book.floor_ns))
                .order_by_asc(entry::Column::TimeNs)
                .order_by_asc(entry::Column::Sequence);
            let earlier = rows.all(db).await?.into_iter().map(entry_of).collect::<Outcome<Vec<_>>>()?;
            book.unsaved_from = book.unsaved_from.map(|from| from + earlier.len());
            book.tail.splice(..0, earlier);
            book.floor_ns = after_ns;
        }
        let kept = book.tail.partition_point(|entry| entry.time_ns <= after_ns);
        let later = &book.tail[kept..];
        let opening = later.first().map_or(book.totals.on_hand, |first| first.balance - first.change);
        Ok(Patch {
            kept,
            posted: muster_ledger::post(opening, later, movements, book.totals.next_sequence, now_ns),
        })
    }

    pub fn accept(&mut self, line: &str, Patch { kept, posted }: Patch) {
        let Some(book) = self.0.get_mut(line) else { return };
        book.tail.truncate(kept);
        book.tail.extend(posted.entries);
        book.unsaved_from = Some(book.unsaved_from.map_or(kept, |from| from.min(kept)));
        book.totals.on_hand = posted.closing;
        book.totals.next_sequence = posted.next_sequence;
        book.totals.latest_ns = book.tail.last().map_or(book.totals.latest_ns, |last| last.time_ns);
    }

    pub async fn flush(&mut self, db: &DatabaseTransaction) -> Outcome<()> {
        let (mut balances, mut entries) = (Vec::new(), Vec::new());
        for (line, book) in std::mem::take(&mut self.0) {
            let Some(from) = book.unsaved_from else { continue };
            entries.extend(book.tail.into_iter().skip(from).map(|entry| row_of(&line, entry)));
            let Totals { on_hand, latest_ns, next_sequence } = book.totals;
            balances.push(balance::Model { line, on_hand: on_hand.to_string(), latest_ns, next_sequence });
        }
        bulk::put(db, entries).await?;
        Ok(bulk::put(db, balances).await?)
    }
}

fn entry_of(row: entry::Model) -> Outcome<Entry> {
    let entry::Model { time_ns, sequence, event, record_ns, .. } = row;
    let (change, balance) = (Decimal::parse_sum(&row.change)?, Decimal::parse_sum(&row.balance)?);
    Ok(Entry { time_ns, sequence, event, change, balance, record_ns })
}

fn row_of(line: &str, entry: Entry) -> entry::Model {
    let Entry { time_ns, sequence, event, change, balance, record_ns } = entry;
    entry::Model {
        line: line.to_owned(),
        time_ns,
        sequence,
        event,
        change: change.to_string(),
        balance: balance.to_string(),
        record_ns,
    }
}
