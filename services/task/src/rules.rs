//! The task service's rules.

use async_trait::async_trait;
use muster_api::entities::{RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP, RequiredResource};
use muster_api::model::EntityType;
use muster_api::v1::Quantity;
use muster_api::{Entity, Error, Reason, Service};
use muster_quantity::Decimal;
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::fulfilment::store;
use crate::migration;

#[derive(Default)]
pub struct TaskRules;

#[async_trait]
impl Rules for TaskRules {
    const SERVICE: Service = Service::Task;
    const FOLLOWS: &'static [&'static EntityType] = &[&RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP];
    type Effects = ();

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(migration::Tasks)]
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<()> {
        check_requirements(txn, draft)
    }

    async fn consume(db: &DatabaseTransaction, records: &[&Entity]) -> Outcome<()> {
        store::take_in(db, records).await
    }

    async fn forget(db: &DatabaseTransaction, source: Service) -> Outcome<()> {
        if source == Service::Resource { store::clear(db).await } else { Ok(()) }
    }
}

fn check_requirements(txn: &Txn, draft: &Draft) -> Outcome<()> {
    let quantity =
        |entity| RequiredResource::of(entity).and_then(|requirement| requirement.required_quantity);
    let mut in_other_units = Vec::new();
    for (reference, staged) in draft.iter().filter(|(_, staged)| staged.is_changed()) {
        let after = quantity(&staged.entity);
        if after.as_ref().map(Quantity::amount).transpose()?.is_some_and(Decimal::is_negative) {
            return Err(Error::invalid("may not be negative")
                .at("required_quantity.value")
                .at(&staged.path)
                .into());
        }
        if staged
            .before()
            .and_then(quantity)
            .is_some_and(|before| after.is_none_or(|after| after.unit != before.unit))
        {
            in_other_units.push(reference.as_str());
        }
    }
    // The ledger is asked, because a link may still be on the bus.
    if let Some(linked) = txn.first_referred_to(Service::Resource, &in_other_units)? {
        let error =
            Error::new(Reason::Immutable, format!("cannot change, because events are linked to {linked}"));
        return Err(error
            .at("required_quantity.unit")
            .at(draft.get(linked).map_or("", |staged| &staged.path))
            .into());
    }
    Ok(())
}
