//! Conditions and their evaluations.

use crate::harness::stock::{day, with};
use crate::harness::*;

const EVALUATE: &str = "Condition/EvaluateCondition";
const CAR: &str = "external/car-17";

/// `parameters` is such as `x=number p=bar`.
pub fn define(muster: &Muster, key: &str, expression: &str, parameters: &str) {
    let flags = parameters.split_whitespace().flat_map(|parameter| ["--parameter", parameter]);
    muster.cli(&["condition", key, expression].into_iter().chain(flags).collect::<Vec<_>>());
}

fn asking(condition: &str, values: Value) -> Value {
    let evidence: Value = values
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| json!({"name": name, "value": value}))
        .collect();
    json!({"condition": format!("condition/{condition}"), "subject": CAR, "evidence": evidence})
}

/// The result, and what was missing.
fn outcome(muster: &Muster, request: Value) -> String {
    let evaluation = &muster.call(EVALUATE, request)["evaluation"];
    let missing = members(&evaluation["missing"]).into_iter().map(|name| text(&name));
    [text(&evaluation["result"]).replace("LOGICAL_", "")]
        .into_iter()
        .chain(missing)
        .collect::<Vec<_>>()
        .join(" ")
}

fn pressure(amount: &str) -> Value {
    json!({"pressure": {"quantity": quantity(amount)}})
}

fn rewrite(key: &str, expression: &str) -> Value {
    json!({"update": {"record": {"condition": {"key": key, "expression": expression}}}})
}

