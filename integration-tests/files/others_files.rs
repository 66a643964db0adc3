//! Part 21 files as other systems write them.

use std::collections::{BTreeSet, HashMap};

use muster_part21::{Reader, Value as Parameter};

use super::*;

const CLAUSES: &str = include_str!("clauses.stp");
const PLCS: &str = include_str!("plcs.stp");

/// Each record's entity and name, with the names of what some of its fields refer to.
fn described(muster: &Muster, entity: &str, references: &str) -> Vec<String> {
    let all = muster.everything();
    let name = |target: &Value| {
        let key = muster_api::reference::key_of(target.as_str().unwrap_or_default());
        all.values()
            .find(|record| record["key"] == key && !key.is_empty())
            .map_or(text(target), |record| text(&record["name"]))
    };
    let names = |value: &Value| {
        value.as_array().map_or(name(value), |members| members.iter().map(name).collect::<Vec<_>>().join(","))
    };
    let row = |record: &Value| {
        references.split(' ').map(|field| names(&record[field])).collect::<Vec<_>>().join("|")
    };
    BTreeSet::from_iter(listed(muster, entity).iter().map(row)).into_iter().collect()
}

#[test]
fn instances_written_from_the_mapping_clauses_are_read() {
    let muster = server();
    let file = muster.file("clauses.stp", CLAUSES);
    let said = muster.cli_and_notes(&["import", &file]);
    assert_eq!(
        said.lines().filter(|line| line.contains("left out")).collect::<Vec<_>>(),
        [format!("{file}: 1 PERSON: left out")]
    );
    for (entity, fields, expected) in [
        ("task_method", "name objective", &["Service|Running", "Swap|"][..]),
        ("task_method_version", "name ofTaskMethod content", &["Service 1|Service|Both", "Swap 1|Swap|"]),
        ("task_method_relationship", "name relatingMethod relatedMethod", &["follows|Service|Swap"]),
        ("task_method_version_relationship", "relatingTaskMethod relatedTaskMethod", &["Service 1|Swap 1"]),
        ("simultaneous_elements", "elements", &["Call,Close"]),
        ("task_invocation", "taskMethod", &["Swap"]),
        ("task_element_levels", "alternatives", &["Brief,Full"]),
        ("advisory_note", "advisory appliesTo", &["Hot|Brief"]),
        ("element_constraint", "relatingMethod relatedMethod appliesIn", &["Glue|Load|Swap 1"]),
        ("task_element_state_relationship", "taskElement state", &["Brief|stopped"]),
        ("task_method_state_relationship", "taskMethod state", &["Service 1|stopped"]),
        ("task_objective_state_relationship", "taskObjective state", &["Running|stopped"]),
        ("task_method_assignment", "assignedActivityMethod items", &["Service|Pump"]),
        ("task_method_version_assignment", "assignedTaskMethod items", &["Service 1|Pump"]),
        ("managed_resource", "name item location unit", &["Oil|Oil|Hangar 2|KGM", "Pumps|Pump||EA"]),
        ("managed_resource_relationship", "description relating related", &["feeds|Oil|Pumps"]),
        ("increasing_resource_event", "name resource", &["Receipt|Oil", "opening balance|Oil"]),
        ("resource_event_relationship", "relating related", &["Receipt|Issue"]),
        ("resource_event_correspondence_relationship", "relating related", &["Issue|Some oil"]),
        ("type_of_person", "key description has", &["pilot|Flies|By licence,By hours"]),
        (
            "type_of_person_definition_relationship",
            "name relating related",
            &["alternative|By licence|By hours"],
        ),
        (
            "type_of_person_definition_required_attributes_relationship",
            "assignedRequiredAttributes requiredAttributes",
            &["By licence|Licence"],
        ),
        (
            "type_of_person_assignment",
            "assignedTypeOfPerson role items",
            &["Pilot|employs|external/person:P7"],
        ),
        ("assigned_property", "name describedElement", &["height|By licence"]),
        ("condition_evaluation", "name result condition", &["Morning check|LOGICAL_TRUE|Low pressure"]),
        ("condition_evaluation_assignment", "assignedConditionEvaluation item", &["Morning check|Pump"]),
        (
            "condition_evaluation_parameter",
            "name description evaluationParameter",
            &["pressure|From the gauge|Oil"],
        ),
        ("related_condition_parameter", "name conditionEvaluationParameter", &["pairing|pressure"]),
        ("product_category", "key name description", &["M|Machines|That move", "Pumps|Pumps|"]),
        ("product_category_hierarchy", "superCategory subCategory", &["Machines|Pumps"]),
    ] {
        assert_eq!(described(&muster, entity, fields), expected, "{entity}");
    }
    // The line says 25 kg, of which its events account for 18.5.
    assert_contains(&stock(&muster).join("\n"), "Oil,H2,,KGM,25,0,25");
    assert_contains(&muster.cli(&["import", &file]), "created 0 records");
}

