//! From the rows of a table to movements.

use std::collections::HashMap;

use anyhow::Result;
use muster_api::v1::{Direction, EventInput, EventStatus, Quantity};
use muster_api::{Error, limits, quoted, reference, time};
use muster_ledger::{FUTURE_TOLERANCE_NS, TIME_RANGE_NS};
use muster_quantity::Decimal;
use sha2::{Digest, Sha256};

use crate::table::{self, Place, Row, Shape};
use crate::{Columns, Problems};

const SHAPE: Shape = Shape {
    name: "movements",
    required: &["time", "item", "location", "quantity", "unit"],
    optional: &["key", "name", "lot", "status", "requirement"],
};

/// What tells one stock line from another: two references and a lot.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Stock {
    pub item: String,
    pub location: String,
    pub lot: String,
}

pub struct Movement {
    pub place: Place,
    pub key: String,
    pub stock: Stock,
    pub time_ns: i64,
    pub change: Decimal,
    pub unit: String,
    pub name: String,
    pub planned: bool,
    pub requirement: String,
}

/// The movements of one or more files.
#[derive(Default)]
pub struct Movements {
    pub(super) rows: Vec<Movement>,
    pub(super) problems: Problems,
}

/// A short, stable name for some texts.
pub fn digest(parts: &[&str]) -> String {
    let hash = parts.iter().fold(Sha256::new(), |hash, part| hash.chain_update(part).chain_update([0]));
    hash.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Movements {
    /// Reads a file, and returns the headers of the columns that it left out.
    pub fn read(&mut self, file: &str, content: &[u8], columns: &Columns) -> Result<Vec<String>> {
        let mut repeats: HashMap<String, usize> = HashMap::new();
        table::read(file, content, &SHAPE, columns, &mut self.problems, |row, problems| match movement(row) {
            Ok(mut movement) => {
                // Identical rows are separate movements, so each gets its own number.
                if movement.key.is_empty() {
                    let content = movement.content_digest();
                    let count = repeats.entry(content.clone()).and_modify(|count| *count += 1).or_insert(1);
                    movement.key = format!("row-{content}-{count}");
                }
                self.rows.push(movement);
            }
            Err(error) => problems.add(&row.place, error),
        })
    }
}

impl Movement {
    pub fn content_digest(&self) -> String {
        let Self { stock, name, requirement, .. } = self;
        let values = format!("{} {} {} {}", self.time_ns, self.change, self.unit, self.planned);
        digest(&[&stock.item, &stock.location, &stock.lot, name, requirement, &values])
    }

    pub fn input(&self, line: &str) -> EventInput {
        EventInput {
            key: self.key.clone(),
            resource: line.to_owned(),
            direction: if self.change.is_negative() { Direction::Decrease } else { Direction::Increase }
                .into(),
            quantity: Some(Quantity::new(self.change.abs(), &self.unit)),
            time: Some(time::from_ns(self.time_ns)),
            status: if self.planned { EventStatus::Planned } else { EventStatus::Unspecified }.into(),
            name: self.name.clone(),
            requirement: self.requirement.clone(),
            ..EventInput::default()
        }
    }
}

fn cell<T>(row: &Row<'_>, field: &str, parse: impl Fn(&str) -> Result<T, Error>) -> Result<T, Error> {
    parse(row.text(field)).map_err(|error| error.at(field))
}

fn unless_empty(text: &str, parse: impl Fn(&str) -> Result<String, Error>) -> Result<String, Error> {
    if text.is_empty() { Ok(String::new()) } else { parse(text) }
}

fn movement(row: &Row<'_>) -> Result<Movement, Error> {
    let within = |collection: &str, key: &str| Ok(format!("{collection}/{}", reference::key(key)?));
    let planned =
        cell(row, "status", |text| match text.to_lowercase().trim_start_matches("event_status_") {
            "" | "actual" => Ok(false),
            "planned" => Ok(true),
            _ => Err(Error::invalid(format!("{} is neither actual nor planned", quoted(text)))),
        })?;
    Ok(Movement {
        place: row.place.clone(),
        key: cell(row, "key", |text| unless_empty(text, reference::key))?,
        stock: Stock {
            item: cell(row, "item", |text| within("resource_item", text))?,
            location: cell(row, "location", |text| within("location", text))?,
            lot: cell(row, "lot", |text| unless_empty(text, reference::key))?,
        },
        time_ns: cell(row, "time", |text| instant(text, planned))?,
        change: cell(row, "quantity", |text| {
            text.parse().map_err(|error| Error::invalid(format!("{} {error}", quoted(text))))
        })?,
        unit: cell(row, "unit", Quantity::unit_code)?,
        name: cell(row, "name", |text| match text.len() {
            0..=limits::TEXT_BYTES => Ok(text.to_owned()),
            _ => Err(Error::invalid(format!("is longer than {} bytes", limits::TEXT_BYTES))),
        })?,
        planned,
        requirement: cell(row, "requirement", |text| {
            unless_empty(text, |text| {
                within("required_resource", text.strip_prefix("required_resource/").unwrap_or(text))
            })
        })?,
    })
}

fn instant(text: &str, planned: bool) -> Result<i64, Error> {
    let refusal = |why: &str| Error::invalid(format!("{} {why}", quoted(text)));
    let time: jiff::Timestamp =
        text.parse().map_err(|_| refusal("is not a time with a zone, such as 2026-03-01T08:00:00Z"))?;
    let time_ns = i64::try_from(time.as_nanosecond()).ok().filter(|time_ns| TIME_RANGE_NS.contains(time_ns));
    let time_ns = time_ns.ok_or_else(|| refusal("is not within the years 1700 to 2199"))?;
    if !planned && time_ns > time::now_ns() + FUTURE_TOLERANCE_NS {
        return Err(refusal("is in the future; only a row whose status is planned may be"));
    }
    Ok(time_ns)
}
