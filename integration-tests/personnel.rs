//! Types of person, and matching profiles against them.

use crate::harness::stock::with;
use crate::harness::*;

fn with_kinds() -> Muster {
    let muster = Muster::start();
    let kinds =
        [("qualificationType", "degree doctorate licence"), ("experienceType", "design flying day night")];
    muster.create(
        "Personnel",
        kinds
            .iter()
            .flat_map(|(entity, keys)| {
                keys.split(' ').map(move |key| json!({*entity: {"key": key, "name": key}}))
            })
            .collect(),
    );
    muster
}

fn put(muster: &Muster, key: &str, definitions: Value) -> Value {
    muster.call(
        "Personnel/PutTypeOfPerson",
        json!({"document": {"key": key, "name": key, "definitions": definitions}}),
    )["document"]
        .clone()
}

fn holding(key: &str) -> Value {
    json!({"qualifications": [format!("qualification_type/{key}")]})
}

fn having(key: &str, amount: &str) -> Value {
    json!({"experience": [{"experience": format!("experience_type/{key}"), "amount": quantity(amount)}]})
}

/// The result for one type. `flags` are those of `muster match`, with commas between.
#[track_caller]
fn matches(muster: &Muster, key: &str, flags: &str) -> String {
    let flags: Vec<_> = flags
        .split(", ")
        .filter(|flag| !flag.is_empty())
        .map(|flag| format!("--{}", flag.replacen(' ', "=", 1)))
        .collect();
    let args: Vec<_> = ["match", "--type", key, "--format", "csv"]
        .into_iter()
        .chain(flags.iter().map(String::as_str))
        .collect();
    muster.cli(&args).lines().nth(1).unwrap().split(',').next().unwrap().to_owned()
}

#[test]
fn the_helicopter_pilot() {
    let demo = Muster::demo();
    let muster = with_kinds();
    muster.cli(&[
        "type-of-person",
        "put",
        &muster.file("pilot.yaml", demo.cli(&["type-of-person", "get", "pilot"]).replace("etag:", "#")),
    ]);
    for (flags, expected) in [
        ("experience flying=100 h, property height=170 cm, property age=55 y", "TRUE"),
        (
            "experience flying=60 h, experience flying=2400 min, property height=6 ft, property age=21 y",
            "TRUE",
        ),
        ("experience flying=99 h, property height=170 cm, property age=30 y", "FALSE"),
        ("experience flying=100 h, property height=1.69 m", "FALSE"),
        ("experience flying=100 h, property height=2 m, property age=56 y", "FALSE"),
        ("experience flying=100 h, property height=2 m", "UNKNOWN"),
        ("experience flying=100 h, property height=2 m, complete", "FALSE"),
    ] {
        assert_eq!(matches(&muster, "pilot", flags), expected, "{flags}");
    }
    assert_contains(
        &muster.cli(&["match", "--type", "pilot", "--property", "age=20 y"]),
        "20 y, but at least 21 ANN is needed",
    );
    assert_contains(
        &muster.cli_error(&["match", "--type", "pilot", "--property", "height=80 kg"]),
        "profile.properties[0].value",
    );
}

#[test]
fn the_junior_designer_needs_a_degree_or_three_years() {
    let muster = with_kinds();
    put(&muster, "junior", json!([holding("degree"), having("design", "3 y")]));
    put(&muster, "driver", json!([holding("licence")]));
    let link = json!({"name": "stands for", "relating": "qualification_type/doctorate", "related": "qualification_type/degree"});
    muster.create("Personnel", json!({"qualificationTypeRelationship": link}));
    let flags = [
        "qualification degree",
        "experience design=36 mo",
        "qualification doctorate",
        "experience design=2 y",
        "experience design=2 y, complete",
    ];
    assert_eq!(
        flags.map(|flags| matches(&muster, "junior", flags)),
        ["TRUE", "TRUE", "TRUE", "UNKNOWN", "FALSE"]
    );
    let profile = json!({"qualifications": [{"qualification": "qualification_type/degree"}]});
    assert_eq!(
        each(&muster.call("Personnel/MatchProfile", json!({"profile": profile}))["matches"], "typeOfPerson"),
        ["type_of_person/junior"]
    );
    assert_contains(
        &muster.cli_error(&["match", "--qualification", "degre"]),
        "qualification_type/degre does not exist",
    );
}

#[test]
fn a_certificate_counts_through_its_last_day() {
    let muster = with_kinds();
    put(&muster, "driver", json!([holding("licence")]));
    let flags = [
        "qualification licence=2026-03-31, date 2026-03-31",
        "qualification licence=2026-03-31, date 2026-04-01",
        "qualification licence, date 2026-04-01",
    ];
    assert_eq!(flags.map(|flags| matches(&muster, "driver", flags)), ["TRUE", "FALSE", "TRUE"]);
}

