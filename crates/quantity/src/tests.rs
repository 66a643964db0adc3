use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{ConversionError, Decimal, DecimalError, UNITS, Unit};

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn unit(spelling: &str) -> &'static Unit {
    Unit::find(spelling).unwrap()
}

#[test]
fn decimals_print_in_their_shortest_form() {
    for (given, shown) in [
        ("1.500", "1.5"),
        ("+007", "7"),
        ("-0.0", "0"),
        ("-.05", "-0.05"),
        ("100.", "100"),
        ("12345678901234567.891", "12345678901234567.891"),
        ("99999999999999999999.999999999999999999", "99999999999999999999.999999999999999999"),
    ] {
        assert_eq!(decimal(given).to_string(), shown);
    }
}

#[test]
fn what_is_not_an_exact_decimal_is_refused() {
    for text in ["", ".", "-", "1,5", "1e3", " 1", "1.2.3", "--1", "NaN", "١"] {
        assert_eq!(text.parse::<Decimal>(), Err(DecimalError::Malformed), "{text:?}");
    }
    assert_eq!("100000000000000000000".parse::<Decimal>(), Err(DecimalError::TooLarge));
    assert_eq!("0.0000000000000000001".parse::<Decimal>(), Err(DecimalError::TooFine));
}

#[test]
fn units_convert_by_their_definitions() {
    for case in [
        "1500 MLT 1.5 LTR",
        "2 DZN 24 pcs",
        "1 GRO 72 PR",
        "1 lb 16 oz",
        "1 STN 2000 lb",
        "1 LTN 2240 lb",
        "1 mi 1760 yd",
        "1 ft 304.8 mm",
        "1 yd2 1296 in2",
        "1 ft2 144 in2",
        "1 yd3 27 ft3",
        "1 ft3 1728 in3",
        "1 GLL 231 in3",
        "1 GLL 128 OZA",
        "1 QTL 2 PTL",
        "1 BLL 168 QTL",
        "1 GLI 160 OZI",
        "1 GLI 8 PTI",
        "90 min 1.5 h",
        "1 y 12 mo",
        "190 kPa 1.9 bar",
        "64516 psi 444822161.52605 Pa",
        "1 lbf.ft 12 lbf.in",
        "10000 lbf.ft 13558.179483314004 Nm",
        "9 degF 5 K",
    ] {
        let [value, from, expected, to] = case.split(' ').collect::<Vec<_>>()[..] else { panic!("{case}") };
        assert_eq!(unit(from).convert(decimal(value), unit(to)), Ok(decimal(expected)), "{case}");
    }
}

#[test]
fn readings_convert_with_their_offsets() {
    for (value, from, expected, to) in
        [("100", "CEL", "212", "FAH"), ("-40", "FAH", "-40", "CEL"), ("0", "KEL", "-273.15", "CEL")]
    {
        assert_eq!(unit(from).convert_reading(decimal(value), unit(to)), Ok(decimal(expected)));
    }
}

#[test]
fn a_conversion_never_rounds_or_overflows_silently() {
    let refusal = |value, from, to| unit(from).convert(decimal(value), unit(to)).unwrap_err();
    assert!(matches!(refusal("1", "EA", "DZN"), ConversionError::Inexact { .. }));
    assert!(matches!(refusal("0.000000000000000001", "g", "kg"), ConversionError::Inexact { .. }));
    assert!(matches!(refusal("99999999999999999999", "kg", "g"), ConversionError::TooLarge { .. }));
    assert_eq!(refusal("2", "kg", "bar").to_string(), "KGM measures mass, but BAR measures pressure");
}

#[test]
fn withdrawn_codes_are_not_taken_for_symbols() {
    assert!(Unit::find("KG").unwrap_err().to_string().contains("write KGM"));
    assert!(Unit::find("PA").unwrap_err().to_string().contains("write PAL"));
}

#[test]
fn every_spelling_names_one_unit_with_a_positive_factor() {
    let mut seen = HashSet::new();
    for definition in UNITS {
        assert!(definition.spellings().all(|spelling| seen.insert(spelling)), "{}", definition.code);
        assert!(definition.factor.split('/').all(|part| decimal(part).is_positive()));
        assert!(!decimal(definition.offset).is_negative());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Default::default() })]

    #[test]
    fn sums_are_exact_and_survive_storage(a in "-?[0-9]{1,20}\\.[0-9]{0,18}", b in "-?[0-9]{1,20}\\.[0-9]{0,18}") {
        let (a, b) = (decimal(&a), decimal(&b));
        prop_assert_eq!((a + b).to_ratio(), a.to_ratio() + b.to_ratio());
        prop_assert_eq!(Decimal::parse_sum(&(a + b).to_string()), Ok(a + b));
    }

    #[test]
    fn an_accepted_conversion_converts_back(value in "[0-9]{1,9}\\.[0-9]{0,3}", from in 0..UNITS.len(), to in 0..20_usize) {
        let alike: Vec<_> = UNITS.iter().filter(|other| other.dimension == UNITS[from].dimension).collect();
        let (from, to) = (unit(UNITS[from].code), unit(alike[to % alike.len()].code));
        if let Ok(converted) = from.convert(decimal(&value), to) {
            prop_assert_eq!(to.convert(converted, from), Ok(decimal(&value)));
        }
    }
}
