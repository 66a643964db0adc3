//! Tests against data that others wrote. `make conformance` runs these.

use std::collections::{BTreeMap, HashMap};

use muster_quantity::{Decimal, UNITS, Unit};

use crate::crash::import_through_a_crash;
use crate::harness::*;

type Row = HashMap<String, String>;

fn rows(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn corpus_rows(path: &str) -> Vec<Row> {
    rows(&std::fs::read_to_string(corpus(path)).unwrap())
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_stock_import_reproduces_every_reported_balance() {
    let (muster, file) = (Muster::start(), corpus("stock/movements.csv"));
    assert_contains(&muster.cli(&["import", &file]), "492 stock lines and 12796 events");
    let cursors = || {
        ["Catalog/List", "Resource/List"]
            .map(|list| muster.call(list, json!({"pageSize": 1}))["cursor"].clone())
    };
    let before = cursors();
    assert_contains(&muster.cli(&["import", &file]), "0 events; 12796 events were already recorded");
    assert_eq!(cursors(), before);

    let reported = corpus_rows("stock/month-end.csv");
    assert_eq!(reported.len(), 17_300);
    let mut months: BTreeMap<&str, HashMap<(String, String), String>> = BTreeMap::new();
    for row in &reported {
        let stock = months.entry(&row["month"]).or_insert_with(|| {
            let stock = rows(&muster.cli(&["stock", "--at", &row["month"], "--format", "csv"]));
            stock
                .iter()
                .map(|line| ((line["item"].clone(), line["location"].clone()), line["on_hand"].clone()))
                .collect()
        });
        let found = stock.get(&(row["item"].clone(), row["location"].clone()));
        assert_eq!(found.map_or("0", String::as_str), row["on_hand"], "{row:?}");
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_stock_import_survives_a_crash() {
    let mut movements = corpus_rows("stock/movements.csv");
    movements.sort_by(|a, b| a["time"].cmp(&b["time"]));
    let seen = import_through_a_crash(&mut Muster::start(), &corpus("stock/movements.csv"), 12_796);
    assert_eq!(seen, movements.iter().map(|row| row["key"].clone()).collect::<Vec<_>>());
}

/// The number at the start of one of Rec 20's free-text factors, such as `2,834 952 x 10⁻² kg`.
fn printed_factor(text: &str) -> f64 {
    let text: String = text.chars().filter(|c| !c.is_whitespace()).collect();
    let text = text.replace(',', ".").replace("5/9", "0.5555556");
    let number: String = text.chars().take_while(|c| "0123456789.x×⁻⁰¹²³⁴⁵⁶⁷⁸⁹".contains(*c)).collect();
    let power: String = number
        .chars()
        .filter_map(|c| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip("-0123456789".chars()).find(|(raised, _)| *raised == c))
        .map(|(_, plain)| plain)
        .collect();
    let digits: String = number.chars().take_while(|c| c.is_ascii_digit() || *c == '.').collect();
    let bare_power = !power.is_empty() && digits == "10" && !number.contains("x10");
    format!(
        "{}e{}",
        if digits.is_empty() || bare_power { "1" } else { &digits },
        if power.is_empty() { "0" } else { &power }
    )
    .parse()
    .unwrap()
}

#[test]
#[ignore = "needs the corpus: make conformance"]
#[allow(clippy::float_arithmetic, reason = "Rec 20 prints its factors to as few as six digits")]
fn conformance_units_agree_with_rec_20() {
    let listed = corpus_rows("units/rec20.csv");
    let find = |code: &str| listed.iter().find(|row| row["CommonCode"] == code);
    for definition in UNITS {
        let row = find(definition.code).expect(definition.code);
        assert_eq!(row["Status"], "", "{} is withdrawn or deprecated", definition.code);
        assert!(
            definition.spellings().skip(1).all(|alias| find(alias).is_none()),
            "an alias of {} is a code",
            definition.code
        );
        let base = UNITS.iter().find(|base| base.dimension == definition.dimension).unwrap();
        let one = muster_quantity::Measure::new(Decimal::from(1), Unit::find(definition.code).unwrap());
        let ours: f64 =
            one.rounded_in(Unit::find(base.code).unwrap(), 18).unwrap().to_string().parse().unwrap();
        let theirs = printed_factor(&row["ConversionFactor"]);
        assert!((ours / theirs - 1.0).abs() < 5e-6, "{}: {ours}, but Rec 20 has {theirs}", definition.code);
    }
}
