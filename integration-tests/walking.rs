//! Walking a task, and rolling up what it needs.

use crate::harness::*;
use crate::tasks::{needing, release, workshop};

/// `history` is steps done, and answers as `path=result`. Returns what is next, `?` marking a question.
#[track_caller]
fn next(muster: &Muster, history: &str) -> String {
    let args = history
        .split_whitespace()
        .flat_map(|word| word.contains('=').then_some("--answer").into_iter().chain([word]));
    let printed = muster
        .cli(&["task", "walk", "service", "--format", "csv"].into_iter().chain(args).collect::<Vec<_>>());
    printed
        .lines()
        .skip(1)
        .map(|line| line.replace("do,", "").replace("answer,", "?").split(',').next().unwrap().to_owned())
        .collect::<Vec<_>>()
        .join(" ")
}

fn needs(muster: &Muster, task: &str) -> Vec<String> {
    let printed = muster.cli(&["task", "needs", task, "--format", "csv"]);
    printed.lines().skip(1).map(|line| line.split_once(',').unwrap().1.to_owned()).collect()
}

#[test]
fn a_run_goes_through_every_kind_of_element() {
    let (muster, mut history) = (workshop(), String::new());
    for (happened, expected) in [
        ("", "open"),
        ("open", "2.1"),
        ("2.1 2.2", "clean"),
        ("clean", "glue"),
        ("glue", "?worn"),
        ("worn=true", "swap/1"),
        ("swap/1", "flush#1/pour"),
        ("flush#1/pour flush#1/clear=false", "flush#2/pour"),
        ("flush#2/pour flush#2/clear=true", "seal#1/tape"),
        ("seal#1/tape seal#1=false seal#2/tape", "?seal#2"),
        ("seal#2=true", "left right"),
        ("right", "left"),
        ("left", "ended"),
    ] {
        history += &format!(" {happened}");
        assert_eq!(next(&muster, &history), expected, "after {history}");
    }
    let start = "open 2.1 2.2 clean glue";
    assert_eq!(next(&muster, &format!("{start} worn=unknown report")), "ended");
    assert_eq!(
        next(&muster, &format!("{start} worn=false flush#1/pour flush#1/clear=unknown")),
        "?flush#1/clear"
    );
    assert_contains(
        &muster.cli_error(&["task", "walk", "service", "open", "glue"]),
        "done[1]: the run has not come to \"glue\"",
    );
    let walk = |done: Value| {
        muster.call("Task/WalkTask", json!({"task": "task_method/service", "done": done}))["next"][0].clone()
    };
    assert_eq!(each(&walk(json!([]))["notes"], "text"), ["Wear gloves", "It is hot"]);
    assert_eq!(
        shown(&walk(json!(["open", "2.1", "2.2", "clean"]))["constraints"][0]["minimumWait"]),
        "10 MIN"
    );
}

#[test]
fn consumables_add_up_and_tools_count_at_their_peak() {
    let muster = workshop();
    let expected = [
        "glue,,,,as required",
        "oil,0,1500,MLT,",
        "screw,0,4,EA,",
        "tape,0,,MTR,no limit",
        "wrench,2,2,EA,reused",
        "fitter,0,2,EA,reused",
    ];
    assert_eq!(needs(&muster, "service"), expected);

    let tool = json!({"text": "x", "requires": [{"item": "resource_item/wrench", "quantity": quantity("1 EA"), "reused": true}]});
    let until =
        json!({"repeat": {"untilCondition": "condition/safe", "steps": [needing("tape", "2 m"), tool]}});
    let choice = json!({"decision": {"condition": "condition/worn", "whenTrue": [needing("oil", "1 l")], "whenFalse": [needing("oil", "250 ml")]}});
    release(
        &muster,
        "t",
        "1",
        json!([{"repeat": {"count": 3, "steps": [{"invoke": "task_method/swap"}, choice, tool]}}, until, {"concurrent": [tool, tool]}]),
    );
    assert_eq!(
        needs(&muster, "t"),
        ["oil,0.75,3,LTR,", "screw,12,12,EA,", "tape,2,,MTR,no limit", "wrench,1,2,EA,reused"]
    );
}

#[test]
fn shared_subtasks_are_worked_out_once() {
    let muster = workshop();
    let mut below = "swap".to_owned();
    for level in 1..=31 {
        let call = json!({"invoke": format!("task_method/{below}")});
        let nested = (0..22).fold(
            json!({"steps": [call, call]}),
            |inner, _| json!({"repeat": {"count": 1, "steps": [inner]}}),
        );
        below = format!("level-{level}");
        release(&muster, &below, "1", json!([nested]));
    }
    assert_eq!(needs(&muster, &below), [format!("screw,{0},{0},EA,", 4_u64 << 31)]);
    assert_eq!(
        members(&muster.call("Task/WalkTask", json!({"task": format!("task_method/{below}")}))["next"]).len(),
        1
    );
}

#[test]
fn advice_comes_with_the_next_step_whatever_lies_between() {
    let muster = workshop();
    let advice = json!({"advice": {"text": "Danger"}});
    let decision =
        json!({"id": "d", "decision": {"condition": "condition/worn", "whenTrue": [{"text": "x"}]}});
    let (first, no) = (json!({"id": "a", "text": "x"}), json!([{"path": "d", "result": "LOGICAL_FALSE"}]));
    for (index, (before, done, answers, expected)) in [
        (json!([advice, decision]), json!([]), no, vec!["Danger"]),
        (json!([{"steps": [advice]}]), json!([]), json!([]), vec!["Danger"]),
        (json!([{"repeat": {"count": 3, "steps": [advice]}}]), json!([]), json!([]), vec!["Danger"]),
        (json!([{"concurrent": [advice, first]}]), json!(["a"]), json!([]), vec!["Danger"]),
        (
            json!([{"concurrent": [{"steps": [first, advice]}, {"start": true}]}]),
            json!(["a"]),
            json!([]),
            vec!["Danger"],
        ),
        (json!([advice, {"concurrent": [first, {"start": true}]}]), json!(["a"]), json!([]), vec![]),
    ]
    .into_iter()
    .enumerate()
    {
        release(
            &muster,
            "t",
            &index.to_string(),
            [members(&before), vec![json!({"text": "Last"})]].concat().into(),
        );
        let walk =
            muster.call("Task/WalkTask", json!({"task": "task_method/t", "done": done, "answers": answers}));
        assert_eq!(walk["next"][0]["text"], "Last");
        assert_eq!(each(&walk["next"][0]["notes"], "text"), expected, "{before}");
    }
}
