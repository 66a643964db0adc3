//! From the rows of a table to movements and counts.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use muster_api::v1::{Direction, EventInput, EventStatus, Quantity, StockCount};
use muster_api::{Error, limits, quoted, reference, time};
use muster_ledger::TIME_RANGE_NS;
use muster_quantity::{Decimal, Unit};
use muster_table::{Place, Shape, Table};

use crate::remote::digest;
use crate::{Options, Problems};

pub static MOVEMENTS: Shape = Shape {
    name: "movements",
    required: &["time", "item", "location", "quantity", "unit"],
    optional: &["key", "name", "lot", "status", "requirement", "direction"],
    shown_by: &[],
    ruled_out_by: &["counted"],
};

pub static COUNTS: Shape = Shape {
    name: "counts",
    required: &["time", "item", "location", "counted", "unit"],
    optional: &["key", "name", "lot"],
    shown_by: &["counted"],
    ruled_out_by: &[],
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
    pub stock: Arc<Stock>,
    pub time_ns: i64,
    /// For a count, the balance that was found.
    pub change: Decimal,
    pub is_count: bool,
    pub unit: String,
    pub name: String,
    pub planned: bool,
    pub requirement: String,
}

/// The movements of one or more files.
#[derive(Default)]
pub struct Movements {
    pub(super) rows: Vec<Movement>,
    stocks: HashSet<Arc<Stock>>,
}

/// The key that a cell gives, bare or as a reference.
pub fn key_in(collection: &str, text: &str) -> Result<String, Error> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if text.split_once("E+").is_some_and(|(number, power)| {
        is_digits(power) && number.get(1..2).is_some_and(|mark| ".,".contains(mark))
    }) {
        return Err(Error::invalid(format!(
            "{} is a number that a spreadsheet has shortened; format its column as text",
            quoted(text)
        )));
    }
    reference::key(if reference::collection(text) == collection { reference::key_of(text) } else { text })
}

pub fn unit_code(spelling: &str) -> Result<String, Error> {
    Unit::guess(spelling).map_or_else(|| Quantity::unit_code(spelling), |unit| Ok(unit.code().to_owned()))
}

impl Movements {
    /// Reads the tables of one file.
    pub fn read(
        &mut self,
        tables: &[&Table],
        options: &Options,
        notes: &mut Vec<String>,
        problems: &mut Problems,
    ) {
        let mut repeats: HashMap<String, usize> = HashMap::new();
        for table in tables {
            let field = if table.has("counted") { "counted" } else { "quantity" };
            let amounts = table.numbers(field, &options.table);
            let signs = || amounts.iter().flatten().flatten();
            if options.decrease
                && (table.has("direction")
                    || table.has("counted")
                    || (signs().any(|amount| amount.is_negative())
                        && !signs().any(|amount| amount.is_positive())))
            {
                problems.add(table.place(0).file, "--direction decrease is for a table of issues whose quantities are positive, which this is not");
            }
            for ((row, amount), time) in
                table.rows().zip(amounts).zip(table.times("time", &options.table, notes))
            {
                let amount = amount
                    .map_err(Error::invalid)
                    .and_then(|amount| amount.ok_or_else(Error::required))
                    .map_err(|error| error.at(field));
                match self.movement(
                    table,
                    row,
                    amount.map(|amount| if options.decrease { -amount } else { amount }),
                    time,
                ) {
                    Ok(mut movement) => {
                        // Identical rows are separate movements, so each gets its own number.
                        if movement.key.is_empty() {
                            let content = movement.content_digest();
                            movement.key = format!(
                                "row-{content}-{}",
                                repeats.entry(content.clone()).and_modify(|count| *count += 1).or_insert(1)
                            );
                        }
                        self.rows.push(movement);
                    }
                    Err(error) => problems.add(table.place(row), error),
                }
            }
        }
    }

