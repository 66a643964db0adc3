//! A disk that fills up, under SQLite and under PostgreSQL.

use testcontainers::ImageExt;
use testcontainers::core::Mount;
use testcontainers::runners::SyncRunner;

use crate::harness::docker::{self, Running, docker, image, publish};
use crate::harness::stock::*;
use crate::harness::*;

/// Fills the container's folder, writes until that is refused, and makes room again.
fn fill_and_recover(muster: &Muster, container: &Running, folder: &str) {
    muster.add_line("a", json!({}));
    let request = |key: usize| json!({"events": [with(keyed("a +1 EA", &key.to_string()), json!({"name": format!("{:x}", rand::random::<u128>()).repeat(500)}))]});
    docker(&["exec", container.id(), "sh", "-c", &format!("cat /dev/zero >{folder}/filler; true")]);
    let (acknowledged, refusal) = (0..10_000)
        .find_map(|key| Some((key, muster.try_call("Resource/RecordEvents", request(key)).err()?)))
        .unwrap();
    refusal.is("STORAGE_FULL", "");
    assert_eq!(muster.on_hand("a", ""), format!("{acknowledged} EA"));
    docker(&["exec", container.id(), "rm", &format!("{folder}/filler")]);
    eventually(|| muster.try_call("Resource/RecordEvents", request(acknowledged)).is_ok());
    assert_eq!(muster.on_hand("a", ""), format!("{} EA", acknowledged + 1));
    muster.verify();
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_a_full_disk_under_sqlite_gives_an_error_and_loses_nothing() {
    let port = next_port();
    let request = image("MUSTER_IMAGE", "muster:test").with_cmd([
        "serve",
        "--allow-unauthenticated",
        "--data",
        "/small/data",
    ]);
    let server = publish(
        request.with_mount(Mount::tmpfs_mount("/small").with_size_bytes(16 << 20).with_mode(0o1777)),
        port,
        7410,
    )
    .start()
    .unwrap();
    let muster = Muster::at(format!("127.0.0.1:{port}"));
    eventually(|| muster.command(&["list", "assigned_property"]).output().unwrap().status.success());
    fill_and_recover(&muster.catalogued(), &server, "/small");
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_a_full_disk_under_postgresql_gives_an_error_and_loses_nothing() {
    let (port, folder) = (next_port(), "/var/lib/postgresql/data");
    // With its own log on the same disk, PostgreSQL would stop altogether.
    let request = docker::postgres()
        .with_env_var("POSTGRES_INITDB_WALDIR", "/tmp/wal")
        .with_env_var("PGDATA", format!("{folder}/pgdata"));
    let request = request.with_mount(Mount::tmpfs_mount(folder).with_size_bytes(128 << 20).with_mode(0o1777));
    let postgres = publish(request, port, 5432).start().unwrap();
    let url = format!("postgres://postgres:secret@127.0.0.1:{port}/{{service}}");
    let nats = format!("nats://{}", next_address());
    let muster = Muster::embedded(&[
        ("MUSTER_DATABASE_URL", &url),
        ("MUSTER_CREATE_DATABASE", "true"),
        ("MUSTER_NATS_URL", &nats),
    ]);
    fill_and_recover(&muster.catalogued(), &postgres, folder);
}
