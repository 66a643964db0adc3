//! The ledger's read RPCs.

mod availability;
mod watch;

pub use availability::{availability, stock};
pub use watch::watch_events;
