//! Finds a table's header, its kind, and where each field comes from.

use std::borrow::Cow;

use anyhow::{Result, bail};
use jiff::Timestamp;
use muster_api::quoted;
use muster_quantity::Decimal;

use crate::sheet::{Place, Row, Sheet, Typed, trimmed};
use crate::{Options, numbers, times};

/// How far down a title and its notes may push the header.
pub const HEADER_WITHIN_ROWS: usize = 50;
/// Fields, each with another header that is common for it.
const ALIASES: [(&str, &str); 6] = [
    ("quantity", "qty"),
    ("unit", "uom"),
    ("time", "date"),
    ("time", "timestamp"),
    ("time", "datetime"),
    ("lot", "batch"),
];

/// The fields of one kind of table.
pub struct Shape {
    pub name: &'static str,
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    /// Unless the kind is given: one of these has to be there, if there are any, and none of those.
    pub shown_by: &'static [&'static str],
    pub ruled_out_by: &'static [&'static str],
}

enum Source {
    Column(usize),
    /// A date, and the time of day.
    Joined(usize, usize),
    Fixed(String),
}

pub struct Table {
    pub shape: &'static Shape,
    /// Less its header and what is above that.
    sheet: Sheet,
    width: usize,
    sources: Vec<(&'static str, Source)>,
}

fn folded(header: &str) -> String {
    header.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn given<'a>(pairs: &'a [(String, String)], field: &str) -> Option<&'a str> {
    pairs.iter().rfind(|(name, _)| name == field).map(|(_, text)| text.as_str())
}

/// The columns that may hold a field: by the closest spelling that any has.
fn columns(header: &Row, field: &str, options: &Options) -> Vec<usize> {
    let matching = |is: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..header.cells.len()).filter(|index| is(trimmed(&header.cells[*index]))))
    };
    if let Some(wanted) = given(&options.map, field).map(trimmed) {
        let exact = matching(&|name| name == wanted);
        return if exact.is_empty() {
            matching(&|name| !folded(name).is_empty() && folded(name) == folded(wanted))
        } else {
            exact
        };
    }
    let is_free = |name: &str| !options.map.iter().any(|(_, taken)| folded(taken) == folded(name));
    let named = matching(&|name| folded(name) == field && is_free(name));
    if named.is_empty() {
        matching(&|name| ALIASES.contains(&(field, &folded(name))) && is_free(name))
    } else {
        named
    }
}

/// Two columns that give a time together: those of `--map time=A+B`, or a date beside a time of day.
fn date_and_clock(sheet: &Sheet, header: &Row, options: &Options) -> Option<(usize, usize)> {
    let (date, clock) = given(&options.map, "time")
        .map_or(("date", "time"), |name| name.split_once('+').unwrap_or((name, "time")));
    let find = |name: &str| header.cells.iter().position(|cell| folded(cell) == folded(name));
    let (date, clock) = find(date)
        .zip(find(clock))
        .filter(|(date, clock)| date != clock && given(&options.set, "time").is_none())?;
    let first = sheet
        .rows
        .iter()
        .filter_map(|row| row.cells.get(clock))
        .map(trimmed)
        .find(|cell| !cell.is_empty())?;
    first.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(':').then_some((date, clock))
}

/// A row that adds up the others, or numbers a page.
fn is_footer(row: &Row) -> bool {
    const WORDS: [&str; 11] =
        ["total", "totals", "subtotal", "grand", "sum", "page", "summe", "gesamt", "итого", "всего", "合计"];
    let mut filled = row.cells.iter().map(trimmed).filter(|cell| !cell.is_empty());
    let word =
        filled.next().and_then(|first| first.split([' ', ':']).next()).unwrap_or_default().to_lowercase();
    WORDS.contains(&word.as_str())
        && filled.all(|cell| !cell.contains(char::is_alphabetic) && !cell.contains(':'))
        && row.cells.iter().any(|cell| trimmed(cell).is_empty())
}

impl Shape {
    fn fields(&self) -> impl Iterator<Item = &'static str> {
        self.required.iter().chain(self.optional).copied()
    }

    fn found(&self, header: &Row, options: &Options) -> usize {
        self.fields().filter(|field| !columns(header, field, options).is_empty()).count()
    }
}