/// Each instance as its entity and texts, with the entities that it refers to.
fn outline(file: &[u8], long: &HashMap<&str, &str>) -> Vec<(String, Vec<String>, Vec<String>)> {
    let (mut reader, mut all) = (Reader::new(file, None), HashMap::new());
    reader.header().unwrap();
    reader.instances(|instance| {
        let muster_part21::Instance { id, mut parts, .. } = instance.unwrap();
        let part = parts.pop().unwrap();
        let entity = long.get(&*part.entity).copied().unwrap_or(&part.entity).to_owned();
        all.insert(id, (entity, part.parameters.into_iter().map(Parameter::into_owned).collect::<Vec<_>>()));
    });
    let one = |(entity, parameters): &(String, Vec<Parameter<'_>>)| {
        let mut targets = Vec::new();
        parameters.iter().for_each(|value| value.references(&mut |id| targets.push(all[&id].0.clone())));
        (
            entity.clone(),
            parameters
                .iter()
                .filter_map(Parameter::as_str)
                .filter(|text| !text.is_empty())
                .map(str::to_owned)
                .collect(),
            targets,
        )
    };
    all.values().map(one).collect()
}

#[test]
fn the_mim_export_has_every_instance_that_the_clauses_give() {
    let muster = server();
    muster.cli(&["import", &muster.file("clauses.stp", CLAUSES)]);
    let long = HashMap::from([
        ("TSKMTH", "TASK_METHOD"),
        ("TSMTVR", "TASK_METHOD_VERSION"),
        ("TSKOBJ", "TASK_OBJECTIVE"),
        ("TSMTRL", "TASK_METHOD_RELATIONSHIP"),
        ("TMVR", "TASK_METHOD_VERSION_RELATIONSHIP"),
        ("SMTSEL", "SIMULTANEOUS_TASK_ELEMENT"),
        ("TSKINV", "TASK_INVOCATION"),
        ("ADTSST", "ADVISORY_TASK_STEP"),
        ("APTA", "APPLIED_PERSON_TYPE_ASSIGNMENT"),
        ("APTDA", "APPLIED_PERSON_TYPE_DEFINITION_ASSIGNMENT"),
        // The readings that docs/step.md gives.
        ("CPTD", "CHARACTERIZED_PERSON_TYPE_DEFINITION"),
        ("PERSON_TYPE_DEFINITION", "CHARACTERIZED_PERSON_TYPE_DEFINITION"),
        ("PERSON", "GROUP"),
        ("SI_UNIT", "CONTEXT_DEPENDENT_UNIT"),
    ]);
    let written = outline(&std::fs::read(muster.export("mim").0).unwrap(), &long);
    let clauses = CLAUSES
        .replace("TYPE('managed resource')", "TYPE('Managed resource by resource item')")
        .replace("'P7','Doe'", "'',''");
    for (entity, texts, targets) in
        outline(clauses.as_bytes(), &long).into_iter().filter(|(entity, ..)| entity != "MEASURE_WITH_UNIT")
    {
        let is_alike = |(other, other_texts, other_targets): &(String, Vec<String>, Vec<String>)| {
            let mut others = other_targets.iter();
            *other == entity
                && texts.iter().all(|text| other_texts.contains(text))
                && targets.iter().all(|target| others.any(|other| other == target))
        };
        assert!(written.iter().any(is_alike), "no {entity} {texts:?} {targets:?}");
    }
}

#[test]
fn ignore_defers_to_assignments_and_a_quantity_is_not_counted_twice() {
    let muster = server();
    let file = muster.file("plcs.stp", PLCS);
    assert_contains(&muster.cli(&["validate", &file]), "edition 1");
    assert_contains(&muster.cli_and_notes(&["import", &file]), "1 ORGANIZATION: left out");
    assert_eq!(fields(&muster, "product", "key name description"), ["0042|Seal ring|"]);
    assert_eq!(
        fields(&muster, "resource_item_realization", "resourceItem item"),
        ["resource_item/Seals|product/0042"]
    );
    assert_eq!(described(&muster, "advisory_note", "advisory appliesTo"), ["Care|Fit"]);
    assert_eq!(fields(&muster, "class", "key"), [""; 0]);
    assert_eq!(stock(&muster), ["Seals,Depot,,EA,7,0,7"]);
    let mut events = fields(&muster, "resource_event", "name time planState");
    assert!(events.remove(0).ends_with("|PLAN_STATE_REALIZED"));
    assert_eq!(
        events,
        [
            "Issue|2026-03-01T13:30:00Z|",
            "Issue|2026-03-01T13:30:00Z|",
            "opening balance|2026-03-01T13:29:59Z|"
        ]
    );

    // Keys come from content, not from the instances' numbers.
    assert_contains(
        &muster.cli(&["import", &muster.file("again.stp", PLCS.replace('#', "#9"))]),
        "created 0 records",
    );
}

