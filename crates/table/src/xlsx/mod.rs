//! Workbooks in Office Open XML.
//!
//! Spreadsheet libraries give a cell as a float and without its format. That loses exact decimals, and
//! the leading zeros that a format gives a part number, so the parts are read here.

mod cell;
mod xml;

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use csv::StringRecord;
use zip::ZipArchive;

use crate::Options;
use crate::sheet::{Row, Sheet, Typed};
use cell::Format;
use xml::{Item, Tag};

/// Cells further right belong to no table. Reading them would fill each row up to there.
const MAX_COLUMNS: usize = 1024;

struct Workbook<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The bytes that may still be unpacked, and the limit.
    room: (u64, u64),
    strings: Vec<String>,
    /// By the number of a cell's style.
    formats: Vec<Format>,
    from_1904: bool,
}

pub fn read(file: &str, content: &[u8], options: &Options) -> Result<Vec<Sheet>> {
    let read = || {
        let archive = ZipArchive::new(Cursor::new(content))?;
        let mut book = Workbook {
            archive,
            room: (options.max_size, options.max_size),
            strings: Vec::new(),
            formats: Vec::new(),
            from_1904: false,
        };
        let sheets = book.sheets()?;
        ensure!(!sheets.is_empty(), "it is an archive, but no .xlsx workbook");
        book.read_strings()?;
        book.read_formats()?;
        let is_wanted = |(name, _, hidden): &&(String, _, bool)| {
            options.sheet.as_ref().map_or(!hidden, |wanted| wanted.to_lowercase() == name.to_lowercase())
        };
        if let (Some(wanted), false) = (&options.sheet, sheets.iter().any(|sheet| is_wanted(&sheet))) {
            bail!(
                "it has no sheet {wanted:?}, but has {}",
                sheets.iter().map(|(name, ..)| format!("{name:?}")).collect::<Vec<_>>().join(", ")
            );
        }
        let sheet = |(name, part, _): &(String, String, _)| {
            Ok(Sheet { name: format!("{file}[{name}]").into(), rows: book.rows(part)?, delimiter: None })
        };
        sheets.iter().filter(is_wanted).map(sheet).collect::<Result<_>>()
    };
    read().with_context(|| format!("cannot read {file}"))
}

