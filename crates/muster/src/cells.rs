//! Values as the cells of a table.

use muster_api::reference;
use muster_api::v1::{Direction, EventStatus, LedgerEvent, Quantity};
use prost_types::Timestamp;

pub const EVENT_HEADER: [&str; 8] =
    ["time", "key", "resource", "name", "status", "change", "on_hand", "unit"];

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
