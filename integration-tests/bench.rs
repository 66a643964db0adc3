//! `muster bench`: what it counts, and what it touches. Never how quick anything is.

use crate::harness::*;

#[test]
fn each_workload_counts_what_was_acknowledged_and_keeps_to_its_own_records() {
    let muster = Muster::start().catalogued();
    muster.add_line("a", json!({}));
    muster.record(&[stock::event("a +7 EA")]);
    let mut written = 0;
    for workload in ["spread", "hot", "batch", "watch", "read"] {
        let flags =
            "--seconds 1 --run t --lines 3 --callers 2 --batch-size 20 --rate 20 --subscribers 3 --stalled 1";
        let command = format!("bench --workload {workload} --format json {flags}");
        let report: Value = muster.cli(&command.split(' ').collect::<Vec<_>>()).parse().unwrap();
        assert!(["per_second", "p50_ms", "p99_ms"].iter().all(|name| report[name].is_number()), "{report}");
        assert!(report["count"].as_u64() > Some(0), "{report}");
        written += if workload == "read" { 0 } else { report["count"].as_u64().unwrap() };
    }
    let events = muster.cli(&["list", "resource_event", "--format", "jsonl"]);
    let (own, others): (Vec<_>, Vec<_>) =
        events.lines().partition(|line| line.contains("managed_resource/bench-t/"));
    assert_eq!((own.len() as u64, others.len()), (written + 3, 1));
    muster.verify();
}

#[test]
fn it_fails_when_the_ledger_is_not_what_it_wrote() {
    let muster = Muster::start();
    let bench = ["bench", "--workload", "hot", "--run", "t", "--callers", "1", "--seconds"];
    muster.cli(&[&bench[..], &["1"]].concat());
    std::thread::scope(|scope| {
        let running = scope.spawn(|| muster.cli_error(&[&bench[..], &["2"]].concat()));
        while !running.is_finished() {
            muster.record(&[stock::event("bench-t/0 +1 EA")]);
        }
        assert_contains(&running.join().unwrap(), "the acknowledged events make it");
    });
}