#[test]
fn a_missing_value_gives_unknown_and_is_named() {
    let muster = Muster::start();
    for (key, (expression, a, expected)) in [
        ("x > 20", true, "UNKNOWN x"),
        ("x == 20", true, "UNKNOWN x"),
        ("x != 20", true, "UNKNOWN x"),
        ("not (x > 20)", true, "UNKNOWN x"),
        ("a or x > 20", true, "TRUE x"),
        ("a and x > 20", false, "FALSE x"),
    ]
    .into_iter()
    .enumerate()
    {
        define(&muster, &key.to_string(), expression, "a=boolean x=number");
        assert_eq!(
            outcome(&muster, asking(&key.to_string(), json!({"a": {"boolean": a}}))),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn units_convert_and_wrong_values_are_errors() {
    let muster = Muster::start();
    define(&muster, "low", "pressure < 2 bar", "pressure=bar");
    assert_eq!(
        ["190 kPa", "200 kPa"].map(|amount| outcome(&muster, asking("low", pressure(amount)))),
        ["TRUE", "FALSE"]
    );
    muster
        .refusal(EVALUATE, asking("low", pressure("2 kg")))
        .is("INCOMPATIBLE_UNIT", "evidence[0].value")
        .says("2 kg")
        .says("BAR");
    muster
        .refusal(EVALUATE, asking("low", json!({"presure": {"number": "1"}})))
        .is("UNDECLARED_PARAMETER", "evidence[0].name")
        .says("did you mean pressure");
    muster
        .refusal(EVALUATE, asking("low", json!({"pressure": {"number": "1", "text": "x"}})))
        .is("INVALID_VALUE", "evidence[0].value");
    muster
        .refusal(EVALUATE, with(asking("low", json!({})), json!({"subject": "product/none"})))
        .is("REFERENCE_NOT_FOUND", "subject");
    assert_eq!(muster.cli(&["evaluations", CAR]).lines().count(), 3, "a refusal records nothing");
}

#[test]
fn the_standards_example_is_stored_as_its_entities() {
    let muster = Muster::start();
    define(&muster, "low", "pressure < 2 bar", "pressure=bar");
    let mut request = with(asking("low", pressure("1.9 bar")), json!({"key": "87"}));
    request["evidence"][0]["source"] = "external/sensor-3".into();
    let answer = muster.call(EVALUATE, request.clone());
    let clause = json!({"depth": "0", "text": "pressure < 2 bar", "result": "LOGICAL_TRUE", "detail": "pressure is 1.9 bar"});
    assert_eq!(answer["evaluation"]["explanation"], json!([clause]));
    let only = |entity| inner(&muster.call("Condition/List", json!({"entity": entity}))["records"][0]);
    assert_eq!(
        (&only("condition_evaluation")["result"], &only("condition_evaluation_assignment")["item"]),
        (&json!("LOGICAL_TRUE"), &json!(CAR))
    );
    let evidence = only("condition_evaluation_parameter");
    assert_eq!(
        (shown(&evidence["value"]["quantity"]), &evidence["evaluationParameter"]),
        ("1.9 BAR".into(), &json!("external/sensor-3"))
    );
    assert_eq!(only("related_condition_parameter")["conditionParameter"], "condition_parameter/low/pressure");

    muster.change("Condition", rewrite("low", "pressure < 1 bar"));
    assert_eq!(
        muster.call(EVALUATE, request.clone())["evaluation"],
        answer["evaluation"],
        "a repeat is not worked out again"
    );
    muster.refusal(EVALUATE, with(request.clone(), json!({"evidence": []}))).is("ALREADY_EXISTS", "evidence");
    muster
        .refusal(EVALUATE, with(request, json!({"subject": "external/other"})))
        .is("ALREADY_EXISTS", "subject");
    muster
        .refuse_change("Condition", json!({"archive": {"reference": "condition_evaluation/87"}}))
        .is("IMMUTABLE", "");
    let forged = json!({"assignedConditionEvaluation": "condition_evaluation/87", "item": "external/other"});
    muster
        .refuse_create("Condition", json!({"conditionEvaluationAssignment": forged}))
        .is("IMMUTABLE", "assigned_condition_evaluation");
    let at = |revision| {
        outcome(&muster, with(asking("low", pressure("1.9 bar")), json!({"conditionRevision": revision})))
    };
    assert_eq!([at(1), at(2), at(0)], ["TRUE", "FALSE", "FALSE"]);
}

#[test]
fn an_expression_is_checked_when_it_or_a_parameter_is_saved() {
    let muster = Muster::start();
    define(&muster, "low", "pressure < 2 bar", "pressure=bar");
    let refusal = muster
        .refuse_change("Condition", rewrite("low", "pressure < 2 kg"))
        .is("INVALID_EXPRESSION", "condition.expression");
    assert_eq!(refusal.metadata["position"], "12");
    let unit =
        |unit| json!({"update": {"record": {"conditionParameter": {"key": "low/pressure", "unit": unit}}}});
    muster.refuse_change("Condition", unit("kg")).is("INVALID_EXPRESSION", "condition_parameter");
    muster
        .refuse_change("Condition", json!({"archive": {"reference": "condition_parameter/low/pressure"}}))
        .says("not a declared parameter");
    let twin = json!({"name": "pressure", "condition": "condition/low", "valueType": "VALUE_TYPE_TEXT"});
    muster.refuse_create("Condition", json!({"conditionParameter": twin})).is("DUPLICATE_MEMBER", "name");
    muster.change("Condition", unit("psi"));
    assert_eq!(muster.get("Condition", "condition/low")["audit"]["revision"], "2");
}

#[test]
fn conditions_name_each_other_without_cycles() {
    let muster = Muster::start();
    define(&muster, "low", "pressure < 2 bar", "pressure=bar");
    muster.cli(&["condition", "parked", "--name", "The car is parked"]);
    define(&muster, "stop", r#"condition("low") and not condition("parked")"#, "");
    assert_eq!(outcome(&muster, asking("stop", pressure("1 bar"))), "UNKNOWN condition/parked");
    muster.cli(&["evaluate", "parked", CAR, "--result", "false", "--key", "seen", "brake=off"]);
    assert_eq!(
        muster
            .cli(&["evaluate", "stop", CAR, "pressure=1 bar", "--format", "csv"])
            .replace('"', "")
            .lines()
            .skip(2)
            .collect::<Vec<_>>(),
        [
            "TRUE,  condition(low),condition/low at revision 1",
            "TRUE,    pressure < 2 bar,pressure is 1 bar",
            "TRUE,  not condition(parked),",
            "FALSE,    condition(parked),as in condition_evaluation/seen"
        ]
    );
    muster.refusal(EVALUATE, asking("parked", json!({}))).says("RecordEvaluation");
    muster
        .refuse_change("Condition", rewrite("low", r#"condition("stop")"#))
        .is("CYCLE", "expression")
        .says("condition/low > condition/stop > condition/low");
    muster
        .refuse_change("Condition", rewrite("low", r#"condition("none")"#))
        .is("REFERENCE_NOT_FOUND", "expression");

    let link = |n: usize| json!({"condition": {"key": format!("c{n}"), "name": "n", "expression": if n == 0 { "true".into() } else { format!(r#"condition("c{0}") and condition("c{0}")"#, n - 1) }}});
    muster.refuse_create("Condition", (0..17).map(link).collect()).is("LIMIT_EXCEEDED", "expression");
    muster.create("Condition", (0..16).map(link).collect());
    assert_eq!(outcome(&muster, asking("c15", json!({}))), "TRUE");
    muster
        .refuse_change("Condition", rewrite("c0", r#"condition("low")"#))
        .is("LIMIT_EXCEEDED", "expression");
    muster
        .refuse_change("Condition", json!({"archive": {"reference": "condition/c0"}}))
        .is("STILL_REFERENCED", "");
}

#[test]
fn a_subjects_history_and_latest_results_are_listed_and_watched() {
    let muster = Muster::start();
    let mut watch =
        muster.stream("Condition/WatchEvaluations", json!({"subject": CAR, "condition": "condition/a"}));
    ["a", "b"].iter().for_each(|key| drop(muster.cli(&["condition", key])));
    for (key, condition, subject, at) in [
        ("1", "a", CAR, "03-02"),
        ("2", "a", CAR, "03-02"),
        ("3", "b", CAR, "03-03"),
        ("4", "a", "external/other", "03-04"),
        ("5", "a", CAR, "03-01"),
    ] {
        muster.call(
            "Condition/RecordEvaluation",
            with(
                asking(condition, json!({})),
                json!({"key": key, "subject": subject, "time": day(at), "result": "LOGICAL_TRUE"}),
            ),
        );
    }
    let keys = |list: &Value| each(list, "reference").concat().replace("condition_evaluation/", "");
    let list = |request| muster.call("Condition/ListEvaluations", with(json!({"subject": CAR}), request));
    assert_eq!(keys(&list(json!({"latestOnly": true}))["evaluations"]), "32");
    let first = list(json!({"pageSize": 2}));
    assert_eq!(
        [
            keys(&first["evaluations"]),
            keys(&list(json!({"pageToken": first["nextPageToken"]}))["evaluations"])
        ],
        ["32", "15"]
    );
    assert_eq!(keys(&watch.gather("evaluations", 3)), "125");
    muster.refusal("Condition/RecordEvaluation", asking("a", json!({}))).is("REQUIRED_FIELD", "result");
}
