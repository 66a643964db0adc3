//! What a service adds to the engine.

use async_trait::async_trait;
use futures_util::future::BoxFuture;
use muster_api::model::EntityType;
use muster_api::{Entity, Service};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::store::bulk::Writes;
use crate::{Draft, Outcome, Txn};

/// A service's own rules and tables.
///
/// The writer makes one value for each transaction, so it can hold what the requests of that
/// transaction share. Every write passes through [`Rules::check`], whichever RPC it came from.
#[async_trait]
pub trait Rules: Default + Send + Sync + 'static {
    const SERVICE: Service;

    /// Entities of other services whose changes go to [`Rules::consume`].
    const FOLLOWS: &'static [&'static EntityType] = &[];

    /// What a request will do to the service's own tables, if it is accepted.
    type Effects: Default + Send;

    /// Migrations of the service's own tables.
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        Vec::new()
    }

    /// Loads, in a few queries, what all waiting requests will need. `wanted` is what they name.
    async fn prefetch(&mut self, _txn: &mut Txn, _wanted: &[&str]) -> Outcome<()> {
        Ok(())
    }

    /// Refuses a draft, or completes it with defaults, derived fields and derived records.
    /// The request may still be dropped, so all that it changes belongs in the result.
    async fn check(&mut self, _txn: &mut Txn, _draft: &mut Draft) -> Outcome<Self::Effects> {
        Ok(Self::Effects::default())
    }

    /// Works out what a transaction of an imported log did to the service's own tables. The draft
    /// holds its records as they were before and after it, and has been checked where it came from.
    async fn replay(&mut self, _txn: &mut Txn, _draft: &Draft) -> Outcome<Self::Effects> {
        Ok(Self::Effects::default())
    }

    /// Makes a request's effects visible to the requests after it.
    fn accept(&mut self, _effects: Self::Effects) {}

    /// Writes out what was accepted.
    async fn flush(&mut self, _db: &DatabaseTransaction) -> Outcome<()> {
        Ok(())
    }

    /// Like [`Rules::flush`], for rows that can share the engine's own statement.
    fn add_rows(&mut self, _writes: &mut Writes) {}

    /// The rules for the next transaction, if no other writer comes between. They may keep what they have read.
    #[must_use]
    fn next(self) -> Self {
        Self::default()
    }

    /// Fills in fields that are derived when a record is read.
    async fn present(_db: &DatabaseTransaction, _records: &mut [Entity]) -> Outcome<()> {
        Ok(())
    }

    /// Takes in followed records, oldest change first. A revision may come more than once.
    async fn consume(_db: &DatabaseTransaction, _records: &[&Entity]) -> Outcome<()> {
        Ok(())
    }

    /// Drops all that was consumed from `source`, whose log is about to be read from its start.
    async fn forget(_db: &DatabaseTransaction, _source: Service) -> Outcome<()> {
        Ok(())
    }
}

type Done<'a> = BoxFuture<'a, Outcome<()>>;
pub(crate) type Present = for<'a> fn(&'a DatabaseTransaction, &'a mut [Entity]) -> Done<'a>;

/// What the rules do outside the writer. As plain functions, they let the rest of the engine be
/// compiled once, and not for each service.
pub(crate) struct Hooks {
    pub service: Service,
    pub follows: &'static [&'static EntityType],
    pub migrations: fn() -> Vec<Box<dyn MigrationTrait>>,
    pub present: Present,
    pub consume: for<'a> fn(&'a DatabaseTransaction, &'a [&'a Entity]) -> Done<'a>,
    pub forget: fn(&DatabaseTransaction, Service) -> Done<'_>,
}

impl Hooks {
    pub fn of<R: Rules>() -> Self {
        Self {
            service: R::SERVICE,
            follows: R::FOLLOWS,
            migrations: R::migrations,
            present: |db, records| R::present(db, records),
            consume: |db, records| R::consume(db, records),
            forget: |db, source| R::forget(db, source),
        }
    }
}