#[test]
fn validate_lists_every_problem_with_no_server() {
    let muster = Muster::at(next_address());
    let data = "#1=LOCATION('a',$,());
#1=LOCATION('b',$,());
#2=LOCATION($,$,());
#3=LOCATION('c',$);
#4=LOCATION_RELATIONSHIP('r',$,#1,#99);
#5=RESOURCE_ITEM('i' $);
#6=CONDITION_ASSIGNMENT(#1,#1);
#7=TASK_ELEMENT_SEQUENCE('s',$,$,'p',());
#8=RESOURCE_EVENT('e',$,$,#9);
#9=SOMETHING_ELSE(#98);";
    let file = muster.file("bad.stp", part21(ARM, data));
    let output = muster.command(&["validate", &file]).output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap().replace(&file, "");
    assert_eq!(output.status.code(), Some(1));
    for problem in [
        ":3: #1: is already defined on line 2",
        ":4: #2: LOCATION.name is mandatory",
        ":5: #3: LOCATION takes 3 parameters, not 2",
        ":6: #4: refers to #99, which is not in the file",
        ":7: #5: expected `,` or `)`",
        ":8: #6: CONDITION_ASSIGNMENT.assigned_condition takes condition, but #1 is LOCATION",
        ":9: #7: TASK_ELEMENT_SEQUENCE.elements needs at least 2",
        ":10: #8: RESOURCE_EVENT is abstract",
        ":11: #9: refers to #98",
    ] {
        assert_contains(&said, problem);
    }
    let table = muster.file("m.csv", "time,item,location,quantity,unit\nx,i,l,1,EA\n2026-01-01,i,l,y,EA\n");
    assert_contains(&muster.cli_error(&["validate", &table, "missing.csv"]), "3 problems");
}

#[test]
fn what_the_rules_would_refuse_is_found_before_anything_is_written() {
    let muster = server();
    let line = |rest: &str| {
        let line = "#1=RESOURCE_ITEM('i',$);#2=MANAGED_RESOURCE_BY_RESOURCE_ITEM('l',$,$,#1);#3=UNIT('EA',.F.);#4=VALUE_WITH_UNIT(#3,ANY_NUMBER_VALUE(2.));";
        muster.file("f.stp", part21(ARM, &format!("{line}\n{rest}")))
    };
    let issue = "#5=DECREASING_RESOURCE_EVENT('out',$,#4,#2);";
    assert_contains(&muster.cli_error(&["import", &line(issue)]), "f.stp:3: #5: resource_event/");
    assert!(muster.everything().is_empty());
    // With the stock that the server has, the same file is right.
    muster.cli(&["import", &line("#5=INCREASING_RESOURCE_EVENT('in',$,#4,#2);")]);
    muster.cli(&["import", "--dry-run", &line(issue)]);
    muster.cli(&["import", &line(issue)]);
    assert_eq!(stock(&muster), ["i,,,EA,0,0,0"]);
    assert_contains(
        &muster.cli_error(&["import", "--dry-run", &line(&issue.replace("out", "more"))]),
        "short by 2 EA",
    );
}

#[test]
fn a_later_snapshot_adds_only_what_is_new() {
    let muster = server();
    let first = "#1=RESOURCE_ITEM('oil',$);#2=UNIT('litre',.F.);#3=VALUE_WITH_UNIT(#2,ANY_NUMBER_VALUE(20.));
#4=MANAGED_RESOURCE_BY_RESOURCE_ITEM('stock',$,#3,#1);#5=VALUE_WITH_UNIT(#2,ANY_NUMBER_VALUE(5.));
#6=DECREASING_RESOURCE_EVENT('issue',$,#5,#4);#7=CLASS('c','Unplanned_issue',$);#8=CLASSIFICATION_ASSIGNMENT(#7,(#6),$);
#9=RESOURCE_ITEM('nut',$);#10=IDENTIFICATION_ASSIGNMENT('ACME','supplier',$,(#1,#9));";
    let wide: Vec<_> =
        format!("\u{feff}{}", part21(ARM, first)).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_contains(&muster.cli_and_notes(&["import", &muster.file("1.stp", wide)]), "has no date");
    let second = first.replace("20.", "15.") + "#11=DECREASING_RESOURCE_EVENT('more',$,#5,#4);";
    muster.cli(&["import", &muster.file("2.stp", part21(ARM, &second))]);
    assert_eq!(stock(&muster), ["oil,,,LTR,15,0,15"]);
    let said =
        muster.cli_and_notes(&["import", &muster.file("3.stp", part21(ARM, &second.replace("15.", "99.")))]);
    assert_contains(&said, "its quantity is left out");
    let negative =
        muster.file("4.stp", part21(ARM, &first.replace("DECREASING", "INCREASING").replace("20.", "2.")));
    let said = muster.command(&["validate", "--rules", &negative]).output().unwrap().stdout;
    assert_contains(&String::from_utf8(said).unwrap(), "is its opening balance");
}
