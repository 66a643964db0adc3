//! The client commands.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::harness::stock::{event, with};
use crate::harness::*;

#[test]
fn a_day_ends_in_the_askers_zone() {
    let muster = Muster::with_line("EA");
    muster.record(&[
        event("a +1 EA 2025-12-10T15:59:59.999999999Z"),
        event("a +2 EA 2025-12-10T16:00:00Z"),
        event("a +4 EA 2026-01-01T00:00:00Z"),
    ]);
    for (flags, expected) in [
        ("--at 2025-12-10 --timezone +08:00", 1),
        ("--at 2025-12-10 --timezone Asia/Shanghai", 1),
        ("--at 2025-12-10", 3),
        ("--at 2025-12-31 --timezone -05:00", 7),
        ("--at 2025-12", 3),
        ("--at 2025-12-10T16:00:00Z --timezone +08:00", 3),
        ("--at 2025-12-10T23:00 --timezone +08:00", 0),
    ] {
        let printed =
            muster.cli(&[&["stock", "--format", "csv"], &flags.split(' ').collect::<Vec<_>>()[..]].concat());
        assert_eq!(
            printed,
            format!(
                "item,location,lot,unit,on_hand,allocated,available\npart,store,,EA,{expected},0,{expected}\n"
            ),
            "{flags}"
        );
    }
    assert_contains(&muster.cli_error(&["stock", "--at", "yesterday"]), "is not a time");
}

#[test]
fn users_text_is_neither_a_formula_nor_an_escape_sequence() {
    let muster = Muster::with_catalog();
    muster.add_line("a", json!({"lot": "=1+1", "name": "red \u{1b}[31m", "allowNegative": true}));
    muster.record(&[event("a -1 EA")]);
    assert_contains(&muster.cli(&["stock", "--format", "csv"]), "part,store,'=1+1,EA,-1,");
    assert_contains(&muster.cli(&["list", "managed_resource"]), "red \\u{1b}[31m");
}

#[test]
fn list_prints_each_record_as_its_message() {
    let muster = Muster::with_line("EA");
    muster
        .record(&[with(event("a +2 EA"), json!({"key": "1"})), with(event("a -1 EA"), json!({"key": "2"}))]);
    let printed = muster.cli(&["list", "resource_event", "--format", "jsonl"]);
    let lines: Vec<Value> = printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let typed = |name, key| {
        with(json!({"@type": format!("type.googleapis.com/muster.v1.{name}")}), muster.get("Resource", key))
    };
    assert_eq!(
        lines,
        [
            typed("IncreasingResourceEvent", "resource_event/1"),
            typed("DecreasingResourceEvent", "resource_event/2")
        ]
    );
    assert_contains(&muster.cli_error(&["list", "loction"]), "did you mean location?");
    assert_contains(&muster.cli_error(&["list", "jobs"]), "did you mean activity?");
    assert_contains(&muster.cli_error(&["import", "."]), ". is a folder");
}

