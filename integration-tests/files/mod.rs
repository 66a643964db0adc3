//! File formats. They are read and written by the client, so these tests need only the embedded form.

mod cad;
mod fuzz;
mod others_files;
mod round_trip;
mod tables;
mod workbooks;

pub use workbooks::workbook;

use crate::harness::*;

fn server() -> Muster {
    Muster::embedded(&[])
}

fn stock(muster: &Muster) -> Vec<String> {
    muster.cli(&["stock", "--format", "csv"]).lines().skip(1).map(str::to_owned).collect()
}

fn listed(muster: &Muster, entity: &str) -> Vec<Value> {
    muster.cli(&["list", entity, "--format", "jsonl"]).lines().map(|line| line.parse().unwrap()).collect()
}

/// Some text fields of each record of an entity, set apart by bars, sorted.
fn fields(muster: &Muster, entity: &str, names: &str) -> Vec<String> {
    let row = |record: &Value| names.split(' ').map(|name| text(&record[name])).collect::<Vec<_>>().join("|");
    let mut rows: Vec<_> = listed(muster, entity).iter().map(row).collect();
    rows.sort();
    rows
}

fn part21(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_NAME('','2026-06-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;\n"
    )
}

const ARM: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";
