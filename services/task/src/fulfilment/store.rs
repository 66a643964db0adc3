//! The task service's copy of the correspondences, and their running totals.

use std::collections::{BTreeMap, HashMap};

use muster_api::v1::{Contribution, FulfilmentEvent, Quantity};
use muster_api::{Entity, time};
use muster_quantity::Decimal;
use muster_records::page::{Page, Place};
use muster_records::store::bulk::{self, Writes};
use muster_records::{Outcome, table};
use sea_orm::{ColumnTrait, DatabaseTransaction, EntityTrait, QueryFilter};

use super::summary::Total;

table! {
    /// The latest revision of each correspondence.
    share = "fulfilment_share" (correspondence: String) {
        revision: i64,
        requirement: String,
        time_ns: i64,
        event: String,
        resource: String,
        contribution: i64,
        /// The stock line's unit, or empty if the event has no quantity.
        unit: String,
        amount: String,
    }
}

table! {
    /// The sums of the shares, so that an answer does not depend on how many there are.
    total = "fulfilment_total" (requirement: String, contribution: i64, unit: String) { amount: String }
}

pub fn share_of(entity: &Entity) -> Option<share::Model> {
    let Entity::ResourceEventCorrespondenceRelationship(link) = entity else { return None };
    let Quantity { value, unit } =
        link.open_quantity.clone().or_else(|| link.line_quantity.clone()).unwrap_or_default();
    Some(share::Model {
        correspondence: link.key.clone(),
        revision: entity.revision(),
        requirement: link.related.clone(),
        time_ns: link.time.as_ref().map_or(0, time::saturating_ns),
        event: link.relating.clone(),
        resource: link.resource.clone(),
        contribution: link.contribution.into(),
        unit,
        amount: value,
    })
}

pub async fn take_in(db: &DatabaseTransaction, records: &[&Entity]) -> Outcome<()> {
    let mut latest: BTreeMap<_, _> = records
        .iter()
        .filter_map(|entity| share_of(entity))
        .map(|share| (share.correspondence.clone(), share))
        .collect();
    let keys: Vec<_> = latest.keys().map(String::as_str).collect();
    let known = bulk::find::<share::Entity>(db, share::Column::Correspondence, &keys).await?;
    let known: HashMap<_, _> = known.into_iter().map(|share| (share.correspondence.clone(), share)).collect();
    latest.retain(|key, share| known.get(key).is_none_or(|known| known.revision < share.revision));

    let mut sums: BTreeMap<(String, i64, String), Decimal> = BTreeMap::new();
    for (key, share) in latest.iter().filter(|(_, share)| !share.unit.is_empty()) {
        let before =
            known.get(key).map(|known| Decimal::parse_sum(&known.amount)).transpose()?.unwrap_or_default();
        *sums.entry((share.requirement.clone(), share.contribution, share.unit.clone())).or_default() +=
            Decimal::parse_sum(&share.amount)? - before;
    }
    let mut requirements: Vec<_> = sums.keys().map(|(requirement, ..)| requirement.as_str()).collect();
    requirements.dedup();
    for total in bulk::find::<total::Entity>(db, total::Column::Requirement, &requirements).await? {
        if let Some(sum) = sums.get_mut(&(total.requirement, total.contribution, total.unit)) {
            *sum += Decimal::parse_sum(&total.amount)?;
        }
    }
    let totals = sums.into_iter().map(|((requirement, contribution, unit), sum)| total::Model {
        requirement,
        contribution,
        unit,
        amount: sum.to_string(),
    });
    let mut writes = Writes::default();
    writes.put(totals);
    writes.put(latest.into_values());
    Ok(writes.run(db).await?)
}

pub async fn clear(db: &DatabaseTransaction) -> Outcome<()> {
    share::Entity::delete_many().exec(db).await?;
    total::Entity::delete_many().exec(db).await?;
    Ok(())
}

pub fn contribution(number: i64) -> Contribution {
    i32::try_from(number).ok().and_then(|number| Contribution::try_from(number).ok()).unwrap_or_default()
}

/// By requirement, in order of unit.
pub async fn totals(db: &DatabaseTransaction, requirements: &[&str]) -> Outcome<HashMap<String, Vec<Total>>> {
    let mut rows = bulk::find::<total::Entity>(db, total::Column::Requirement, requirements).await?;
    rows.sort_by(|a, b| a.unit.cmp(&b.unit));
    let mut totals: HashMap<String, Vec<Total>> = HashMap::new();
    for row in rows {
        let total = Total {
            contribution: contribution(row.contribution),
            amount: Decimal::parse_sum(&row.amount)?,
            unit: row.unit,
        };
        totals.entry(row.requirement).or_default().push(total);
    }
    Ok(totals)
}

pub async fn shares(db: &DatabaseTransaction, requirement: &str) -> Outcome<Vec<share::Model>> {
    Ok(bulk::find::<share::Entity>(db, share::Column::Requirement, &[requirement]).await?)
}

pub async fn events(
    db: &DatabaseTransaction,
    requirement: &str,
    page: &Page,
) -> Outcome<(Vec<FulfilmentEvent>, String)> {
    let query = share::Entity::find().filter(share::Column::Requirement.eq(requirement));
    let mut rows = page.rows(query, share::Column::TimeNs, share::Column::Correspondence).all(db).await?;
    let token = page.finish(&mut rows, |last| Place {
        major: last.time_ns,
        text: last.correspondence.clone(),
        ..Place::default()
    });
    let event = |row: share::Model| FulfilmentEvent {
        event: row.event,
        resource: row.resource,
        contribution: contribution(row.contribution).into(),
        quantity: (!row.unit.is_empty()).then_some(Quantity { value: row.amount, unit: row.unit }),
        time: Some(time::from_ns(row.time_ns)),
    };
    Ok((rows.into_iter().map(event).collect(), token))
}
