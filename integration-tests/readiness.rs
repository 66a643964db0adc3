//! Jobs, and whether they are ready.

use crate::harness::docker::Servers;
use crate::harness::stock::*;
use crate::harness::*;
use crate::tasks::{needing, release, workshop};

const READY: &str = "Task/CheckReadiness";

fn reasons(muster: &Muster, request: Value) -> Vec<String> {
    let lines = members(&muster.call(READY, request)["lines"]);
    lines
        .iter()
        .map(|line| format!("{} {}", text(&line["result"]).replace("LOGICAL_", ""), text(&line["reason"])))
        .collect()
}

fn with_screws() -> Muster {
    let muster = workshop();
    muster.add_line("s", json!({"item": "resource_item/screw"}));
    muster
}

fn person(skills: &str) -> Value {
    let held: Value = skills
        .split_whitespace()
        .map(|skill| json!({"qualification": format!("qualification_type/{skill}")}))
        .collect();
    json!({"qualifications": held, "qualificationsComplete": !skills.is_empty()})
}

#[test]
fn a_job_keeps_the_versions_that_it_was_planned_on() {
    let muster = with_screws();
    release(&muster, "outer", "1", json!([{"invoke": "task_method/swap"}]));
    let plan = |key| muster.cli(&["job", key, "outer", "--location", "store", "--format", "csv"]);
    assert_eq!(plan("J1"), "requirement,kind\nJ1/screw,stock\n");
    release(&muster, "swap", "2", json!([needing("screw", "6 EA")]));
    ["J1", "J2"].into_iter().for_each(|key| drop(plan(key)));
    assert_eq!(["J1/screw", "J2/screw"].map(|key| values(&muster.fulfilment(key), "required")), ["4", "6"]);
    assert_contains(&muster.cli(&["task", "walk", "J1"]), "Use 4 EA");
    assert_contains(&muster.cli_error(&["job", "J3", "swap@1"]), "NOT_RELEASED");

    muster.record(&[event("s +10 EA")]);
    muster.cli(&["allocate", "J1/screw"]);
    muster.cli(&["cancel", "J1"]);
    eventually(|| muster.level("s") == "10 0 10");
    assert_eq!(reasons(&muster, json!({"task": "activity/J1"})), ["FALSE the job is cancelled"]);
}

#[test]
fn stock_counts_if_it_is_on_hand_or_planned_by_then() {
    let muster = with_screws();
    muster.add_line(
        "old",
        json!({"item": "resource_item/screw", "lot": "old", "expireTime": "2026-04-01T00:00:00Z"}),
    );
    muster.record(&[event("s +3 EA"), event("old +9 EA 03-01"), plan("s +5 EA 2090-02-01T00:00:00Z", "PO")]);
    let at = |task: &str, time: &str| {
        reasons(&muster, json!({"task": task, "location": "location/store", "time": time})).concat()
    };
    assert_eq!(
        at("task_method/swap", "2090-01-01T00:00:00Z"),
        "FALSE screw: 1 EA short until 2090-02-01T00:00:00Z"
    );
    assert_eq!(
        at("task_method/swap", "2090-02-01T00:00:00Z"),
        "TRUE screw: 8 EA available, counting open plans"
    );

    muster.record(&[event("s +1 EA")]);
    muster.cli(&["job", "J", "swap"]);
    muster.cli(&["allocate", "J/screw"]);
    eventually(|| at("activity/J", "2090-01-01T00:00:00Z") == "TRUE screw: held or issued");
    assert_contains(&at("task_method/swap", "2090-01-01T00:00:00Z"), "FALSE screw: 4 EA short");
    muster.cli(&["count", "s", "3", "EA"]);
    assert_eq!(
        at("activity/J", "2090-01-01T00:00:00Z"),
        "FALSE screw: 1 EA of what is held for it is not there"
    );
}

#[test]
fn one_person_cannot_fill_two_places_at_once() {
    let muster = workshop();
    let steps =
        json!([needing("type_of_person/fitter", "1 EA"), needing("type_of_person/inspector", "1 EA")]);
    release(&muster, "in-turn", "1", steps.clone());
    release(&muster, "at-once", "1", json!([{"simultaneous": steps}]));
    let result = |task: &str, crew: &[&str]| {
        let crew: Value = crew.iter().map(|skills| person(skills)).collect();
        text(&muster.call(READY, json!({"task": format!("task_method/{task}"), "crew": crew}))["result"])
            .replace("LOGICAL_", "")
    };
    let both = "fitting inspecting";
    assert_eq!(
        [result("in-turn", &[both]), result("at-once", &[both]), result("at-once", &[both, "fitting"])],
        ["TRUE", "FALSE", "TRUE"]
    );
    assert_eq!(
        [result("at-once", &[both, ""]), result("at-once", &[]), result("at-once", &["fitting", "fitting"])],
        ["UNKNOWN", "UNKNOWN", "FALSE"]
    );
    muster
        .refusal(READY, json!({"task": "task_method/in-turn", "crew": [person("typo")]}))
        .is("REFERENCE_NOT_FOUND", "crew[0]");

    let stricter = json!({"key": "fitter", "name": "fitter", "definitions": [{"qualifications": ["qualification_type/fitting", "qualification_type/inspecting"]}]});
    muster.call("Personnel/PutTypeOfPerson", json!({"document": stricter}));
    assert_eq!(result("at-once", &["inspecting", "fitting"]), "TRUE", "the release pins the type as it was");
    muster.cli(&["task", "draft", "at-once", "2"]);
    muster.cli(&["task", "release", "at-once@2"]);
    assert_eq!(result("at-once", &["inspecting", "fitting"]), "FALSE");
}

