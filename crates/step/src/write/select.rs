//! Which records a form carries, and what of them it does not.

use std::collections::{HashMap, HashSet};

use muster_api::entities::{ManagedResource, ResourceEvent};
use muster_api::v1::{EventStatus, Quantity};
use muster_api::{Entity, Service, Value};
use muster_quantity::Decimal;

use crate::form::Form;
use crate::{Tally, order};

/// Fields that the server worked out from history, which an import does not bring.
const UNREPEATABLE: [&str; 6] = ["pins", "release_time", "versions", "explanation", "missing", "corrects"];

pub fn carried(
    form: Form,
    mut records: Vec<(Service, Entity)>,
    losses: &mut Tally,
) -> Vec<(Service, Entity)> {
    let needed = needed_archive(&records);
    let mut lost = HashSet::new();
    records.retain(|(_, entity)| {
        let (name, mappings) = (entity.table().name, form.mappings);
        let tables = mappings
            .all
            .iter()
            .map(|mapping| mapping.table)
            .chain(mappings.embedded.iter().map(|embedded| embedded.table));
        if entity.is_archived() && !needed.contains(&entity.reference()) {
            losses.add(name, "archived, and left out", 1);
        } else if !{ tables }.any(|table| table.name == name) {
            losses.add(name, "left out, because this form has no such entity", 1);
            lost.insert(entity.reference());
        } else {
            return true;
        }
        false
    });
    order::prune(&mut records, |(_, entity)| entity, lost, losses);
    for (_, entity) in &records {
        let table = entity.table();
        losses.add(table.name, "earlier revisions", usize::from(entity.revision() > 1));
        for (field, value) in table.fields.iter().zip(entity.values()) {
            if value != Value::Absent && UNREPEATABLE.contains(&field.name) {
                losses.add(table.name, format!("the field {}", field.name), 1);
            }
        }
    }
    add_up_lines(&mut records);
    records
}

/// The archived records that live ones need.
fn needed_archive(records: &[(Service, Entity)]) -> HashSet<String> {
    let (archived, live): (Vec<_>, Vec<_>) =
        records.iter().map(|(_, entity)| entity).partition(|entity| entity.is_archived());
    let mut archived: HashMap<_, _> =
        archived.into_iter().map(|entity| (entity.reference(), entity)).collect();
    let (mut needed, mut waiting) = (HashSet::new(), live);
    while let Some(entity) = waiting.pop().filter(|_| !archived.is_empty()) {
        for (reference, found) in order::targets(entity).filter_map(|target| archived.remove_entry(&target)) {
            needed.insert(reference);
            waiting.push(found);
        }
    }
    needed
}

/// A line's record has the quantity of its own last revision, not of its last event.
fn add_up_lines(records: &mut [(Service, Entity)]) {
    let mut totals: HashMap<String, Decimal> = HashMap::new();
    for (_, entity) in records.iter() {
        if let Some(event) =
            ResourceEvent::of(entity).filter(|event| event.status != EventStatus::Planned as i32)
        {
            let amount = Quantity::total(event.line_quantity.as_ref()).unwrap_or_default();
            *totals.entry(event.resource).or_default() +=
                if matches!(entity, Entity::IncreasingResourceEvent(_)) { amount } else { -amount };
        }
    }
    for (_, entity) in records {
        if let Some(line) = ManagedResource::of(entity) {
            let total = totals.get(&entity.reference()).copied().unwrap_or_default();
            ManagedResource { quantity: Some(Quantity::new(total, &line.unit)), ..line }.write_to(entity);
        }
    }
}
