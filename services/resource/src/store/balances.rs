//! Reading balances and history.

use std::collections::HashMap;

use muster_ledger::Entry;
use muster_quantity::Decimal;
use muster_records::Outcome;
use muster_records::page::{Page, Place};
use muster_records::store::bulk;
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, DatabaseTransaction, EntityTrait, Order, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    Select,
};

use super::tables::{entry, hold, line, reversal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub on_hand: Decimal,
    pub allocated: Decimal,
    /// The time of the earliest actual increase.
    pub first_receipt_ns: i64,
    /// The time of the latest actual event.
    pub latest_ns: i64,
    pub latest_count_ns: i64,
}

impl Default for Totals {
    fn default() -> Self {
        let zero = Decimal::ZERO;
        Self {
            on_hand: zero,
            allocated: zero,
            first_receipt_ns: i64::MAX,
            latest_ns: i64::MIN,
            latest_count_ns: i64::MIN,
        }
    }
}

impl Totals {
    pub fn available(&self) -> Decimal {
        self.on_hand - self.allocated
    }

    /// The row to store, if it is not the one that `saved` was read from.
    pub(super) fn changed_row(&self, saved: &Self, line: &str) -> Option<line::Model> {
        let stored = |totals: &Self| {
            (totals.allocated, totals.first_receipt_ns, totals.latest_count_ns, totals.latest_ns == i64::MIN)
        };
        let Self { allocated, first_receipt_ns, latest_count_ns, .. } = *self;
        (stored(self) != stored(saved)).then(|| line::Model {
            line: line.to_owned(),
            allocated: allocated.to_string(),
            first_receipt_ns,
            latest_count_ns,
        })
    }
}

/// The present totals of those of `lines` that have events.
pub async fn totals(db: &DatabaseTransaction, lines: &[&str]) -> Outcome<HashMap<String, Totals>> {
    const QUERY: &str = "SELECT line, allocated, first_receipt_ns, latest_count_ns, \
        (SELECT time_ns || ' ' || balance FROM ledger_entry WHERE ledger_entry.line = ledger_line.line \
        ORDER BY time_ns DESC, sequence DESC LIMIT 1) FROM ledger_line WHERE line";
    let mut found = HashMap::new();
    for row in bulk::select(db, QUERY, lines).await? {
        let (line, allocated, first_receipt_ns, latest_count_ns, last): (
            String,
            String,
            i64,
            i64,
            Option<String>,
        ) = row.try_get_many_by_index()?;
        let (latest_ns, on_hand) = last.as_deref().and_then(|last| last.split_once(' ')).unwrap_or(("", "0"));
        let (on_hand, allocated) = (Decimal::parse_sum(on_hand)?, Decimal::parse_sum(&allocated)?);
        found.insert(
            line,
            Totals {
                on_hand,
                allocated,
                first_receipt_ns,
                latest_ns: latest_ns.parse().unwrap_or(i64::MIN),
                latest_count_ns,
            },
        );
    }
    Ok(found)
}

fn entries_within(line: &str, first_ns: i64, last_ns: i64, order: Order) -> Select<entry::Entity> {
    entry::Entity::find()
        .filter(entry::Column::Line.eq(line))
        .filter(entry::Column::TimeNs.between(first_ns, last_ns))
        .order_by(entry::Column::TimeNs, order.clone())
        .order_by(entry::Column::Sequence, order)
}

fn entry_of(row: entry::Model) -> Outcome<Entry> {
    let (change, balance) = (Decimal::parse_sum(&row.change)?, Decimal::parse_sum(&row.balance)?);
    let counted = (!row.counted.is_empty()).then(|| Decimal::parse_sum(&row.counted)).transpose()?;
    let entry::Model { time_ns, sequence, event, record_ns, .. } = row;
    Ok(Entry { time_ns, sequence, event, change, balance, counted, record_ns })
}

pub(super) fn row_of(line: &str, entry: Entry) -> entry::Model {
    let (change, balance) = (entry.change.to_string(), entry.balance.to_string());
    let counted = entry.counted.map(|counted| counted.to_string()).unwrap_or_default();
    let Entry { time_ns, sequence, event, record_ns, .. } = entry;
    entry::Model { line: line.to_owned(), time_ns, sequence, event, change, balance, counted, record_ns }
}

pub async fn entries(
    db: &DatabaseTransaction,
    line: &str,
    first_ns: i64,
    last_ns: i64,
) -> Outcome<Vec<Entry>> {
    entries_within(line, first_ns, last_ns, Order::Asc).all(db).await?.into_iter().map(entry_of).collect()
}

pub async fn history(
    db: &DatabaseTransaction,
    line: &str,
    (first_ns, last_ns): (i64, i64),
    newest_first: bool,
    page: &Page,
) -> Outcome<(Vec<Entry>, String)> {
    let beyond = page.after.as_ref().map(|after| {
        let place = Expr::tuple([Expr::col(entry::Column::TimeNs), Expr::col(entry::Column::Sequence)]);
        let after = Expr::tuple([Expr::val(after.major), Expr::val(after.minor)]);
        if newest_first { place.lt(after) } else { place.gt(after) }
    });
    // Narrowing the range lets the index start at the page, however deep it is.
    let from_ns = page.after.as_ref().map(|after| after.major);
    let query = match newest_first {
        true => entries_within(line, first_ns, from_ns.unwrap_or(last_ns), Order::Desc),
        false => entries_within(line, from_ns.unwrap_or(first_ns), last_ns, Order::Asc),
    };
    let mut rows = query.apply_if(beyond, QueryFilter::filter).limit(page.limit()).all(db).await?;
    let token = page.finish(&mut rows, |last| Place {
        major: last.time_ns,
        minor: last.sequence,
        ..Place::default()
    });
    Ok((rows.into_iter().map(entry_of).collect::<Outcome<_>>()?, token))
}

/// The balance at the end of an instant: one step in the index, however long the history.
/// With `known_ns`, what was recorded after it is taken off again.
pub async fn on_hand_at(
    db: &DatabaseTransaction,
    line: &str,
    time_ns: i64,
    known_ns: Option<i64>,
) -> Outcome<Decimal> {
    let until = || entries_within(line, i64::MIN, time_ns, Order::Desc);
    let mut on_hand =
        until().one(db).await?.map(entry_of).transpose()?.map_or(Decimal::ZERO, |last| last.balance);
    if let Some(known_ns) = known_ns {
        let unknown =
            until().filter(entry::Column::RecordNs.gt(known_ns)).select_only().column(entry::Column::Change);
        for change in unknown.into_tuple::<String>().all(db).await? {
            on_hand -= Decimal::parse_sum(&change)?;
        }
    }
    Ok(on_hand)
}

/// What was held at an instant. Stock is held from when its allocation is recorded.
pub async fn allocated_at(db: &DatabaseTransaction, line: &str, time_ns: i64) -> Outcome<Decimal> {
    let until =
        hold::Entity::find().filter(hold::Column::Line.eq(line)).filter(hold::Column::RecordNs.lte(time_ns));
    let last = until.order_by_desc(hold::Column::RecordNs).one(db).await?;
    Ok(last.map(|hold| Decimal::parse_sum(&hold.allocated)).transpose()?.unwrap_or_default())
}

/// The event that reversed this one.
pub async fn reversal_of(db: &DatabaseTransaction, event: &str) -> Outcome<Option<String>> {
    Ok(reversal::Entity::find_by_id(event).one(db).await?.map(|row| row.reversal))
}
