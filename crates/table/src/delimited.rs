//! Text whose cells are set apart by commas, semicolons, tabs or bars.

use anyhow::{Result, bail};

use crate::header::{self, HEADER_WITHIN_ROWS};
use crate::sheet::{Row, Sheet};
use crate::{Options, Shape};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// A last line of our own. If it does not come back as a row, a quote was left open.
const END: &str = "\n\0";

fn rows(text: &str, delimiter: u8, first_line: u64) -> impl Iterator<Item = Row> {
    let input = std::io::Read::chain(text.as_bytes(), END.as_bytes());
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(input);
    let (mut line, mut counted) = (first_line, 0);
    // The reader's own count misses blank lines before a row, and lines that end in a carriage return.
    reader.into_records().map_while(Result::ok).map(move |cells| {
        let bytes = text.as_bytes();
        let start = cells.position().map_or(0, |position| position.byte() as usize).min(bytes.len());
        let start = start + bytes[start..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let ends_line =
            |at: &usize| bytes[*at] == b'\n' || (bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        line += (counted..start).filter(ends_line).count() as u64;
        counted = start;
        Row { line, cells, types: Vec::new() }
    })
}

pub fn read(file: &str, text: &str, shapes: &[&'static Shape], options: &Options) -> Result<Sheet> {
    // Excel's way of saying which it is.
    let (text, declared, first_line) =
        match text.split_once('\n').map(|(first, rest)| (first.trim_matches(['"', '\r']).as_bytes(), rest)) {
            Some(([b's', b'e', b'p', b'=', delimiter], rest)) => (rest, Some(*delimiter), 2),
            _ => (text, None, 1),
        };
    let known_headers = |delimiter: &u8| {
        let first = rows(text, *delimiter, 1).take(HEADER_WITHIN_ROWS);
        first.map(|row| (header::known_columns(&row, shapes, options), row.cells.len())).max()
    };
    let delimiter = declared.or(DELIMITERS.into_iter().rev().max_by_key(known_headers)).unwrap_or(b',');
    let mut rows: Vec<_> = rows(text, delimiter, first_line).filter(|row| !row.is_blank()).collect();
    if let Some(last) = rows.pop().filter(|last| last.cells.as_slice() != END.trim_start()) {
        bail!("{file}:{}: a quote is opened and never closed", last.line);
    }
    // The mark with which DOS ended a file.
    rows.pop_if(|last| last.cells.as_slice() == "\x1a");
    Ok(Sheet { name: file.into(), rows, delimiter: Some(delimiter) })
}
