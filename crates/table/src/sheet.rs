//! Rows of cells, whichever kind of file they came from.

use std::fmt;
use std::sync::Arc;

use csv::StringRecord;

/// What a workbook knows of a cell beyond its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Typed {
    #[default]
    Text,
    /// Its text is digits with an optional sign and point.
    Number,
    /// It has no value to trust. Its text says why.
    Fault,
}

pub struct Row {
    pub line: u64,
    pub cells: StringRecord,
    /// Empty in a text file.
    pub types: Vec<Typed>,
}

pub struct Sheet {
    /// The file's name, with the sheet's if it has one.
    pub name: Arc<str>,
    /// None is blank.
    pub rows: Vec<Row>,
    /// `None` in a workbook.
    pub delimiter: Option<u8>,
}

/// A line of a file, or a row of a sheet.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<str>,
    pub line: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Less the space around it, also that which cannot be seen.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| trimmed(cell).is_empty())
    }
}
