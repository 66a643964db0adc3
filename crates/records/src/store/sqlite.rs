//! Connections to an SQLite file.

use std::path::PathBuf;
use std::time::Duration;

use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{ConnectOptions, Database, DatabaseConnection, DbErr};

use super::Store;

const READERS: u32 = 4;
/// A page that many commits change is then copied from the log once, not once for each.
const CHECKPOINT_PAGES: &str = "16384";
/// In KiB, as SQLite reads a negative size. It is used only as it is needed.
const WRITER_CACHE: &str = "-32768";
const READER_CACHE: &str = "-2048";
/// Each table's statements, for each number of rows.
const STATEMENTS: usize = 6 * super::bulk::SQLITE_FEW_ROWS;
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

pub async fn open(file: PathBuf) -> Result<Store, DbErr> {
    // One connection, so writers wait their turn for it instead of polling SQLite's lock.
    let writer = connect(file.clone(), 1, WRITER_CACHE).await?;
    Ok(Store { writer, reader: connect(file, READERS, READER_CACHE).await?, stall: None })
}

async fn connect(file: PathBuf, connections: u32, cache: &'static str) -> Result<DatabaseConnection, DbErr> {
    // The path is set apart from the URL, where `?` and `%` would have a meaning.
    let mut options = ConnectOptions::new("sqlite:");
    options.max_connections(connections).sqlx_logging(false).test_before_acquire(false).map_sqlx_sqlite_opts(
        move |sqlite| {
            sqlite
                .filename(&file)
                .create_if_missing(true)
                .journal_mode(SqliteJournalMode::Wal)
                .synchronous(SqliteSynchronous::Full)
                .pragma("cache_size", cache)
                .pragma("wal_autocheckpoint", CHECKPOINT_PAGES)
                .pragma("temp_store", "MEMORY")
                .statement_cache_capacity(STATEMENTS)
                .busy_timeout(BUSY_TIMEOUT)
        },
    );
    Database::connect(options).await
}
