//! `muster export --format jsonl`, and its import.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::harness::stock::*;
use crate::harness::*;

#[test]
fn everything_moves_from_the_embedded_form_with_its_history() {
    let (old, new) = (Muster::embedded(&[]).filled(), Muster::start());
    let (file, _) = old.export("jsonl");
    assert_contains(&new.cli(&["import", "--dry-run", &file]), "; 0 were already there");
    assert!(new.everything().is_empty());
    new.cli(&["import", &file]);
    assert_same(&old.everything(), &new.everything());
    assert_eq!(old.balances(), new.balances());
    new.fulfilment("r1");
    new.verify();
    for (method, request) in [
        ("Catalog/ListRevisions", json!({"reference": "product/pump"})),
        ("Catalog/ListAncestors", json!({"reference": "resource_item/part"})),
        ("Catalog/ListReferrers", json!({"reference": "product/pump"})),
        ("Resource/ListHistory", json!({"resource": "managed_resource/a"})),
        ("Resource/ListPlans", json!({})),
        ("Task/GetFulfilment", json!({"requiredResource": "required_resource/r1"})),
        ("Condition/ListEvaluations", json!({"subject": "product/pump", "latestOnly": true})),
    ] {
        let answer = |muster: &Muster| with(muster.call(method, request.clone()), json!({"cursor": null}));
        assert_eq!(answer(&old), answer(&new), "{method}");
    }
    let changes = |file: &str| {
        let mut lines: Vec<_> = std::fs::read_to_string(file)
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("{\"service"))
            .map(str::to_owned)
            .collect();
        lines.sort();
        lines
    };
    assert!(changes(&file) == changes(&new.export("jsonl").0));

    // What was first sent came along, and so did the rules' memory.
    assert_eq!(new.record(&[keyed("a -2 EA 01-05", "early")])["events"][0]["duplicate"], true);
    assert_contains(&new.cli_error(&["reverse", "slip"]), "already reversed");
    let element = new.get("Task", "task_method_version/swap@1")["content"].clone();
    let rename = json!({"update": {"record": {"taskStep": {"key": text(&element).replace("task_element/", ""), "name": "x"}}}});
    new.refuse_change("Task", rename).says("has been released");
    assert_contains(&new.cli(&["import", &file]), "imported 0 changes");
    assert_contains(&old.cli_error(&["import", &file]), "NOT_EMPTY");
}

#[test]
fn a_damaged_export_changes_nothing() {
    let (old, new) = (Muster::embedded(&[]).catalogued(), Muster::embedded(&[]));
    let whole = std::fs::read_to_string(old.export("jsonl").0).unwrap();
    let lines: Vec<_> = whole.lines().collect();
    for (damaged, why) in [
        (lines[..lines.len() - 1].join("\n"), "cut short"),
        (whole.replace("Store", "Shore"), "checksum"),
        ([lines[0], lines[2], lines[3]].join("\n"), "checksum"),
        (whole.replace("\"name\"", "\"nam\""), "x.jsonl:2: "),
        (whole.replace("\"musterExport\":1", "\"musterExport\":2"), "newer release"),
        ("{\"a\": 1}".to_owned(), "not from `muster export"),
    ] {
        assert_contains(&new.cli_error(&["import", &new.file("x.jsonl", damaged)]), why);
    }
    new.cli(&["import", &new.file("x.jsonl", format!("\u{feff}{}", whole.replace('\n', "\r\n")))]);
    assert_same(&old.everything(), &new.everything());
}

#[test]
fn an_interrupted_import_keeps_writers_out_until_it_is_run_again() {
    let (old, mut new) = (Muster::embedded(&[]).catalogued(), Muster::start());
    let (file, _) = old.export("jsonl");
    let lines: Vec<Value> =
        std::fs::read_to_string(&file).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    let part = |offset: i64, line: usize| json!({"exportId": lines[0]["id"], "offset": offset, "changes": [lines[line]["change"]]});
    new.call("Catalog/ImportLog", part(0, 1));
    new.refusal("Catalog/ImportLog", part(2, 2)).is("INVALID_VALUE", "offset");
    new.refusal("Catalog/ImportLog", part(1, 1)).says("is not revision 2");
    new.restart();
    let item = json!({"resourceItem": {"key": "new", "name": "New"}});
    new.refuse_create("Catalog", item.clone()).is("IMPORTING", "");
    assert_contains(&new.cli(&["import", &file]), "imported 1 changes; 1 were already there");
    assert_same(&old.everything(), &new.everything());
    new.create("Catalog", item);
}

#[test]
fn an_export_taken_while_writes_go_on_has_all_that_it_refers_to() {
    let (muster, done) = (Muster::with_catalog(), AtomicBool::new(false));
    let exports: Vec<_> = std::thread::scope(|scope| {
        for writer in 0..2 {
            let (muster, done) = (&muster, &done);
            scope.spawn(move || {
                for key in (0..).map(|round| format!("{writer}-{round}")).take_while(|_| !done.load(Ordering::Relaxed)) {
                    let item = format!("resource_item/{key}");
                    muster.create("Catalog", json!({"resourceItem": {"key": key, "name": "i"}}));
                    muster.create("Task", json!({"requiredResourceByResourceItem": {"key": key, "name": "r", "resourceItem": item}}));
                    muster.add_line(&key, json!({"item": item, "allowNegative": true}));
                    muster.record(&[serving(&format!("{key} -1 EA"), &key)]);
                }
            });
        }
        let exports = (0..6).map(|_| muster.cli(&["export"])).collect();
        done.store(true, Ordering::Relaxed);
        exports
    });
    for export in exports {
        let records: Vec<_> =
            export.lines().map(|line| line.parse::<Value>().unwrap()["change"]["record"].clone()).collect();
        let has = |entity: &str, key: &str| records.iter().any(|record| record[entity]["key"] == key);
        for record in &records {
            if let Some(key) =
                record["decreasingResourceEvent"]["resource"].as_str().map(muster_api::reference::key_of)
            {
                assert!(has("requiredResourceByResourceItem", key), "{key}");
            }
            for key in ["requiredResourceByResourceItem", "managedResourceByResourceItem"]
                .iter()
                .filter_map(|entity| record[entity]["key"].as_str())
            {
                assert!(has("resourceItem", key), "{key}");
            }
        }
    }
}

#[test]
fn a_transaction_larger_than_a_request_moves_whole() {
    let (old, new) = (Muster::embedded(&[]), Muster::embedded(&[]));
    crate::tasks::release(
        &old,
        "long",
        "1",
        (0..4_100).map(|step| json!({"id": format!("s{step}"), "text": "Do"})).collect(),
    );
    new.cli(&["import", &old.export("jsonl").0]);
    let steps = members(
        &new.get("Task", &text(&new.get("Task", "task_method_version/long@1")["content"]))["elements"],
    );
    for step in [&steps[0], &steps[4_099]] {
        let rename = json!({"update": {"record": {"taskStep": {"key": text(step).replace("task_element/", ""), "name": "x"}}}});
        new.refuse_change("Task", rename).says("has been released");
    }
}
