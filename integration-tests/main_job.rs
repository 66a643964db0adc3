//! The job that the design is built around, with the answers that it states.

use crate::harness::*;

#[test]
fn over_http_and_json() {
    let muster = Muster::start();
    let mut live = muster.stream("Resource/WatchResourceEvents", json!({"cursor": ""}));
    muster.call(
        "Catalog/Commit",
        json!({"changes": [
        {"create": {"resourceItem": {"key": "OIL-10W40", "name": "Engine oil"}}},
        {"create": {"location": {"key": "hangar-2", "name": "Hangar 2"}}}]}),
    );
    muster.call(
        "Task/Commit",
        json!({"changes": [{"create": {"requiredResourceByResourceItem": {
        "key": "WO-7/oil", "name": "Oil for WO-7", "resourceItem": "resource_item/OIL-10W40",
        "requiredQuantity": {"value": "5", "unit": "LTR"}}}}]}),
    );
    muster.call(
        "Resource/Commit",
        json!({"changes": [{"create": {"managedResourceByResourceItem": {
        "key": "oil@h2", "name": "Oil in hangar 2", "item": "resource_item/OIL-10W40",
        "location": "location/hangar-2", "unit": "LTR"}}}]}),
    );
    let written = muster.call(
        "Resource/RecordEvents",
        json!({"events": [
        {"key": "GR-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_INCREASE",
         "quantity": {"value": "20", "unit": "LTR"}, "time": "2026-03-01T08:00:00Z"},
        {"key": "GI-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_DECREASE",
         "quantity": {"value": "1500", "unit": "MLT"}, "requirement": "required_resource/WO-7/oil"}]}),
    );

    let stock = muster.call("Resource/GetAvailability", json!({"resource": "managed_resource/oil@h2"}));
    assert_eq!(
        ["onHand", "allocated", "available"].map(|field| shown(&stock[field])),
        ["18.5 LTR", "0 LTR", "18.5 LTR"]
    );
    assert_eq!(muster.on_hand("oil@h2", "2026-03-01T08:00:00Z"), "20 LTR");
    assert_eq!(shown(&muster.get("Resource", "managed_resource/oil@h2")["quantity"]), "18.5 LTR");

    let met = muster.call(
        "Task/GetFulfilment",
        json!({"requiredResource": "required_resource/WO-7/oil", "cursor": written["cursor"]}),
    );
    assert_eq!(
        ["required", "issued", "outstanding"].map(|field| shown(&met[field])),
        ["5 LTR", "1.5 LTR", "3.5 LTR"]
    );
    assert_eq!(each(&met["events"], "event"), ["resource_event/GI-1"]);

    let events = members(&live.gather("events", 2));
    let seen: Vec<_> = events
        .iter()
        .map(|e| {
            format!(
                "{} {} {} {}",
                text(&e["key"]),
                text(&e["name"]),
                shown(&e["quantity"]),
                shown(&e["onHand"])
            )
        })
        .collect();
    assert_eq!(seen, ["GR-1 increase 20 LTR 18.5 LTR", "GI-1 decrease 1.5 LTR 18.5 LTR"]);
    assert_eq!(events[1]["status"], "EVENT_STATUS_ACTUAL");
}

#[test]
#[ignore = "needs Python's grpcio: make test-tools"]
fn tools_python_by_reflection() {
    let muster = Muster::start();
    python("main_job.py", &[muster.address()]);
    assert_eq!(muster.on_hand("oil@h2", ""), "18.5 LTR");
}

#[test]
fn the_demo_has_already_run_it() {
    let mut demo = Muster::demo();
    assert_eq!(shown(&demo.fulfilment("WO-7/oil")["outstanding"]), "3.5 LTR");
    assert_contains(&demo.cli(&["stock", "--format", "csv"]), "\nOIL-10W40,hangar-2,,LTR,18.5,0,18.5\n");
    assert!(demo.stop());
}
