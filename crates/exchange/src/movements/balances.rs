//! Runs the ledger's own arithmetic over the stored events plus the file's.

use std::collections::{BTreeMap, HashSet};

use anyhow::Result;
use muster_api::client::Client;
use muster_api::entities::ResourceEvent;
use muster_api::v1::{EventInput, EventStatus, ListRequest, Quantity};
use muster_api::{Entity, Error, Service, limits, time};
use muster_quantity::Decimal;

use super::plan::{Line, Lines};
use super::read::{Movement, Stock};
use crate::Problems;

pub const EVENTS_PER_REQUEST: usize = 1_000;

async fn stored_movements(client: &Client, line: &Line) -> Result<Vec<muster_ledger::Movement>> {
    if !line.exists {
        return Ok(Vec::new());
    }
    let filter = [("resource".to_owned(), line.reference.clone())].into();
    let mut movements = Vec::new();
    for entity in client
        .list_all(
            Service::Resource,
            ListRequest { entity: "resource_event".into(), filter, ..Default::default() },
        )
        .await?
    {
        let event = ResourceEvent::of(&entity).unwrap_or_default();
        if let (Some(time), Some(quantity), true) =
            (event.time, event.line_quantity, event.status == EventStatus::Actual as i32)
        {
            let change = if matches!(entity, Entity::IncreasingResourceEvent(_)) {
                quantity.amount()?
            } else {
                -quantity.amount()?
            };
            movements.push(muster_ledger::Movement {
                time_ns: time::saturating_ns(&time),
                event: String::new(),
                change,
            });
        }
    }
    Ok(movements)
}

/// Checks every balance, and cuts `rows`, which are sorted by time, into requests.
pub async fn order(
    client: &Client,
    rows: &[Movement],
    lines: &Lines,
    problems: &mut Problems,
) -> Result<Vec<Vec<EventInput>>> {
    let mut by_line: BTreeMap<&Stock, Vec<&Movement>> = BTreeMap::new();
    for row in rows {
        by_line.entry(&row.stock).or_default().push(row);
    }
    let mut backdated = HashSet::new();
    for (stock, rows) in by_line {
        let line = &lines[stock];
        let stored = muster_ledger::post(Decimal::ZERO, &[], stored_movements(client, line).await?, 0, 0);
        if stored.entries.last().is_some_and(|last| last.time_ns > rows[0].time_ns) {
            backdated.insert(stock);
        }
        let mut movements = Vec::new();
        for row in rows {
            match row.unit.convert(row.change, Quantity::standard_unit(&line.fields.unit)?) {
                Ok(_) if row.planned => {}
                Ok(change) => movements.push(muster_ledger::Movement {
                    time_ns: row.time_ns,
                    event: row.place.to_string(),
                    change,
                }),
                Err(error) => problems.add(
                    &row.place,
                    format!(
                        "unit: {} is kept in {}: {}",
                        line.reference,
                        line.fields.unit,
                        Error::from(error)
                    ),
                ),
            }
        }
        let posted = muster_ledger::post(Decimal::ZERO, &stored.entries, movements, stored.next_sequence, 0);
        if let Some(shortfall) = posted.shortfall.filter(|_| !line.fields.allow_negative) {
            let (short, time) =
                (Quantity::new(shortfall.amount, &line.fields.unit), time::from_ns(shortfall.time_ns));
            let advice = if line.exists { "" } else { "; add its opening balance, or use --allow-negative" };
            problems.add(
                shortfall.event,
                format!("{} would be short by {short} at {time}{advice}", line.reference),
            );
        }
    }

    // The server checks each request alone. Where a line has later events, no prefix of the file
    // may lower its balance below the final one, so its increases go first.
    let (first, rest): (Vec<_>, Vec<_>) =
        rows.iter().partition(|row| row.change.is_positive() && backdated.contains(&row.stock));
    let requests = [first, rest].into_iter().flat_map(|rows| requests(&rows));
    Ok(requests
        .map(|rows| rows.iter().map(|row| row.input(&lines[&row.stock].reference)).collect())
        .collect())
}

/// Rows of one instant count by their net, so they share a request if one can hold them.
fn requests<'a>(rows: &[&'a Movement]) -> Vec<Vec<&'a Movement>> {
    let mut requests: Vec<Vec<&Movement>> = Vec::new();
    for instant in rows.chunk_by(|a, b| a.time_ns == b.time_ns) {
        let mut instant = instant.to_vec();
        if instant.len() > limits::BATCH {
            instant.sort_by_key(|row| row.change.is_negative());
        }
        for part in instant.chunks(limits::BATCH) {
            match requests.last_mut() {
                Some(open) if open.len() + part.len() <= EVENTS_PER_REQUEST => open.extend(part),
                _ => requests.push(part.to_vec()),
            }
        }
    }
    requests
}
