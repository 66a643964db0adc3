//! Reading balances.

use std::collections::HashMap;

use muster_quantity::Decimal;
use muster_records::Outcome;
use muster_records::store::bulk;
use sea_orm::{ColumnTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder};

use super::tables::{balance, entry};

/// What is on hand now, for those of `lines` that have events.
pub async fn on_hand(db: &DatabaseTransaction, lines: &[&str]) -> Outcome<HashMap<String, Decimal>> {
    let rows = bulk::find::<balance::Entity>(db, balance::Column::Line, lines).await?;
    rows.into_iter().map(|row| Ok((row.line, Decimal::parse_sum(&row.on_hand)?))).collect()
}

/// The balance at the end of an instant: one step in the index, however long the history.
pub async fn on_hand_at(db: &DatabaseTransaction, line: &str, time_ns: i64) -> Outcome<Decimal> {
    let until =
        entry::Entity::find().filter(entry::Column::Line.eq(line)).filter(entry::Column::TimeNs.lte(time_ns));
    let last =
        until.order_by_desc(entry::Column::TimeNs).order_by_desc(entry::Column::Sequence).one(db).await?;
    Ok(last.map(|entry| Decimal::parse_sum(&entry.balance)).transpose()?.unwrap_or_default())
}
