use std::fs;
use std::path::{Path, PathBuf};

use heck::ToSnakeCase;

use crate::described::{Described, comment};
use crate::{DESCRIPTORS, Files, NUMBERS, generate, generate_from};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

const MAPPING: &str = "[collections]\ntask = ['Tool']\n";

fn generated(declarations: &str, mapping: &str, numbers: &str) -> anyhow::Result<Files> {
    let schemas = muster_express::parse("a.exp", &format!("SCHEMA s; {declarations} END_SCHEMA;"))?;
    generate_from(&schemas, mapping, numbers)
}

fn text<'a>(files: &'a Files, path: &str) -> &'a str {
    std::str::from_utf8(&files[path]).unwrap()
}

#[test]
fn generated_files_are_up_to_date() {
    for (path, content) in generate(&root()).unwrap() {
        assert!(
            fs::read(root().join(&path)).is_ok_and(|found| found == content),
            "{path} is stale: run `make generate`"
        );
    }
}

#[test]
fn numbers_survive_reordering_and_are_never_reused() {
    let first = "ENTITY Tool; a : STRING; b : STRING; c : STRING; END_ENTITY;";
    let first = generated(first, MAPPING, "").unwrap();
    let second = "ENTITY Awl SUBTYPE OF (Tool); END_ENTITY; ENTITY Tool; d : STRING; b : STRING; a : STRING; END_ENTITY;";
    let second = generated(second, MAPPING, text(&first, NUMBERS)).unwrap();
    let proto = text(&second, "proto/muster/v1/task_records.proto");
    let tool = proto.split("message Tool {").nth(1).unwrap().split('}').next().unwrap();
    for line in ["string a = 4;", "string b = 5;", "reserved 6;", "string d = 7;"] {
        assert!(tool.contains(line), "{line} is not in {tool}");
    }
    assert!(proto.contains("Tool tool = 1;") && proto.contains("Awl awl = 2;"));
}

#[test]
fn a_mapping_that_does_not_fit_is_refused() {
    let tool = "ENTITY Tool; a : STRING; END_ENTITY;";
    for (declarations, mapping, message) in [
        ("ENTITY Tool; END_ENTITY; ENTITY Jig; END_ENTITY;", "", "Jig: the mapping gives it no collection"),
        (tool, "[entity.Jig]", "`Jig`, which is not an entity"),
        (tool, "[entity.Tool]\nimmutable = ['b']", "`b`, which is not a field"),
        (tool, "[entity.Tool.add]\na = { type = 'time', doc = '' }", "the field name `a` is taken"),
        (
            tool,
            "[entity.Tool.add]\nb = { type = 'Jig', doc = '' }",
            "`Jig` is neither an entity nor a select",
        ),
        ("ENTITY Tool; a : REAL; END_ENTITY;", "", "`a` is REAL, which has no protobuf form"),
        ("ENTITY Tool; a : STRING; WHERE a <> ''; END_ENTITY;", "", "would not be enforced"),
    ] {
        let error = generated(declarations, &format!("{MAPPING}{mapping}"), "").unwrap_err();
        assert!(format!("{error:#}").contains(message), "{error:#}");
    }
}

#[test]
fn every_comment_says_more_than_the_name() {
    let api = Described::new(&fs::read(root().join(DESCRIPTORS)).unwrap()).unwrap();
    let mut idle = Vec::new();
    let mut check = |full_name: &str, name: &str, comment: &str| {
        let known = format!("{}_a_an_the_its_it_of_required_immutable", name.to_snake_case());
        if comment
            .to_snake_case()
            .split('_')
            .all(|word| known.split('_').any(|other| other == word) || word.is_empty())
        {
            idle.push(format!("{full_name}: {comment}"));
        }
    };
    api.methods().iter().for_each(|one| check(one.full_name(), one.name(), comment!(api, one)));
    for message in api.messages() {
        check(message.full_name(), message.name(), comment!(api, message));
        message.fields().for_each(|one| check(one.full_name(), one.name(), comment!(api, one)));
    }
    for values in api.enums() {
        values.values().for_each(|one| check(one.full_name(), one.name(), comment!(api, one)));
    }
    assert!(idle.is_empty(), "{}", idle.join("\n"));
}

#[test]
fn the_conformance_page_has_each_entity_with_its_mim_form_and_added_fields() {
    let read = |path: &str| fs::read_to_string(root().join(path)).unwrap();
    let (page, model) = (read("docs/conformance.md"), read("docs/model.md"));
    let map = read("crates/step/forms/mim.map");
    let cells = |text: &str, place: usize, entity: &str| {
        let mut rows =
            text.lines().map(|line| line.split('|').map(|cell| cell.trim().to_owned()).collect::<Vec<_>>());
        rows.find(|cells| cells.get(place).is_some_and(|cell| cell == entity))
    };
    let modules =
        "task_specification resource_management type_of_person condition_evaluation product_categorization";
    let schemas = modules
        .split(' ')
        .flat_map(|name| muster_express::parse(name, &read(&format!("proto/arm/{name}.exp"))).unwrap());
    // ISO added the assignment to its listing after the edition that is followed here.
    let entities = schemas
        .flat_map(|schema| schema.entities)
        .filter(|entity| !entity.name.is("Product_category_assignment"));
    let entities: Vec<_> = entities.map(|entity| entity.name.text).collect();
    assert_eq!(entities.len(), 36);
    for entity in entities {
        let row = cells(&page, 1, &entity).expect(&entity);
        let Some(concrete) = cells(&model, 2, &entity) else { continue };
        let mapped = map.lines().find_map(|line| line.strip_prefix(&format!("{entity} = ")));
        assert_eq!(row[4], format!("`{}`", mapped.unwrap_or(&entity.to_lowercase())));
        let parent = if entity.ends_with("_event") { "Resource_event" } else { "Managed_resource" };
        let added = if row[5] == "The same" { cells(&page, 1, parent).unwrap() } else { row };
        assert_eq!(added[5], concrete[4], "{entity}");
    }
}
