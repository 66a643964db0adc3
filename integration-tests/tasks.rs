//! Writing, checking, versioning and reading tasks.

use crate::harness::stock::with;
use crate::harness::*;

pub const PUT: &str = "Task/PutTask";

pub fn workshop() -> Muster {
    equip(Muster::with_catalog())
}

/// Adds what `everything.yaml` refers to, and releases that task.
pub fn equip(muster: Muster) -> Muster {
    let named = |entity: &str, keys: &str| {
        keys.split(' ').map(|key| json!({entity: {"key": key, "name": key}})).collect::<Value>()
    };
    muster.create("Catalog", named("resourceItem", "wrench glue oil tape screw"));
    muster.create("Condition", named("condition", "safe worn"));
    muster.create("Task", named("stateDefinition", "running stopped"));
    muster.create("Personnel", named("qualificationType", "fitting inspecting"));
    for (key, skill) in [("fitter", "fitting"), ("inspector", "inspecting")] {
        let definitions = json!([{"qualifications": [format!("qualification_type/{skill}")]}]);
        muster.call(
            "Personnel/PutTypeOfPerson",
            json!({"document": {"key": key, "name": key, "definitions": definitions}}),
        );
    }
    release(&muster, "swap", "1", json!([needing("screw", "4 EA")]));
    muster.cli(&["task", "put", "--release", &muster.file("task.yaml", include_str!("everything.yaml"))]);
    muster
}

pub fn needing(item: &str, amount: &str) -> Value {
    let item = if item.contains('/') { item.to_owned() } else { format!("resource_item/{item}") };
    json!({"text": format!("Use {amount}"), "requires": [{"item": item, "quantity": quantity(amount)}]})
}

pub fn document(task: &str, version: &str, steps: Value) -> Value {
    json!({"document": {"task": task, "version": version, "steps": steps}})
}

#[track_caller]
pub fn release(muster: &Muster, task: &str, version: &str, steps: Value) {
    let mut request = document(task, version, steps);
    request["document"]["state"] = "VERSION_STATE_RELEASED".into();
    muster.call(PUT, request);
}

fn invoking(task: &str) -> Value {
    json!({"invoke": format!("task_method/{task}")})
}

fn element(entity: &str, key: &str, fields: Value) -> Value {
    json!({entity: with(json!({"key": key, "name": key, "purpose": "p"}), fields)})
}

#[test]
fn a_document_is_stored_as_entities_and_reads_back() {
    let muster = workshop();
    let get = |task: &str| muster.call("Task/GetTask", json!({"task": task}))["document"].clone();
    let stored = get("task_method/service");
    assert_eq!(
        stored["steps"][1],
        json!({"id": "open", "text": "Open the *housing*", "notes": [{"text": "It is hot", "severity": "SEVERITY_WARNING"}],
        "steps": [{"id": "2.1", "text": "Undo the bolts"}, {"id": "2.2", "text": "Lift the cover"}]})
    );
    assert_eq!(
        stored["constraints"],
        json!([{"before": "clean", "after": "glue", "minimumWait": quantity("10 MIN")}])
    );
    assert_eq!(
        stored["objectives"],
        json!([{"name": "Running", "description": "Running", "states": ["state_definition/running"]}])
    );
    for entity in "advisory_note element_constraint simultaneous_elements task_element_levels task_invocation task_method_state_relationship repeat_count repeat_until exit_loop".split(' ') {
        assert!(!members(&muster.call("Task/List", json!({"entity": entity}))["records"]).is_empty(), "{entity}");
    }
    muster.cli(&["task", "draft", "service", "2"]);
    assert_eq!(
        get("task_method_version/service@2"),
        with(stored, json!({"version": "2", "state": "VERSION_STATE_DRAFT"}))
    );
    let before = muster.call("Task/List", json!({"pageSize": 1}))["cursor"].clone();
    for version in ["service@1", "service@2"] {
        muster.cli(&["task", "put", &muster.file("again.yaml", muster.cli(&["task", "get", version]))]);
    }
    assert_eq!(
        muster.call("Task/List", json!({"pageSize": 1}))["cursor"],
        before,
        "writing what was read changes nothing"
    );
}

#[test]
fn a_draft_is_replaced_and_compared() {
    let muster = Muster::start();
    let put = |yaml: &str| muster.cli(&["task", "put", &muster.file("t.yaml", yaml)]);
    put("task: t\nsteps: [Open, Clean, Close]");
    put("task: t\nversion: 2\nsteps: [Open, {steps: [Wipe]}, Dry, Polish]");
    put("task: t\nversion: 2\nsteps: [Switch off, Open, Scrub, Close]");
    assert_eq!(
        muster.cli(&["task", "diff", "t@1", "t@2", "--format", "csv"]),
        "change,step,text\nadded,1,Switch off\nremoved,2,Clean\nadded,3,Scrub\n"
    );
    assert_eq!(
        members(&muster.call("Task/List", json!({"entity": "task_element"}))["records"]).len(),
        4 + 5,
        "what a draft drops is archived"
    );
}

