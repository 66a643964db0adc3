//! The bus as an outside client sees it, and messages that cannot be applied.

use crate::harness::docker::Servers;
use crate::harness::stock::*;
use crate::harness::*;

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_an_outside_client_follows_events_of_any_size() {
    let servers = Servers::start();
    let mut cluster = Cluster::new(servers.backends.clone());
    cluster.peers.push(("resource", next_address()));
    let prefix = cluster.prefix.clone();
    let muster = &Muster::starting(cluster, &[]).ready().catalogued();
    muster.add_line("a", json!({}));
    muster.add_requirement("r", "");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..25).for_each(|_| drop(muster.record(&[event("a +1 EA")]))));
        }
    });
    // The broker takes 1 MiB: first a commit that is larger, and then a single record that is.
    muster.record(&vec![with(serving("a -1 EA", "r"), json!({"description": "x".repeat(60_000)})); 40]);
    let items: Vec<_> = (0..4_945).map(|number| format!("external/{number:0200}")).collect();
    muster.create(
        "Resource",
        json!({"identificationAssignment": {"identifier": "i", "role": "r", "items": items}}),
    );
    muster.record(&[serving("a -1 EA", "r")]);
    assert_eq!(values(&muster.fulfilment("r"), "issued"), "41");

    let seen = python("follow_bus.py", &[muster.address(), &servers.backends.nats, &prefix, "141"]);
    let events = muster.stream("Resource/WatchResourceEvents", json!({})).catch_up("events").0;
    assert_eq!(seen.lines().filter(|line| *line != "oversized").collect::<Vec<_>>(), each(&events, "key"));
    assert_eq!(seen.matches("oversized").count(), 1);
}

#[test]
fn a_change_that_cannot_be_applied_is_reported_and_retried() {
    let muster = Muster::with_line("EA");
    muster.add_requirement("r", "5 EA");
    muster.execute("task", "ALTER TABLE fulfilment_share RENAME TO hidden");
    muster.record(&[event("a +5 EA"), serving("a -2 EA", "r")]);
    let task = muster.processes.last().unwrap();
    eventually(|| {
        task.said()
            .lines()
            .any(|line| line.contains("cannot apply changes") && line.contains("fulfilment_share"))
    });
    let counted = |line: &str| {
        line.starts_with("muster_consumer_failures_total{source=\"resource\",store=\"task\"}")
            && !line.ends_with(" 0")
    };
    eventually(|| Muster::at(task.address.clone()).metrics().lines().any(counted));

    muster.record(&[serving("a -1 EA", "r")]);
    muster.execute("task", "ALTER TABLE hidden RENAME TO fulfilment_share");
    assert_eq!(values(&muster.fulfilment("r"), "issued"), "3");
}
