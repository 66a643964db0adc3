//! Black-box tests of the `muster` binary. They make one test program, which keeps builds quick.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cli;
mod corpus;
mod crash;
mod cross_service;
mod every_entity;
mod harness;
mod import;
mod ledger;
mod listing;
mod main_job;
mod protocols;
mod records;
mod streams;
mod validation;
