//! Records that depend on each other.

use std::collections::{HashMap, HashSet};

use muster_api::model::{Access, Field, Kind};
use muster_api::{Entity, Value};

use crate::Tally;

/// The numbers below `count`, each after those that it needs, and otherwise in order. Where they
/// form a circle, one has to come first.
pub fn dependencies_first(count: usize, needs: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::with_capacity(count), vec![false; count]);
    for root in 0..count {
        let mut open = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(next) = next.filter(|next| !std::mem::replace(&mut seen[*next], true)) {
                open.push((next, needs(next).into_iter()));
            }
            let Some((last, needed)) = open.last_mut() else { break };
            next = needed.next();
            if next.is_none() {
                order.push(*last);
                open.pop();
            }
        }
    }
    order
}

/// What a record refers to in the fields that a caller sets.
pub fn targets(entity: &Entity) -> impl Iterator<Item = String> {
    let links = entity.links().into_iter();
    links.filter(|link| link.field.access != Access::OutputOnly).map(|link| link.target.to_owned())
}

/// Calls `each` with every reference and custom unit in a value.
pub(crate) fn each_reference(field: &Field, value: &mut Value, each: &mut impl FnMut(&mut String)) {
    match (&field.kind, value) {
        (Kind::Reference(_) | Kind::Unit, Value::Text(target)) => each(target),
        (_, Value::Quantity(quantity)) => each(&mut quantity.unit),
        (_, Value::List(members)) => {
            members.iter_mut().for_each(|member| each_reference(field, member, each))
        }
        (Kind::Part(fields) | Kind::Choice(fields), Value::Part(values)) => {
            fields.iter().zip(values).for_each(|(field, value)| each_reference(field, value, each));
        }
        _ => {}
    }
}

/// Takes references to the `lost` records out of the others, and leaves out those that cannot do
/// without them.
pub(crate) fn prune<T>(
    records: &mut Vec<T>,
    entity: fn(&mut T) -> &mut Entity,
    mut lost: HashSet<String>,
    tally: &mut Tally,
) {
    if lost.is_empty() {
        return;
    }
    let mut referrers: HashMap<String, Vec<usize>> = HashMap::new();
    for (place, record) in records.iter_mut().enumerate() {
        targets(entity(record)).for_each(|target| referrers.entry(target).or_default().push(place));
    }
    let (mut waiting, mut dropped) = (Vec::from_iter(lost.iter().cloned()), vec![false; records.len()]);
    while let Some(target) = waiting.pop() {
        for place in referrers.remove(&target).unwrap_or_default() {
            let entity = entity(&mut records[place]);
            if !dropped[place] && !forget(entity, &lost, tally) {
                dropped[place] = true;
                tally.add(entity.table().name, "left out, with a record that it needs", 1);
                lost.insert(entity.reference());
                waiting.push(entity.reference());
            }
        }
    }
    let mut dropped = dropped.into_iter();
    records.retain(|_| dropped.next() == Some(false));
}

/// Returns whether the record is still whole enough.
fn forget(entity: &mut Entity, lost: &HashSet<String>, tally: &mut Tally) -> bool {
    let (table, mut values, mut forgotten) = (entity.table(), entity.values(), 0);
    for (field, value) in table.fields.iter().zip(&mut values) {
        let mut keeps = |value: &mut Value| {
            let mut whole = true;
            each_reference(field, value, &mut |target| whole &= !lost.contains(target));
            forgotten += usize::from(!whole);
            whole
        };
        let whole = match &mut *value {
            Value::List(members) => {
                members.retain_mut(keeps);
                members.len() >= field.list.as_ref().map_or(0, |bounds| bounds.min)
            }
            single => keeps(single),
        };
        if !whole && field.required {
            return false;
        } else if !whole {
            *value = Value::Absent;
        }
    }
    tally.add(table.name, "a reference to a record that is left out", forgotten);
    entity.set_values(values);
    true
}