    fn movement(
        &mut self,
        table: &Table,
        row: usize,
        amount: Result<Decimal, Error>,
        time: Result<jiff::Timestamp, String>,
    ) -> Result<Movement, Error> {
        table.fault(row).map_or(Ok(()), |fault| Err(Error::invalid(fault)))?;
        let cell = |field, parse: &dyn Fn(&str) -> Result<String, Error>| {
            parse(table.text(row, field)).map_err(|error| error.at(field))
        };
        let optional = |field, parse| {
            if table.text(row, field).is_empty() { Ok(String::new()) } else { cell(field, parse) }
        };
        let within = |collection: &str, text: &str| Ok(format!("{collection}/{}", key_in(collection, text)?));
        let planned = match table.text(row, "status").to_lowercase().trim_start_matches("event_status_") {
            "" | "actual" => false,
            "planned" => true,
            other => {
                return Err(
                    Error::invalid(format!("{} is neither actual nor planned", quoted(other))).at("status")
                );
            }
        };
        let stock = Stock {
            item: cell("item", &|text| within("resource_item", text))?,
            location: cell("location", &|text| within("location", text))?,
            lot: optional("lot", &reference::key)?,
        };
        let stock = self.stocks.get(&stock).cloned().unwrap_or_else(|| Arc::new(stock));
        self.stocks.insert(stock.clone());
        let requirement = |text: &str| within("required_resource", text);
        Ok(Movement {
            place: table.place(row),
            key: optional("key", &reference::key)?,
            stock,
            time_ns: instant(table.text(row, "time"), time, planned).map_err(|error| error.at("time"))?,
            change: directed(amount?, table, row)?,
            is_count: table.has("counted"),
            unit: cell("unit", &unit_code)?,
            name: cell("name", &|text| match text.len() {
                0..=limits::TEXT_BYTES => Ok(text.to_owned()),
                _ => Err(Error::invalid(format!("is longer than {} bytes", limits::TEXT_BYTES))),
            })?,
            planned,
            requirement: optional("requirement", &requirement)?,
        })
    }
}

impl Movement {
    pub fn content_digest(&self) -> String {
        let Self { stock, name, requirement, .. } = self;
        let kind = if self.is_count {
            "count"
        } else if self.planned {
            "planned"
        } else {
            "actual"
        };
        let values = format!("{} {} {} {kind}", self.time_ns, self.change, self.unit);
        digest(&[&stock.item, &stock.location, &stock.lot, name, requirement, &values])
    }

    pub fn input(&self, resource: String) -> EventInput {
        EventInput {
            key: self.key.clone(),
            resource,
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

    pub fn count(&self, resource: String) -> StockCount {
        let EventInput { key, resource, quantity: counted, time, name, .. } = self.input(resource);
        StockCount { key, resource, counted, time, name, description: None }
    }
}

/// The amount with the sign that its row's direction gives it.
fn directed(amount: Decimal, table: &Table, row: usize) -> Result<Decimal, Error> {
    match table.text(row, "direction").to_lowercase().trim_start_matches("direction_") {
        "" if amount.is_negative() && table.has("counted") => {
            Err(Error::invalid("may not be negative").at("counted"))
        }
        "" => Ok(amount),
        "decrease" | "out" | "issue" | "-" => Ok(-amount.abs()),
        "increase" | "in" | "receipt" | "+" if !amount.is_negative() => Ok(amount),
        "increase" | "in" | "receipt" | "+" => {
            Err(Error::invalid("is an increase, but its quantity is negative").at("direction"))
        }
        other => {
            Err(Error::invalid(format!("{} is neither increase nor decrease", quoted(other))).at("direction"))
        }
    }
}

fn instant(text: &str, time: Result<jiff::Timestamp, String>, planned: bool) -> Result<i64, Error> {
    let refusal = |why: &str| Error::invalid(format!("{} {why}", quoted(text)));
    let time_ns = i64::try_from(time.map_err(Error::invalid)?.as_nanosecond())
        .ok()
        .filter(|time_ns| TIME_RANGE_NS.contains(time_ns));
    let time_ns = time_ns.ok_or_else(|| refusal("is not within the years 1700 to 2199"))?;
    if !planned && time_ns > time::now_ns() + limits::FUTURE_TOLERANCE_NS {
        return Err(refusal("is in the future; only a row whose status is planned may be"));
    }
    Ok(time_ns)
}
