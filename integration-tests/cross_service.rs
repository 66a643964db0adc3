//! References between services, and what the bus carries.

use crate::harness::stock::{event, serving, with};
use crate::harness::*;

fn figures(muster: &Muster, requirement: &str) -> [String; 3] {
    let answer = muster.fulfilment(requirement);
    ["required", "issued", "outstanding"].map(|field| shown(&answer[field]))
}

#[test]
fn a_record_can_be_used_the_moment_that_it_exists() {
    let muster = Muster::with_catalog();
    for round in 0..25 {
        let key = format!("i{round}");
        let line = json!({"managedResourceByResourceItem": {"name": "n", "unit": "EA", "item": format!("resource_item/{key}")}});
        muster.refuse_create("Resource", line.clone()).is("REFERENCE_NOT_FOUND", "item");
        muster.create("Catalog", json!({"resourceItem": {"key": key, "name": "n"}}));
        muster.create("Resource", line);
    }
}

#[test]
fn a_record_archived_elsewhere_is_shown_as_such_and_takes_no_new_references() {
    let muster = Muster::with_line("EA");
    let archived = || muster.get("Resource", "managed_resource/a")["audit"]["archivedReferences"].clone();
    muster.change("Catalog", json!({"archive": {"reference": "location/store"}}));
    eventually(|| archived() == json!(["location/store"]));
    let line = json!({"managedResourceByResourceItem": {"name": "n", "unit": "EA", "item": "resource_item/part", "location": "location/store"}});
    muster.refuse_create("Resource", line.clone()).is("ARCHIVED", "location");
    muster.change(
        "Resource",
        json!({"update": {"record": {"managedResourceByResourceItem": {"key": "a", "name": "renamed"}}}}),
    );

    muster.change("Catalog", json!({"restore": {"reference": "location/store"}}));
    muster.create("Resource", line);
    eventually(|| archived().is_null());
}

#[test]
fn fulfilment_sums_across_units_and_lines() {
    let muster = Muster::with_line("EA");
    muster.add_line("b", json!({"unit": "PR"}));
    muster.add_requirement("r", "1 DZN");
    muster.record(&[event("a +20 EA 03-01"), event("b +20 PR 03-01"), serving("a -4 EA 03-02", "r")]);
    assert_eq!(figures(&muster, "r"), ["12 EA", "4 EA", "8 EA"]);
    muster.record(&[
        serving("b -1 PR 03-03", "r"),
        with(serving("a +6 EA 03-04", "r"), json!({"status": "EVENT_STATUS_PLANNED"})),
    ]);
    assert_eq!(figures(&muster, "r"), ["1 DZN", "0.5 DZN", "0.5 DZN"]);
    assert_eq!(shown(&muster.fulfilment("r")["incoming"]), "0.5 DZN");
    muster.record(&[serving("a -1 DZN", "r")]);
    assert_eq!(figures(&muster, "r"), ["1 DZN", "1.5 DZN", "0 DZN"]);

    let ask = |token: &Value| {
        muster.call(
            "Task/GetFulfilment",
            json!({"requiredResource": "required_resource/r", "pageSize": 2, "pageToken": token}),
        )
    };
    let (first, second) = (ask(&Value::Null), ask(&ask(&Value::Null)["nextPageToken"]));
    assert_eq!(each(&first["events"], "resource"), ["managed_resource/a", "managed_resource/b"]);
    assert_eq!(each(&second["events"], "contribution"), ["CONTRIBUTION_INCOMING", "CONTRIBUTION_ISSUED"]);
    assert_eq!(second["nextPageToken"], Value::Null);
}

