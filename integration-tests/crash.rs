//! Nothing acknowledged is lost, and nothing is seen twice, when the server is killed.

use std::fmt::Write;
use std::process::Stdio;

use crate::harness::*;

/// Kills the server in the middle of an import, imports again, and returns the keys that a
/// subscriber saw. It disconnects after every message, and resumes by cursor.
pub fn import_through_a_crash(muster: &mut Muster, file: &str, rows: usize) -> Vec<String> {
    let (mut seen, mut cursor) = (Vec::new(), Value::Null);
    let mut read_until = |muster: &Muster, count: usize| {
        while seen.len() < count {
            let mut stream = muster.stream("Resource/WatchResourceEvents", json!({"cursor": cursor}));
            let message = stream.find(|message| !message["events"].is_null()).unwrap();
            seen.extend(each(&message["events"], "key"));
            cursor = message["cursor"].clone();
        }
    };
    let mut import = muster.command(&["import", file]).stderr(Stdio::null()).spawn().unwrap();
    read_until(muster, 1);
    muster.kill();
    assert!(!import.wait().unwrap().success(), "the import has to be interrupted");

    muster.restart();
    let summary = muster.cli(&["import", file]);
    assert!(!summary.contains("and 0 events") && !summary.contains("; 0 events"), "{summary}");
    read_until(muster, rows);
    assert_eq!(
        muster.stream("Resource/WatchResourceEvents", json!({"cursor": cursor})).catch_up("events").0,
        json!([])
    );
    seen
}

#[test]
fn a_subscriber_sees_an_interrupted_import_once_and_in_order() {
    const ROWS: usize = 8_000;
    let mut muster = Muster::with_catalog();
    muster.add_requirement("r", "1 EA");
    let mut table = "key,time,item,location,quantity,unit,requirement\n".to_owned();
    for row in (0..ROWS).rev() {
        let time = jiff::Timestamp::from_second(1_700_000_000 + row as i64).unwrap();
        let (amount, requirement) = if row / 50 % 2 == 0 { ("2", "") } else { ("-1", "r") };
        writeln!(table, "k{row},{time},part,bin-{},{amount},EA,{requirement}", row % 50).unwrap();
    }
    let file = muster.file("movements.csv", table);
    assert_eq!(
        import_through_a_crash(&mut muster, &file, ROWS),
        (0..ROWS).map(|row| format!("k{row}")).collect::<Vec<_>>()
    );
    muster.restart();
    assert_eq!(muster.on_hand("part@bin-7", ""), "80 EA");
    assert_eq!(shown(&muster.fulfilment("r")["issued"]), "4000 EA");
}

#[test]
fn a_second_server_on_the_same_folder_is_refused() {
    let muster = Muster::embedded(&[]);
    let refusal = Process::refusal(&["serve", "--data", muster.data().to_str().unwrap()]);
    assert_contains(&refusal, "another muster process is using");
}
