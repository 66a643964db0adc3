//! The ledger's read RPCs.

mod availability;
mod history;
mod plans;
mod projection;
mod verify;
mod watch;

use std::collections::HashMap;

use muster_api::v1::LedgerEvent;
use muster_records::{Fault, Outcome};
use sea_orm::DatabaseTransaction;

pub use availability::{availability, category_stock, stock};
pub use history::history;
pub use plans::plans;
pub use projection::projection;
pub use verify::verify;
pub use watch::watch_events;

use crate::event::Event;

/// The events that the ledger's tables name, in the order given.
async fn events(db: &DatabaseTransaction, references: Vec<&str>) -> Outcome<Vec<LedgerEvent>> {
    let found: HashMap<_, _> = muster_records::find(db, &references).await?;
    let event = |reference: &str| found.get(reference).and_then(Event::of).map(LedgerEvent::from);
    references
        .into_iter()
        .map(|reference| event(reference).ok_or_else(|| Fault::Corrupt(format!("{reference} is missing"))))
        .collect()
}
