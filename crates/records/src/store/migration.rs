//! The engine's migrations, followed by the service's. One that has been released never changes.

use std::marker::PhantomData;

use async_trait::async_trait;
use sea_orm::sea_query::Query;
use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr, TransactionTrait};
use sea_orm_migration::{MigrationName, MigrationTrait, MigratorTrait, SchemaManager};

use super::columns::Type::{Boolean, Bytes, Integer, Text};
use super::columns::{create_index, create_table};
use crate::Rules;

struct Migrator<R>(PhantomData<R>);

impl<R: Rules> MigratorTrait for Migrator<R> {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        let engine: [Box<dyn MigrationTrait>; 1] = [Box::new(Records)];
        engine.into_iter().chain(R::migrations()).collect()
    }
}

/// In one transaction, so that a crash leaves no half-made schema.
pub async fn run<R: Rules>(db: &DatabaseConnection) -> Result<(), DbErr> {
    let txn = db.begin().await?;
    Migrator::<R>::up(&txn, None).await?;
    txn.commit().await
}

struct Records;

impl MigrationName for Records {
    fn name(&self) -> &str {
        "records_001"
    }
}

#[async_trait]
impl MigrationTrait for Records {
    async fn up(&self, db: &SchemaManager) -> Result<(), DbErr> {
        let head = [("log_id", Integer), ("position", Integer), ("stamp", Integer), ("time_ns", Integer)];
        create_table(db, "log_head", &[("id", Integer)], &head).await?;
        create_table(db, "log_entry", &[("position", Integer)], &[("stamp", Integer), ("body", Bytes)])
            .await?;
        let record = [("entity", Text), ("archived", Boolean), ("body", Bytes), ("sent", Bytes)];
        create_table(db, "record", &[("reference", Text)], &record).await?;
        create_table(
            db,
            "record_revision",
            &[("reference", Text), ("revision", Integer)],
            &[("body", Bytes)],
        )
        .await?;
        create_table(db, "record_link", &[("target", Text), ("source", Text)], &[]).await?;
        let request = [("digest", Bytes), ("answer", Bytes), ("cursor", Text), ("time_ns", Integer)];
        create_table(db, "request", &[("id", Text)], &request).await?;
        create_index(db, "request", &["time_ns"]).await?;
        let foreign = [("source", Text), ("revision", Integer), ("archived", Boolean), ("body", Bytes)];
        create_table(db, "foreign_record", &[("reference", Text)], &foreign).await?;
        create_table(db, "subscription", &[("source", Text)], &[("cursor", Text)]).await?;

        let mut first = Query::insert();
        first.into_table("log_head").columns(["id", "log_id", "position", "stamp", "time_ns"]);
        first.values_panic([1, rand::random::<i64>(), 0, 0, 0].map(Into::into));
        db.get_connection().execute(&first).await.map(drop)
    }
}
