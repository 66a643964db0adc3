//! Holding stock for requirements.

use crate::harness::stock::*;
use crate::harness::*;

const ALLOCATE: &str = "Resource/Allocate";

fn stocked(amount: u32, requirements: &[(&str, &str)]) -> Muster {
    let muster = Muster::with_line("EA");
    muster.record(&[event(&format!("a +{amount} EA 03-01"))]);
    requirements.iter().for_each(|(key, amount)| muster.add_requirement(key, amount));
    muster
}

/// What was held, as `a:3 b:2`.
fn holds(answer: &Value) -> String {
    let hold = |event: &Value| {
        format!("{}:{}", text(&event["resource"]).replace("managed_resource/", ""), values(event, "quantity"))
    };
    members(&answer["events"]).iter().map(hold).collect::<Vec<_>>().join(" ")
}

#[test]
fn it_is_all_or_nothing_unless_part_is_accepted() {
    let muster = stocked(5, &[("r", "5 EA"), ("s", "5 EA"), ("t", "1 PR")]);
    muster
        .refusal(ALLOCATE, demands(&["r", "s", "t"]))
        .is("SHORTAGE", "demands")
        .says("required_resource/s is short by 5 EA; required_resource/t is short by 1 PR");
    assert_eq!(muster.level("a"), "5 0 5");
    let answer = muster.call(ALLOCATE, with(demands(&["t", "s"]), json!({"allowPartial": true})));
    assert_eq!(
        (holds(&answer), &answer["shortages"]),
        ("a:2 a:3".into(), &json!([{"requirement": "required_resource/s", "quantity": quantity("2 EA")}]))
    );
    assert_eq!(muster.level("a"), "5 5 0");
    assert_eq!(holds(&muster.call(ALLOCATE, demands(&["t"]))), "", "it is covered already");
    assert_eq!(
        values(&muster.fulfilment("s"), "required allocated issued outstanding uncovered"),
        "5 3 0 5 2"
    );
}

#[test]
fn sixty_four_callers_racing_for_a_hundred_units_get_exactly_a_hundred() {
    let muster = &stocked(100, &[]);
    (0..64).for_each(|caller| muster.add_requirement(&caller.to_string(), "3 EA"));
    let start = &std::sync::Barrier::new(64);
    let held: i64 = std::thread::scope(|scope| {
        let race = |caller: usize| {
            scope.spawn(move || {
                start.wait();
                let answer = muster
                    .call(ALLOCATE, with(demands(&[&caller.to_string()]), json!({"allowPartial": true})));
                members(&answer["events"])
                    .iter()
                    .map(|event| values(event, "quantity").parse::<i64>().unwrap())
                    .sum::<i64>()
            })
        };
        (0..64).map(race).collect::<Vec<_>>().into_iter().map(|caller| caller.join().unwrap()).sum()
    });
    assert_eq!((held, muster.level("a")), (100, "100 100 0".into()));
    muster.verify();
}

#[test]
fn lines_are_picked_under_a_location_by_expiry_and_then_age() {
    let muster = Muster::with_catalog();
    muster.create("Catalog", json!([
        {"location": {"key": "shelf", "name": "n", "parent": "location/store"}}, {"location": {"key": "elsewhere", "name": "n"}}]));
    for (key, received, fields) in [
        ("new", "03-05", json!({})),
        ("old", "03-01", json!({"location": "location/shelf"})),
        ("late", "03-01", json!({"expireTime": "2095-01-01T00:00:00Z"})),
        ("soon", "03-09", json!({"expireTime": "2090-01-01T00:00:00Z"})),
        ("expired", "03-01", json!({"expireTime": "2026-04-01T00:00:00Z"})),
        ("far", "01-01", json!({"location": "location/elsewhere"})),
    ] {
        muster.add_line(key, fields);
        muster.record(&[event(&format!("{key} +2 EA {received}"))]);
    }
    muster.add_requirement("r", "7 EA");
    let ask = |fields| {
        with(with(demands(&["r"]), json!({"location": "location/store", "validateOnly": true})), fields)
    };
    assert_eq!(holds(&muster.call(ALLOCATE, ask(json!({})))), "soon:2 late:2 old:2 new:1");
    muster.refusal(ALLOCATE, ask(json!({"time": "2091-01-01T00:00:00Z"}))).says("short by 1 EA");
    muster.refusal(ALLOCATE, ask(json!({"location": "location/typo"}))).is("NOT_FOUND", "location");
    let direct = json!({"resource": "managed_resource/expired", "quantity": quantity("1 EA"), "status": "EVENT_STATUS_PLANNED",
        "allocation": true, "requirements": [{"requirement": "required_resource/r"}]});
    muster
        .refuse_create("Resource", json!({"decreasingResourceEvent": direct}))
        .is("STOCK_EXPIRED", "resource");
    let too_much = with(direct, json!({"resource": "managed_resource/new", "quantity": quantity("3 EA")}));
    muster
        .refuse_create("Resource", json!({"decreasingResourceEvent": too_much}))
        .is("INSUFFICIENT_STOCK", "quantity");
}

