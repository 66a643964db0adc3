//! XLSX.

use std::io::{Cursor, Write};

use super::tables::{assert_like_clean, with_clean};
use super::*;

const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/><numFmt numFmtId="165" formatCode="dd\.mm\.yyyy"/>
<numFmt numFmtId="167" formatCode="&quot;P-&quot;00\-00"/><numFmt numFmtId="166" formatCode="[Red]0.0 &quot;day&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="2"/></cellXfs></styleSheet>"#;
const STRINGS: &str = "<sst><si><t>007</t></si><si><r><t xml:space='preserve'>Склад </t></r><r><t>&#1075;лавный</t></r><rPh><t>x</t></rPh></si></sst>";

/// Each sheet is the attributes of its tag, and its rows. A cell is text, or its attributes and content around a `>`.
pub fn workbook(properties: &str, sheets: &[(&str, &[&[&str]])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &str| {
        archive.start_file(format!("xl/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let (mut listed, mut related) = (String::new(), String::new());
    for (index, (attributes, rows)) in sheets.iter().enumerate() {
        listed += &format!("<sheet {attributes} r:id='r{index}'/>");
        related += &format!("<Relationship Id='r{index}' Target='worksheets/{index}.xml'/>");
        let merged = attributes
            .split_once("merged=")
            .map(|(_, range)| format!("<mergeCell ref={range}/>"))
            .unwrap_or_default();
        let row = |(line, cells): (usize, &&[&str])| {
            let cell = |(column, cell): (char, &&str)| match cell.contains('>') {
                true => format!("<c r='{column}{line}' {cell}</c>"),
                false => format!("<c r='{column}{line}' t='inlineStr'><is><t>{cell}</t></is></c>"),
            };
            format!("<row r='{line}'>{}</row>", ('B'..).zip(*cells).map(cell).collect::<String>())
        };
        add(
            &format!("worksheets/{index}.xml"),
            &format!(
                "<worksheet><sheetData>{}</sheetData>{merged}</worksheet>",
                (2..).zip(*rows).map(row).collect::<String>()
            ),
        );
    }
    add("workbook.xml", &format!("<workbook><workbookPr {properties}/><sheets>{listed}</sheets></workbook>"));
    add("_rels/workbook.xml.rels", &format!("<Relationships>{related}</Relationships>"));
    add("styles.xml", STYLES);
    add("sharedStrings.xml", STRINGS);
    archive.finish().unwrap().into_inner()
}

pub fn movements(properties: &str, [first, second]: [&str; 2], amount: &str) -> Vec<u8> {
    let (item, place) = ("t='s'><v>0</v>", "t='s'><v>1</v>");
    let [first, second] = [format!("s='1'><v>{first}</v>"), format!("s='3'><v>{second}</v>")];
    let rows: &[&[&str]] = &[
        &["March"],
        &[],
        &["Time", "Item", "Location", "Quantity", "Unit"],
        &[&first, item, place, "s='4'><v>1234.5</v>", "kg"],
        &[&second, item, place, amount, "kg"],
        &[&second, "s='2'><v>42</v>", place, "3", "шт"],
    ];
    workbook(
        properties,
        &[
            ("name='Read me'", &[&["Notes"]]),
            ("name='Old' state='hidden'", &rows[..4]),
            ("name='R&amp;D'", rows),
        ],
    )
}

const DAYS: [&str; 2] = ["46082.333333333336", "46095"];

#[test]
fn a_workbook_gives_the_result_of_the_clean_file() {
    let muster = with_clean();
    assert_like_clean(&muster, movements("", DAYS, "><f>A1-B1</f><v>-13.750000000000002</v>"), "");
    assert_like_clean(
        &muster,
        movements("date1904='1'", ["44620.333333333328", "44633"], "><v>-1.375E1</v>"),
        "--sheet r&d",
    );
}

#[test]
fn a_workbook_that_cannot_be_trusted_is_refused() {
    let muster = server();
    let good = movements("", DAYS, "><v>1</v>");
    for (content, flags, why) in [
        (
            movements("", DAYS, "t='e'><f>X()</f><v>#N/A</v>"),
            "",
            "w.xlsx[R&D]:6: quantity: its formula gives #N/A",
        ),
        (movements("", DAYS, "><f>1+1</f><v/>"), "", "its formula gives no value"),
        (movements("", DAYS, "t='s'><v>9</v>"), "", "names a string that the workbook lacks"),
        (good[..good.len() / 2].to_vec(), "", "cannot read"),
        (good.clone(), "--sheet x", "no sheet \"x\""),
        (b"\xd0\xcf\x11\xe0....".to_vec(), "", "old .xls workbook"),
    ] {
        let file = muster.file("w.xlsx", content);
        assert_contains(
            &muster.cli_error(
                &["import", &file].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>(),
            ),
            why,
        );
    }
    assert!(muster.everything().is_empty());
}

#[test]
fn cells_are_read_as_they_are_shown() {
    let muster = server();
    let (day, clock, five) = ("s='3'><v>46095</v>", "s='1'><v>0.35416666666666669</v>", "><v>5</v>");
    let rows: &[&[&str]] = &[
        &["Date", "Time", "Item", "Location", "Lot", "Quantity", "Unit"],
        &[day, clock, "s='5'><v>77</v>", "s='6'><v>4.1</v>", "L1", five, "ea"],
        &[day, clock, "s='5'><v>12345</v>", "s='6'><v>4.1</v>", "", five, "ea"],
    ];
    let file =
        |range: &str| muster.file("w.xlsx", workbook("", &[(&format!("name='s' merged='{range}'"), rows)]));
    assert_contains(&muster.cli_error(&["import", &file("G3:G4")]), ":4: quantity: is merged");
    muster.cli(&["import", &file("F3:F4")]);
    assert_eq!(stock(&muster), ["P-00-77,4.10,L1,EA,5,0,5", "P-123-45,4.10,L1,EA,5,0,5"]);
    assert_eq!(fields(&muster, "resource_event", "time"), ["2026-03-14T08:30:00Z"; 2]);
}
