//! Runs the ledger's own arithmetic over the stored events plus the file's.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::v1::{Direction, ListHistoryRequest, ListPlansRequest, Quantity};
use muster_api::{Units, limits, time};
use muster_ledger::Entry;
use muster_quantity::Decimal;

use super::plan::{Line, Lines};
use super::read::{Movement, Stock};
use super::requests::requests;
use crate::Problems;

/// What a line has already, as far as new rows could disturb it.
#[derive(Default)]
struct Stored {
    /// The balance before `later`.
    opening: Decimal,
    later: Vec<Entry>,
    /// What is held, by requirement.
    held: HashMap<String, Decimal>,
}

async fn stored(client: &Client, line: &Line, from_ns: i64) -> Result<Stored> {
    let (mut stored, mut client, resource, page_size) =
        (Stored::default(), client.resource(), line.reference.clone(), limits::PAGE as i32);
    if !line.exists {
        return Ok(stored);
    }
    let mut request = Some(ListHistoryRequest {
        resource: resource.clone(),
        newest_first: true,
        page_size: 16,
        ..Default::default()
    });
    'history: while let Some(asked) = request.take() {
        let page = client.list_history(asked.clone()).await?.into_inner();
        for entry in page.entries {
            let (event, balance) =
                (entry.event.unwrap_or_default(), Quantity::total(entry.balance.as_ref())?);
            let (time_ns, amount) = (
                time::saturating_ns(&event.time.unwrap_or_default()),
                Quantity::total(event.quantity.as_ref())?,
            );
            if time_ns < from_ns {
                stored.opening = balance;
                break 'history;
            }
            let change = if event.direction() == Direction::Increase { amount } else { -amount };
            let counted = event.counted.as_ref().map(Quantity::amount).transpose()?;
            stored.later.push(Entry {
                time_ns,
                sequence: 0,
                event: event.key,
                change,
                balance,
                counted,
                record_ns: 0,
            });
        }
        request = (!page.next_page_token.is_empty()).then_some(ListHistoryRequest {
            page_token: page.next_page_token,
            page_size,
            ..asked
        });
    }
    stored.later.reverse();

    let mut request =
        Some(ListPlansRequest { resource, allocations_only: true, page_size, ..Default::default() });
    while let Some(asked) = request.take() {
        let page = client.list_plans(asked.clone()).await?.into_inner();
        for plan in page.plans {
            let requirement =
                plan.event.unwrap_or_default().requirements.pop().unwrap_or_default().requirement;
            *stored.held.entry(requirement).or_default() += Quantity::total(plan.open_quantity.as_ref())?;
        }
        request = (!page.next_page_token.is_empty())
            .then_some(ListPlansRequest { page_token: page.next_page_token, ..asked });
    }
    Ok(stored)
}

fn check(
    line: &Line,
    mut stored: Stored,
    rows: &[&Movement],
    units: &Units,
    problems: &mut Problems,
) -> Result<()> {
    let (unit, precision) =
        (units.get(&line.fields.unit)?, line.fields.precision.and_then(|places| places.try_into().ok()));
    let available_before =
        stored.later.last().map_or(stored.opening, |last| last.balance) - stored.held.values().copied().sum();
    let mut movements = Vec::new();
    for row in rows {
        match muster_ledger::convert(row.change, units.get(&row.unit)?, unit, precision) {
            Ok(_) if row.planned => {}
            Ok(change) => {
                if let Some(held) = stored.held.get_mut(&row.requirement).filter(|_| change.is_negative()) {
                    *held = (*held + change).max(Decimal::ZERO);
                }
                movements.push(muster_ledger::Movement {
                    time_ns: row.time_ns,
                    event: row.place.to_string(),
                    change,
                    counted: row.is_count.then_some(change),
                });
            }
            Err(error) => {
                problems.add(&row.place, format!("unit: {} is kept in {unit}: {error}", line.reference))
            }
        }
    }
    let posted = muster_ledger::post(stored.opening, &stored.later, movements, 0, 0);
    let held: Decimal = stored.held.values().copied().sum();
    if let Some(shortfall) = posted.shortfall.filter(|_| !line.fields.allow_negative) {
        let (short, time) = (Quantity::new(shortfall.amount, unit), time::from_ns(shortfall.time_ns));
        let advice = if line.exists { "" } else { "; add its opening balance, or use --allow-negative" };
        problems
            .add(shortfall.event, format!("{} would be short by {short} at {time}{advice}", line.reference));
    } else if let Some(last) = rows
        .iter()
        // A count may leave less than is held, because it is the truth.
        .rfind(|row| !row.is_count)
        .filter(|_| held.is_positive() && posted.closing - held < available_before.min(Decimal::ZERO))
    {
        problems.add(
            &last.place,
            format!(
                "{} would have less than the {held} {unit} that is held for requirements",
                line.reference
            ),
        );
    }
    Ok(())
}

/// Checks every balance, and cuts `rows`, which are sorted by time, into requests.
pub async fn order(
    client: &Client,
    rows: Vec<Movement>,
    lines: &Lines,
    units: &Units,
    problems: &mut Problems,
) -> Result<Vec<Vec<Movement>>> {
    let mut by_line: BTreeMap<&Arc<Stock>, Vec<&Movement>> = BTreeMap::new();
    for row in &rows {
        by_line.entry(&row.stock).or_default().push(row);
    }
    let mut constrained = HashSet::new();
    for (stock, rows) in by_line {
        let stored = stored(client, &lines[stock], rows[0].time_ns).await?;
        if !stored.held.is_empty() || stored.later.last().is_some_and(|last| last.time_ns > rows[0].time_ns) {
            constrained.insert(stock.clone());
        }
        check(&lines[stock], stored, &rows, units, problems)?;
    }

    // The server checks each request alone. Where a line has later events or held stock, no prefix
    // of the file may lower its balance below the final one, so its increases go first.
    let (first, rest) = rows
        .into_iter()
        .partition(|row| !row.is_count && row.change.is_positive() && constrained.contains(&row.stock));
    Ok([first, rest].into_iter().flat_map(requests).collect())
}