#[test]
fn substitutes_are_used_only_when_allowed() {
    let muster = stocked(2, &[("r", "5 EA")]);
    for name in ["preferred", "Alternative"] {
        muster.create("Catalog", json!({"resourceItem": {"key": name, "name": "n"}}));
        muster.add_line(name, json!({"item": format!("resource_item/{name}")}));
        muster.record(&[event(&format!("{name} +2 EA"))]);
        let link = json!({"name": name, "relating": "managed_resource/a", "related": format!("managed_resource/{name}")});
        muster.create("Resource", json!({"managedResourceRelationship": link}));
    }
    muster.refusal(ALLOCATE, demands(&["r"])).is("SHORTAGE", "demands");
    let allowing = |request| {
        holds(&muster.call(ALLOCATE, with(request, json!({"allowSubstitutes": true, "validateOnly": true}))))
    };
    assert_eq!(allowing(demands(&["r"])), "preferred:2 a:2 Alternative:1");

    muster.add_requirement("small", "2 EA");
    let only = json!({"key": "only", "name": "n", "resourceItem": "resource_item/preferred", "requiredQuantity": quantity("2 EA")});
    muster.create("Task", json!({"requiredResourceByResourceItem": only}));
    muster.call(
        "Resource/Count",
        json!({"counts": [{"resource": "managed_resource/Alternative", "counted": quantity("0 EA")}]}),
    );
    assert_eq!(allowing(demands(&["small", "only"])), "a:2 preferred:2");
}

#[test]
fn an_issue_can_take_what_is_held_for_its_own_requirement_only() {
    let muster = stocked(10, &[("r", "8 EA"), ("other", "9 EA")]);
    muster.add_line("b", json!({}));
    muster.cli(&["allocate", "r"]);
    muster.refuse(&[event("a -3 EA")]).is("STOCK_HELD", "events[0].quantity").says("short by 1 EA");
    muster.refuse(&[serving("a -3 EA 03-02", "other")]).is("STOCK_HELD", "quantity");
    assert_contains(&muster.cli_error(&["transfer", "a", "b", "3", "EA"]), "STOCK_HELD");
    muster.record(&[event("a -1 EA"), serving("a -3 EA", "r")]);
    assert_eq!(muster.level("a"), "6 5 1");
    muster.cli(&["issue", "r"]);
    assert_eq!(muster.level("a"), "1 0 1");
    assert_eq!(
        muster.cli(&["fulfilment", "r", "--format", "csv"]),
        "requirement,required,issued,allocated,incoming,outstanding,unit\nr,8,8,0,0,0,EA\n"
    );
    muster.verify();
}

#[test]
fn an_allocation_ends_exactly_once() {
    let muster = &stocked(10, &[("r", "1 EA")]);
    for round in 0..4 {
        let key = text(
            &muster.call(
                ALLOCATE,
                json!({"demands": [{"requirement": "required_resource/r", "quantity": quantity("1 EA")}]}),
            )["events"][0]["key"],
        );
        let request = &json!({"allocations": [format!("resource_event/{key}")]});
        let outcomes: Vec<_> = std::thread::scope(|scope| {
            let methods = ["Resource/Issue", "Resource/Release"].into_iter().cycle().skip(round).take(6);
            let callers: Vec<_> =
                methods.map(|method| scope.spawn(move || muster.try_call(method, request.clone()))).collect();
            callers.into_iter().map(|caller| caller.join().unwrap()).collect()
        });
        let (mut won, lost): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(Result::is_ok);
        assert_eq!(won.len(), 1);
        lost.into_iter().for_each(|refusal| drop(refusal.unwrap_err().is("PLAN_ENDED", "allocations[0]")));
        let event = &won.remove(0).unwrap()["events"][0];
        if event["name"] == "issue" {
            muster.cli(&["reverse", &text(&event["key"])]);
        }
        assert_eq!(muster.level("a"), "10 0 10");
    }
    muster.verify();
}

