//! A module for each command. Its `Args` carry the help text and run it.

pub mod call;
pub mod demo;
pub mod import;
pub mod list;
pub mod serve;
pub mod stock;
pub mod watch;
