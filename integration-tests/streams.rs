//! Order, cursors, filters and heartbeats.

use crate::harness::stock::{event, keyed, with};
use crate::harness::*;

const WATCH: &str = "Resource/WatchResourceEvents";

#[test]
fn filters_pick_by_line_item_location_and_requirement() {
    let muster = Muster::with_line("EA");
    muster.create(
        "Catalog",
        json!([{"resourceItem": {"key": "other", "name": "n"}}, {"location": {"key": "yard", "name": "n"}}]),
    );
    muster.add_line("b", json!({"item": "resource_item/other"}));
    muster.add_line("c", json!({"location": "location/yard"}));
    muster.add_requirement("r", "1 EA");
    muster.record(&[
        keyed("a +1 EA", "a"),
        keyed("b +1 EA", "b"),
        with(keyed("c +1 EA", "c"), json!({"requirement": "required_resource/r"})),
    ]);
    for (filter, expected) in [
        (json!({}), "a b c"),
        (json!({"resource": "managed_resource/b"}), "b"),
        (json!({"item": "resource_item/part"}), "a c"),
        (json!({"location": "location/store"}), "a b"),
        (json!({"item": "resource_item/part", "location": "location/store"}), "a"),
        (json!({"requirement": "required_resource/r"}), "c"),
        (json!({"fromNow": true}), ""),
    ] {
        assert_eq!(each(&muster.stream(WATCH, filter).catch_up("events").0, "key").join(" "), expected);
    }
    muster.refusal(WATCH, json!({"resource": "a"})).is("REFERENCE_TYPE", "resource");
}

#[test]
fn concurrent_writes_arrive_once_each_in_the_order_applied() {
    let muster = &Muster::with_line("EA");
    let mut live = muster.stream(WATCH, json!({}));
    std::thread::scope(|scope| {
        for _ in 0..16 {
            scope.spawn(|| (0..10).for_each(|_| drop(muster.record(&[event("a +1 EA")]))));
        }
    });
    let events = live.gather("events", 160);
    let balances: Vec<_> = members(&events).iter().map(|event| shown(&event["onHand"])).collect();
    assert_eq!(balances, (1..=160).map(|count| format!("{count} EA")).collect::<Vec<_>>());
    assert_eq!(muster.stream(WATCH, json!({})).catch_up("events").0, events);
}

#[test]
fn a_quiet_stream_sends_heartbeats() {
    let muster = Muster::with_line("EA");
    let beats: Vec<_> = muster.stream(WATCH, json!({})).take(3).collect();
    assert!(
        beats.len() == 3
            && beats.iter().all(|beat| beat["events"].is_null() && beat["cursor"] == beats[0]["cursor"])
    );
}

#[test]
fn a_stalled_reader_holds_up_nobody_and_misses_nothing() {
    let muster = Muster::with_line("EA");
    let mut stalled = muster.stream(WATCH, json!({}));
    let bulky = with(event("a +1 EA"), json!({"description": "x".repeat(60_000)}));
    for _ in 0..10 {
        muster.record(&vec![bulky.clone(); 30]);
    }
    assert_eq!(shown(&stalled.gather("events", 300)[299]["onHand"]), "300 EA");
}

#[test]
fn a_cursor_from_elsewhere_is_an_error() {
    let (muster, other) = (Muster::with_line("EA"), Muster::with_line("EA"));
    muster.add_requirement("r", "1 EA");
    let foreign = other.record(&[event("a +1 EA")])["cursor"].clone();
    muster.refusal(WATCH, json!({"cursor": foreign})).is("UNKNOWN_CURSOR", "cursor");
    muster
        .refusal("Task/GetFulfilment", json!({"requiredResource": "required_resource/r", "cursor": foreign}))
        .is("UNKNOWN_CURSOR", "cursor");
    muster
        .refusal("Catalog/Watch", json!({"cursor": muster.record(&[event("a +1 EA")])["cursor"]}))
        .is("UNKNOWN_CURSOR", "cursor");
    muster.refusal(WATCH, json!({"cursor": "17"})).is("INVALID_CURSOR", "cursor");
}

#[test]
fn after_a_restore_later_cursors_are_refused_and_consumers_start_over() {
    let mut muster = Muster::with_line("EA");
    muster.add_requirement("r", "9 EA");
    let issue = |text| [with(event(text), json!({"requirement": "required_resource/r"}))];
    muster.record(&[event("a +9 EA")]);
    let before = muster.record(&issue("a -1 EA"))["cursor"].clone();
    muster.copy_database("resource", "backup");
    let lost = muster.record(&issue("a -2 EA"))["cursor"].clone();
    assert_eq!(shown(&muster.fulfilment("r")["issued"]), "3 EA");

    muster.copy_database("backup", "resource");
    muster.refusal(WATCH, json!({"cursor": lost})).is("UNKNOWN_CURSOR", "cursor").says("backup");
    muster.record(&issue("a -4 EA"));
    muster.refusal(WATCH, json!({"cursor": lost})).is("UNKNOWN_CURSOR", "cursor");
    assert_eq!(members(&muster.stream(WATCH, json!({"cursor": before})).catch_up("events").0).len(), 1);
    eventually(|| shown(&muster.fulfilment("r")["issued"]) == "5 EA");
}

#[test]
fn stopping_ends_streams_with_advice_to_resume() {
    let mut muster = Muster::with_line("EA");
    let stream = muster.stream(WATCH, json!({}));
    assert!(muster.stop());
    assert_eq!(stream.last().unwrap()["error"]["code"], "unavailable");
}
