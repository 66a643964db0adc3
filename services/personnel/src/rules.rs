//! The personnel service's rules.

use async_trait::async_trait;
use muster_api::v1::AssignedProperty;
use muster_api::{Entity, Error, Service, Units, limits};
use muster_expression::{Type, Value};
use muster_records::graph::{self, Edges};
use muster_records::{Draft, Outcome, Rules, Staged, Txn};

use crate::rulebook::{Relation, relation};

#[derive(Default)]
pub struct PersonnelRules;

#[async_trait]
impl Rules for PersonnelRules {
    const SERVICE: Service = Service::Personnel;
    type Effects = ();

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<()> {
        let changed: Vec<_> = draft
            .iter()
            .map(|(_, staged)| staged)
            .filter(|staged| staged.is_changed() && !staged.is_archived())
            .collect();
        for staged in &changed {
            if let Entity::AssignedProperty(property) = &staged.entity {
                check_limits(txn, property).await.map_err(|fault| fault.at(&staged.path))?;
            }
        }
        for kind in [Relation::SupersededBy, Relation::Includes] {
            let links: Vec<_> = changed
                .iter()
                .copied()
                .filter(|staged| relation(&staged.entity).is_some_and(|(found, ..)| found == kind))
                .collect();
            check_acyclic(txn, draft, kind, &links).await?;
        }
        Ok(())
    }
}

async fn check_limits(txn: &mut Txn, property: &AssignedProperty) -> Outcome<()> {
    let limits = [("value", &property.value), ("minimum", &property.minimum), ("maximum", &property.maximum)];
    let limits: Vec<_> =
        limits.into_iter().filter_map(|(field, value)| Some((field, value.as_ref()?))).collect();
    let mut units = Units::default();
    txn.load_units(
        &mut units,
        limits
            .iter()
            .flat_map(|(_, value)| &value.quantity)
            .map(|quantity| quantity.unit.as_str())
            .collect::<Vec<_>>(),
    )
    .await?;
    for (field, value) in &limits {
        let (ty, first) = (Type::of(value, &units)?, Type::of(limits[0].1, &units)?);
        if !ty.agrees_with(first) {
            return Err(Error::invalid(format!("is {ty}, but the {} is {first}", limits[0].0))
                .at(field)
                .into());
        }
        if *field != "value" && !ty.is_ordered() {
            return Err(Error::invalid(format!("is {ty}, which has no order")).at(field).into());
        }
    }
    match (&property.minimum, &property.maximum) {
        (Some(minimum), Some(maximum)) if Value::of(minimum, &units)? > Value::of(maximum, &units)? => {
            Err(Error::invalid(format!("is less than the minimum, {minimum}")).at("maximum").into())
        }
        _ => Ok(()),
    }
}

/// Gathers everything joined to the changed links, in either direction, since both add to depth.
async fn check_acyclic(txn: &mut Txn, draft: &Draft, kind: Relation, links: &[&Staged]) -> Outcome<()> {
    let Some(first) = links.first() else { return Ok(()) };
    let ends = |entity| {
        relation(entity).filter(|(found, ..)| *found == kind).map(|(_, from, to)| (from.clone(), to.clone()))
    };
    let (mut edges, mut level) = (
        Edges::new(),
        links.iter().filter_map(|staged| ends(&staged.entity)).map(|(from, _)| from).collect::<Vec<_>>(),
    );
    while !level.is_empty() {
        edges.extend(
            level
                .iter()
                .map(|node| (node.clone(), Vec::new()))
                .filter(|(node, _)| !edges.contains_key(node))
                .collect::<Vec<_>>(),
        );
        let found = txn
            .drafted_referrers(
                draft,
                &level.iter().map(String::as_str).collect::<Vec<_>>(),
                first.entity.table().collection,
            )
            .await?;
        let found: Vec<_> = found.iter().filter_map(relation).filter(|(found, ..)| *found == kind).collect();
        level = found
            .iter()
            .flat_map(|(_, from, to)| [*from, *to])
            .filter(|node| !edges.contains_key(*node))
            .cloned()
            .collect();
        for (_, from, to) in found {
            edges.entry(from.clone()).or_default().push(to.clone());
        }
    }
    let mut starts: Vec<_> = edges.keys().map(String::as_str).collect();
    starts.sort_unstable();
    graph::check(&edges, starts, limits::DEPTH).map_err(|refusal| {
        let (error, path) = *refusal;
        let blamed = links
            .iter()
            .rev()
            .find(|staged| ends(&staged.entity).is_some_and(|(from, _)| path.contains(&from.as_str())));
        error.at(&blamed.unwrap_or(first).path).into()
    })
}
