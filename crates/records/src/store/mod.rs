//! A service's database: connections, migrations, and statements over many rows.

pub mod bulk;
pub mod columns;
mod migration;
pub(crate) mod tables;

use std::path::PathBuf;
use std::time::Duration;

use muster_api::Entity;
use muster_api::v1::Record;
use prost::Message;
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, Database, DatabaseConnection, DatabaseTransaction, DbErr, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};

use crate::{Fault, Outcome, Rules};

const READERS: u32 = 4;
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

/// Where services keep their data.
#[derive(Clone)]
pub enum Location {
    /// An SQLite file for each service, in this folder.
    Folder(PathBuf),
}

pub struct Store {
    /// One connection, so writers wait their turn here instead of polling SQLite's lock.
    writer: DatabaseConnection,
    reader: DatabaseConnection,
}

impl Store {
    pub(crate) async fn open<R: Rules>(location: &Location) -> Outcome<Self> {
        let Location::Folder(folder) = location;
        let file = folder.join(format!("{}.sqlite", R::SERVICE.name()));
        let writer = connect(file.clone(), 1).await?;
        migration::run::<R>(&writer).await?;
        Ok(Self { writer, reader: connect(file, READERS).await? })
    }

    /// For single statements.
    pub fn reader(&self) -> &DatabaseConnection {
        &self.reader
    }

    /// For several reads that have to agree with each other.
    pub async fn snapshot(&self) -> Result<DatabaseTransaction, DbErr> {
        self.reader.begin().await
    }

    pub(crate) async fn begin_write(&self) -> Result<DatabaseTransaction, DbErr> {
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        self.writer.begin_with_options(options).await
    }
}

async fn connect(file: PathBuf, connections: u32) -> Result<DatabaseConnection, DbErr> {
    // The path is set apart from the URL, where `?` and `%` would have a meaning.
    let mut options = ConnectOptions::new("sqlite:");
    options.max_connections(connections).sqlx_logging(false).test_before_acquire(false).map_sqlx_sqlite_opts(
        move |sqlite| {
            sqlite
                .filename(&file)
                .create_if_missing(true)
                .journal_mode(SqliteJournalMode::Wal)
                .synchronous(SqliteSynchronous::Full)
                .busy_timeout(BUSY_TIMEOUT)
        },
    );
    Database::connect(options).await
}

/// A record is stored as an encoded `muster.v1.Record`.
pub fn encode(entity: &Entity) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(entity.encoded_len());
    entity.encode(&mut bytes);
    bytes
}

pub fn decode(bytes: &[u8]) -> Outcome<Entity> {
    Record::decode(bytes)?
        .entity
        .ok_or_else(|| Fault::Corrupt("a stored record is of no known entity".into()))
}