#[test]
fn states_and_preconditions_have_their_lines() {
    let muster = workshop();
    let last_two = |states: Value| {
        reasons(&muster, json!({"task": "task_method/service", "subject": "external/pump", "states": states}))
            .split_off(6)
    };
    assert_eq!(last_two(json!({})), ["UNKNOWN stopped: not observed", "UNKNOWN safe: not evaluated"]);
    muster.create("Task", json!([
        {"stateObserved": {"key": "s", "name": "n", "definition": "state_definition/stopped"}}, {"stateRole": {"key": "r", "name": "n"}},
        {"appliedStateAssignment": {"describedState": "state/s", "assignedTo": "external/pump", "role": "state_role/r"}}]));
    muster.cli(&["evaluate", "safe", "external/pump", "--result", "false", "--time", "2026-03-01"]);
    assert_eq!(
        last_two(json!({})),
        ["TRUE stopped: observed", "FALSE safe: evaluated as FALSE at 2026-03-01T00:00:00Z"]
    );
    muster.change(
        "Condition",
        json!({"update": {"record": {"condition": {"key": "safe", "description": "Changed"}}}}),
    );
    muster.cli(&["evaluate", "safe", "external/pump", "--result", "true"]);
    let expected = [
        "FALSE stopped: as the caller says",
        "UNKNOWN safe: evaluated at revision 2, but the task uses revision 1",
    ];
    assert_eq!(last_two(json!({"state_definition/stopped": "LOGICAL_FALSE"})), expected);
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_lines_of_a_service_that_is_down_are_unknown() {
    let servers = Servers::start();
    let mut muster = crate::tasks::equip(Muster::clustered(servers.backends.clone(), &[]).catalogued());
    ["resource", "condition", "personnel"].into_iter().for_each(|service| muster.process(service).kill());
    let lines = reasons(
        &muster,
        json!({"task": "task_method/service", "subject": "external/pump", "crew": [person("fitting")]}),
    );
    assert!(lines.iter().all(|line| line.starts_with("UNKNOWN")), "{lines:?}");
    ["ResourceService", "ConditionService", "PersonnelService"]
        .into_iter()
        .for_each(|service| assert_contains(&lines.concat(), &format!("{service} did not answer")));
}

#[test]
fn what_only_some_runs_need_is_not_known_to_be_enough_or_lacking() {
    let muster = with_screws();
    muster.record(&[event("s +5 EA")]);
    let (screw, fitter) = (needing("screw", "1 EA"), needing("type_of_person/fitter", "1 EA"));
    let maybe = |step| json!({"decision": {"condition": "condition/worn", "whenTrue": [step]}});
    let unstated = json!({"text": "x", "requires": [{"item": "resource_item/screw"}]});
    for (index, (steps, expected)) in [
        (
            json!([{"repeat": {"untilCondition": "condition/safe", "steps": [screw]}}]),
            "UNKNOWN screw: 5 EA available, but how much is needed is not stated",
        ),
        (json!([screw, unstated]), "UNKNOWN screw: 5 EA available, but how much is needed is not stated"),
        (json!([maybe(&fitter)]), "UNKNOWN 1 fitter needed: 1 may be lacking, but not every run needs them"),
        (
            json!([screw, {"repeat": {"count": 0, "steps": [fitter]}}, {"end": true}, fitter]),
            "TRUE screw: 5 EA available",
        ),
    ]
    .into_iter()
    .enumerate()
    {
        let key = index.to_string();
        release(&muster, "t", &key, steps);
        muster.cli(&["job", &key, "t"]);
        for task in ["task_method/t".to_owned(), format!("activity/{key}")] {
            assert_eq!(
                reasons(&muster, json!({"task": task, "crew": [person("inspecting")]})),
                [expected],
                "{task}"
            );
        }
    }
    release(&muster, "branch", "1", json!([maybe(&screw)]));
    muster.cli(&["job", "least", "branch", "--least"]);
    muster.cli(&["job", "most", "branch"]);
    for repeat in [&["job", "least", "branch"][..], &["job", "most", "branch", "--least"]] {
        assert_contains(&muster.cli_error(repeat), "already exists, with other requirements");
    }
    release(&muster, "weighed", "1", json!([needing("screw", "1 kg")]));
    let reason = reasons(&muster, json!({"task": "task_method/weighed"})).concat();
    assert!(
        reason.starts_with("UNKNOWN") && reason.contains("mass") && !reason.contains("answer"),
        "{reason}"
    );
}
