//! Tables as people save them: CSV, TSV and XLSX, in any encoding and with any locale's numbers and dates.
//!
//! `text`, `delimited` and `xlsx` turn a file into rows. `header` finds the columns. `numbers` and
//! `times` read a column as a whole, since one row often settles what another leaves open.

mod delimited;
mod header;
mod numbers;
mod sheet;
mod text;
mod times;
mod xlsx;

use anyhow::{Result, bail};
use encoding_rs::Encoding;
use jiff::tz::TimeZone;

pub use header::{Shape, Table};
pub use numbers::DecimalMark;
pub use sheet::Place;
pub use text::unicode;
pub use times::DateOrder;

/// What the user says about a file. Each setting is named for its flag.
#[derive(Clone, Default)]
pub struct Options {
    /// Fields, each with the header of its column.
    pub map: Vec<(String, String)>,
    /// Fields, each with its value in every row.
    pub set: Vec<(String, String)>,
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// Without it, the system's.
    pub timezone: Option<TimeZone>,
    pub sheet: Option<String>,
    /// The most bytes that a workbook may unpack to.
    pub max_size: u64,
}

/// The tables in a file, each of the first of `shapes` that fits. `notes` gets what was assumed or passed over.
pub fn read(
    file: &str,
    content: &[u8],
    shapes: &[&'static Shape],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Vec<Table>> {
    if content.starts_with(b"\xd0\xcf\x11\xe0") {
        bail!("{file} is an old .xls workbook, or one with a password; save it as .xlsx or CSV");
    }
    if !content.starts_with(b"PK\x03\x04") {
        let text = text::decode(file, content, options.encoding, notes)?;
        return Ok(vec![Table::find(
            delimited::read(file, &text, shapes, options)?,
            shapes,
            options,
            notes,
        )?]);
    }
    let (mut tables, mut others) = (Vec::new(), Vec::new());
    for sheet in xlsx::read(file, content, options)?.into_iter().filter(|sheet| !sheet.rows.is_empty()) {
        match Table::find(sheet, shapes, options, notes) {
            Ok(table) => tables.push(table),
            Err(error) => others.push(error),
        }
    }
    if tables.is_empty() {
        return Err(others.into_iter().next().unwrap_or_else(|| anyhow::anyhow!("{file} is empty")));
    }
    notes.extend(others.iter().map(|error| format!("a sheet is left out: {error}")));
    Ok(tables)
}
