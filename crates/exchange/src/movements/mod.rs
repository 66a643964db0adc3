//! Tables of stock movements and counts.

mod balances;
mod plan;
mod read;
mod requests;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::v1::{CountRequest, RecordEventsRequest};
use muster_api::{Entity, Service};
use tonic::Status;

pub use read::{COUNTS, MOVEMENTS, Movements, key_in, unit_code};

use crate::{Progress, remote};
use plan::Lines;
use read::Movement;

/// All that an import will write. Making it has checked the file against the server's state.
#[derive(Default)]
pub struct Plan {
    items: Vec<Entity>,
    locations: Vec<Entity>,
    new_lines: Vec<Entity>,
    lines: Lines,
    /// The new events, in an order in which each request is acceptable by itself.
    requests: Vec<Vec<Movement>>,
    /// How many rows are in the ledger already.
    already_recorded: usize,
    /// How many rows repeat an earlier one, key and all.
    pub repeated: usize,
}

/// Sends rows that are all movements, or all counts.
async fn send(client: &Client, rows: &[Movement], lines: &Lines, validate_only: bool) -> Result<(), Status> {
    let line = |row: &Movement| lines[&row.stock].reference.clone();
    if rows.iter().any(|row| row.is_count) {
        let counts = rows.iter().map(|row| row.count(line(row))).collect();
        return client
            .resource()
            .count(CountRequest { counts, validate_only, ..Default::default() })
            .await
            .map(drop);
    }
    let events = rows.iter().map(|row| row.input(line(row))).collect();
    client
        .resource()
        .record_events(RecordEventsRequest { events, validate_only, ..Default::default() })
        .await
        .map(drop)
}

impl Plan {
    fn event_count(&self) -> usize {
        self.requests.iter().map(Vec::len).sum()
    }

    pub fn summary(&self) -> String {
        let [items, locations, lines] = [&self.items, &self.locations, &self.new_lines].map(Vec::len);
        let (events, known) = (self.event_count(), self.already_recorded);
        format!(
            "{items} items, {locations} locations, {lines} stock lines and {events} events; {known} events were already recorded"
        )
    }

    pub async fn write(&self, client: &Client, progress: Progress<'_>) -> Result<()> {
        remote::create(client, Service::Catalog, &self.items).await?;
        remote::create(client, Service::Catalog, &self.locations).await?;
        remote::create(client, Service::Resource, &self.new_lines).await?;
        let (total, mut done) = (self.event_count(), 0);
        for rows in &self.requests {
            send(client, rows, &self.lines, false).await?;
            done += rows.len();
            progress("events", done, Some(total));
        }
        Ok(())
    }
}
