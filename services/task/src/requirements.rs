//! Rules for a requirement's quantity.

use muster_api::entities::{RequiredResource, ResourceEvent};
use muster_api::v1::Quantity;
use muster_api::{Entity, Error, Reason, Service, Units};
use muster_records::{Draft, Outcome, Txn};

fn quantity(entity: &Entity) -> Option<Quantity> {
    RequiredResource::of(entity)?.required_quantity
}

fn unit(entity: &Entity) -> Option<String> {
    quantity(entity).map(|quantity| quantity.unit)
}

/// The stock line's unit, from an event or a correspondence.
fn linked_unit(entity: &Entity) -> Option<String> {
    match entity {
        Entity::ResourceEventCorrespondenceRelationship(link) => link.line_quantity.clone(),
        event => ResourceEvent::of(event)?.line_quantity,
    }
    .map(|quantity| quantity.unit)
}

pub async fn check(txn: &mut Txn, draft: &Draft) -> Outcome<()> {
    let changed: Vec<_> = draft.iter().filter(|(_, staged)| staged.is_changed()).collect();
    let in_other_units: Vec<_> = changed
        .iter()
        .filter(|(_, staged)| staged.before().is_some_and(|before| unit(before) != unit(&staged.entity)))
        .collect();
    // The ledger is asked, because a link may still be on the bus.
    let links = txn.foreign_referrers(
        Service::Resource,
        &in_other_units.iter().map(|(reference, _)| reference.as_str()).collect::<Vec<_>>(),
    )?;
    let used = changed
        .iter()
        .flat_map(|(_, staged)| staged.before().into_iter().chain([&staged.entity]))
        .filter_map(unit);
    let codes: Vec<_> = used.chain(links.iter().flatten().filter_map(linked_unit)).collect();
    let mut units = Units::default();
    txn.load_units(&mut units, codes.iter().map(String::as_str).collect::<Vec<_>>()).await?;

    for (_, staged) in &changed {
        let Some(required) = quantity(&staged.entity) else { continue };
        let at = |error: Error, field| error.at(field).at("required_quantity").at(&staged.path);
        if required.amount()?.is_negative() {
            return Err(at(Error::invalid("may not be negative"), "value").into());
        }
        units
            .for_item(&required.unit, staged.entity.required_item().unwrap_or_default())
            .map_err(|error| at(error, "unit"))?;
    }
    for ((reference, staged), link) in in_other_units.into_iter().zip(links) {
        let Some(linked) = link.as_ref().and_then(linked_unit) else { continue };
        let dimension = units.get(&linked)?.dimension();
        let fits = |code: Option<String>| {
            code.is_some_and(|code| units.get(&code).is_ok_and(|unit| unit.dimension() == dimension))
        };
        // A unit that does not fit can arise when a link and a change cross. It may be put right.
        let error = match (fits(staged.before().and_then(unit)), fits(unit(&staged.entity))) {
            (false, true) => continue,
            (true, _) => Error::new(
                Reason::Immutable,
                format!("cannot change, because events are linked to {reference}"),
            ),
            (false, false) => Error::new(
                Reason::IncompatibleUnit,
                format!("has to measure {dimension}, as the events linked to {reference} do"),
            ),
        };
        return Err(error.at("required_quantity.unit").at(&staged.path).into());
    }
    Ok(())
}
