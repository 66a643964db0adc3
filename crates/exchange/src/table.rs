//! Reads a CSV file as rows of named fields.

use std::fmt;
use std::sync::Arc;

use anyhow::{Result, bail};
use muster_api::quoted;

use crate::Problems;

/// How a file's columns become fields, where their headers are not the fields' names.
#[derive(Clone, Default)]
pub struct Columns {
    /// Fields, each with the header of its column.
    pub mapped: Vec<(String, String)>,
    /// Fields, each with its value in every row.
    pub fixed: Vec<(String, String)>,
}

/// The fields of one kind of table.
pub struct Shape {
    pub name: &'static str,
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
}

#[derive(Clone, Debug)]
pub struct Place {
    file: Arc<str>,
    line: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

enum Source {
    Column(usize),
    Fixed(String),
}

pub struct Row<'a> {
    pub place: Place,
    cells: &'a csv::StringRecord,
    sources: &'a [(&'static str, Source)],
}

impl Row<'_> {
    /// A field's text, which is empty if the table lacks it.
    pub fn text(&self, field: &str) -> &str {
        match self.sources.iter().find(|(name, _)| *name == field) {
            Some((_, Source::Column(index))) => self.cells.get(*index).unwrap_or_default(),
            Some((_, Source::Fixed(value))) => value,
            None => "",
        }
    }
}

fn sources(
    file: &str,
    header: &csv::StringRecord,
    shape: &Shape,
    columns: &Columns,
) -> Result<Vec<(&'static str, Source)>> {
    let fields = [shape.required, shape.optional].concat();
    if let Some((unknown, _)) =
        columns.mapped.iter().chain(&columns.fixed).find(|(field, _)| !fields.contains(&field.as_str()))
    {
        bail!("a {} table has no field {}; it has {}", shape.name, quoted(unknown), fields.join(", "));
    }
    let mut sources = Vec::new();
    for field in fields {
        let given = |pairs: &[(String, String)]| {
            pairs.iter().find(|(name, _)| name == field).map(|(_, text)| text.clone())
        };
        let mapped = given(&columns.mapped);
        let wanted = mapped.as_deref().unwrap_or(field).to_lowercase();
        let found: Vec<_> =
            header.iter().enumerate().filter(|(_, name)| name.to_lowercase() == wanted).collect();
        match (given(&columns.fixed), &found[..]) {
            (Some(value), _) => sources.push((field, Source::Fixed(value))),
            (None, [(index, _)]) => sources.push((field, Source::Column(*index))),
            (None, []) if mapped.is_none() && !shape.required.contains(&field) => {}
            (None, []) => bail!(
                "{file}: the header has no column {}. A {} table is comma-separated, with the columns {}; use --map {field}=COLUMN or --set {field}=VALUE",
                quoted(&wanted),
                shape.name,
                shape.required.join(", "),
            ),
            (None, _) => bail!("{file}: the header has more than one column {}", quoted(&wanted)),
        }
    }
    Ok(sources)
}

/// Calls `each` for every row, and returns the headers of the columns that no field uses.
pub fn read(
    file: &str,
    content: &[u8],
    shape: &Shape,
    columns: &Columns,
    problems: &mut Problems,
    mut each: impl FnMut(&Row<'_>, &mut Problems),
) -> Result<Vec<String>> {
    let text = match std::str::from_utf8(content) {
        Ok(text) => text,
        Err(error) => {
            let line = content[..error.valid_up_to()].split(|byte| *byte == b'\n').count();
            bail!("{file}:{line}: this is not UTF-8 text; save the file as CSV in UTF-8");
        }
    };
    let mut reader =
        csv::ReaderBuilder::new().trim(csv::Trim::All).flexible(true).from_reader(text.as_bytes());
    let header = reader.headers()?.clone();
    let sources = sources(file, &header, shape, columns)?;
    let (file, mut cells): (Arc<str>, _) = (file.into(), csv::StringRecord::new());
    while reader.read_record(&mut cells)? {
        let place = Place { file: file.clone(), line: cells.position().map_or(0, csv::Position::line) };
        if cells.iter().all(str::is_empty) {
            continue;
        }
        if cells.len() == header.len() {
            each(&Row { place, cells: &cells, sources: &sources }, problems);
        } else {
            problems.add(place, format!("has {} cells, but the header has {}", cells.len(), header.len()));
        }
    }
    let used = |index: usize| {
        sources.iter().any(|(_, source)| matches!(source, Source::Column(used) if *used == index))
    };
    Ok(header
        .iter()
        .enumerate()
        .filter(|(index, name)| !used(*index) && !name.is_empty())
        .map(|(_, name)| name.to_owned())
        .collect())
}