impl Workbook<'_> {
    fn spend(room: &mut (u64, u64), bytes: u64) -> Result<()> {
        room.0 = room
            .0
            .checked_sub(bytes)
            .with_context(|| format!("it unpacks to more than {} bytes, which is --max-size", room.1))?;
        Ok(())
    }

    /// Goes through a part, if the workbook has it.
    fn each(
        archive: &mut ZipArchive<Cursor<&[u8]>>,
        room: &mut (u64, u64),
        part: &str,
        each: impl FnMut(Item<'_>) -> Result<()>,
    ) -> Result<()> {
        let Ok(packed) = archive.by_name(part) else { return Ok(()) };
        // Reading stops at the declared size, so a part that understates it only comes out cut short.
        let size = packed.size();
        Self::spend(room, size)?;
        xml::each(BufReader::new(packed.take(size)), each).with_context(|| format!("in {part}"))
    }

    fn tags(&mut self, part: &str, mut each: impl FnMut(&Tag<'_>)) -> Result<()> {
        Self::each(&mut self.archive, &mut self.room, part, |item| {
            if let Item::Start(tag) = item {
                each(&tag);
            }
            Ok(())
        })
    }

    /// Each sheet's name and part, and whether it is hidden.
    fn sheets(&mut self) -> Result<Vec<(String, String, bool)>> {
        let (mut parts, mut sheets, mut from_1904) = (HashMap::new(), Vec::new(), false);
        self.tags("xl/_rels/workbook.xml.rels", |tag| parts.extend(tag.get("Id").zip(tag.get("Target"))))?;
        self.tags("xl/workbook.xml", |tag| {
            from_1904 |= tag.get("date1904").is_some_and(|value| ["1", "true"].contains(&&*value));
            if let (true, Some(name), Some(part)) =
                (tag.is("sheet"), tag.get("name"), tag.get("id").and_then(|id| parts.get(&id)))
            {
                let part = part.strip_prefix('/').map_or_else(|| format!("xl/{part}"), str::to_owned);
                sheets.push((name, part, tag.get("state").is_some_and(|state| state != "visible")));
            }
        })?;
        self.from_1904 = from_1904;
        Ok(sheets)
    }

    fn read_strings(&mut self) -> Result<()> {
        let Self { archive, room, strings, .. } = self;
        Self::each(archive, room, "xl/sharedStrings.xml", |item| {
            match (item, strings.last_mut()) {
                (Item::Start(tag), _) if tag.is("si") => strings.push(String::new()),
                (Item::Value(text), Some(last)) => last.push_str(text),
                _ => {}
            }
            Ok(())
        })
    }

    fn read_formats(&mut self) -> Result<()> {
        let (mut codes, mut formats, mut of_cells) = (HashMap::new(), Vec::new(), false);
        self.tags("xl/styles.xml", |tag| {
            of_cells = tag.is("cellXfs") || (of_cells && !tag.is("cellStyleXfs"));
            let id = tag.get("numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
            if tag.is("numFmt") {
                codes.extend(tag.get("formatCode").map(|code| (id, code)));
            } else if of_cells && tag.is("xf") {
                formats.push(Format::of(id, codes.get(&id)));
            }
        })?;
        self.formats = formats;
        Ok(())
    }

    fn rows(&mut self, part: &str) -> Result<Vec<Row>> {
        let Self { archive, room, strings, formats, from_1904 } = self;
        let (mut rows, mut open, mut shown) = (Vec::<Row>::new(), None, (room.1, room.1));
        Self::each(archive, room, part, |item| {
            match (item, &mut open) {
                (Item::Start(tag), _) if tag.is("row") => {
                    let line = tag
                        .get("r")
                        .and_then(|line| line.parse().ok())
                        .unwrap_or(rows.last().map_or(1, |last| last.line.saturating_add(1)));
                    rows.pop_if(|last| last.is_blank());
                    rows.push(Row { line, cells: StringRecord::new(), types: Vec::new() });
                }
                (Item::Start(tag), _) if tag.is("mergeCell") => {
                    Self::spend(
                        &mut shown,
                        fill_down(&mut rows, &tag.get("ref").unwrap_or_default()).unwrap_or(0),
                    )?;
                }
                (Item::Start(tag), _) if tag.is("c") => open = Some(cell::Open::new(&tag, formats)),
                (Item::Start(tag), Some(cell)) => cell.has_formula |= tag.is("f"),
                (Item::Value(text), Some(cell)) => cell.text.push_str(text),
                (Item::End(b"c"), _) => {
                    let (Some(cell), Some(row)) = (open.take(), rows.last_mut()) else { return Ok(()) };
                    let column = cell.column.unwrap_or(row.cells.len());
                    let (text, typed) = cell.finish(strings, *from_1904)?;
                    if (row.cells.len()..MAX_COLUMNS).contains(&column)
                        && (column == row.cells.len() || !text.is_empty())
                    {
                        // One shared string can stand in any number of cells.
                        Self::spend(&mut shown, (text.len() + column - row.cells.len()) as u64)?;
                        (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
                        row.types.resize(column, Typed::Text);
                        row.cells.push_field(&text);
                        row.types.push(typed);
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        rows.pop_if(|last| last.is_blank());
        Ok(rows)
    }
}

/// Gives each row of a merged range the text of its first, and returns the bytes that this took. A
/// number could be each row's, or their sum.
fn fill_down(rows: &mut [Row], range: &str) -> Option<u64> {
    let (first, last) = range.split_once(':')?;
    let ((column, first), last) = (cell::place(first)?, cell::place(last)?.1?);
    let start = rows.partition_point(|row| Some(row.line) < first);
    let (top, below) = rows[start..].split_first_mut().filter(|(top, _)| Some(top.line) == first)?;
    let (text, typed) =
        match (top.cells.get(column).filter(|text| text.len() <= MAX_COLUMNS)?, top.types[column]) {
            (_, Typed::Number) => ("is merged with the number above it; give each row its own", Typed::Fault),
            same => same,
        };
    let mut bytes = 0;
    for row in below.iter_mut().take_while(|row| row.line <= last) {
        let width = row.cells.len().max(column + 1);
        row.cells = (0..width)
            .map(|place| if place == column { text } else { row.cells.get(place).unwrap_or_default() })
            .collect();
        row.types.resize(width, Typed::Text);
        row.types[column] = typed;
        bytes += (row.cells.as_slice().len() + width) as u64;
    }
    Some(bytes)
}
