//! What only the cluster form can show. `make test-cluster` and `make test-faults` run these.

mod bus;
mod disk;
mod faults;
mod lifecycle;
mod proxy;
mod secured;
mod telemetry;

use std::process::Command;

use crate::harness::docker::Servers;
use crate::harness::*;

/// Runs this whole test program again, with every `Muster::start` making a cluster.
#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_passes_the_same_suite() {
    let servers = Servers::start();
    let Backends { postgres, nats } = &servers.backends;
    let only = std::env::var("MUSTER_TEST_ONLY").unwrap_or_default();
    let mut suite = Command::new(std::env::current_exe().unwrap());
    assert!(
        suite
            .args(only.split_whitespace())
            // These test what happens before a request reaches a store.
            .args(["--skip", "files::", "--skip", "security::"])
            .env(BACKENDS, format!("{postgres} {nats}"))
            .status()
            .unwrap()
            .success()
    );
}