#[test]
fn compound_experience_needs_each_part_and_the_total() {
    let muster = with_kinds();
    put(&muster, "pilot", json!([having("flying", "100 h")]));
    let part = |whole: &str, part: &str, minimum: Value| json!({"experienceTypeRelationship": {"compoundExperience": format!("experience_type/{whole}"), "componentExperience": format!("experience_type/{part}"), "minimum": minimum}});
    muster.create(
        "Personnel",
        json!([part("flying", "day", Value::Null), part("flying", "night", quantity("20 h"))]),
    );
    for (flags, expected) in [
        ("experience day=80 h, experience night=20 h", "TRUE"),
        ("experience day=200 h, experience night=19 h", "FALSE"),
        ("experience day=70 h, experience night=20 h", "FALSE"),
        ("experience day=70 h", "UNKNOWN"),
        ("experience day=200 h, complete", "FALSE"),
        ("experience flying=100 h, complete", "TRUE"),
    ] {
        assert_eq!(matches(&muster, "pilot", flags), expected, "{flags}");
    }
    muster.refuse_create("Personnel", part("night", "flying", Value::Null)).is("CYCLE", "");
}

#[test]
fn alternates_and_successors_are_honoured() {
    let muster = with_kinds();
    put(&muster, "t", json!([with(holding("licence"), json!({"key": "old"}))]));
    put(
        &muster,
        "other",
        json!([
            with(holding("degree"), json!({"key": "alt"})),
            with(holding("doctorate"), json!({"key": "new"}))
        ]),
    );
    let link = |from: &str, name, to: &str| json!({"typeOfPersonDefinitionRelationship": {"name": name, "relating": format!("type_of_person_definition/{from}"), "related": format!("type_of_person_definition/{to}")}});
    let results = || {
        ["licence", "degree", "doctorate"]
            .map(|key| matches(&muster, "t", &format!("qualification {key}, complete")))
    };
    muster.create("Personnel", json!([link("old", "alternate", "alt"), link("alt", "alternate", "old")]));
    assert_eq!(results(), ["TRUE", "TRUE", "FALSE"]);
    muster.create("Personnel", link("old", "superseded by", "new"));
    assert_eq!(results(), ["FALSE", "FALSE", "TRUE"]);
    muster
        .refuse_create(
            "Personnel",
            json!([link("new", "superseded by", "alt"), link("alt", "Superceded by", "old")]),
        )
        .is("CYCLE", "")
        .says("definition/old");
}

#[test]
fn a_type_is_written_and_read_whole() {
    let muster = with_kinds();
    let limit = |minimum, maximum| json!({"properties": [{"name": "age", "minimum": {"number": minimum}, "maximum": {"number": maximum}}]});
    let rich = json!([with(with(holding("degree"), having("design", "3 ANN")), limit("21", "55"))]);
    let get = || {
        muster.call("Personnel/GetTypeOfPerson", json!({"typeOfPerson": "type_of_person/t"}))["document"]
            .clone()
    };
    let first = put(&muster, "t", rich.clone());
    assert_eq!(
        (&first, &first["definitions"][0]),
        (&get(), &with(rich[0].clone(), json!({"key": "t/1", "name": "t/1"})))
    );
    let second = put(&muster, "t", json!([holding("licence")]));
    assert_eq!((&second, &second["definitions"][0]["experience"]), (&get(), &Value::Null));
    muster.refusal("Personnel/PutTypeOfPerson", json!({"document": first})).is("ETAG_MISMATCH", "etag");
    assert_eq!(put(&muster, "t", rich), first);
    let refusal = |definition| {
        muster.refusal(
            "Personnel/PutTypeOfPerson",
            json!({"document": {"key": "t", "name": "t", "definitions": [definition]}}),
        )
    };
    refusal(limit("9", "1")).is("INVALID_VALUE", "definitions[0].properties[0].maximum");
    refusal(holding("none")).is("REFERENCE_NOT_FOUND", "definitions[0].qualifications[0]");
}

#[test]
fn roles_are_asked_for_from_either_side() {
    let muster = with_kinds();
    muster.create("Catalog", json!({"product": {"key": "p", "name": "p"}}));
    muster.create("Task", json!({"taskMethod": {"key": "m", "name": "m", "purpose": "p"}}));
    for (key, role, items) in [
        ("a", "performs", json!(["task_method/m"])),
        ("b", "inspects", json!(["task_method/m", "product/p"])),
    ] {
        put(&muster, key, json!([]));
        muster.create("Personnel", json!({"typeOfPersonAssignment": {"assignedTypeOfPerson": format!("type_of_person/{key}"), "role": role, "items": items}}));
    }
    assert_eq!(
        muster.cli(&["roles", "--subject", "task_method/m", "--format", "csv"]),
        "type,role,subject\na,performs,task_method/m\nb,inspects,task_method/m\n"
    );
    assert_eq!(
        muster.cli(&["roles", "--type", "b", "--format", "csv"]),
        "type,role,subject\nb,inspects,task_method/m\nb,inspects,product/p\n"
    );
}

#[test]
fn a_profile_is_neither_stored_nor_logged() {
    let mut muster = Muster::embedded(&[("MUSTER_LOG", "trace")]);
    put(&muster, "t", json!([{"properties": [{"name": "badge", "value": {"text": "stored-marker"}}]}]));
    assert_eq!(matches(&muster, "t", "property badge=private-marker"), "FALSE");
    assert_contains(&muster.cli_error(&["match", "--qualification", "private-marker"]), "private-marker");
    assert!(muster.stop());
    let files = std::fs::read_dir(muster.data())
        .unwrap()
        .map(|file| String::from_utf8_lossy(&std::fs::read(file.unwrap().path()).unwrap()).into_owned());
    let kept: String = files.chain([muster.processes[0].said()]).collect();
    assert!(kept.contains("stored-marker") && kept.contains(" INFO ") && !kept.contains("private-marker"));
}
