//! The record engine: storage, validation, group commit, the change log and the bus, for any
//! entity in the tables. A service is an [`Engine`] with its own [`Rules`].
//!
//! It names no entity but those that every service keeps.

mod cursor;
mod engine;
mod fault;
mod follow;
pub mod graph;
mod log;
pub mod page;
mod read;
mod rpc;
mod rules;
mod skim;
pub mod store;
mod write;

pub use engine::{Context, Engine};
pub use fault::{Fault, Outcome};
pub use log::Tail;
pub use read::{Listing, ResponseStream, cursor, find, find_one, find_revision, referring_to_any};
pub use rpc::{Reader, Reply, Starting};
pub use rules::Rules;
pub use write::{Draft, Intent, Operation, Staged, Terms, Txn, Verdict, check_batch_size, new_key};
