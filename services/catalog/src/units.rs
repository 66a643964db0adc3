//! Rules for custom units.

use muster_api::v1::{ConversionBasedUnit, Quantity};
use muster_api::{Entity, Error, Reason, Units};
use muster_quantity::Decimal;
use muster_records::{Draft, Outcome, Txn};

/// How many new units may be defined in a chain, each by the next.
const CHAIN: usize = 16;

fn as_unit(entity: &Entity) -> Option<&ConversionBasedUnit> {
    if let Entity::ConversionBasedUnit(unit) = entity { Some(unit) } else { None }
}

/// Gives each new unit its size in a standard unit, so that nobody else has to follow a chain.
pub fn complete(txn: &Txn, draft: &mut Draft) -> Outcome<()> {
    let changed = draft.iter().filter(|(_, staged)| staged.is_changed() && as_unit(&staged.entity).is_some());
    for (reference, path) in
        changed.map(|(reference, staged)| (reference.clone(), staged.path.clone())).collect::<Vec<_>>()
    {
        let factor = standard_factor(txn, draft, &reference, CHAIN)
            .map_err(|fault| fault.at("conversion_factor").at(path))?;
        if let Some(Entity::ConversionBasedUnit(unit)) =
            draft.get_mut(&reference).map(|staged| &mut staged.entity)
        {
            unit.standard_factor = Some(factor);
            unit.si_unit.get_or_insert(false);
        }
    }
    Ok(())
}

fn standard_factor(txn: &Txn, draft: &Draft, reference: &str, links_left: usize) -> Outcome<Quantity> {
    let unit = as_unit(txn.drafted(draft, reference)?).cloned().unwrap_or_default();
    if let Some(known) = unit.standard_factor {
        return Ok(known);
    }
    let factor = unit.conversion_factor.unwrap_or_default();
    if !factor.amount()?.is_positive() {
        return Err(Error::invalid("has to be more than zero").at("value").into());
    }
    if !Units::is_custom(&factor.unit) {
        return Ok(factor);
    }
    let Some(links_left) = links_left.checked_sub(1) else {
        return Err(Error::new(
            Reason::Cycle,
            format!("{reference} does not lead to a standard unit within {CHAIN} steps"),
        )
        .at("unit")
        .into());
    };
    let base_item = as_unit(txn.drafted(draft, &factor.unit)?).and_then(|base| base.item.as_ref());
    if let Some(item) = base_item.filter(|item| unit.item.as_ref() != Some(item)) {
        return Err(Error::new(Reason::IncompatibleUnit, format!("{} measures only {item}", factor.unit))
            .at("unit")
            .into());
    }
    let base = standard_factor(txn, draft, &factor.unit, links_left)?;
    let standard = Quantity::standard_unit(&base.unit)?;
    let size = standard
        .times(base.amount()?, factor.unit.clone())
        .map(|base| base.convert(factor.amount().unwrap_or(Decimal::ZERO), standard));
    Ok(Quantity::new(size.transpose().map_err(Error::from)?.unwrap_or_default(), standard))
}
