//! What the ledger's commands share.

use anyhow::Result;
use muster_api::v1::{Direction, EventStatus, LedgerEvent, Quantity};
use muster_api::{json, reference};
use prost_types::Timestamp;

use crate::connection::Connection;
use crate::output::{self, Format, Output};
use crate::when::Zone;

pub const EVENT_HEADER: [&str; 8] =
    ["time", "key", "resource", "name", "status", "change", "on_hand", "unit"];

/// The flags of every ledger command.
#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    pub zone: Zone,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub connection: Connection,
}

/// The flags of a command that writes.
#[derive(clap::Args)]
pub struct Terms {
    /// Makes a retry safe: a repeat gets the first answer
    #[arg(long, value_name = "ID", default_value = "", hide_default_value = true)]
    pub request_id: String,
    /// Check and show the result, but store nothing
    #[arg(long)]
    pub dry_run: bool,
}

/// The flags of a command that records one event.
#[derive(clap::Args)]
pub struct Naming {
    /// The event's key, which makes a repeat harmless
    #[arg(long, default_value = "", hide_default_value = true)]
    pub key: String,
    /// What happened, such as "goods receipt"
    #[arg(long, default_value = "", hide_default_value = true)]
    pub name: String,
    /// When it took effect; a date means its start
    #[arg(long, value_name = "TIME")]
    pub time: Option<String>,
}

#[derive(clap::Args)]
pub struct Amount {
    /// A decimal number
    #[arg(allow_negative_numbers = true)]
    pub value: String,
    /// A code or symbol such as EA or kg, or a custom unit such as unit/box
    pub unit: String,
}

impl From<Amount> for Option<Quantity> {
    fn from(Amount { value, unit }: Amount) -> Self {
        Some(Quantity { value, unit })
    }
}

/// One stock line, or an item under a location.
#[derive(clap::Args)]
pub struct Scope {
    /// A stock line's key
    #[arg(
        value_name = "LINE",
        default_value = "",
        hide_default_value = true,
        required_unless_present = "item"
    )]
    pub line: String,
    /// Every line of this item instead
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    pub item: String,
    /// With --item: only at or under this location
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    pub location: String,
    /// The unit of the answer
    #[arg(long, default_value = "", hide_default_value = true)]
    pub unit: String,
}

pub fn line(key: &str) -> String {
    crate::cli::reference("managed_resource", key)
}

pub fn item(key: &str) -> String {
    crate::cli::reference("resource_item", key)
}

pub fn location(key: &str) -> String {
    crate::cli::reference("location", key)
}

pub fn event(key: &str) -> String {
    crate::cli::reference("resource_event", key)
}

pub fn requirement(key: &str) -> String {
    crate::cli::reference("required_resource", key)
}

pub fn key(reference: &str) -> String {
    reference::key_of(reference).to_owned()
}

pub fn value(quantity: &Option<Quantity>) -> String {
    quantity.as_ref().map(|quantity| quantity.value.clone()).unwrap_or_default()
}

pub fn unit(quantity: &Option<Quantity>) -> String {
    quantity.as_ref().map(|quantity| quantity.unit.clone()).unwrap_or_default()
}

pub fn time(time: Option<Timestamp>) -> String {
    time.map(|time| time.to_string()).unwrap_or_default()
}

/// A quantity with the sign of an event's direction.
pub fn signed(event: &LedgerEvent, quantity: &Option<Quantity>) -> String {
    match value(quantity) {
        value if event.direction() == Direction::Decrease && !["", "0"].contains(&value.as_str()) => {
            format!("-{value}")
        }
        value => value,
    }
}

pub fn event_row(event: &LedgerEvent) -> [String; 8] {
    let status = if event.status() == EventStatus::Planned { "planned" } else { "actual" }.to_owned();
    let change = signed(event, &event.quantity);
    [
        time(event.time),
        event.key.clone(),
        key(&event.resource),
        event.name.clone(),
        status,
        change,
        value(&event.on_hand),
        unit(&event.on_hand),
    ]
}

impl Common {
    pub fn print_events(&self, events: &[LedgerEvent]) -> Result<()> {
        match self.output.format {
            Format::Jsonl => {
                events.iter().try_for_each(|event| output::line(json::of("LedgerEvent", event)?))
            }
            _ => self.output.table(EVENT_HEADER, events.iter().map(event_row)),
        }
    }
}
