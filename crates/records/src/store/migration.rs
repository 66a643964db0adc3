//! The engine's migrations, followed by the service's. One that has been released never changes.

use async_trait::async_trait;
use sea_orm::sea_query::Query;
use sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, DbErr};
use sea_orm_migration::{MigrationName, MigrationTrait, MigratorTraitSelf, SchemaManager};

use super::columns::Type::{Boolean, Bytes, Integer, Text};
use super::columns::{create_index, create_table};
use crate::rules::Hooks;
use crate::{Fault, Outcome};

struct Migrator<'a>(&'a Hooks);

impl MigratorTraitSelf for Migrator<'_> {
    fn migrations(&self) -> Vec<Box<dyn MigrationTrait>> {
        let engine: [Box<dyn MigrationTrait>; 2] =
            [Box::new(Owner(self.0.service.name())), Box::new(Records)];
        engine.into_iter().chain((self.0.migrations)()).collect()
    }
}

/// "muster" in ASCII.
const LOCK: i64 = 0x6d75_7374_6572;

/// In one transaction, so that a crash leaves no half-made schema and replicas take turns.
pub async fn run(txn: DatabaseTransaction, hooks: &Hooks) -> Outcome<()> {
    if txn.get_database_backend() == DbBackend::Postgres {
        txn.execute_unprepared(&format!("SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock({LOCK})"))
            .await?;
    }
    let migrator = Migrator(hooks);
    let (known, applied) = (migrator.migrations(), migrator.get_migration_models(&txn).await?);
    if let Some(unknown) =
        applied.iter().find(|applied| !known.iter().any(|known| known.name() == applied.version))
    {
        let message = format!(
            "its database has the migration {}, so it is from a newer release of Muster or belongs to another service",
            unknown.version
        );
        return Err(Fault::Corrupt(message));
    }
    migrator.up(&txn, None).await?;
    Ok(txn.commit().await?)
}

/// Does nothing but name the service, so that no other opens the database by mistake.
struct Owner(&'static str);

impl MigrationName for Owner {
    fn name(&self) -> &str {
        self.0
    }
}

#[async_trait]
impl MigrationTrait for Owner {
    async fn up(&self, _: &SchemaManager) -> Result<(), DbErr> {
        Ok(())
    }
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
        let head = [
            ("log_id", Integer),
            ("position", Integer),
            ("stamp", Integer),
            ("time_ns", Integer),
            ("export_id", Text),
            ("imported", Integer),
            ("importing", Boolean),
        ];
        create_table(db, "log_head", &[("id", Integer)], &head).await?;
        create_table(db, "log_entry", &[("position", Integer)], &[("stamp", Integer), ("body", Bytes)])
            .await?;
        // The default compression takes longer than all else that a batch's entry costs.
        if db.get_database_backend() == DbBackend::Postgres {
            let compress = "DO $$ BEGIN ALTER TABLE log_entry ALTER body SET COMPRESSION lz4; \
                EXCEPTION WHEN feature_not_supported THEN ALTER TABLE log_entry ALTER body SET STORAGE EXTERNAL; END $$";
            db.get_connection().execute_unprepared(compress).await?;
        }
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
        let columns = ["id", "log_id", "position", "stamp", "time_ns", "imported", "export_id", "importing"];
        let numbers = [1, rand::random::<i64>(), 0, 0, 0, 0].map(Into::into);
        first
            .into_table("log_head")
            .columns(columns)
            .values_panic(numbers.into_iter().chain(["".into(), false.into()]));
        db.get_connection().execute(&first).await.map(drop)
    }
}
