//! The commands. Each is a struct of its arguments, which carries its help text and runs it.

pub mod bench;
pub mod call;
pub mod category;
pub mod completions;
pub mod conditions;
pub mod demo;
pub mod export;
pub mod fulfilment;
pub mod import;
pub mod jobs;
pub mod list;
pub mod movements;
pub mod people;
pub mod plans;
mod security;
pub mod serve;
pub mod stock;
pub mod task;
pub mod token;
pub mod unit;
pub mod verify;
pub mod watch;
