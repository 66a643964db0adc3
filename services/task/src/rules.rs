//! The task service's rules.

use std::collections::BTreeMap;

use async_trait::async_trait;
use muster_api::entities::RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP;
use muster_api::model::EntityType;
use muster_api::{Entity, Service};
use muster_records::store::bulk;
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::fulfilment::store;
use crate::versions::{self, Frozen};
use crate::{jobs, migration, requirements};

#[derive(Default)]
pub struct TaskRules {
    unsaved: Vec<Frozen>,
}

#[async_trait]
impl Rules for TaskRules {
    const SERVICE: Service = Service::Task;
    const FOLLOWS: &'static [&'static EntityType] = &[&RESOURCE_EVENT_CORRESPONDENCE_RELATIONSHIP];
    type Effects = Vec<Frozen>;

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(migration::Tasks)]
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<Vec<Frozen>> {
        jobs::check(txn, draft).await?;
        requirements::check(txn, draft).await?;
        self.flush(txn.db()).await?;
        versions::check(txn, draft).await
    }

    async fn replay(&mut self, txn: &mut Txn, draft: &Draft) -> Outcome<Vec<Frozen>> {
        versions::replay(txn, draft).await
    }

    fn accept(&mut self, frozen: Vec<Frozen>) {
        self.unsaved.extend(frozen);
    }

    async fn flush(&mut self, db: &DatabaseTransaction) -> Outcome<()> {
        let distinct: BTreeMap<_, _> =
            self.unsaved.drain(..).map(|frozen| (frozen.reference.clone(), frozen)).collect();
        Ok(bulk::put(db, distinct.into_values().collect()).await?)
    }

    async fn consume(db: &DatabaseTransaction, records: &[&Entity]) -> Outcome<()> {
        store::take_in(db, records).await
    }

    async fn forget(db: &DatabaseTransaction, source: Service) -> Outcome<()> {
        if source == Service::Resource { store::clear(db).await } else { Ok(()) }
    }
}
