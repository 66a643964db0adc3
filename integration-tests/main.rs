//! Black-box tests of the `muster` binary. They make one test program, which keeps builds quick.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod allocation;
mod bench;
mod categories;
mod cli;
mod cluster;
mod conditions;
mod corpus;
mod corrections;
mod crash;
mod cross_service;
mod every_entity;
mod extremes;
mod files;
mod harness;
mod import;
mod ledger;
mod ledger_model;
mod listing;
mod main_job;
mod moving_house;
mod personnel;
mod plans;
mod protocols;
mod questions;
mod readiness;
mod records;
mod released;
mod s1000d;
mod search;
mod security;
mod streams;
mod tasks;
mod units;
mod validation;
mod walking;
