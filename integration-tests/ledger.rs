//! Balances, and the cases that ledgers get wrong.

use crate::harness::stock::{event, with};
use crate::harness::*;

#[test]
fn a_backdated_issue_is_checked_against_every_later_instant() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +10 EA 03-01"), event("a -8 EA 03-10"), event("a +50 EA 03-20")]);
    let refusal = muster
        .refuse(&[event("a -5 EA 03-05")])
        .is("INSUFFICIENT_STOCK", "events[0].quantity")
        .says("short by 3 EA at 2026-03-10");
    assert_eq!((refusal.code.as_str(), &refusal.metadata["shortfall"]), ("failed_precondition", &json!("3")));
    muster.record(&[event("a -2 EA 03-05")]);
    let balances = ["02-28", "03-01", "03-05", "03-10", "9999-01-01T00:00:00Z", "0001-01-01T00:00:00Z", ""]
        .map(|at| muster.on_hand("a", at));
    assert_eq!(balances, ["0 EA", "10 EA", "8 EA", "0 EA", "50 EA", "0 EA", "50 EA"]);
}

#[test]
fn events_of_one_request_at_one_instant_count_by_their_net() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +100 EA 03-01"), event("a -100 EA 03-09")]);
    muster.record(&[event("a -100 EA 03-05"), event("a +102 EA 03-05")]);
    assert_eq!(muster.on_hand("a", ""), "2 EA");
    muster
        .refuse(&[event("a -3 EA 03-10"), event("a +3 EA 03-11")])
        .is("INSUFFICIENT_STOCK", "events[0].quantity");
}

#[test]
fn the_same_issue_sent_three_times_is_one_event() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +10 EA 03-01")]);
    let duplicates = [0; 3].map(|_| {
        muster.record(&[with(event("a -3 EA"), json!({"key": "K"}))])["events"][0]["duplicate"] == true
    });
    assert_eq!((duplicates, muster.on_hand("a", "")), ([false, true, true], "7 EA".into()));
    muster.refuse(&[with(event("a -4 EA"), json!({"key": "K"}))]).is("ALREADY_EXISTS", "events[0].quantity");
}

#[test]
fn a_refused_key_can_be_sent_again() {
    let muster = Muster::with_line("EA");
    let issue = [with(event("a -5 EA"), json!({"key": "K"}))];
    muster.record(&[event("a +3 EA")]);
    muster.refuse(&issue).is("INSUFFICIENT_STOCK", "quantity");
    muster.record(&[event("a +10 EA")]);
    muster.record(&issue);
    assert_eq!(muster.on_hand("a", ""), "8 EA");
}

#[test]
fn decimals_stay_exact_through_storage() {
    let mut muster = Muster::with_line("KGM");
    for text in ["a +0.72 kg", "a -0.66 kg", "a -60 g"] {
        muster.record(&[event(text)]);
    }
    assert_eq!(muster.on_hand("a", ""), "0 KGM");
    muster.record(&[event("a +12345678901234567.891 kg"), event("a +99999999999999999999 kg")]);
    muster.restart();
    muster.record(&[event("a +0.000000000000000001 kg")]);
    assert_eq!(muster.on_hand("a", ""), "100012345678901234566.891000000000000001 KGM");
}

#[test]
fn bad_events_are_refused_with_their_field() {
    let muster = Muster::with_line("DZN");
    for (fields, reason, field) in [
        (json!({"direction": null}), "REQUIRED_FIELD", "direction"),
        (json!({"resource": "managed_resource/none"}), "REFERENCE_NOT_FOUND", "resource"),
        (json!({"resource": "a"}), "REFERENCE_TYPE", "resource"),
        (json!({"quantity": quantity("-1 DZN")}), "INVALID_VALUE", "quantity.value"),
        (json!({"quantity": quantity("1 kg")}), "INCOMPATIBLE_UNIT", "quantity"),
        (json!({"quantity": quantity("1 EA")}), "INEXACT_CONVERSION", "quantity"),
        (json!({"time": "2190-01-01T00:00:00Z"}), "INVALID_VALUE", "time"),
        (json!({"time": "0001-01-01T00:00:00Z"}), "INVALID_VALUE", "time"),
    ] {
        muster
            .refuse(&[event("a +1 DZN"), with(event("a +1 DZN"), fields)])
            .is(reason, &format!("events[1].{field}"));
    }
    assert_eq!(muster.on_hand("a", ""), "0 DZN");
}

#[test]
fn planned_events_and_events_with_no_quantity_change_no_balance() {
    let muster = Muster::with_line("EA");
    let planned = with(event("a -8 EA 2190-01-01T00:00:00Z"), json!({"status": "EVENT_STATUS_PLANNED"}));
    muster.record(&[event("a +1 EA"), planned, with(event("a -9 EA"), json!({"quantity": null}))]);
    assert_eq!([muster.on_hand("a", ""), muster.on_hand("a", "2195-01-01T00:00:00Z")], ["1 EA", "1 EA"]);
}

