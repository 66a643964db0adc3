//! `muster import` of movement tables.

use crate::harness::stock::event;
use crate::harness::*;

const HEADER: &str = "time,item,location,quantity,unit";

fn stock(muster: &Muster) -> Vec<String> {
    muster.cli(&["stock", "--format", "csv"]).lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn rows_come_in_any_order_and_a_second_import_changes_nothing() {
    let muster = Muster::start();
    let file = muster.file(
        "m.csv",
        "\
        time,item,location,quantity,unit,lot,status\n\
        2026-03-02T00:00:00Z,007,Цех 1,-500,g,,\n\
        2026-03-02T00:00:00Z,007,Цех 1,-500,g,,\n\
        2026-03-09T00:00:00Z,007,Цех 1,-9,kg,,planned\n\
        2026-03-01T00:00:00Z,007,Цех 1,1,kg,L1,\n\
        2026-03-01T08:00:00+08:00,007,Цех 1,2.5,kg,,actual\n",
    );
    assert_eq!(
        muster.cli(&["import", "--dry-run", &file]),
        "would create 1 items, 1 locations, 2 stock lines and 5 events; 0 events were already recorded\n"
    );
    assert_eq!(muster.call("Catalog/List", json!({}))["records"], Value::Null);
    assert_contains(
        &muster.cli(&["import", &file]),
        "created 1 items, 1 locations, 2 stock lines and 5 events",
    );
    assert_contains(
        &muster.cli(&["import", &file]),
        "0 stock lines and 0 events; 5 events were already recorded",
    );
    assert_eq!(stock(&muster), ["007,Цех 1,,KGM,1.5,0,1.5", "007,Цех 1,L1,KGM,1,0,1"]);
}

#[test]
fn records_that_together_exceed_one_answer_are_still_found() {
    let muster = Muster::start();
    let name = "n".repeat(muster_api::limits::TEXT_BYTES);
    let keys: Vec<_> =
        (0..=muster_api::limits::MESSAGE_BYTES / name.len()).map(|n| format!("i{n}")).collect();
    for keys in keys.chunks(100) {
        let items = keys.iter().map(|key| json!({"resourceItem": {"key": key, "name": name}}));
        muster.create("Catalog", items.collect());
    }
    let references: Vec<_> = keys.iter().map(|key| format!("resource_item/{key}")).collect();
    muster.refusal("Catalog/BatchGet", json!({"references": references})).is("LIMIT_EXCEEDED", "references");
    let rows: String = keys.iter().map(|key| format!("2026-03-01T00:00:00Z,{key},l,1,EA\n")).collect();
    assert_contains(
        &muster.cli(&["import", "--dry-run", &muster.file("m.csv", format!("{HEADER}\n{rows}"))]),
        &format!("would create 0 items, 1 locations, {} stock lines", keys.len()),
    );
}

#[test]
fn a_file_with_faults_lists_them_and_changes_nothing() {
    let muster = Muster::start();
    let good = "2026-03-01T00:00:00Z,i,l,5,EA";
    for (rows, expected) in [
        (
            &["03/04/2026,i,l,1,EA", "2026-03-01T00:00:00Z,,l,1,EA"][..],
            &["m.csv:3: time: \"03/04/2026\"", "m.csv:4: item: is required"][..],
        ),
        (
            &["2026-03-01T00:00:00Z,i,l,\"1,500\",EA", "2026-03-01T00:00:00Z,i,l,1,bags"],
            &[":3: quantity: \"1,500\"", ":4: unit: \"bags\""],
        ),
        (&["2026-03-01T00:00:00Z,i,l,1,5,EA"], &[":3: has 6 cells"]),
        (&["2026-03-02T00:00:00Z,i,l,1,kg"], &[":3: unit: managed_resource/i@l is kept in EA"]),
        (
            &["2026-03-02T00:00:00Z,i,l,-6,EA"],
            &[":3: managed_resource/i@l would be short by 1 EA", "--allow-negative"],
        ),
        (&["2190-03-02T00:00:00Z,i,l,1,EA"], &[":3: time:", "future"]),
    ] {
        let error =
            muster.cli_error(&["import", &muster.file("m.csv", [&[HEADER, good], rows].concat().join("\n"))]);
        expected.iter().for_each(|part| assert_contains(&error, part));
    }
    assert_contains(
        &muster.cli_error(&["import", &muster.file("m.csv", "time,item\n")]),
        "no column \"location\"",
    );
    assert_eq!(muster.call("Catalog/List", json!({}))["records"], Value::Null);
}

#[test]
fn a_key_cannot_be_given_to_another_movement() {
    let muster = Muster::start();
    let table = |rows: &[&str]| {
        muster.file(
            "m.csv",
            format!("key,{HEADER}\n")
                + &rows
                    .iter()
                    .map(|row| row.replace('@', ",2026-03-01T00:00:00Z,i,l,") + ",EA\n")
                    .collect::<String>(),
        )
    };
    assert_contains(
        &muster.cli_error(&["import", &table(&["k@1", "k@2"])]),
        "m.csv:3: key: a different movement",
    );
    muster.cli(&["import", &table(&["k@1", "k@1"])]);
    assert_contains(
        &muster.cli_error(&["import", &table(&["new@5", "k@2"])]),
        "m.csv:3: resource_event/k already exists",
    );
    assert_eq!(stock(&muster), ["i,l,,EA,1,0,1"]);
}

#[test]
fn columns_can_be_mapped_and_set_and_lines_may_go_negative() {
    let muster = Muster::start();
    let file = muster.file("m.csv", "Posted,Material,Qty\n2026-03-01T00:00:00Z,M1,-2\n");
    let flags = "--map time=Posted --map item=material --map quantity=Qty --set location=plant --set unit=pcs --allow-negative";
    muster.cli(&[&["import", &file], &flags.split(' ').collect::<Vec<_>>()[..]].concat());
    assert_eq!(stock(&muster), ["M1,plant,,H87,-2,0,-2"]);
}

#[test]
fn a_long_file_can_be_backdated_into_an_existing_line() {
    let muster = Muster::with_line("EA");
    muster.record(&[event("a +5 EA 01-01"), event("a -5 EA 06-01")]);
    let filler = "2026-02-02T00:00:00Z,other,store,1,EA\n".repeat(1_000);
    let table = |back| {
        format!(
            "{HEADER}\n2026-02-01T00:00:00Z,part,store,-3,EA\n{filler}2026-02-03T00:00:00Z,part,store,{back},EA\n"
        )
    };
    assert_contains(
        &muster.cli_error(&["import", &muster.file("m.csv", table(2))]),
        "short by 1 EA at 2026-06-01",
    );
    muster.cli(&["import", &muster.file("m.csv", table(3))]);
    assert_eq!([muster.on_hand("a", "02-02"), muster.on_hand("a", "")], ["2 EA", "0 EA"]);
}

#[test]
fn lines_whose_readable_keys_collide_stay_apart() {
    let muster = Muster::start();
    let long = "x".repeat(200);
    let rows = ["a@b,c,1", "a,b@c,2", &format!("{long},{long},3")]
        .map(|row| format!("2026-03-01T00:00:00Z,{row},EA"));
    muster.cli(&["import", &muster.file("m.csv", format!("{HEADER}\n{}", rows.join("\n")))]);
    assert_eq!(stock(&muster), ["a,b@c,,EA,2,0,2", "a@b,c,,EA,1,0,1", &format!("{long},{long},,EA,3,0,3")]);
}

#[test]
fn the_plan_knows_of_counts_holds_and_custom_units() {
    let muster = Muster::with_line("EA");
    muster.cli(&["unit", "box", "9", "EA"]);
    muster.add_requirement("r", "6 EA");
    muster.record(&[event("a +20 EA 01-01")]);
    muster.cli(&["count", "a", "10", "EA", "--time", "2026-03-01"]);
    muster.cli(&["allocate", "r"]);
    let file = |row: &str| {
        muster.file("m.csv", format!("{HEADER},requirement\n{}", row.replace('@', "T00:00:00Z,part,store,")))
    };
    assert_contains(
        &muster.cli_error(&["import", "--dry-run", &file("2026-04-01@-5,EA,")]),
        "held for requirements",
    );
    assert_contains(
        &muster.cli_error(&["import", "--dry-run", &file("2026-04-01@1,unit/crate,")]),
        "unit/crate does not exist",
    );
    muster.cli(&["import", &file("2026-02-01@-2,unit/box,\n2026-04-01@-5,EA,r")]);
    assert_eq!(muster.level("a"), "5 1 4");
}
