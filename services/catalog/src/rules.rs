//! The catalog's rules.

use async_trait::async_trait;
use muster_api::Service;
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::hierarchy::{self, Rewiring};
use crate::{migration, units};

#[derive(Default)]
pub struct CatalogRules {
    unsaved: Vec<Rewiring>,
}

#[async_trait]
impl Rules for CatalogRules {
    const SERVICE: Service = Service::Catalog;
    type Effects = Option<Rewiring>;

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(migration::Catalog)]
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<Option<Rewiring>> {
        units::complete(txn, draft)?;
        self.replay(txn, draft).await
    }

    async fn replay(&mut self, txn: &mut Txn, draft: &Draft) -> Outcome<Option<Rewiring>> {
        let changes = hierarchy::changes(draft);
        if changes.is_empty() {
            return Ok(None);
        }
        // Two callers may each add half of a cycle.
        self.flush(txn.db()).await?;
        Rewiring::plan(txn.db(), changes).await.map(Some)
    }

    fn accept(&mut self, rewiring: Option<Rewiring>) {
        self.unsaved.extend(rewiring);
    }

    async fn flush(&mut self, db: &DatabaseTransaction) -> Outcome<()> {
        for rewiring in std::mem::take(&mut self.unsaved) {
            rewiring.write(db).await?;
        }
        Ok(())
    }
}
