use std::fs;
use std::path::{Path, PathBuf};

use crate::{Files, NUMBERS, generate, generate_from};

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
