//! Connections to an SQLite file.

use std::path::PathBuf;
use std::time::Duration;

use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{ConnectOptions, Database, DatabaseConnection, DbErr};

use super::Store;

const READERS: u32 = 4;
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

pub async fn open(file: PathBuf) -> Result<Store, DbErr> {
    // One connection, so writers wait their turn for it instead of polling SQLite's lock.
    let writer = connect(file.clone(), 1).await?;
    Ok(Store { writer, reader: connect(file, READERS).await?, stall: None })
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
