//! Plans, and what they project.

use crate::harness::stock::*;
use crate::harness::*;

fn realizing(text: &str, key: &str, plan: &str) -> Value {
    with(keyed(text, key), json!({"realizes": format!("resource_event/{plan}")}))
}

fn projection(muster: &Muster) -> Value {
    muster.call("Resource/GetProjection", json!({"resource": "managed_resource/a"}))
}

#[test]
fn a_closed_plan_projects_only_what_came() {
    let muster = Muster::with_line("EA");
    muster.record(&[plan("a +1600 EA 03-01", "PO")]);
    assert_eq!(values(&projection(&muster), "onHand projected"), "0 1600");
    muster.record(&[realizing("a +669 EA", "GR", "PO")]);
    assert_eq!(
        (values(&projection(&muster), "onHand projected"), muster.plan_state("PO")),
        ("669 1600".into(), "OPEN 931".into())
    );
    muster.cli(&["close", "PO"]);
    assert_eq!(
        (values(&projection(&muster), "onHand projected"), muster.plan_state("PO")),
        ("669 669".into(), "CLOSED 0".into())
    );
    assert_eq!(muster.relationships(), ["* closes PO", "PO realized by GR"]);
    muster
        .refuse(&[realizing("a +1 EA", "late", "PO")])
        .is("PLAN_ENDED", "events[0].realizes")
        .says("already been closed");
    muster
        .refusal("Resource/ClosePlans", json!({"plans": ["resource_event/PO"]}))
        .is("PLAN_ENDED", "plans[0]");
    muster
        .refusal("Resource/ClosePlans", json!({"plans": ["resource_event/GR"]}))
        .is("NOT_FOUND", "plans[0]");
}

#[test]
fn a_projection_lists_what_makes_it_up_and_the_first_shortfall() {
    let muster = Muster::with_line("EA");
    muster.record(&[
        event("a +10 EA"),
        plan("a +5 EA 2090-01-02T00:00:00Z", "in"),
        plan("a -8 EA 2090-01-03T00:00:00Z", "out"),
    ]);
    let answer = projection(&muster);
    let steps: Vec<_> = members(&answer["steps"])
        .iter()
        .map(|step| format!("{} {}", text(&step["event"]), values(step, "change projected")))
        .collect();
    assert_eq!(
        (values(&answer, "projected"), steps.join(", ")),
        ("7".into(), "resource_event/in 5 15, resource_event/out -8 7".into())
    );
    assert_eq!(answer["firstShortfall"], Value::Null);

    muster.record(&[
        plan("a -12 EA 2090-01-02T00:00:00Z", "a-tie"),
        plan("a +99 EA 2090-02-01T00:00:00Z", "later"),
    ]);
    assert_eq!(
        projection(&muster)["firstShortfall"],
        json!({"time": "2090-01-03T00:00:00Z", "quantity": quantity("5 EA")})
    );
    let printed = muster.cli(&["projection", "a", "--until", "2090-01-02", "--format", "csv"]);
    assert!(printed.ends_with("2090-01-02T00:00:00Z,in,a,increase,5,3,EA\n"), "{printed}");
}

#[test]
fn what_is_open_is_never_negative_and_a_reversal_reopens_it() {
    let muster = Muster::with_line("EA");
    muster.add_line("lot2", json!({"lot": "2"}));
    muster.record(&[
        realizing("lot2 +7 EA", "first", "PO"),
        plan("a +10 EA 03-01", "PO"),
        realizing("a +5 EA", "second", "PO"),
    ]);
    assert_eq!(muster.plan_state("PO"), "REALIZED 0");
    muster.cli(&["reverse", "first"]);
    assert_eq!(muster.plan_state("PO"), "OPEN 5");
    muster.refuse(&[realizing("a -1 EA", "wrong way", "PO")]).is("INVALID_VALUE", "realizes");
    muster.refuse(&[realizing("a +1 EA", "not a plan", "second")]).is("INVALID_VALUE", "realizes");
    muster.verify();
}

#[test]
fn a_replacement_takes_over_and_overdue_plans_are_listed() {
    let muster = Muster::with_line("EA");
    muster.add_requirement("r", "6 EA");
    muster.record(&[with(
        plan("a +10 EA 03-01", "old"),
        json!({"requirements": [{"requirement": "required_resource/r", "quantity": quantity("6 EA")}]}),
    )]);
    muster.record(&[realizing("a +2 EA", "GR", "old"), plan("a -1 EA 03-02", "forgotten")]);
    let overdue = || {
        muster
            .cli(&["plans", "--overdue", "--format", "csv"])
            .lines()
            .skip(1)
            .map(|line| line.split(',').nth(1).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (overdue().join(" "), values(&muster.fulfilment("r"), "incoming")),
        ("old forgotten".into(), "4".into())
    );

    muster.cli(&[
        "record",
        "a",
        "3",
        "EA",
        "--planned",
        "--replaces",
        "old",
        "--key",
        "new",
        "--time",
        "2090-01-01",
    ]);
    assert_eq!([muster.plan_state("old"), muster.plan_state("new")], ["REPLACED 0", "OPEN 3"]);
    assert_eq!(
        (overdue().join(" "), values(&muster.fulfilment("r"), "incoming")),
        ("forgotten".into(), "3".into())
    );
    assert_eq!(muster.relationships(), ["new replaces old", "old realized by GR"]);
    let replacing =
        |key, other: &str| with(plan("a +1 EA", key), json!({"replaces": format!("resource_event/{other}")}));
    muster.refuse(&[replacing("again", "old")]).is("PLAN_ENDED", "replaces");
    muster.refuse(&[replacing("x", "y"), replacing("y", "x")]).is("CYCLE", "");
    muster.verify();
}

#[test]
fn a_receipt_for_one_of_a_plans_requirements_leaves_the_other_waiting() {
    let muster = Muster::with_line("EA");
    let shares = ["r", "s"].map(|key| {
        muster.add_requirement(key, "5 EA");
        json!({"requirement": format!("required_resource/{key}"), "quantity": quantity("5 EA")})
    });
    muster.record(&[with(plan("a +10 EA 03-01", "PO"), json!({"requirements": shares}))]);
    muster.record(&[with(realizing("a +4 EA", "GR", "PO"), json!({"requirement": "required_resource/s"}))]);
    assert_eq!(["r", "s"].map(|key| values(&muster.fulfilment(key), "incoming")), ["5", "1"]);
    muster.cli(&["reverse", "GR"]);
    assert_eq!(["r", "s"].map(|key| values(&muster.fulfilment(key), "incoming")), ["5", "5"]);
}

#[test]
fn the_ledgers_relationships_cannot_be_forged() {
    let muster = Muster::with_line("EA");
    muster.record(&[plan("a +1 EA", "p"), keyed("a +1 EA", "e")]);
    let relationship = |name| json!({"resourceEventRelationship": {"name": name, "relating": "resource_event/p", "related": "resource_event/e"}});
    muster
        .refuse_create("Resource", relationship("Realized by"))
        .is("INVALID_VALUE", "name")
        .says("`realizes`");
    muster.create("Resource", relationship("same delivery as"));
    assert_eq!(muster.plan_state("p"), "OPEN 1");
}
