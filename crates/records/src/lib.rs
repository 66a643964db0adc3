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
pub mod store;
mod write;

pub use engine::{Context, Engine};
pub use fault::{Fault, Outcome};
pub use log::Tail;
pub use read::{Listing, ResponseStream, referring_to_any};
pub use rpc::Reply;
pub use rules::Rules;
pub use write::{Draft, Intent, Operation, Staged, Terms, Txn, Verdict, check_batch_size, new_key};