#[test]
fn an_allocation_expires_even_if_the_server_was_down() {
    let mut muster = stocked(10, &[("r", "4 EA"), ("s", "1 EA")]);
    let expiring = |key, time: &str| with(demands(&[key]), json!({"expireTime": time}));
    muster.refusal(ALLOCATE, expiring("r", "2026-01-01T00:00:00Z")).is("INVALID_VALUE", "expire_time");
    muster.call(ALLOCATE, expiring("s", "2090-01-01T00:00:00Z"));
    let soon = jiff::Timestamp::now() + std::time::Duration::from_secs(4);
    let key = text(&muster.call(ALLOCATE, expiring("r", &soon.to_string()))["events"][0]["key"]);
    muster.restart();
    eventually(|| muster.level("a") == "10 1 9");
    assert_eq!(
        (muster.plan_state(&key), values(&muster.fulfilment("r"), "allocated")),
        ("EXPIRED 0".into(), "0".into())
    );
    assert_eq!(muster.relationships(), ["* closes *"]);
    assert_eq!(
        values(
            &muster.call(
                "Resource/GetAvailability",
                json!({"resource": "managed_resource/a", "time": "2091-01-01T00:00:00Z"})
            ),
            "allocated"
        ),
        "0"
    );
}

#[test]
fn archiving_a_requirement_releases_its_allocation() {
    let muster = stocked(10, &[("r", "2 EA")]);
    let key = text(&muster.call(ALLOCATE, demands(&["r"]))["events"][0]["key"]);
    muster.change("Task", json!({"archive": {"reference": "required_resource/r"}}));
    eventually(|| muster.level("a") == "10 0 10");
    assert_eq!(muster.plan_state(&key), "CLOSED 0");
    muster.refusal(ALLOCATE, demands(&["r"])).is("ARCHIVED", "demands[0].requirement");
    muster.verify();
}

#[test]
fn a_count_may_undercut_allocations_and_the_newest_go_short() {
    let muster = stocked(10, &[("first", "6 EA"), ("second", "4 EA")]);
    muster.cli(&["allocate", "first"]);
    muster.cli(&["allocate", "second"]);
    muster.cli(&["count", "a", "5", "EA"]);
    let stock = muster.call("Resource/GetAvailability", json!({"resource": "managed_resource/a"}));
    assert_eq!(values(&stock, "onHand allocated available short"), "5 10 -5 5");
    let plans = members(&muster.call("Resource/ListPlans", json!({"allocationsOnly": true}))["plans"]);
    assert_eq!(
        plans.iter().map(|plan| values(plan, "openQuantity short")).collect::<Vec<_>>(),
        ["6 1", "4 4"]
    );
    muster.record(&[event("a +1 EA")]);
    muster.refuse(&[event("a -1 EA")]).is("STOCK_HELD", "quantity");
    muster.cli(&["issue", "first"]);
    muster
        .refusal("Resource/Issue", json!({"requirements": ["required_resource/second"]}))
        .is("INSUFFICIENT_STOCK", "requirements[0]");
    muster.cli(&["release", "second"]);
    assert_eq!(muster.level("a"), "0 0 0");
}

#[test]
fn fulfilment_streams_its_changes() {
    let muster = stocked(10, &[("r", "5 EA"), ("idle", "")]);
    let mut stream = muster.stream(
        "Task/WatchFulfilment",
        json!({"requiredResources": ["required_resource/r", "required_resource/idle"]}),
    );
    assert_eq!(
        each(&stream.gather("updates", 2), "requiredResource"),
        ["required_resource/r", "required_resource/idle"]
    );
    let mut next = || values(&stream.gather("updates", 1)[0]["fulfilment"], "required allocated issued");
    muster.cli(&["allocate", "r"]);
    assert_eq!(next(), "5 5 0");
    muster.cli(&["record", "a", "-2", "EA", "--requirement", "r", "--key", "GI"]);
    assert_eq!(next(), "5 3 2");
    muster.cli(&["reverse", "GI"]);
    assert_eq!(next(), "5 3 0");
    muster.change("Task", json!({"update": {"record": {"requiredResourceByResourceItem": {"key": "r", "requiredQuantity": quantity("6 EA")}}}}));
    assert_eq!(next(), "6 3 0");
    muster.refusal(ALLOCATE, demands(&["idle"])).is("REQUIRED_FIELD", "demands[0].quantity");
}
