//! A service's database: connections, migrations, and statements over many rows.

pub mod bulk;
pub mod columns;
mod migration;
mod postgres;
mod sqlite;
pub(crate) mod tables;

use std::path::PathBuf;
use std::time::Duration;

use futures_util::future::BoxFuture;
use muster_api::Entity;
use muster_api::v1::Record;
use prost::Message;
use sea_orm::{
    AccessMode, DatabaseConnection, DatabaseTransaction, DbErr, EntityTrait, IsolationLevel, QuerySelect,
    RuntimeErr, SqliteTransactionMode, TransactionOptions, TransactionTrait,
};

pub use postgres::Postgres;

use crate::rules::Hooks;
use crate::{Fault, Outcome};
use tables::head;

/// Where services keep their data.
#[derive(Clone)]
pub enum Location {
    /// An SQLite file for each service, in this folder.
    Folder(PathBuf),
    Postgres(Postgres),
}

pub struct Store {
    writer: DatabaseConnection,
    reader: DatabaseConnection,
    /// How long a PostgreSQL client may stall. SQLite has no others to wait for.
    stall: Option<Duration>,
}

impl Store {
    /// Waits for a PostgreSQL server that cannot be reached yet.
    pub(crate) async fn open(location: &Location, hooks: &Hooks) -> Outcome<Self> {
        let store = match location {
            Location::Folder(folder) => {
                sqlite::open(folder.join(format!("{}.sqlite", hooks.service.name()))).await?
            }
            Location::Postgres(postgres) => postgres.open(hooks.service).await?,
        };
        migration::run(store.begin().await?, hooks).await?;
        Ok(store)
    }

    /// For single statements.
    pub fn reader(&self) -> &DatabaseConnection {
        &self.reader
    }

    /// For several reads that have to agree with each other.
    pub async fn snapshot(&self) -> Result<DatabaseTransaction, DbErr> {
        match self.stall {
            Some(_) => {
                self.reader
                    .begin_with_config(Some(IsolationLevel::RepeatableRead), Some(AccessMode::ReadOnly))
                    .await
            }
            None => self.reader.begin().await,
        }
    }

    async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        self.writer.begin_with_options(options).await
    }

    /// Begins a transaction and locks the log's head, so that writers of all replicas take turns.
    pub(crate) fn begin_write(&self) -> BoxFuture<'_, Outcome<(DatabaseTransaction, head::Model)>> {
        Box::pin(self.lock_head())
    }

    async fn lock_head(&self) -> Outcome<(DatabaseTransaction, head::Model)> {
        loop {
            let db = self.begin().await?;
            match (head::Entity::find().lock_exclusive().one(&db).await, self.stall) {
                (Err(error), Some(stall)) if postgres::is_lock_timeout(&error) => {
                    db.rollback().await?;
                    postgres::evict_stalled(&self.writer, stall).await?;
                }
                (head, _) => {
                    return Ok((db, head?.ok_or_else(|| Fault::Corrupt("the log has no head".into()))?));
                }
            }
        }
    }

    /// Gives up on database work that takes too long, as it would for ever on a broken connection.
    pub async fn in_time<T>(&self, work: impl Future<Output = Outcome<T>>) -> Outcome<T> {
        let Some(stall) = self.stall else { return work.await };
        let done = tokio::time::timeout(stall * postgres::STALLS_PER_TRANSACTION, work).await;
        done.map_err(|_| DbErr::Custom("the database did not answer in time".into()))?
    }
}

/// By SQLite's `SQLITE_FULL`, or PostgreSQL's `disk_full`.
pub(crate) fn is_full(error: &DbErr) -> bool {
    let (DbErr::Query(RuntimeErr::SqlxError(error))
    | DbErr::Exec(RuntimeErr::SqlxError(error))
    | DbErr::Conn(RuntimeErr::SqlxError(error))) = error
    else {
        return false;
    };
    ["13", "53100"].iter().any(|code| postgres::has_code(error, code))
}

/// A record is stored as an encoded `muster.v1.Record`.
pub fn decode(bytes: &[u8]) -> Outcome<Entity> {
    Record::decode(bytes)?
        .entity
        .ok_or_else(|| Fault::Corrupt("a stored record is of no known entity".into()))
}