#[test]
fn a_released_version_cannot_change_and_pins_what_it_uses() {
    let muster = workshop();
    muster
        .refusal(PUT, document("swap", "1", json!([needing("screw", "6 EA")])))
        .is("IMMUTABLE", "")
        .says("start a new draft");
    let step = "task_element/swap@1/1:step";
    for change in [
        json!({"update": {"record": {"taskStep": {"key": "swap@1/1:step", "stepText": "Other"}}}}),
        json!({"update": {"record": {"requiredResourceByResourceItem": {"key": "swap@1/1/0000:by_resource_item", "requiredQuantity": quantity("9 EA")}}}}),
        json!({"update": {"record": {"taskMethodVersion": {"key": "swap@1", "state": "VERSION_STATE_DRAFT"}}}}),
        json!({"archive": {"reference": "required_resource_assignment/swap@1/1/0000:assignment"}}),
        json!({"create": {"taskElementStateRelationship": {"state": "state_definition/running", "taskElement": step}}}),
    ] {
        muster.refuse_change("Task", change).is("IMMUTABLE", "").says("has been released");
    }
    muster
        .change("Condition", json!({"update": {"record": {"condition": {"key": "safe", "name": "Safer"}}}}));
    muster.cli(&["task", "draft", "service", "2"]);
    muster.cli(&["task", "release", "service@2"]);
    let pins = |version: &str| {
        muster.call("Task/GetTask", json!({"task": format!("task_method_version/service@{version}")}))["pins"]
            .clone()
    };
    assert_eq!(each(&pins("1"), "reference"), ["condition/safe", "condition/worn", "type_of_person/fitter"]);
    assert_eq!(
        [each(&pins("1"), "revision").concat(), each(&pins("2"), "revision").concat()],
        ["111", "211"]
    );
    assert_eq!(muster.get("Task", "task_method_version/service@1")["state"], "VERSION_STATE_SUPERSEDED");
    assert_contains(
        &muster.cli(&["task", "diff", "service@1", "service"]),
        "Uses condition/safe at revision 2",
    );
    assert_contains(&muster.cli_error(&["task", "release", "service@1"]), "IMMUTABLE");
}

#[test]
fn what_cannot_be_carried_out_is_refused() {
    let muster = Muster::start();
    let steps = |ids: &str| ids.split(' ').map(|id| json!({"id": id, "text": id})).collect::<Value>();
    let constrained = |steps: Value, constraints: Value| json!({"document": {"task": "t", "steps": steps, "constraints": constraints}});
    let order = |before, after| json!({"before": before, "after": after});
    let waiting =
        |before, after, field: &str, wait| with(order(before, after), json!({field: quantity(wait)}));
    muster
        .refusal(PUT, document("t", "1", json!([{"steps": [{"text": "a"}, {"exitLoop": true}]}])))
        .is("INVALID_TASK", "document.steps[0].steps[1]");
    muster
        .refusal(PUT, document("t", "1", json!([{"text": "a", "end": true}])))
        .is("INVALID_VALUE", "document.steps[0]");
    muster
        .refusal(PUT, document("t", "1", json!([needing("none", "1 EA")])))
        .is("REFERENCE_NOT_FOUND", "document.steps[0].requires[0].item");
    for (steps, constraints) in [
        (steps("a b"), json!([order("b", "a")])),
        (json!([{"concurrent": steps("a b c")}]), json!([order("a", "b"), order("b", "c"), order("c", "a")])),
        (
            json!([{"concurrent": [{"repeat": {"count": 2, "steps": steps("a b")}}, {"id": "z", "text": "z"}]}]),
            json!([order("a", "z"), order("z", "b")]),
        ),
        (json!([{"simultaneous": steps("a b")}]), json!([order("a", "b")])),
        (
            steps("a b c"),
            json!([waiting("a", "b", "minimumWait", "1 h"), waiting("a", "c", "maximumWait", "60 min")]),
        ),
    ] {
        muster.refusal(PUT, constrained(steps, constraints)).is("INVALID_TASK", "]").says("cannot all hold");
    }
    muster.call(
        PUT,
        constrained(
            steps("a b c"),
            json!([waiting("a", "b", "minimumWait", "1 h"), waiting("a", "c", "maximumWait", "61 min")]),
        ),
    );
    let warnings = muster.call(PUT, document("t", "2", json!([{"end": true}, {"id": "late", "text": "x"}])))
        ["warnings"]
        .clone();
    assert_eq!(warnings, json!(["step \"late\" can never be reached"]));
    for id in ["a/b", "a#1"] {
        muster.refusal(PUT, document("t", "3", steps(id))).is("INVALID_TASK", "document.steps[0].id");
    }
    muster.call(PUT, document("outer", "1", json!([{"invoke": "task_method_version/t@2"}])));
    assert_contains(&muster.cli_error(&["task", "release", "outer@1"]), "t@2, which is a draft");
}

