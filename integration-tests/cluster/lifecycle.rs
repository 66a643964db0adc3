//! Starting, waiting, sharing a database, and stopping.

use crate::harness::docker::Servers;
use crate::harness::stock::*;
use crate::harness::*;

const WATCH: &str = "Resource/WatchResourceEvents";

#[test]
fn a_configuration_that_cannot_work_is_refused() {
    let peers = "--peer catalog=http://127.0.0.1:1,condition=http://127.0.0.1:1,personnel=http://127.0.0.1:1,resource=http://127.0.0.1:1";
    for (flags, message) in [
        ("--service task".to_owned(), "--peer catalog=URL"),
        (format!("--service task {peers}"), "--nats-url"),
        (format!("--service gateway {peers},task=127.0.0.1"), "like http://host:7410"),
        ("--database-url postgres://user:hunter2@127.0.0.1:1/one".into(), "{service}"),
        (
            "--database-url postgres://user:hunter2@127.0.0.1:x/{service} --nats-url nats://127.0.0.1:1"
                .into(),
            "URL is not valid",
        ),
    ] {
        let said = Process::refusal(&format!("serve {flags}").split(' ').collect::<Vec<_>>());
        assert!(said.contains(message) && !said.contains("hunter2"), "{said}");
    }
}

#[test]
fn a_database_from_a_newer_release_or_another_service_is_refused() {
    for (service, version) in [("task", "task_999"), ("personnel", "condition")] {
        let mut muster = Muster::start();
        muster.execute(
            service,
            &format!("INSERT INTO seaql_migrations (version, applied_at) VALUES ('{version}', 0)"),
        );
        muster.processes.iter_mut().for_each(Process::respawn);
        let refusals: Vec<_> =
            muster.processes.iter_mut().filter_map(|process| process.wait_until_ready().err()).collect();
        assert_contains(
            &refusals.concat(),
            &format!("the migration {version}, so it is from a newer release"),
        );
    }
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_replicas_wait_for_their_database_and_migrate_together() {
    let servers = Servers::start();
    servers.postgres.stop().unwrap();
    servers.nats.stop().unwrap();
    let cluster = Cluster::new(servers.backends.clone());
    let mut replicas = [0; 3].map(|_| Process::spawn(next_address(), &cluster.args("resource"), &[]));
    let mut muster = Muster::starting(cluster, &[]);
    eventually(|| muster.process("resource").said().contains("waiting for the database"));
    let waiting = Muster::at(muster.process("resource").address.clone());
    assert_eq!(["/healthz", "/readyz"].map(|path| waiting.get_page(path).status()), [200, 503]);
    muster.refusal("Resource/List", json!({})).is("UNAVAILABLE", "");

    servers.postgres.start().unwrap();
    let muster = muster.ready().catalogued();
    replicas.iter_mut().for_each(|replica| replica.wait_until_ready().unwrap());
    muster.add_line("a", json!({}));
    muster.add_requirement("r", "9 EA");

    // NATS is still down: replicas and consumers get by on the database and the owner.
    let replicas = replicas.each_ref().map(|replica| Muster::at(replica.address.clone()));
    let mut stream = replicas[0].stream(WATCH, json!({}));
    std::thread::scope(|scope| {
        for replica in &replicas {
            scope.spawn(|| (0..10).for_each(|_| drop(replica.record(&[event("a +1 EA")]))));
        }
    });
    let balances: Vec<_> =
        members(&stream.gather("events", 30)).iter().map(|event| values(event, "onHand")).collect();
    assert_eq!(balances, (1..=30).map(|count| count.to_string()).collect::<Vec<_>>());
    muster.record(&[serving("a -2 EA", "r")]);
    assert_eq!(values(&muster.fulfilment("r"), "issued"), "2");
    assert!(muster.processes[4].said().contains("cannot publish"));
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_an_owner_that_is_down_is_unavailable_and_never_not_found() {
    let servers = Servers::start();
    let mut muster = Muster::clustered(servers.backends.clone(), &[]).catalogued();
    muster.add_line("a", json!({}));
    let line = |item: &str| json!({"managedResourceByResourceItem": {"name": "n", "unit": "EA", "item": format!("resource_item/{item}")}});
    muster.change("Catalog", json!({"archive": {"reference": "location/store"}}));
    eventually(|| !muster.get("Resource", "managed_resource/a")["audit"]["archivedReferences"].is_null());
    let stream = muster.stream("Catalog/Watch", json!({}));
    muster.process("catalog").kill();

    assert_eq!(stream.last().unwrap()["error"]["code"], "unavailable");
    muster.refuse_create("Resource", line("unknown")).is("UNAVAILABLE", "").says("CatalogService");
    muster.create("Resource", line("part"));
    muster.process("catalog").respawn();
    muster.process("catalog").wait_until_ready().unwrap();
    muster.refuse_create("Resource", line("unknown")).is("REFERENCE_NOT_FOUND", "item");
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_a_draining_replica_fails_no_call() {
    let servers = Servers::start();
    let mut cluster = Cluster::new(servers.backends.clone());
    cluster.peers.push(("resource", next_address()));
    let mut muster = Muster::starting(cluster, &[("MUSTER_DRAIN_DELAY", "4")]).ready().catalogued();
    muster.add_line("a", json!({}));
    let draining = Muster::at(muster.process("resource").address.clone());
    eventually(|| {
        muster.record(&[event("a +1 EA")]).is_object() && draining.metrics().contains("RecordEvents")
    });
    let stream = draining.stream(WATCH, json!({}));

    muster.process("resource").ask_to_stop();
    eventually(|| draining.get_page("/readyz").status() == 503);
    let ended = std::thread::spawn(move || stream.last().unwrap());
    while !ended.is_finished() {
        muster.record(&[event("a +1 EA")]);
    }
    assert_eq!(ended.join().unwrap()["error"]["code"], "unavailable");
    assert!(muster.process("resource").wait());
    muster.record(&[event("a +1 EA")]);
}

#[test]
fn hundreds_of_open_streams_leave_room_for_writes() {
    let muster = Muster::with_line("EA");
    let mut streams: Vec<_> = (0..250).map(|_| muster.stream(WATCH, json!({}))).collect();
    muster.record(&[keyed("a +1 EA", "k")]);
    assert!(streams.iter_mut().all(|stream| each(&stream.gather("events", 1), "key") == ["k"]));
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_a_service_outlasts_a_database_that_fails_while_it_starts() {
    let servers = Servers::start();
    let mut muster = Muster::clustered(servers.backends.clone(), &[]);
    for (table, column) in [("seaql_migrations", "version"), ("log_head", "stamp")] {
        muster.execute("task", &format!("ALTER TABLE {table} RENAME {column} TO hidden"));
        muster.process("task").respawn();
        eventually(|| muster.process("task").said().contains("waiting for the database"));
        muster.execute("task", &format!("ALTER TABLE {table} RENAME hidden TO {column}"));
        muster.process("task").wait_until_ready().unwrap();
    }
}
