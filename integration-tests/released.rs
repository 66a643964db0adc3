//! What each release stored has to open whole. `released/<version>` holds a dump of each backend
//! with the answers that its release gave, and is never edited.

use std::fs;
use std::path::{Path, PathBuf};

use muster_api::Service;

use crate::every_entity::name;
use crate::harness::docker::{Servers, docker};
use crate::harness::stock::*;
use crate::harness::*;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../integration-tests/released");

fn releases() -> Vec<PathBuf> {
    let all: Vec<_> = fs::read_dir(RELEASED).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!all.is_empty());
    all
}

/// Between them, these read every table.
fn questions() -> Vec<(String, Value)> {
    let of_each = Service::ALL
        .map(|service| (format!("{}/List", name(service)), json!({"showArchived": true, "pageSize": 1000})));
    let others = [
        ("Catalog/ListRevisions", json!({"reference": "product/pump"})),
        ("Catalog/ListAncestors", json!({"reference": "resource_item/part"})),
        ("Catalog/ListRoots", json!({"collection": "product_category"})),
        ("Catalog/ListReferrers", json!({"reference": "product/pump"})),
        ("Condition/ListEvaluations", json!({"subject": "product/pump", "latestOnly": true})),
        ("Personnel/GetTypeOfPerson", json!({"typeOfPerson": "type_of_person/fitter"})),
        ("Resource/ListHistory", json!({"resource": "managed_resource/a"})),
        ("Resource/ListPlans", json!({})),
        ("Resource/ListStock", json!({})),
        ("Resource/ListStock", json!({"time": day("02-25")})),
        ("Task/GetFulfilment", json!({"requiredResource": "required_resource/r1"})),
        ("Task/GetTask", json!({"task": "task_method/service"})),
    ];
    of_each.into_iter().chain(others.map(|(method, request)| (method.to_owned(), request))).collect()
}

/// A later release may add fields to an answer, and may change nothing else.
#[track_caller]
fn assert_still_has(now: &Value, then: &Value, path: &str) {
    match (now, then) {
        (Value::Object(_), Value::Object(fields)) => {
            fields
                .iter()
                .for_each(|(name, then)| assert_still_has(&now[name], then, &format!("{path}.{name}")));
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            (0..now.len()).for_each(|at| assert_still_has(&now[at], &then[at], &format!("{path}[{at}]")));
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

fn answers(folder: &Path) -> Vec<(String, Value, Value)> {
    let lines = fs::read_to_string(folder.join("answers.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn assert_whole(muster: &Muster, folder: &Path, same_log: bool) {
    muster.fulfilment("r1");
    for (method, request, mut then) in answers(folder) {
        let cursor = then.as_object_mut().unwrap().remove("cursor").filter(|_| same_log);
        assert_still_has(&muster.call(&method, request), &then, &method);
        if let Some((cursor, service)) = cursor.zip(method.strip_suffix("/List")) {
            let since =
                muster.stream(&format!("{service}/Watch"), json!({"cursor": cursor})).catch_up("changes").0;
            assert_eq!(since, json!([]), "{service}");
        }
    }
    assert_eq!(muster.record(&[keyed("a -2 EA 01-05", "early")])["events"][0]["duplicate"], true);
    assert_contains(&muster.cli_error(&["reverse", "slip"]), "already reversed");
    muster.cli(&["issue", "r1"]);
    assert_eq!(shown(&muster.fulfilment("r1")["outstanding"]), "0 EA");
    muster.verify();
}

#[test]
fn the_databases_of_every_release_open_whole() {
    for release in releases() {
        let folder = release.join(if Backends::asked_for().is_some() { "postgres" } else { "sqlite" });
        let muster =
            Muster::restored(|service| fs::read_to_string(folder.join(format!("{service}.sql"))).unwrap());
        assert_whole(&muster, &folder, true);
    }
}

#[test]
fn the_export_of_every_release_imports_whole() {
    for release in releases() {
        let muster = Muster::start();
        muster.cli(&["import", release.join("export.jsonl").to_str().unwrap()]);
        assert_whole(&muster, &release.join("sqlite"), false);
    }
}

fn freeze(muster: &mut Muster, folder: &Path, dump: impl Fn(&Muster, &str) -> String) {
    fs::create_dir_all(folder).unwrap();
    muster.fulfilment("r1");
    let answer = |(method, request): (String, Value)| {
        let mut answer = muster.call(&method, request.clone());
        // It follows the bus, so it may lag.
        for record in answer.get_mut("records").and_then(Value::as_array_mut).into_iter().flatten() {
            let fields = record.as_object_mut().unwrap().values_mut().next().unwrap();
            fields["audit"].as_object_mut().unwrap().remove("archivedReferences");
        }
        format!("{}\n", json!([method, request, answer]))
    };
    fs::write(folder.join("answers.jsonl"), questions().into_iter().map(answer).collect::<String>()).unwrap();
    assert!(muster.stop());
    for service in Service::ALL.map(Service::name) {
        fs::write(folder.join(format!("{service}.sql")), dump(muster, service)).unwrap();
    }
}

#[test]
#[ignore = "adds this version's data sets: make freeze"]
fn freeze_this_release() {
    let release = Path::new(RELEASED).join(env!("CARGO_PKG_VERSION"));
    assert!(!release.exists(), "this version is frozen already; raise it in Cargo.toml");
    let mut embedded = Muster::embedded(&[]).filled();
    let (export, _) = embedded.export("jsonl");
    freeze(&mut embedded, &release.join("sqlite"), |muster, service| {
        let script = "import sqlite3, sys; print(*sqlite3.connect(sys.argv[1]).iterdump(), sep='\\n')";
        python("-c", &[script, muster.data().join(format!("{service}.sqlite")).to_str().unwrap()])
    });
    fs::copy(export, release.join("export.jsonl")).unwrap();

    let servers = Servers::start();
    let cluster = Cluster::new(servers.backends.clone());
    let prefix = cluster.prefix.clone();
    freeze(&mut Muster::starting(cluster, &[]).ready().filled(), &release.join("postgres"), |_, service| {
        let database = format!("{prefix}_{service}");
        let dump = docker(&[
            "exec",
            servers.postgres.id(),
            "pg_dump",
            "-Upostgres",
            "--inserts",
            "--no-owner",
            &database,
        ]);
        // Without psql's own commands, and the settings of one version of PostgreSQL.
        let is_sql = |line: &&str| {
            !line.is_empty() && !["\\", "--", "SET "].iter().any(|start| line.starts_with(start))
        };
        dump.lines().filter(is_sql).map(|line| format!("{line}\n")).collect()
    });
}
