//! Makes stock lines and events into what the ledger takes.

use foldhash::HashMap;
use muster_api::entities::{ManagedResource, RequiredResource, ResourceEvent};
use muster_api::v1::{EventStatus, Quantity};
use muster_api::{Entity, Units};
use muster_ledger::relationships::*;
use muster_quantity::Decimal;

use super::Content;

/// For a quantity that a file gives no unit for anywhere.
const DEFAULT_UNIT: &str = "EA";

pub fn complete(content: &mut Content) {
    fold_relationships(content);
    let mut units: HashMap<String, String> = HashMap::default();
    for placed in &content.records {
        if let Some(line) = ManagedResource::of(&placed.entity) {
            let given = [Some(line.unit), line.quantity.map(|quantity| quantity.unit)];
            units.extend(
                given
                    .into_iter()
                    .flatten()
                    .find(|unit| !unit.is_empty())
                    .map(|unit| (placed.entity.reference(), unit)),
            );
        }
    }
    let mut sums: HashMap<String, Option<Decimal>> = HashMap::default();
    for entity in content.records.iter_mut().map(|placed| &mut placed.entity) {
        if let Some(mut need) = RequiredResource::of(entity) {
            need.required_quantity
                .iter_mut()
                .filter(|quantity| quantity.unit.is_empty())
                .for_each(|quantity| quantity.unit = DEFAULT_UNIT.to_owned());
            need.write_to(entity);
        }
        let Some(mut event) = ResourceEvent::take(entity) else { continue };
        content.left_out.add(
            entity.table().name,
            "has no date, so it gets the time of the import",
            event.time.is_none().into(),
        );
        if let Some(quantity) = &mut event.quantity {
            let unit = units
                .entry(event.resource.clone())
                .or_insert(if quantity.unit.is_empty() { DEFAULT_UNIT } else { &quantity.unit }.to_owned());
            if quantity.unit.is_empty() {
                quantity.unit.clone_from(unit);
            }
            if event.status != EventStatus::Planned as i32 {
                let increases = matches!(entity, Entity::IncreasingResourceEvent(_));
                let change = in_unit(quantity, unit).map(|amount| if increases { amount } else { -amount });
                let sum = sums.entry(event.resource.clone()).or_insert(Some(Decimal::ZERO));
                *sum = sum.zip(change).map(|(sum, change)| sum + change);
            }
        }
        // The ledger works these out from what was counted, and from the event that is undone.
        if event.counted.is_some() {
            event.quantity = None;
        }
        if event.reverses.is_some() {
            event.requirements.clear();
        }
        event.write_to(entity);
    }
    for entity in content.records.iter_mut().map(|placed| &mut placed.entity) {
        let Some(mut line) = ManagedResource::of(entity) else { continue };
        let (reference, stated) = (entity.reference(), line.quantity.take());
        line.unit = units.remove(&reference).unwrap_or(DEFAULT_UNIT.to_owned());
        // A ledger's own file holds every event, so there is nothing else to account for.
        let sum = sums.get(&reference).copied();
        if let Some(stated) = stated.filter(|_| !content.in_ledger_order || sum.is_none()) {
            match in_unit(&stated, &line.unit).zip(sum.unwrap_or(Some(Decimal::ZERO))) {
                Some((stated, sum)) => {
                    line.quantity = (stated != sum).then(|| Quantity::new(stated - sum, &line.unit))
                }
                None => content.left_out.add(
                    entity.table().name,
                    "its quantity, which cannot be compared with its events",
                    1,
                ),
            }
        }
        line.write_to(entity);
    }
}

fn in_unit(quantity: &Quantity, unit: &str) -> Option<Decimal> {
    let (amount, units) = (Quantity::total(Some(quantity)).ok()?, Units::default());
    if quantity.unit == unit || quantity.unit.is_empty() {
        return Some(amount);
    }
    units.get(&quantity.unit).ok()?.convert(amount, units.get(unit).ok()?).ok()
}

/// The ledger makes the relationships with its own names from the events' fields, so those of another
/// system become fields.
fn fold_relationships(content: &mut Content) {
    let mut fields: HashMap<String, Vec<(String, bool, String)>> = HashMap::default();
    content.records.retain(|placed| {
        let Entity::ResourceEventRelationship(link) = &placed.entity else { return true };
        let (name, relating, related) =
            (link.name.trim().to_lowercase(), link.relating.clone(), link.related.clone());
        if !ALL.contains(&name.as_str()) {
            return true;
        }
        content.left_out.add(placed.entity.table().name, "made again by the ledger", 1);
        fields.entry(related.clone()).or_default().push((name.clone(), false, relating.clone()));
        fields.entry(relating).or_default().push((name, true, related));
        false
    });
    for entity in content.records.iter_mut().map(|placed| &mut placed.entity).filter(|_| !fields.is_empty()) {
        let Some((links, mut event)) = fields.get(&entity.reference()).zip(ResourceEvent::of(entity)) else {
            continue;
        };
        for (name, is_relating, other) in links {
            match (name.as_str(), is_relating) {
                (REALIZED_BY, false) => event.realizes = Some(other.clone()),
                (REALIZED_BY, true) => event.status = EventStatus::Planned.into(),
                (REPLACES, true) => event.replaces = Some(other.clone()),
                (CLOSES, true) => event.closes = Some(other.clone()),
                (REVERSES, true) => event.reverses = Some(other.clone()),
                (TRANSFERS_TO, _) => event.counterpart = Some(other.clone()),
                _ => {}
            }
        }
        event.write_to(entity);
    }
}