/// How much a row looks like a header.
pub fn known_columns(row: &Row, shapes: &[&'static Shape], options: &Options) -> usize {
    shapes.iter().map(|shape| shape.found(row, options)).max().unwrap_or_default()
}

impl Table {
    pub(crate) fn find(
        mut sheet: Sheet,
        shapes: &[&'static Shape],
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let first = sheet.rows.iter().take(HEADER_WITHIN_ROWS).enumerate().rev();
        let Some((place, _)) = first.max_by_key(|(_, row)| known_columns(row, shapes, options)) else {
            bail!("{} is empty", sheet.name)
        };
        let Some(header) = sheet.rows.drain(..=place).next_back() else { bail!("{} is empty", sheet.name) };
        let at = Place { file: sheet.name.clone(), line: header.line };
        let has = |field: &&str| {
            given(&options.set, field).is_some()
                || !columns(&header, field, options).is_empty()
                || given(&options.map, field).is_some()
        };
        let is_shown = |shape: &&&Shape| {
            shapes.len() == 1
                || ((shape.shown_by.is_empty() || shape.shown_by.iter().any(has))
                    && !shape.ruled_out_by.iter().any(has))
        };
        let likely = || shapes.iter().filter(is_shown);
        let nearest = || likely().rev().max_by_key(|shape| shape.found(&header, options));
        let Some(shape) = likely().find(|shape| shape.required.iter().all(has)).or_else(nearest).copied()
        else {
            bail!("{at}: no kind of table has this header")
        };
        if let Some((unknown, _)) = options
            .map
            .iter()
            .chain(&options.set)
            .find(|(field, _)| !shape.fields().any(|known| known == field))
        {
            bail!(
                "{at}: a table of {} has no field {}; it has {}",
                shape.name,
                quoted(unknown),
                Vec::from_iter(shape.fields()).join(", ")
            );
        }

        let mut sources = Vec::new();
        for field in shape.fields() {
            let wanted = quoted(given(&options.map, field).unwrap_or(field));
            if let Some((date, clock)) = date_and_clock(&sheet, &header, options).filter(|_| field == "time")
            {
                sources.push((field, Source::Joined(date, clock)));
                continue;
            }
            match (given(&options.set, field), &columns(&header, field, options)[..]) {
                (Some(value), _) => sources.push((field, Source::Fixed(value.to_owned()))),
                (None, [index]) => sources.push((field, Source::Column(*index))),
                (None, []) if given(&options.map, field).is_none() && !shape.required.contains(&field) => {}
                (None, []) => bail!(
                    "{at}: the header has no column {wanted}. A table of {} has the columns {}; use --map {field}=COLUMN or --set {field}=VALUE, or name another kind with --kind",
                    shape.name,
                    shape.required.join(", "),
                ),
                (None, _) => bail!(
                    "{at}: the header has more than one column for {wanted}; choose with --map {field}=COLUMN"
                ),
            }
        }
        let is_used = |index: usize| {
            sources.iter().any(|(_, source)| match source {
                Source::Column(used) => *used == index,
                Source::Joined(date, clock) => [*date, *clock].contains(&index),
                Source::Fixed(_) => false,
            })
        };
        let unused = header
            .cells
            .iter()
            .map(trimmed)
            .enumerate()
            .filter(|(index, name)| !is_used(*index) && !name.is_empty());
        let unused: Vec<_> = unused.map(|(_, name)| name).collect();
        notes.extend(
            (!unused.is_empty())
                .then(|| format!("{}: these columns are left out: {}", sheet.name, unused.join(", "))),
        );
        notes.extend(
            (place > 0).then(|| format!("{at} is taken as the header, and the rows above it are left out")),
        );
        // A report repeats its header on each page.
        sheet.rows.retain(|row| row.cells != header.cells);
        let footers = sheet.rows.extract_if(.., |row| is_footer(row));
        notes.extend(
            footers.map(|row| {
                format!("{}:{} is taken as a total or a footer, and is left out", at.file, row.line)
            }),
        );
        Ok(Self { shape, sheet, width: header.cells.len(), sources })
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.sheet.rows.len()
    }

    pub fn place(&self, row: usize) -> Place {
        Place { file: self.sheet.name.clone(), line: self.sheet.rows[row].line }
    }

    pub fn has(&self, field: &str) -> bool {
        self.sources.iter().any(|(name, _)| *name == field)
    }

    /// What is wrong with a row whatever its fields mean.
    pub fn fault(&self, row: usize) -> Option<String> {
        let cells = &self.sheet.rows[row].cells;
        if self.sheet.delimiter.is_some()
            && cells.iter().skip(self.width).any(|cell| !trimmed(cell).is_empty())
        {
            return Some(format!("has {} cells, but the header has {}", cells.len(), self.width));
        }
        let (field, _) = self.sources.iter().find(|(field, _)| self.cell(row, field).1 == Typed::Fault)?;
        Some(format!("{field}: {}", self.text(row, field)))
    }

    fn cell(&self, row: usize, field: &str) -> (&str, Typed) {
        let Row { cells, types, .. } = &self.sheet.rows[row];
        match self.sources.iter().find(|(name, _)| *name == field) {
            Some((_, Source::Column(index) | Source::Joined(index, _))) => (
                plain(trimmed(cells.get(*index).unwrap_or_default())),
                types.get(*index).copied().unwrap_or_default(),
            ),
            Some((_, Source::Fixed(value))) => (value, Typed::Text),
            None => ("", Typed::Text),
        }
    }

    /// A field's text, which is empty if the table lacks it.
    pub fn text(&self, row: usize, field: &str) -> &str {
        self.cell(row, field).0
    }

    /// Each row's number, or what is wrong with it. An empty cell has none.
    pub fn numbers(&self, field: &str, options: &Options) -> Vec<Result<Option<Decimal>, String>> {
        let cells: Vec<_> = self.rows().map(|row| self.cell(row, field)).collect();
        numbers::read(&cells, options.decimal, self.sheet.delimiter)
    }

    /// Each row's instant, or what is wrong with it.
    pub fn times(
        &self,
        field: &str,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Vec<Result<Timestamp, String>> {
        let whole = |row: usize| match self.sources.iter().find(|(name, _)| *name == field) {
            Some((_, Source::Joined(_, clock))) => {
                let clock = trimmed(self.sheet.rows[row].cells.get(*clock).unwrap_or_default());
                Cow::Owned(
                    format!("{} {clock}", self.text(row, field).trim_end_matches("T00:00:00"))
                        .trim()
                        .to_owned(),
                )
            }
            _ => Cow::Borrowed(self.text(row, field)),
        };
        let cells: Vec<_> = self.rows().map(whole).collect();
        let (times, assumed) = times::read(&cells.iter().map(|cell| &**cell).collect::<Vec<_>>(), options);
        notes.extend(assumed.map(|zone| {
            format!("{}: times with no zone are read in {zone}; --timezone names another", self.sheet.name)
        }));
        times
    }
}

/// Takes off the guards that keep a spreadsheet from reading text as a number or a formula.
fn plain(text: &str) -> &str {
    let unquoted =
        text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).filter(|inner| !inner.contains('"'));
    unquoted.or(text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']))).unwrap_or(text)
}
