//! Damages well-formed inputs at random, and demands that no reader panics. `make fuzz` runs many more rounds.

use std::io::{Cursor, Read, Write};

use muster_step::Strictness;
use muster_table::{Options, Shape};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const SPLINTERS: &[&str] = &[
    "'",
    "\"",
    "(",
    ")",
    ";",
    ",",
    "#",
    "#1",
    "#102",
    "$",
    "*",
    "\\X2\\",
    "\\X4\\",
    "\\S\\",
    "\\X\\",
    "/*",
    "(*",
    "--",
    "\n",
    "\0",
    "é",
    "😀",
    ".",
    ":",
    "-",
    "E999999999999",
    "99999999999999999999999999999999999999999",
    "-9223372036854775808",
    "((((((((",
    "<",
    ">",
    "&",
    " not ",
    "0",
];

/// Calls `read` with damaged copies of `sample`. Some, but not all, have to be accepted.
fn fuzz(sample: &[u8], read: impl Fn(&[u8]) -> bool) {
    let rounds = std::env::var("MUSTER_TEST_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    assert!(read(sample));
    let accepted = (0..rounds).filter(|seed| {
        let (mut random, mut input) = (StdRng::seed_from_u64(*seed), sample.to_vec());
        for _ in 0..random.random_range(1..4) {
            let [at, from] = [(); 2].map(|()| random.random_range(0..input.len()));
            let end = (at + random.random_range(0..12)).min(input.len() - 1);
            let digit = input[at..].iter().position(u8::is_ascii_digit).map_or(at, |offset| at + offset);
            match random.random_range(0..6) {
                0 => input[at] = random.random(),
                1 => drop(input.drain(at..end)),
                2 => drop(input.splice(at..at, input[from..(from + 40).min(input.len())].to_vec())),
                3 => drop(input.splice(at..end, SPLINTERS.choose(&mut random).unwrap().bytes())),
                // Keeps the syntax, and changes a number or what a reference names.
                _ => input[digit] = random.random_range(b'0'..=b'9'),
            }
        }
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(&input)));
        outcome.unwrap_or_else(|_| panic!("seed {seed}: {}", String::from_utf8_lossy(&input)))
    });
    assert!((1..rounds as usize).contains(&accepted.count()));
}

#[test]
fn part_21() {
    for sample in [include_str!("clauses.stp"), include_str!("plcs.stp")] {
        fuzz(sample.as_bytes(), |input| {
            muster_step::read(input, None, Strictness::Everything).problems.is_empty()
        });
    }
}

#[test]
fn express() {
    let algorithm = "SCHEMA s; FUNCTION f(a : SET OF GENERIC : g) : LOGICAL; LOCAL n : INTEGER := 0; END_LOCAL;
        REPEAT i := 1 TO SIZEOF(a); IF {1 <= n < 3} THEN RETURN (QUERY(x <* a | x\\e.b[1] <> 'q')); END_IF; END_REPEAT; END_FUNCTION; END_SCHEMA;";
    for sample in [
        include_str!("../../proto/arm/task_element.exp"),
        include_str!("../../proto/arm/value_with_unit.exp"),
        algorithm,
    ] {
        fuzz(sample.as_bytes(), |input| {
            let schemas = muster_express::parse("f", &String::from_utf8_lossy(input));
            schemas.map(|schemas| drop(muster_express::Model::new(&schemas).check())).is_ok()
        });
    }
}

#[test]
fn expressions() {
    let sample = "not (pressure < 2.5 bar or 3 >= n) and (name == \"a b\" or x != -10 kg)";
    fuzz(sample.as_bytes(), |input| {
        let parsed = muster_expression::Expression::parse(&String::from_utf8_lossy(input));
        parsed.map(|expression| drop(expression.check(&Default::default()))).is_ok()
    });
}

fn read_table(input: &[u8]) -> bool {
    static SHAPE: Shape =
        Shape { name: "t", required: &["time", "quantity"], optional: &[], shown_by: &[], ruled_out_by: &[] };
    let options =
        Options { max_size: 1 << 20, timezone: Some(jiff::tz::TimeZone::UTC), ..Options::default() };
    muster_table::read("f", input, &[&SHAPE], &options, &mut Vec::new()).is_ok_and(|tables| {
        let table = &tables[0];
        let (times, numbers) =
            (table.times("time", &options, &mut Vec::new()), table.numbers("quantity", &options));
        times.iter().all(Result::is_ok)
            && numbers.iter().all(Result::is_ok)
            && table.rows().all(|row| table.fault(row).is_none())
    })
}

#[test]
fn tables() {
    let sample = "Title\ntime;quantity\n14/03/26 8:00 pm +01:00;(1.234,5)\n1 Mar 2026;1,5E+03\n46082,5;\"7\"\n20260301;1 000\n2026-03-01T08:00:00Z;3-\n";
    fuzz(sample.as_bytes(), read_table);
    let workbook =
        super::workbooks::movements("", ["46082.333333333336", "46095"], "><v>-1.3750000000000002E1</v>");
    fuzz(&workbook, read_table);
    // Damage inside the archive, which its checksums would otherwise catch.
    let mut archive = zip::ZipArchive::new(Cursor::new(&workbook)).unwrap();
    let mut sheet = Vec::new();
    archive.by_name("xl/worksheets/2.xml").unwrap().read_to_end(&mut sheet).unwrap();
    fuzz(&sheet, |sheet| {
        let (mut archive, mut damaged) = (archive.clone(), zip::ZipWriter::new(Cursor::new(Vec::new())));
        for name in ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml"]
        {
            damaged.raw_copy_file(archive.by_name(name).unwrap()).unwrap();
        }
        damaged
            .start_file(
                "xl/worksheets/2.xml",
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        damaged.write_all(sheet).unwrap();
        read_table(&damaged.finish().unwrap().into_inner())
    });
}