#[test]
fn a_requirement_with_no_quantity_is_never_shown_as_needing_nothing() {
    let muster = Muster::with_line("EA");
    muster.add_line("b", json!({"unit": "KGM"}));
    muster.add_requirement("r", "");
    muster.record(&[
        event("a +5 EA 03-01"),
        event("b +5 kg 03-01"),
        serving("a -2 EA", "r"),
        serving("b -1 kg", "r"),
    ]);
    let answer = muster.fulfilment("r");
    assert_eq!((shown(&answer["issued"]), &answer["uncountedUnits"]), ("2 EA".into(), &json!(["KGM"])));
    assert!(answer["required"].is_null() && answer["outstanding"].is_null());
}

#[test]
fn an_event_is_shared_out_when_it_is_recorded_or_later() {
    let muster = Muster::with_line("EA");
    for (key, amount) in [("r", "9 EA"), ("s", "9 EA"), ("t", "9 EA"), ("heavy", "1 kg")] {
        muster.add_requirement(key, amount);
    }
    let share = |key: &str, amount: &str| json!({"requirement": format!("required_resource/{key}"), "quantity": quantity(amount)});
    let issue = |shares: Value| with(event("a -10 EA"), json!({"key": "e", "requirements": shares}));
    muster.record(&[event("a +10 EA 03-01")]);
    muster
        .refuse(&[issue(json!([share("r", "6 EA"), share("s", "5 EA")]))])
        .is("INVALID_VALUE", "events[0].requirements[1].quantity");
    muster
        .refuse(&[issue(json!([share("r", "1 EA"), share("r", "2 EA")]))])
        .is("DUPLICATE_MEMBER", "requirements[1]");
    muster
        .refuse(&[serving("a -1 EA", "heavy")])
        .is("INCOMPATIBLE_UNIT", "events[0].requirement")
        .says("KGM");
    muster.refuse(&[serving("a -1 EA", "none")]).is("REFERENCE_NOT_FOUND", "events[0].requirement");
    muster.record(&[issue(json!([share("r", "3 EA"), share("s", "2 PR")]))]);
    muster.refuse(&[issue(json!([share("r", "3 EA")]))]).is("ALREADY_EXISTS", "requirements");

    let late = |amount: Value| json!({"resourceEventCorrespondenceRelationship": {"name": "n", "relating": "resource_event/e", "related": "required_resource/t", "quantity": amount}});
    muster
        .refuse_create("Resource", late(quantity("4 EA")))
        .is("INVALID_VALUE", "quantity")
        .says("only 3 EA");
    muster.create("Resource", late(Value::Null));
    assert_eq!(["r", "s", "t"].map(|key| figures(&muster, key)[1].clone()), ["3 EA", "4 EA", "3 EA"]);
}

#[test]
fn a_linked_requirement_keeps_its_unit() {
    let muster = Muster::with_line("LTR");
    muster.add_requirement("r", "5 kg");
    let require = |amount| json!({"update": {"record": {"requiredResourceByResourceItem": {"key": "r", "requiredQuantity": quantity(amount)}}}});
    muster.change("Task", require("5 LTR"));
    muster.record(&[event("a +5 l 03-01"), serving("a -1 l", "r")]);
    muster.refuse_change("Task", require("5 kg")).is("IMMUTABLE", "required_quantity.unit");
    muster.change("Task", require("7 LTR"));
    assert_eq!(figures(&muster, "r"), ["7 LTR", "1 LTR", "6 LTR"]);
}

#[test]
fn a_first_quantity_has_to_fit_the_linked_events() {
    let muster = Muster::with_line("EA");
    muster.add_requirement("r", "");
    muster.record(&[event("a +5 EA 03-01"), serving("a -1 EA", "r")]);
    let require = |amount| json!({"update": {"record": {"requiredResourceByResourceItem": {"key": "r", "requiredQuantity": quantity(amount)}}}});
    muster.refuse_change("Task", require("5 kg")).is("INCOMPATIBLE_UNIT", "required_quantity.unit");
    muster.change("Task", require("1 PR"));
    assert_eq!(figures(&muster, "r"), ["1 PR", "0.5 PR", "0.5 PR"]);
}
