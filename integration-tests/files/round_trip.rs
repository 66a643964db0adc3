//! Muster's own Part 21 files.

use std::collections::BTreeMap;
use std::process::Command;

use muster_api::entities::ALL;
use muster_api::model::Access;

use super::*;
use crate::every_entity::camel;
use crate::harness::stock::{demands, event, with};

const FORMATS: [(&str, &str, &str); 3] =
    [("ap239", "AP239 ARM", "arm"), ("ap239-ed1", "edition 1", "ed1-arm"), ("mim", "MIM", "mim")];

/// What callers set. Records that the ledger makes, and others with no key in the file, go by their content.
fn settled(muster: &Muster, keyless: &[&str]) -> BTreeMap<String, Value> {
    let mut all = BTreeMap::new();
    for (mut name, mut record) in muster.everything() {
        let table =
            ALL.iter().find(|table| name.split(' ').nth(1) == Some(&camel(table.field_name))).unwrap();
        let is_derived =
            table.history && table.collection.ends_with("relationship") && text(&record["key"]).len() == 36;
        // Corrections are folded into their counts, whose direction and quantity follow.
        if !record["corrects"].is_null() || ["corrects", "compensates"].contains(&&*text(&record["name"])) {
            continue;
        }
        record["archived"] = record["audit"]["archived"].clone();
        let fields = record.as_object_mut().unwrap();
        let kept = ["quantity", "plan_state", "open_quantity", "current_version", "parameters"];
        for field in table
            .fields
            .iter()
            .filter(|field| field.access == Access::OutputOnly && !kept.contains(&field.name))
        {
            fields.remove(&camel(field.name));
        }
        fields.retain(|name, _| !["audit", "etag"].contains(&name.as_str()));
        if fields.contains_key("counted") {
            fields.remove("quantity");
            name = text(&fields["key"]);
        }
        fields.retain(|_, value| !text(value).starts_with("state_definition_role/"));
        if keyless.contains(&table.name) {
            fields.remove("minimum");
        }
        if is_derived || keyless.contains(&table.name) {
            fields.remove("key");
            fields.sort_keys();
            name = format!("{} {record}", table.name);
        }
        all.insert(name, record);
    }
    all
}

#[test]
fn each_form_gives_back_equal_records_and_balances_but_for_what_it_reports() {
    let original = server().filled();
    for (format, kind, _) in FORMATS {
        let ((file, said), copy) = (original.export(format), server());
        let usual =
            ["earlier revisions", "made by the ledger", "a count's difference", "archived, and left out"];
        let worked_out = ["pins", "release_time", "versions", "explanation", "corrects"]
            .map(|field| format!("the field {field}"));
        let is_usual = |loss: &&str| {
            usual.iter().any(|part| loss.contains(part)) || worked_out.iter().any(|part| loss.ends_with(part))
        };
        let losses: Vec<_> = said
            .lines()
            .filter_map(|line| line.strip_prefix("not carried: "))
            .filter(|loss| !is_usual(loss))
            .collect();
        let (absent, keyless): (&[&str], &[&str]) = match format {
            "ap239" => (&[], &["Advisory_note", "Required_resource_requirement", "State_definition_role"]),
            "ap239-ed1" => (
                &["Required_resource_requirement"],
                &[
                    "Classification_assignment",
                    "Experience_type_relationship",
                    "Product_category_assignment",
                    "Product_category_hierarchy",
                    "State_definition_role",
                ],
            ),
            _ => (&[], &["Product_category_hierarchy", "State_definition_role"]),
        };
        let absences =
            absent.iter().map(|entity| format!("{entity}: left out, because this form has no such entity"));
        let mut expected: Vec<_> =
            keyless.iter().map(|entity| format!("{entity}: the key")).chain(absences).collect();
        expected.extend(
            (format == "ap239-ed1").then(|| "Experience_type_relationship: the field minimum".to_owned()),
        );
        expected.sort();
        assert_eq!(
            losses.iter().map(|loss| loss.split_once(' ').unwrap().1).collect::<Vec<_>>(),
            expected,
            "{format}"
        );
        assert_contains(&said, "1 Resource_item: archived, and left out");
        assert_contains(&copy.cli(&["validate", &file]), kind);

        let dry_run = copy.cli(&["import", "--dry-run", &file]);
        assert!(copy.everything().is_empty());
        let notes = copy.cli_and_notes(&["import", &file]);
        assert_eq!(
            notes.lines().filter(|line| line.contains("left out")).collect::<Vec<_>>(),
            [""; 0],
            "{format}"
        );
        assert_contains(&notes, &dry_run.replace("would create", "created").replace("update", "updated"));
        let mut wanted = settled(&original, keyless);
        wanted.retain(|name, _| {
            !name.ends_with("forgotten")
                && !absent.iter().any(|entity| name.contains(&camel(&entity.to_lowercase())))
        });
        assert_same(&wanted, &settled(&copy, keyless));
        assert_eq!(original.balances(), copy.balances(), "{format}");
        copy.verify();
        assert_contains(&copy.cli(&["import", &file]), "created 0 records and updated 0");
    }
}

#[test]
fn an_interrupted_import_is_finished_by_running_it_again() {
    let (original, copy) = (server().filled(), server());
    let (file, _) = original.export("ap239");
    // At each stage: with some records, with some events, and with most of them.
    for (service, reference) in [
        ("Catalog", "location/store"),
        ("Resource", "resource_event/in"),
        ("Resource", "resource_event/late"),
    ] {
        let mut import = copy.command(&["import", &file]).spawn().unwrap();
        eventually(|| copy.try_call(&format!("{service}/Get"), json!({"reference": reference})).is_ok());
        import.kill().unwrap();
        import.wait().unwrap();
    }
    copy.cli(&["import", &file]);
    assert_eq!(original.balances(), copy.balances());
    assert_eq!(
        fields(&original, "task_method_version", "key state"),
        fields(&copy, "task_method_version", "key state")
    );
    assert_eq!(copy.get("Resource", "managed_resource/a")["allowNegative"], Value::Null);
}

#[test]
fn an_allocation_that_has_lapsed_comes_back_ended() {
    let (original, copy) = (server().catalogued(), server());
    original.add_line("a", json!({}));
    original.add_requirement("r", "2 EA");
    original.record(&[event("a +5 EA 01-01")]);
    let soon = jiff::Timestamp::now() + jiff::SignedDuration::from_secs(30);
    original.call("Resource/Allocate", with(demands(&["r"]), json!({"expireTime": soon.to_string()})));
    assert_contains(
        &copy.cli_and_notes(&["import", &original.export("mim").0]),
        "an allocation that has lapsed is closed",
    );
    assert_eq!(copy.level("a"), "5 0 5");
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_exports_pass_the_independent_checker() {
    let muster = server().filled();
    for (format, _, long_form) in FORMATS {
        let (file, _) = muster.export(format);
        let checked = Command::new(corpus("../tools/check-p21"))
            .args([corpus(&format!("express/ap239-{long_form}.exp")), file])
            .output()
            .unwrap();
        let said = String::from_utf8(checked.stdout).unwrap();
        let problems: Vec<_> = said
            .lines()
            .filter(|line| !line.ends_with("product_category_relationship is not in the schema"))
            .collect();
        let hierarchy = if format == "mim" { 2 } else { 0 };
        assert!(
            problems.len() == 1 && problems[0].ends_with(&format!("instances, {hierarchy} problems")),
            "{format}: {said}"
        );
    }
}
