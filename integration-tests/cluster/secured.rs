//! A cluster with TLS and credentials on every connection.

use testcontainers::runners::SyncRunner;
use testcontainers::{CopyTargetOptions, ImageExt};

use crate::harness::docker::{self, publish};
use crate::harness::stock::*;
use crate::harness::*;
use crate::security::certificates::Authority;
use crate::security::{Guarded, PEER_TOKEN};

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_every_connection_has_tls_and_a_credential() {
    let (authority, stranger) = (Authority::new(), Authority::new());
    let [certificate, key] = authority.issue("localhost", 3600);
    let with_files = |request: testcontainers::ContainerRequest<_>| {
        let files =
            [("/tls/cert.pem", &certificate), ("/tls/key.pem", &key), ("/tls/ca.pem", &authority.file)];
        files.into_iter().fold(request, |request, (name, file)| {
            request.with_copy_to(CopyTargetOptions::new(name).with_mode(0o644), std::fs::read(file).unwrap())
        })
    };
    let (postgres_port, nats_port) = (next_port(), next_port());
    // PostgreSQL wants a key that only it can read.
    let script = "install -m 600 /tls/key.pem /tmp/key.pem && echo 'hostssl all all all scram-sha-256' >/tmp/hba.conf && \
        exec postgres -c ssl=on -c ssl_cert_file=/tls/cert.pem -c ssl_key_file=/tmp/key.pem -c hba_file=/tmp/hba.conf -c fsync=off";
    let _postgres = publish(
        with_files(docker::postgres().with_user("postgres").with_cmd(["sh", "-c", script])),
        postgres_port,
        5432,
    )
    .start()
    .unwrap();
    let flags = "--jetstream --store_dir /data --user muster --pass p@ss/word --tlsverify --tlscert /tls/cert.pem --tlskey /tls/key.pem --tlscacert /tls/ca.pem";
    let _nats =
        publish(with_files(docker::nats().with_cmd(flags.split(' '))), nats_port, 4222).start().unwrap();

    let backends = Backends {
        postgres: format!("postgres://postgres:secret@127.0.0.1:{postgres_port}"),
        nats: format!("tls://muster@127.0.0.1:{nats_port}"),
    };
    let cluster = Cluster::new(backends);
    let secured = |service: &str| {
        cluster.args(service).iter().map(|arg| arg.replace("=http://", "=https://")).collect::<Vec<_>>()
    };
    let trusting = |ca: &'static str, token| {
        [
            ("MUSTER_TLS_CA", ca),
            ("MUSTER_PEER_TOKEN", token),
            ("PGSSLMODE", "verify-full"),
            ("PGSSLROOTCERT", ca),
            ("MUSTER_NATS_PASSWORD", "p@ss/word"),
        ]
    };
    let [ca, other_ca] = [&authority, &stranger].map(|authority| &*authority.file.clone().leak());
    let own = [
        ("MUSTER_TLS_CERT", &*certificate),
        ("MUSTER_TLS_KEY", &key),
        ("MUSTER_CLIENT_CERT", &certificate),
        ("MUSTER_CLIENT_KEY", &key),
    ];
    let mut services: Vec<_> = cluster
        .peers
        .iter()
        .map(|(name, address)| {
            Process::spawn(address.clone(), &secured(name), &[&trusting(ca, PEER_TOKEN)[..], &own].concat())
        })
        .collect();
    services.iter_mut().for_each(|process| process.wait_until_ready().unwrap());
    let gateway = |ca, token| {
        Guarded::by(|file| {
            let mut muster = Muster::at(next_address());
            muster.processes.push(Process::spawn(
                muster.address().to_owned(),
                &secured("gateway"),
                &[&trusting(ca, token)[..], &[file]].concat(),
            ));
            muster.ready()
        })
    };

    let muster = gateway(ca, PEER_TOKEN);
    let erp = muster.caller("write").catalogued();
    erp.add_line("a", json!({}));
    erp.add_requirement("r", "5 EA");
    // The service's own identity checks references, so a caller needs no right to what it names.
    muster.caller("resource:write").record(&[keyed("a +5 EA", "in"), serving("a -2 EA", "r")]);
    assert_eq!(muster.get("Resource", "resource_event/in")["audit"]["caller"], "token:resource:write");
    assert_eq!(shown(&erp.fulfilment("r")["issued"]), "2 EA");
    muster.caller("task:read").refusal("Task/CheckReadiness", json!({})).is("PERMISSION_DENIED", "");
    let resource = format!("https://{}", cluster.peers[3].1);
    assert_contains(
        &muster.server.cli_error(&["stock", "--server", &resource, "--tls-ca", ca]),
        "UNAUTHENTICATED",
    );
    // Only with the broker connected does the relay catch up.
    let metrics = || {
        std::process::Command::new("curl")
            .args(["--silent", "--noproxy", "*", "--cacert", ca, &format!("{resource}/metrics")])
            .output()
            .unwrap()
            .stdout
    };
    eventually(|| {
        String::from_utf8(metrics())
            .unwrap()
            .lines()
            .any(|line| line.starts_with("muster_relay_lag") && line.ends_with(" 0"))
    });

    gateway(ca, "another-secret-altogether").refusal("Catalog/List", json!({})).says("--peer-token");
    gateway(other_ca, PEER_TOKEN).refusal("Catalog/List", json!({})).is("UNAVAILABLE", "");
    let misled = Process::spawn(next_address(), &secured("catalog"), &trusting(other_ca, PEER_TOKEN));
    eventually(|| {
        misled.said().contains("waiting for the database") && misled.said().contains("certificate")
    });
    let mut unknown = Process::spawn(
        next_address(),
        &secured("catalog"),
        &[&trusting(ca, PEER_TOKEN)[..], &own, &[("MUSTER_NATS_PASSWORD", "wrong")]].concat(),
    );
    unknown.wait_until_ready().unwrap();
    eventually(|| unknown.said().contains("cannot publish"));
    assert!(
        services
            .iter()
            .all(|process| !process.said().contains("p@ss") && !process.said().contains(PEER_TOKEN))
    );
}
