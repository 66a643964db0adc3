//! Connections to PostgreSQL, and what keeps one stalled replica from blocking the others.

use std::time::Duration;

use muster_api::Service;
use sea_orm::sqlx::postgres::PgConnectOptions;
use sea_orm::sqlx::{self, Connection, PgConnection};
use sea_orm::{ConnectOptions, ConnectionTrait, Database, DatabaseConnection, DbErr, RuntimeErr};

use super::Store;
use crate::{Fault, Outcome};

/// A transaction may take this many stall timeouts, its wait for the lock included.
pub const STALLS_PER_TRANSACTION: u32 = 6;
const READERS: u32 = 4;
/// The second is for when the first is being recovered.
const WRITERS: u32 = 2;
/// Every statement is meant to use an index. A plan made while a table was small would be kept as it grew.
const PLANNING: [(&str, &str); 2] = [("enable_seqscan", "off"), ("jit", "off")];
const WRITER_NAME: &str = "muster-writer";
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const RETRY_PAUSE: Duration = Duration::from_secs(1);
const NO_SUCH_DATABASE: &str = "3D000";
const LOCK_NOT_AVAILABLE: &str = "55P03";

#[derive(Clone)]
pub struct Postgres {
    /// `{service}` in it stands for the service's name.
    pub url: String,
    pub create_database: bool,
    /// How long a replica may hold the write lock without doing anything.
    pub stall_timeout: Duration,
}

pub fn has_code(error: &sqlx::Error, code: &str) -> bool {
    error.as_database_error().and_then(|error| error.code()).is_some_and(|found| found == code)
}

pub fn is_lock_timeout(error: &DbErr) -> bool {
    matches!(error, DbErr::Query(RuntimeErr::SqlxError(error)) if has_code(error, LOCK_NOT_AVAILABLE))
}

/// The server's idle timeout misses a client that stalled halfway through sending or receiving.
pub async fn evict_stalled(db: &DatabaseConnection, stall: Duration) -> Result<(), DbErr> {
    let evict = format!(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = '{WRITER_NAME}' \
         AND xact_start IS NOT NULL AND wait_event_type = 'Client' AND state_change < now() - interval '{} milliseconds'",
        stall.as_millis()
    );
    db.execute_unprepared(&evict).await.map(drop)
}

impl Postgres {
    pub(super) async fn open(&self, service: Service) -> Outcome<Store> {
        let url = self.url.replace("{service}", service.name());
        // The parser's own message could quote the password.
        let options: PgConnectOptions =
            url.parse().map_err(|_| Fault::Corrupt("the database URL is not valid".into()))?;
        let mut reported = String::new();
        while let Err(error) = tokio::time::timeout(CONNECT_TIMEOUT, self.reach(&options))
            .await
            .unwrap_or(Err(sqlx::Error::PoolTimedOut))
        {
            if reported != error.to_string() {
                tracing::warn!(%service, %error, "waiting for the database");
                reported = error.to_string();
            }
            tokio::time::sleep(RETRY_PAUSE).await;
        }
        let stall_ms = self.stall_timeout.as_millis();
        let timeouts =
            ["idle_in_transaction_session_timeout", "lock_timeout"].map(|name| (name, stall_ms.to_string()));
        // Planning afresh for each array of a thousand keys takes longer than looking them up.
        let writer = [&timeouts[..], &[("plan_cache_mode", "force_generic_plan".to_owned())]].concat();
        let reader = [(
            "idle_in_transaction_session_timeout",
            (stall_ms * u128::from(STALLS_PER_TRANSACTION)).to_string(),
        )];
        Ok(Store {
            writer: pool(&url, WRITER_NAME, WRITERS, writer).await?,
            reader: pool(&url, "muster-reader", READERS, reader.into()).await?,
            stall: Some(self.stall_timeout),
        })
    }

    async fn reach(&self, options: &PgConnectOptions) -> Result<(), sqlx::Error> {
        match PgConnection::connect_with(options).await {
            Err(error) if self.create_database && has_code(&error, NO_SUCH_DATABASE) => {
                let name = options.get_database().unwrap_or(options.get_username()).replace('"', "\"\"");
                let mut maintenance =
                    PgConnection::connect_with(&options.clone().database("postgres")).await?;
                // If another replica makes it first this fails, and the next try connects.
                let create = sqlx::AssertSqlSafe(format!(
                    "CREATE DATABASE \"{name}\" ENCODING 'UTF8' TEMPLATE template0"
                ));
                sqlx::raw_sql(create).execute(&mut maintenance).await?;
                maintenance.close().await
            }
            connection => connection?.close().await,
        }
    }
}

async fn pool(
    url: &str,
    name: &str,
    connections: u32,
    settings: Vec<(&'static str, String)>,
) -> Result<DatabaseConnection, DbErr> {
    let mut options = ConnectOptions::new(url);
    options
        .max_connections(connections)
        .connect_lazy(true)
        .acquire_timeout(CONNECT_TIMEOUT)
        .test_before_acquire_if_idle_for(RETRY_PAUSE)
        .sqlx_logging(false)
        .set_application_name(name)
        .map_sqlx_postgres_opts(move |postgres| postgres.options(settings.clone()).options(PLANNING));
    Database::connect(options).await
}