#[test]
fn the_checks_hold_through_commit() {
    let muster = Muster::start();
    let sequence = |key, members: [&str; 2]| {
        element(
            "taskElementSequence",
            key,
            json!({"elements": members.map(|key| format!("task_element/{key}"))}),
        )
    };
    let step = |key| element("taskStep", key, json!({"stepText": "x"}));
    muster.create(
        "Task",
        json!([
            step("a"),
            step("b"),
            element("exitLoop", "exit", json!({})),
            sequence("inner", ["a", "b"]),
            sequence("outer", ["inner", "a"]),
            element("taskMethod", "m", json!({})),
            element(
                "taskMethodVersion",
                "v",
                json!({"ofTaskMethod": "task_method/m", "content": "task_element/outer"})
            )
        ]),
    );
    let update = |record| json!({"update": {"record": record}});
    muster
        .refuse_change("Task", update(sequence("inner", ["a", "outer"])))
        .is("CYCLE", "")
        .says("task_element/inner > task_element/outer > task_element/inner");
    muster
        .refuse_change("Task", update(sequence("inner", ["a", "exit"])))
        .is("INVALID_TASK", "task_element_sequence")
        .says("in task_method_version/v");
    let backwards =
        json!({"name": "n", "relatingMethod": "task_element/b", "relatedMethod": "task_element/a"});
    muster
        .refuse_create("Task", json!({"elementConstraint": backwards}))
        .is("INVALID_TASK", "element_constraint");
    assert_contains(&muster.cli(&["task", "show", "v"]), "**1.2** x");
}

#[test]
fn invocations_form_no_cycle_and_have_a_limit() {
    let muster = Muster::start();
    muster.call(PUT, document("B", "1", json!([{"text": "x"}])));
    muster.call(PUT, document("A", "1", json!([invoking("B")])));
    muster
        .refusal(PUT, document("B", "1", json!([invoking("A")])))
        .is("CYCLE", "document")
        .says("B@1 > task_method_version/A@1 > task_method_version/B@1");
    muster.refusal("Task/RollUpTask", json!({"task": "task_method_version/A@1"})).is("NOT_RELEASED", "task");

    // One commit cannot hold 10,000 tasks, so the chain is made in parts: each invokes the next.
    let keys = |part: usize| {
        (part * 2_500..(part + 1) * 2_500)
            .map(|level| (format!("n{level}"), format!("task_method/n{}", level + 1)))
    };
    for part in 0..4 {
        muster.create(
            "Task",
            keys(part)
                .map(|(key, _)| element("taskMethod", &key, json!({})))
                .chain([element("taskMethod", "n10000", json!({}))])
                .collect(),
        );
    }
    let links = keys(0).flat_map(|(key, next)| {
        let version =
            json!({"ofTaskMethod": format!("task_method/{key}"), "content": format!("task_element/{key}")});
        [
            element("taskInvocation", &key, json!({"taskMethod": next})),
            element("taskMethodVersion", &key, version),
        ]
    });
    muster.refuse_create("Task", links.collect()).is("LIMIT_EXCEEDED", "").says("32 levels deep");
    assert_contains(&muster.cli(&["task", "show", "B@1"]), "**1** x");
}

#[test]
fn instructions_are_numbered_with_warnings_first_and_text_stays_text() {
    let muster = workshop();
    let markdown = muster.cli(&["task", "show", "service"]);
    assert_contains(&markdown, "# Service \\<b\\>the\\</b\\> pump\n\nVersion 1 (released)");
    assert_contains(
        &markdown,
        "> WARNING: It is hot\n\n**2** Open the \\*housing\\*\n\n**2.1** Undo the bolts",
    );
    assert_contains(
        &markdown,
        "**3.1** Apply glue\n\n- Needs glue: as required\n- Only after \"Clean\", waiting at least 10 MIN",
    );
    assert_contains(&markdown, "**7.2** Lift the right");
    assert_contains(
        &muster.cli(&["task", "show", "service", "--level", "1"]),
        "> NOTE: Mind the gasket\n\n**7** Close up",
    );

    let svg = muster.cli(&["task", "show", "service", "--svg"]);
    let drawing = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = drawing
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert!(
        ["Service <b>the</b> pump", "not known", "Repeat 3 times.", "Lift the right"]
            .iter()
            .all(|text| texts.contains(text)),
        "{texts:?}"
    );
}

#[test]
fn the_flowchart_has_every_warning_that_the_instructions_have() {
    let muster = Muster::start();
    let warning = |text: &str| json!({"text": text, "severity": "SEVERITY_WARNING"});
    let inner = json!({"text": "Inner", "notes": [warning("on a substep")]});
    let steps = json!([{"advice": warning("alone")}, {"repeat": {"count": 2, "steps": [inner]}, "notes": [warning("on a loop")]}]);
    muster.call(
        "Task/PutTask",
        json!({"document": {"task": "t", "notes": [warning("on the task")], "steps": steps}}),
    );
    let shown = muster.call("Task/RenderTask", json!({"task": "task_method_version/t@1"}));
    for place in ["on the task", "alone", "on a loop", "on a substep"] {
        for form in ["markdown", "svg"] {
            assert_contains(&text(&shown[form]), &format!("WARNING: {place}"));
        }
    }
    assert_contains(&muster.cli_error(&["task", "show", "t"]), "task_method_version/t@");
}