#[test]
fn call_reaches_any_method_and_explains_failures() {
    let mut muster = Muster::with_line("EA");
    let answer: Value = serde_json::from_str(&muster.cli(&[
        "call",
        "ResourceService/GetAvailability",
        r#"{"resource": "managed_resource/a"}"#,
    ]))
    .unwrap();
    assert_eq!(shown(&answer["onHand"]), "0 EA");
    assert_contains(
        &muster.cli_error(&["call", "CatalogService/Get", r#"{"reference": "product/x"}"#]),
        "product/x does not exist [ERROR_REASON_NOT_FOUND]",
    );
    assert_contains(&muster.cli_error(&["call", "CatalogService/Lst"]), "did you mean CatalogService/List?");
    muster.kill();
    assert_contains(&muster.cli_error(&["stock"]), "start one with `muster serve`");
}

#[test]
fn watch_follows_across_a_restart_and_keeps_its_cursor() {
    let mut muster = Muster::with_line("EA");
    let cursor = muster.file("cursor", "");
    let args = ["watch", "--format", "jsonl", "--cursor-file", &cursor];
    let mut watch = muster.command(&args).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(watch.stdout.take().unwrap()).lines();
    let mut written = Value::Null;
    for key in ["before", "after"] {
        written = muster.record(&[with(event("a +1 EA"), json!({"key": key}))]);
        assert_eq!(serde_json::from_str::<Value>(&lines.next().unwrap().unwrap()).unwrap()["key"], key);
        muster.restart();
    }
    eventually(|| std::fs::read_to_string(&cursor).unwrap() == written["cursor"]);
    watch.kill().and_then(|()| watch.wait()).unwrap();
    muster.record(&[with(
        event("a -2 EA 2026-12-01T00:00:00Z"),
        json!({"key": "last", "status": "EVENT_STATUS_PLANNED"}),
    )]);
    let printed = muster.cli(&["watch", "--format", "csv", "--no-follow", "--cursor-file", &cursor]);
    assert_eq!(
        printed,
        "time,key,resource,name,status,change,on_hand,unit\n2026-12-01T00:00:00Z,last,a,decrease,planned,-2,2,EA\n"
    );
}

#[test]
fn no_command_writes_in_a_dry_run() {
    let demo = Muster::demo();
    demo.cli(&["task", "draft", "oil-change", "2"]);
    let (task, person) =
        (demo.file("t.yaml", "{task: t, steps: [Do]}"), demo.file("p.yaml", "{key: p, name: P}"));
    let before = demo.everything();
    let writes = format!(
        "record oil@h2 1 l; transfer filters@stores filters@h2 1 EA; reverse GI-1; count oil@h2 1 l; close PO-1; \
         allocate WO-7/oil; issue WO-21/PAD-220; release WO-21/PAD-220; unit box 9 EA; condition c; cancel WO-20; \
         evaluate engine-cold external/x --result true; job WO-9 oil-change; type-of-person put {person}; \
         task put {task}; task draft oil-change 3; task release oil-change@2"
    );
    for write in writes.split("; ") {
        demo.cli(&write.split(' ').chain(["--dry-run"]).collect::<Vec<_>>());
    }
    assert_same(&before, &demo.everything());
}

fn commands(muster: &Muster) -> Vec<String> {
    let help = muster.cli(&["--help"]);
    let lines =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = lines.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect();
    assert!(names.len() > 30);
    names
}

#[test]
fn every_flag_has_a_variable() {
    let muster = Muster::with_line("EA");
    for command in commands(&muster) {
        let help = muster.cli(&[&command, "--help"]);
        let options = help.split("Options:").nth(1).unwrap().split("Example").next().unwrap();
        for flag in options.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next()) {
            assert_contains(&help, &format!("MUSTER_{}", flag.replace('-', "_").to_uppercase()));
        }
    }
    let output = muster.command(&["stock"]).env("MUSTER_FORMAT", "jsonl").output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["on_hand"], "0");
}

#[test]
fn every_command_has_examples_that_work_on_the_demo() {
    let demo = Muster::demo();
    for command in commands(&demo) {
        assert_contains(&demo.cli(&[&command, "--help"]), &format!("Examples:\n  muster {command}"));
    }
    let tutorial = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/tutorial");
    for file in std::fs::read_dir(tutorial).unwrap().map(Result::unwrap) {
        demo.file(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    let table = demo.file("export.xlsx", "time,Material,quantity,unit\n2026-01-01,P-1,1,EA\n");
    let runs_on = |line: &&str| ["serve", "demo", "bench"].contains(&line.split(' ').nth(1).unwrap());
    let examples = include_str!("../crates/muster/src/examples.txt").lines().filter(|line| !runs_on(line));
    let output = std::process::Command::new("/bin/sh")
        .args(["-exc", &examples.collect::<Vec<_>>().join("\n")])
        .env_clear()
        .env("PATH", std::path::Path::new(env!("CARGO_BIN_EXE_muster")).parent().unwrap())
        .env("MUSTER_SERVER", demo.address())
        .current_dir(std::path::Path::new(&table).parent().unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_contains(&String::from_utf8(output.stdout).unwrap(), "complete -F _muster");
}
