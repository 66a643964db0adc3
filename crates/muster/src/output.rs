//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::Result;
use muster_quantity::Decimal;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns, for people
    Table,
    /// Comma-separated values
    Csv,
    /// A JSON object per line
    Jsonl,
}

#[derive(clap::Args)]
pub struct Output {
    /// How to print the result
    #[arg(long, global = true, value_enum, default_value = "table")]
    pub format: Format,
}

pub fn note(message: impl Display) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn line(text: impl Display) -> Result<()> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// Whether the only trouble is that a reader such as `head` has seen enough.
pub fn reader_left(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn is_number(text: &str) -> bool {
    !text.starts_with('+') && Decimal::parse_sum(text).is_ok()
}

/// Users' text may not move a terminal's cursor.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Users' text may not become a formula in a spreadsheet.
fn inert(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

fn csv_line(cells: &[impl AsRef<str>]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.iter().map(|cell| inert(cell.as_ref())))?;
    let mut text = String::from_utf8(writer.into_inner()?)?;
    text.pop();
    Ok(text)
}

/// A table whose rows are printed as they come, so its columns have fixed widths.
pub struct Rows<const N: usize> {
    format: Format,
    header: [&'static str; N],
    widths: [usize; N],
}

impl<const N: usize> Rows<N> {
    pub fn print(&self, row: [String; N]) -> Result<()> {
        match self.format {
            Format::Csv => line(csv_line(&row)?),
            Format::Jsonl => line(self.header.into_iter().zip(row).collect::<serde_json::Value>()),
            Format::Table => {
                let cells =
                    row.iter().zip(self.widths).map(|(cell, width)| format!("{:width$}", printable(cell)));
                line(cells.collect::<Vec<_>>().join("  ").trim_end())
            }
        }
    }
}

impl Output {
    /// Prints the header, and returns the means to print the rows.
    pub fn rows<const N: usize>(&self, header: [&'static str; N], widths: [usize; N]) -> Result<Rows<N>> {
        let rows = Rows { format: self.format, header, widths };
        if self.format != Format::Jsonl {
            rows.print(header.map(str::to_owned))?;
        }
        Ok(rows)
    }

    pub fn table<const N: usize>(
        &self,
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Result<()> {
        let mut out = BufWriter::new(io::stdout());
        let header = header.map(str::to_owned);
        match self.format {
            Format::Table => aligned(
                &mut out,
                &header,
                &rows.into_iter().map(|row| row.map(|cell| printable(&cell))).collect::<Vec<_>>(),
            )?,
            Format::Csv => {
                for row in [header].into_iter().chain(rows) {
                    writeln!(out, "{}", csv_line(&row)?)?;
                }
            }
            Format::Jsonl => {
                for row in rows {
                    writeln!(out, "{}", header.iter().cloned().zip(row).collect::<serde_json::Value>())?;
                }
            }
        }
        Ok(out.flush()?)
    }
}

fn aligned<const N: usize>(
    out: &mut impl Write,
    header: &[String; N],
    rows: &[[String; N]],
) -> io::Result<()> {
    let all = || [header].into_iter().chain(rows);
    let widths: [usize; N] =
        std::array::from_fn(|column| all().map(|row| row[column].width()).max().unwrap_or_default());
    let numeric: [bool; N] = std::array::from_fn(|column| {
        let mut filled = rows.iter().map(|row| &row[column]).filter(|cell| !cell.is_empty()).peekable();
        filled.peek().is_some() && filled.all(|cell| is_number(cell))
    });
    for row in all() {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if numeric[column] { format!("{padding}{cell}") } else { format!("{cell}{padding}") }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
