//! TLS on the listener, and client certificates.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::certificates::Authority;
use super::*;

const HOUR: u64 = 3600;

#[test]
fn the_listener_serves_tls_and_picks_up_a_renewed_certificate() {
    let (first, second) = (Authority::new(), Authority::new());
    let files = first.issue("localhost", HOUR);
    let muster = Muster::embedded(&[("MUSTER_TLS_CERT", &files[0]), ("MUSTER_TLS_KEY", &files[1])]);
    let url = format!("https://{}", muster.address());
    let works = |ca: &str| {
        muster.command(&["stock", "--server", &url, "--tls-ca", ca]).output().unwrap().status.success()
    };
    assert!(works(&first.file) && !works(&second.file));
    assert_contains(&muster.cli_error(&["stock", "--server", &url]), "--tls-ca");
    assert_contains(&muster.cli_error(&["stock"]), "needs https://");
    let peers =
        ["catalog", "condition", "personnel", "resource", "task"].map(|service| format!("{service}={url}"));
    let gateway = Muster::embedded(&[("MUSTER_SERVICE", "gateway"), ("MUSTER_PEER", &peers.join(","))]);
    eventually(|| gateway.processes[0].said().contains("--tls-ca"));

    // Halfway through, the old pair stays in use.
    let renewed = second.issue("localhost", HOUR);
    std::fs::copy(&renewed[0], &files[0]).unwrap();
    eventually(|| works(&first.file) && muster.processes[0].said().contains("do not belong together"));
    std::fs::copy(&renewed[1], &files[1]).unwrap();
    eventually(|| works(&second.file));
    assert!(!works(&first.file));
    assert_contains(
        &Process::refusal(&["serve", "--tls-cert", &files[1], "--tls-key", &files[0]]),
        "holds no certificate",
    );
}

#[test]
fn a_certificate_has_the_roles_of_its_name_for_as_long_as_it_is_valid() {
    let authority = Authority::new();
    let [certificate, key] = authority.issue("localhost", HOUR);
    let muster = Guarded::start(&[
        ("MUSTER_TLS_CERT", &certificate),
        ("MUSTER_TLS_KEY", &key),
        ("MUSTER_TLS_CLIENT_CA", &authority.file),
    ]);
    std::fs::write(
        &muster.file,
        "[certificate.\"mes.EXAMPLE\"]\nroles = [\"catalog:write\", \"resource:read\"]",
    )
    .unwrap();
    let command = |files: &[String; 2], args: &[&str]| {
        let mut command = muster.server.command(args);
        command
            .env("MUSTER_SERVER", format!("https://{}", muster.address()))
            .env("MUSTER_TLS_CA", &authority.file);
        command.env("MUSTER_CLIENT_CERT", &files[0]).env("MUSTER_CLIENT_KEY", &files[1]);
        command
    };
    let said = |files: &[String; 2], args: &[&str]| {
        let output = command(files, args).output().unwrap();
        (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let (mes, create) =
        (authority.issue("MES.example", HOUR), r#"{"changes": [{"create": {"location": {"name": "x"}}}]}"#);
    assert_contains(&said(&mes, &["call", "CatalogService/Commit", create]).1, "certificate:mes.EXAMPLE");
    assert_contains(&said(&mes, &["list", "activity"]).1, "PERMISSION_DENIED");
    assert_contains(
        &said(&authority.issue("other.example", HOUR), &["stock"]).1,
        "it has [\"other.example\"]",
    );
    let stranger = Authority::new();
    assert_contains(
        &said(&stranger.issue("mes.example", HOUR), &["stock"]).1,
        "does not accept --client-cert",
    );

    let mut watch = command(&authority.issue("mes.example", 5), &["call", "CatalogService/Watch", "{}"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(watch.stdout.take().unwrap()).lines();
    assert!(lines.next().is_some());
    assert_contains(&String::from_utf8(watch.wait_with_output().unwrap().stderr).unwrap(), "no longer valid");
}
