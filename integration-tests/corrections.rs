//! Transfers, reversals and counts.

use std::process::Stdio;

use crate::harness::stock::*;
use crate::harness::*;

fn count(text: &str, at: &str) -> Value {
    json!({"counts": [{"key": format!("count {at}"), "resource": "managed_resource/a", "counted": quantity(text), "time": day(at)}]})
}

fn transfer(key: &str, amount: &str) -> Value {
    json!({"key": key, "source": "managed_resource/a", "destination": "managed_resource/b", "quantity": quantity(amount)})
}

fn two_lines() -> Muster {
    let muster = Muster::with_line("EA");
    muster.add_line("b", json!({}));
    muster.record(&[keyed("a +10 EA 03-01", "in")]);
    muster
}

#[test]
fn a_count_stays_true_when_an_event_is_backdated_across_it() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +100 EA 03-01")]);
    let counted = muster.call("Resource/Count", count("98 EA", "03-10"));
    assert_eq!(
        (&counted["events"][0]["direction"], values(&counted["events"][0], "quantity")),
        (&json!("DIRECTION_DECREASE"), "2".into())
    );
    let cursor = &counted["cursor"];
    muster.record(&[keyed("a +5 EA 03-05", "late")]);
    assert_eq!(["03-05", "03-10", ""].map(|at| muster.on_hand("a", at)), ["105 EA", "98 EA", "98 EA"]);

    let commit =
        muster.stream("Resource/WatchResourceEvents", json!({"cursor": cursor})).next().unwrap()["events"]
            .clone();
    assert_eq!(each(&commit, "name"), ["increase", "count correction"]);
    assert_eq!(
        (&commit[1]["direction"], values(&commit[1], "quantity"), text(&commit[1]["time"])),
        (&json!("DIRECTION_DECREASE"), "5".into(), day("03-10"))
    );
    assert_eq!(muster.relationships(), ["* compensates late", "* corrects count 03-10"]);

    muster.record(&[event("a -1 EA 03-10"), event("a -1 EA 03-11")]);
    assert_eq!(
        muster.call("Resource/Count", count("98 EA", "03-10"))["events"],
        counted["events"],
        "a repeat changes nothing"
    );
    assert_eq!(["03-10", ""].map(|at| muster.on_hand("a", at)), ["98 EA", "97 EA"]);
    muster.verify();
}

#[test]
fn a_backdated_count_is_checked_against_later_instants() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +10 EA 01-01"), event("a -8 EA 01-10")]);
    muster
        .refusal("Resource/Count", count("7 EA", "01-02"))
        .is("INSUFFICIENT_STOCK", "counts[0].counted")
        .says("short by 1 EA at 2026-01-10");
    muster.refusal("Resource/Count", count("-1 EA", "01-12")).is("INVALID_VALUE", "counts[0].counted.value");
    assert_eq!(muster.on_hand("a", ""), "2 EA");
}

#[test]
fn a_transfer_is_one_pair_and_is_reversed_as_one() {
    let muster = two_lines();
    let levels = || [muster.on_hand("a", ""), muster.on_hand("b", "")];
    muster.refusal("Resource/Transfer", transfer("T", "11 EA")).is("INSUFFICIENT_STOCK", "quantity");
    muster
        .refusal(
            "Resource/Transfer",
            with(transfer("T", "1 EA"), json!({"destination": "managed_resource/none"})),
        )
        .is("REFERENCE_NOT_FOUND", "destination");
    muster
        .refusal(
            "Resource/Transfer",
            with(transfer("T", "1 EA"), json!({"destination": "managed_resource/a"})),
        )
        .says("two different stock lines");
    for _ in 0..2 {
        assert_eq!(
            each(&muster.call("Resource/Transfer", transfer("T", "2 PR"))["events"], "key"),
            ["T/out", "T/in"]
        );
    }
    assert_eq!(levels(), ["6 EA", "4 EA"]);

    let half = json!({"resource": "managed_resource/a", "reverses": "resource_event/T/out"});
    muster
        .refuse_create("Resource", json!({"increasingResourceEvent": half}))
        .is("INVALID_VALUE", "counterpart");
    let freeloader = json!({"resource": "managed_resource/b", "quantity": quantity("4 EA"), "counterpart": "resource_event/T/out"});
    muster
        .refuse_create("Resource", json!({"increasingResourceEvent": freeloader}))
        .is("INVALID_VALUE", "counterpart");
    muster.cli(&["reverse", "T/in", "--key", "U"]);
    assert_eq!(levels(), ["10 EA", "0 EA"]);
    assert_eq!(
        muster.relationships(),
        ["T/out transfers to T/in", "U/in reverses T/out", "U/out reverses T/in", "U/out transfers to U/in"]
    );
    assert_contains(&muster.cli_error(&["reverse", "T/out"]), "ALREADY_REVERSED");
}

