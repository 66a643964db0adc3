//! What a server is to run, and where it finds the rest.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use muster_api::Service;
pub use muster_bus::NatsConfig;
pub use muster_records::store::{Location, Postgres};

pub struct Config {
    pub listen: String,
    /// The services to run here. A gateway has none.
    pub services: BTreeSet<Service>,
    pub location: Location,
    /// Without it, the bus is in this process.
    pub nats: Option<NatsConfig>,
    /// URLs of the services that run elsewhere. A service may have several.
    pub peers: Vec<(Service, String)>,
    /// The longest that a stream stays silent.
    pub heartbeat: Duration,
    /// How long to go on serving after saying "not ready", so that callers can turn away first.
    pub drain_delay: Duration,
}

impl Config {
    /// All five services on SQLite in `data`.
    pub fn embedded(data: PathBuf) -> Self {
        Self {
            listen: String::new(),
            services: Service::ALL.into(),
            location: Location::Folder(data),
            nats: None,
            peers: Vec::new(),
            heartbeat: Duration::from_secs(15),
            drain_delay: Duration::ZERO,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let elsewhere: Vec<_> =
            Service::ALL.into_iter().filter(|service| !self.services.contains(service)).collect();
        if let Some(missing) =
            elsewhere.iter().find(|service| !self.peers.iter().any(|(peer, _)| peer == *service))
        {
            bail!("{missing} does not run here, so say where it does with --peer {}=URL", missing.name());
        }
        ensure!(
            self.nats.is_some() || elsewhere.is_empty() || self.services.is_empty(),
            "services in separate processes need a bus: give --nats-url"
        );
        if let Location::Postgres(Postgres { url, .. }) = &self.location {
            ensure!(
                ["postgres://", "postgresql://"].iter().any(|scheme| url.starts_with(scheme)),
                "--database-url has to start with postgres://"
            );
            ensure!(
                self.services.len() < 2 || url.contains("{service}"),
                "each service needs its own database: put {{service}} in --database-url"
            );
            ensure!(
                self.nats.is_some() || self.services.is_empty(),
                "replicas on PostgreSQL need a bus: give --nats-url"
            );
        }
        Ok(())
    }
}
