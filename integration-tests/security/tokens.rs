//! API tokens, who is on record, and what is refused by default.

use super::*;
use crate::harness::stock::*;

const LIST: &str = "Catalog/List";

#[test]
fn a_token_is_stored_hashed_and_is_replaced_and_revoked_without_a_restart() {
    let muster = Guarded::start(&[]);
    let first = muster.token(&["create", "erp", "--role", "read"]);
    assert!(!std::fs::read_to_string(&muster.file).unwrap().contains(&first[7..]));
    assert_contains(&muster.token(&["list", "--format", "csv"]), "token,erp,read,");
    assert_contains(
        &muster.cli_error(&["token", "create", "erp", "--role", "read", "--access-file", &muster.file]),
        "--replace",
    );
    let stream = muster.with_token(&first).stream("Catalog/Watch", json!({}));

    let second = muster.with_token(&muster.token(&["create", "erp", "--role", "read", "--replace"]));
    let other = second.stream("Resource/WatchResourceEvents", json!({}));
    ending(stream).is("UNAUTHENTICATED", "");
    muster.with_token(&first).refusal(LIST, json!({})).says("revoked");

    // A file that is broken changes nothing, and one that takes a role away ends what needed it.
    let good = std::fs::read_to_string(&muster.file).unwrap();
    std::fs::write(&muster.file, format!("{good}\n{first}")).unwrap();
    eventually(|| muster.server.processes[0].said().contains("stays in use"));
    second.call(LIST, json!({}));
    std::fs::write(&muster.file, good.replace("\"read\"", "\"catalog:read\"")).unwrap();
    ending(other).is("PERMISSION_DENIED", "");
    muster.token(&["revoke", "erp"]);
    eventually(|| second.try_call(LIST, json!({})).is_err());
    assert!(!muster.server.processes[0].said().contains(&first));
}

#[test]
fn a_stream_ends_when_its_token_expires() {
    let muster = Guarded::start(&[]);
    let brief = muster.with_token(&muster.token(&["create", "brief", "--role", "read", "--expires", "5s"]));
    ending(brief.stream("Task/Watch", json!({}))).says("expired");
    brief.refusal(LIST, json!({})).is("UNAUTHENTICATED", "");
}

#[test]
fn every_revision_and_event_has_its_caller_and_request_id() {
    let muster = Guarded::start(&[]);
    muster
        .with_token(&muster.token(&["create", "Цех 1", "--role", "write"]))
        .catalogued()
        .add_line("a", json!({}));
    assert_eq!(muster.get("Catalog", "location/store")["audit"]["caller"], "token:Цех 1");
    // Each caller has request ids of its own, and cannot claim to be another.
    for (roles, amount) in [("write", "a +1 EA"), ("resource:write", "a +2 EA")] {
        let headers = [("content-type", "application/json"), ("muster-caller", "token:admin")];
        let request = json!({"requestId": "r-1", "events": [event(amount)]}).to_string();
        let caller = muster.caller(roles);
        let post = |headers| {
            caller.post_with("/muster.v1.ResourceService/RecordEvents", headers, request.as_bytes())
        };
        assert_eq!([post(&headers[..]).status(), post(&headers[..1]).status()], [403, 200]);
    }
    let (events, _) = muster.stream("Resource/WatchResourceEvents", json!({})).catch_up("events");
    assert_eq!(
        [each(&events, "caller"), each(&events, "requestId")],
        [["token:write", "token:resource:write"], ["r-1", "r-1"]]
    );
}

#[test]
fn an_address_that_others_can_reach_needs_authentication_or_a_flag() {
    let muster = Muster::at(String::new());
    let data = muster.data();
    let error = muster.cli_error(&["serve", "--listen", "0.0.0.0:0", "--data", data.to_str().unwrap()]);
    assert_contains(&error, "--allow-unauthenticated");
    assert!(!data.exists());
    for flags in [["--allow-unauthenticated", "--log=warn"], ["--peer-token", PEER_TOKEN]] {
        let args = [&["serve", "--data", data.to_str().unwrap()], &flags[..]].concat();
        Process::spawn("0.0.0.0:0".into(), &args, &[]).wait_until_ready().unwrap();
    }
    assert_contains(
        &muster.cli_error(&["serve", "--listen", "127.0.0.1:0", "--access-file", "missing.toml"]),
        "muster token create",
    );
}

#[test]
fn secrets_stay_out_of_logs_errors_and_help() {
    const SECRET: &str = "hunter2-hunter2-hunter2";
    let (nowhere, muster) =
        (next_address(), Guarded::start(&[("MUSTER_LOG", "trace"), ("MUSTER_PEER_TOKEN", SECRET)]));
    let token = muster.token(&["create", "t", "--role", "read"]);
    muster.with_token(&token).cli(&["stock"]);
    let mut said = muster.with_token(&format!("{SECRET}x")).cli_error(&["stock"]);
    said += &muster.cli_error(&["stock", "--server", &format!("http://user:{SECRET}@{nowhere}")]);
    said += &muster.with_token(&format!("{SECRET}\u{1}")).cli_error(&["stock"]);
    let (database, nats) =
        (format!("postgres://u:{SECRET}@{nowhere}/{{service}}"), format!("nats://u:{SECRET}@{nowhere}"));
    let variables = [
        ("MUSTER_DATABASE_URL", &*database),
        ("MUSTER_NATS_URL", &nats),
        ("MUSTER_NATS_PASSWORD", SECRET),
        ("MUSTER_PEER_TOKEN", SECRET),
        ("MUSTER_TOKEN", SECRET),
        ("MUSTER_LOG", "trace"),
    ];
    let waiting = Process::spawn(next_address(), &["serve"], &variables);
    eventually(|| waiting.said().contains("waiting for the database"));
    for command in ["serve", "stock"] {
        said +=
            &String::from_utf8(muster.command(&[command, "--help"]).envs(variables).output().unwrap().stdout)
                .unwrap();
    }
    said += &(waiting.said() + &muster.server.processes[0].said() + &muster.server.metrics());
    assert_contains(&said, "MUSTER_PEER_TOKEN");
    assert!(!said.contains(SECRET) && !said.contains(&token), "{said}");
}

#[test]
fn editing_the_access_file_keeps_its_comments() {
    let muster = Guarded::start(&[]);
    muster.token(&["create", "erp", "--role", "read", "--expires", "1d"]);
    let text =
        std::fs::read_to_string(&muster.file).unwrap().replace("[token.erp]", "# ticket 1\n[token.erp]");
    std::fs::write(&muster.file, text + "# ticket 2\n[certificate.mes]\nroles = [\"read\"] # ticket 3\n")
        .unwrap();
    muster.token(&["create", "new one", "--role", "read"]);
    let replaced = muster.token(&["create", "erp", "--role", "write", "--replace"]);
    muster.token(&["revoke", "new one"]);
    let text = std::fs::read_to_string(&muster.file).unwrap();
    assert!(
        text.matches("# ticket").count() == 3 && !text.contains("new one") && !text.contains("expires"),
        "{text}"
    );
    muster.with_token(&replaced).catalogued();
    std::fs::write(&muster.file, b"# \xe9").unwrap();
    assert_contains(&muster.cli_error(&["token", "list", "--access-file", &muster.file]), "UTF-8");
}
