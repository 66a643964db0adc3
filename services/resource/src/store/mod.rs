//! The ledger's own tables. All of it can be recomputed from the events.

pub mod balances;
pub mod books;
pub mod migration;
pub mod plans;
pub mod tables;