#[test]
fn commit_cannot_get_round_the_ledger() {
    let muster = Muster::with_line("EA");
    let movement =
        |key, amount| json!({"key": key, "resource": "managed_resource/a", "quantity": quantity(amount)});
    muster.create("Resource", json!({"increasingResourceEvent": movement("in", "2 EA")}));
    muster
        .refuse_create("Resource", json!({"decreasingResourceEvent": movement("out", "3 EA")}))
        .is("INSUFFICIENT_STOCK", "decreasing_resource_event.quantity");
    muster
        .refuse_change(
            "Resource",
            json!({"update": {"record": {"increasingResourceEvent": movement("in", "9 EA")}}}),
        )
        .is("IMMUTABLE", "");
    muster
        .refuse_change("Resource", json!({"archive": {"reference": "resource_event/in"}}))
        .is("IMMUTABLE", "");

    let update = |fields, mask| json!({"update": {"record": {"managedResourceByResourceItem": with(json!({"key": "a"}), fields)}, "updateMask": mask}});
    muster.refuse_change("Resource", update(json!({"unit": "DZN"}), "unit")).is("IMMUTABLE", "unit");
    muster.refuse_change("Resource", update(json!({}), "item")).is("REQUIRED_FIELD", "item");
    muster
        .refuse_change("Resource", update(json!({"quantity": quantity("9 EA")}), "quantity"))
        .is("INVALID_VALUE", "update_mask");
    let opening =
        json!({"name": "n", "item": "resource_item/part", "unit": "EA", "quantity": quantity("9 EA")});
    muster
        .refuse_create("Resource", json!({"managedResourceByResourceItem": opening}))
        .is("INVALID_VALUE", "quantity");

    let mut read = muster.get("Resource", "managed_resource/a");
    read["name"] = "renamed".into();
    assert_eq!(
        shown(&inner(&muster.change("Resource", update(read, "*"))["records"][0])["quantity"]),
        "2 EA"
    );
}

#[test]
fn only_a_line_that_allows_it_is_ever_below_zero() {
    let muster = Muster::with_catalog();
    muster.add_line("a", json!({"allowNegative": true}));
    muster.record(&[event("a -4 EA 03-02"), event("a +9 EA 03-03")]);
    assert_eq!(muster.on_hand("a", "03-02"), "-4 EA");
    let forbid = json!({"update": {"record": {"managedResourceByResourceItem": {"key": "a"}}, "updateMask": "allowNegative"}});
    muster.refuse_change("Resource", forbid.clone()).is("INSUFFICIENT_STOCK", "allow_negative");
    muster.record(&[event("a +4 EA 03-01")]);
    muster.change("Resource", forbid);
    muster.refuse(&[event("a -10 EA")]).is("INSUFFICIENT_STOCK", "quantity");
}

#[test]
fn a_batch_of_ten_thousand_is_atomic() {
    let muster = Muster::with_line("EA");
    let mut events = vec![event("a +1 EA 03-01"); 10_001];
    muster.refuse(&events).is("LIMIT_EXCEEDED", "events");
    events[9_999] = event("a -10000 EA 03-02");
    muster.refuse(&events[..10_000]).is("INSUFFICIENT_STOCK", "events[9999].quantity");
    assert_eq!(muster.on_hand("a", ""), "0 EA");
    events[9_999] = event("a -9 EA 03-02");
    muster.record(&events[..10_000]);
    assert_eq!(muster.on_hand("a", ""), "9990 EA");
}

#[test]
fn concurrent_backdated_events_keep_every_balance_true() {
    let muster = &Muster::with_line("EA");
    muster.record(&[event("a +40 EA 02-01")]);
    let accepted: Vec<usize> = std::thread::scope(|scope| {
        let caller = |caller: usize| {
            let days = (0..4).map(move |round| 1 + (caller * 7 + round * 11) % 28);
            let accepted = |day: &usize| {
                muster
                    .try_call(
                        "Resource/RecordEvents",
                        json!({"events": [event(&format!("a -1 EA 03-{day:02}"))]}),
                    )
                    .is_ok()
            };
            scope.spawn(move || days.filter(accepted).collect::<Vec<_>>())
        };
        (0..16)
            .map(caller)
            .collect::<Vec<_>>()
            .into_iter()
            .flat_map(|caller| caller.join().unwrap())
            .collect()
    });
    assert_eq!(accepted.len(), 40);
    for day in 1..=28 {
        let left = 40 - accepted.iter().filter(|issued| **issued <= day).count();
        assert_eq!(muster.on_hand("a", &format!("03-{day:02}")), format!("{left} EA"));
    }
}

#[test]
fn an_undated_event_follows_its_own_lines_latest() {
    let muster = Muster::with_line("EA");
    muster.add_line("b", json!({}));
    let [soon, ahead] = [120, 280]
        .map(|seconds| (jiff::Timestamp::now() + std::time::Duration::from_secs(seconds)).to_string());
    muster.record(&[event(&format!("a +1 EA {ahead}"))]);
    muster.record(&[event("a -1 EA"), event("b +7 EA")]);
    assert_eq!([muster.on_hand("a", ""), muster.on_hand("b", &soon)], ["0 EA", "7 EA"]);
}
