//! Tables of stock movements.

mod balances;
mod plan;
mod read;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::v1::{EventInput, RecordEventsRequest};
use muster_api::{Entity, Service};

pub use read::Movements;
pub(crate) use read::digest;

use crate::remote;

/// All that an import will write. Making it has checked the file against the server's state.
#[derive(Default)]
pub struct Plan {
    pub items: Vec<Entity>,
    pub locations: Vec<Entity>,
    pub lines: Vec<Entity>,
    /// The new events, in an order in which each request is acceptable by itself.
    requests: Vec<Vec<EventInput>>,
    /// How many rows are in the ledger already.
    pub already_recorded: usize,
}

impl Plan {
    pub fn event_count(&self) -> usize {
        self.requests.iter().map(Vec::len).sum()
    }

    /// Writes it all. `progress` hears how many events are done.
    pub async fn write(&self, client: &Client, mut progress: impl FnMut(usize)) -> Result<()> {
        remote::create(client, Service::Catalog, &self.items).await?;
        remote::create(client, Service::Catalog, &self.locations).await?;
        remote::create(client, Service::Resource, &self.lines).await?;
        let mut done = 0;
        for events in &self.requests {
            client
                .resource()
                .record_events(RecordEventsRequest { events: events.clone(), ..Default::default() })
                .await?;
            done += events.len();
            progress(done);
        }
        Ok(())
    }
}
