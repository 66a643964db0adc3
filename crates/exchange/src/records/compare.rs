//! What the server has of the records that are wanted, and how that differs.

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use muster_api::client::Client;
use muster_api::entities::ResourceEvent;
use muster_api::model::{Access, Field};
use muster_api::{Entity, Service, Value, reference};
use muster_step::order;

use super::Records;
use crate::remote;

pub type Existing = HashMap<(Service, String), Entity>;

/// The service that keeps what a record of `from` refers to, unless that is external.
pub fn keeper(from: Service, target: &str) -> Option<Service> {
    Some(reference::table(target)?.owner.unwrap_or(from))
}

/// Those of the records, and of what they refer to, that the server has.
pub async fn existing(client: &Client, records: &Records) -> Result<Existing> {
    let mut named: HashMap<Service, HashSet<String>> = HashMap::new();
    for wanted in &records.all {
        named.entry(wanted.service).or_default().insert(wanted.entity.reference());
        for target in order::targets(&wanted.entity) {
            keeper(wanted.service, &target).map(|keeper| named.entry(keeper).or_default().insert(target));
        }
    }
    named.entry(Service::Resource).or_default().extend(records.openings.values().map(Entity::reference));
    let mut existing = Existing::new();
    for (service, references) in named {
        existing.extend(
            remote::find(client, service, references)
                .await?
                .into_iter()
                .map(|(reference, entity)| ((service, reference), entity)),
        );
    }
    Ok(existing)
}

fn is_same(field: &Field, a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::List(a), Value::List(b)) if field.list.as_ref().is_some_and(|bounds| !bounds.ordered) => {
            a.iter().collect::<HashSet<_>>() == b.iter().collect()
        }
        _ => a == b,
    }
}

/// The fields to which `wanted` gives another value than `stored` has. `None` if they are different entities.
pub fn differences(wanted: &Entity, stored: &Entity) -> Option<Vec<&'static Field>> {
    // The ledger chooses a count's direction.
    let is_count = |entity| ResourceEvent::of(entity).is_some_and(|event| event.counted.is_some());
    (wanted.table().name == stored.table().name || (is_count(wanted) && is_count(stored))).then_some(())?;
    let pairs = wanted.table().fields.iter().zip(wanted.values().into_iter().zip(stored.values()));
    let differing = pairs.filter(|(field, (a, b))| {
        field.access != Access::OutputOnly && *a != Value::Absent && !is_same(field, a, b)
    });
    Some(differing.map(|(field, _)| field).collect())
}

/// Fills in what `first` leaves out from `again`. Fails if they disagree.
pub fn merge(first: &mut Entity, again: &Entity) -> bool {
    let mut values = first.values();
    let left_out = values.iter_mut().zip(again.values()).filter(|(value, _)| **value == Value::Absent);
    if first.table().name == again.table().name {
        left_out.for_each(|(value, other)| *value = other);
        first.set_values(values);
    }
    differences(again, first).is_some_and(|fields| fields.is_empty())
}

/// Gives a record that needs a name, and has none, its key. Returns the place of the field if it did.
pub fn name_if_nameless(entity: &mut Entity) -> Option<usize> {
    let place = entity.table().fields.iter().position(|field| field.name == "name" && field.required)?;
    let key = Value::Text(entity.key().to_owned());
    entity.change_values(|values| {
        (values[place] == Value::Absent).then(|| {
            values[place] = key;
            place
        })
    })
}