#[test]
fn a_transfer_is_whole_or_absent_when_the_server_dies() {
    let mut muster = two_lines();
    for round in 0..6 {
        let (from, to) = if muster.on_hand("b", "") == "0 EA" { ("a", "b") } else { ("b", "a") };
        let mut client = muster
            .command(&["transfer", from, to, "4", "EA"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(std::time::Duration::from_millis(round * round * 3));
        muster.restart();
        let acknowledged = client.wait().unwrap().success();
        let levels = [muster.on_hand("a", ""), muster.on_hand("b", "")];
        assert!(levels == ["6 EA", "4 EA"] || levels == ["10 EA", "0 EA"], "{levels:?}");
        assert!(!acknowledged || (levels[1] == "4 EA") == (to == "b"));
    }
    muster.verify();
}

#[test]
fn an_event_is_reversed_once_and_only_if_the_stock_is_there() {
    let muster = two_lines();
    let reverse = |event: &str, key| json!({"event": format!("resource_event/{event}"), "key": key});
    muster.record(&[keyed("a -4 EA 03-05", "out"), plan("a +1 EA", "plan")]);
    muster.call("Resource/Count", count("6 EA", "03-10"));
    muster.refusal("Resource/Reverse", reverse("in", "x")).is("INSUFFICIENT_STOCK", "event");
    muster
        .refusal("Resource/Reverse", with(reverse("out", "x"), json!({"time": day("03-04")})))
        .is("INVALID_VALUE", "time");
    for _ in 0..2 {
        muster.call("Resource/Reverse", reverse("out", "undo"));
    }
    assert_eq!(
        ["03-05", ""].map(|at| muster.on_hand("a", at)),
        ["10 EA", "6 EA"],
        "the count still has the last word"
    );
    muster
        .refusal("Resource/Reverse", reverse("out", "x"))
        .is("ALREADY_REVERSED", "event")
        .says("resource_event/undo");
    for event in ["undo", "plan", "count 03-10"] {
        muster.refusal("Resource/Reverse", reverse(event, "x")).is("INVALID_VALUE", "event");
    }
    muster.refusal("Resource/Reverse", reverse("none", "x")).is("NOT_FOUND", "event");
}

#[test]
fn verify_finds_each_kind_of_damage() {
    let mut muster = two_lines();
    muster.add_requirement("r", "5 EA");
    muster.record(&[serving("a -1 EA 03-02", "r")]);
    muster.cli(&["allocate", "r"]);
    muster.verify();
    for (service, damage, repair, finding) in [
        (
            "resource",
            "ledger_entry SET balance = '8' WHERE balance = '9'",
            "ledger_entry SET balance = '9' WHERE balance = '8'",
            "the balance is stored as 8, but the events give 9",
        ),
        (
            "resource",
            "ledger_line SET allocated = '0'",
            "ledger_line SET allocated = '4'",
            "what is held is stored as 0",
        ),
        (
            "resource",
            "ledger_entry SET balance = '7' WHERE balance = '10'",
            "ledger_entry SET balance = '10' WHERE balance = '7'",
            "the balance after it",
        ),
        (
            "resource",
            "ledger_entry SET line = 'x' WHERE balance = '9'",
            "ledger_entry SET line = 'managed_resource/a'",
            "is missing from the history",
        ),
        (
            "resource",
            "ledger_plan SET realized = '1'",
            "ledger_plan SET realized = '0'",
            "what is open is stored as 3",
        ),
        (
            "task",
            "fulfilment_total SET amount = '2' WHERE amount = '1'",
            "fulfilment_total SET amount = '1' WHERE amount = '2'",
            "CONTRIBUTION_ISSUED is stored as 2",
        ),
        (
            "task",
            "fulfilment_share SET requirement = 'x'",
            "fulfilment_share SET requirement = 'required_resource/r'",
            "is not counted",
        ),
    ] {
        muster.execute(service, &format!("UPDATE {damage}"));
        let output = muster.command(&["verify"]).output().unwrap();
        assert!(!output.status.success());
        assert_contains(&String::from_utf8(output.stdout).unwrap(), finding);
        muster.execute(service, &format!("UPDATE {repair}"));
    }
    muster.restart();
    muster.verify();
}
