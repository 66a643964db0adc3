use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use muster_access::tls::ClientFiles;
use muster_api::Service;
use muster_server::{Config, Location, NatsConfig, Postgres, Server};
use muster_telemetry::Telemetry;
use tokio::signal::unix::{SignalKind, signal};

use super::security::Security;
use crate::output::note;
use crate::parse::pair;

const CLUSTER: &str = "Cluster";
const GATEWAY: &str = "gateway";

/// Run all five services in this process, or some of them as part of a cluster
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: Options,
    /// The folder for the SQLite databases; made if it is missing
    #[arg(long, value_name = "DIR", default_value = "muster-data")]
    data: PathBuf,
    /// Run only these services; a gateway runs none, and passes every call on
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = CLUSTER)]
    #[arg(value_parser = ["catalog", "condition", "personnel", "resource", "task", GATEWAY])]
    service: Vec<String>,
    /// Where a service that does not run here does; every address of the host is used
    #[arg(long, value_name = "NAME=URL", value_delimiter = ',', value_parser = pair, help_heading = CLUSTER)]
    peer: Vec<(String, String)>,
    /// Use PostgreSQL; {service} stands for the service's name, and PGPASSWORD can hold the password
    #[arg(long, value_name = "URL", help_heading = CLUSTER)]
    database_url: Option<String>,
    /// Create the PostgreSQL database if it does not exist
    #[arg(long, help_heading = CLUSTER)]
    create_database: bool,
    /// How long a frozen replica may hold up the others' writes
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=3600), help_heading = CLUSTER)]
    stall_timeout: u64,
    /// Use NATS JetStream as the bus; tls:// turns TLS on
    #[arg(long, value_name = "URL", help_heading = CLUSTER)]
    nats_url: Option<String>,
    /// The password of the URL's user, or with no user, a token
    #[arg(long, value_name = "SECRET", allow_hyphen_values = true, help_heading = CLUSTER)]
    nats_password: Option<String>,
    /// A NATS credentials file, with a user's JWT and key
    #[arg(long, value_name = "FILE", help_heading = CLUSTER)]
    nats_credentials: Option<PathBuf>,
    /// The start of the bus's subjects, so that clusters can share a broker
    #[arg(long, value_name = "NAME", default_value = "muster", help_heading = CLUSTER)]
    nats_prefix: String,
    /// After SIGTERM, say "not ready" but go on serving for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 0, value_parser = clap::value_parser!(u64).range(0..=3600), help_heading = CLUSTER)]
    drain_delay: u64,
}

#[derive(clap::Args)]
pub struct Options {
    /// The address to listen on; port 0 takes any free port
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7410")]
    listen: String,
    /// The longest that a stream stays silent; keep it under any proxy's idle timeout
    #[arg(long, value_name = "SECONDS", default_value_t = 15, value_parser = clap::value_parser!(u64).range(1..=50))]
    heartbeat: u64,
    /// What to log, such as `debug` or `warn,muster_records=debug`
    #[arg(long, value_name = "FILTER", default_value = "warn")]
    log: String,
    #[command(flatten)]
    security: Security,
}

impl Options {
    /// All five services on SQLite in `data`.
    pub fn embedded(&self, data: PathBuf) -> Config {
        let mut config = Config {
            listen: self.listen.clone(),
            heartbeat: Duration::from_secs(self.heartbeat),
            ..Config::embedded(data)
        };
        self.security.clone().apply(&mut config);
        config
    }

    /// Starts a server, calls `prepare`, and serves until the process is told to stop.
    pub async fn serve(
        &self,
        config: Config,
        prepare: impl AsyncFnOnce(&Server) -> Result<String>,
    ) -> Result<()> {
        let name = match Vec::from_iter(&config.services)[..] {
            [] => format!("muster-{GATEWAY}"),
            [only] => format!("muster-{}", only.name()),
            _ => "muster".to_owned(),
        };
        let telemetry = Arc::new(Telemetry::install(&name, &self.log)?);
        let (mut interrupt, mut terminate) =
            (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
        let server = Server::listen(config, telemetry.clone()).await?;
        let running = async {
            server.start().await?;
            let advice = prepare(&server).await?;
            note(format!("muster is listening on {}{advice}", server.url()));
            std::future::pending::<Result<()>>().await
        };
        tokio::select! {
            failed = running => failed?,
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
        server.stop().await?;
        Ok(tokio::task::spawn_blocking(move || telemetry.flush()).await?)
    }
}

fn service(name: &str) -> Result<Service> {
    let found = Service::ALL.into_iter().find(|service| service.name() == name);
    found.ok_or_else(|| {
        anyhow!("there is no service {name:?}; there are {}", Service::ALL.map(Service::name).join(", "))
    })
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let mut config = self.options.embedded(self.data.clone());
        if !self.service.is_empty() {
            config.services = self
                .service
                .iter()
                .filter(|name| *name != GATEWAY)
                .map(|name| service(name))
                .collect::<Result<BTreeSet<_>>>()?;
        }
        config.peers =
            self.peer.into_iter().map(|(name, url)| Ok((service(&name)?, url))).collect::<Result<_>>()?;
        let (ClientFiles { ca, identity }, password, credentials) =
            (config.client_tls.clone(), self.nats_password, self.nats_credentials);
        config.nats = self.nats_url.map(|url| NatsConfig {
            url,
            prefix: self.nats_prefix,
            password,
            credentials,
            ca,
            identity,
        });
        config.drain_delay = Duration::from_secs(self.drain_delay);
        let mut advice = String::new();
        match self.database_url {
            Some(url) => {
                let stall_timeout = Duration::from_secs(self.stall_timeout);
                config.location = Location::Postgres(Postgres {
                    url,
                    create_database: self.create_database,
                    stall_timeout,
                });
            }
            None if config.services.is_empty() => {}
            None => {
                advice = format!(
                    "\nOpen that address in a browser for the console. The data is in {}.",
                    self.data.display()
                )
            }
        }
        self.options.serve(config, async |_| Ok(advice)).await
    }
}
