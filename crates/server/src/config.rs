//! What a server is to run, and where it finds the rest.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use muster_access::tls::{ClientFiles, ServerFiles};
use muster_api::{Service, limits};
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
    pub access: muster_access::Config,
    /// Whether to let anybody in, even on an address that others can reach.
    pub allow_unauthenticated: bool,
    /// Origins whose web pages may call.
    pub allowed_origins: Vec<String>,
    pub tls: Option<ServerFiles>,
    /// For connections to peers, NATS and the OIDC issuer.
    pub client_tls: ClientFiles,
    pub capacity: Capacity,
}

/// How much may be under way at once.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub requests_per_caller: usize,
    pub streams_per_caller: usize,
    pub connections: usize,
    pub memory_bytes: usize,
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
            access: muster_access::Config::default(),
            allow_unauthenticated: false,
            allowed_origins: Vec::new(),
            tls: None,
            client_tls: ClientFiles::default(),
            capacity: Capacity {
                requests_per_caller: limits::REQUESTS_PER_CALLER,
                streams_per_caller: limits::STREAMS_PER_CALLER,
                connections: limits::CONNECTIONS,
                memory_bytes: limits::CALL_MEMORY_MIB << 20,
            },
        }
    }

    /// `address` is what `listen` has turned out to be.
    pub(crate) fn check_exposure(&self, address: SocketAddr) -> Result<()> {
        if address.ip().is_loopback() {
            return Ok(());
        }
        ensure!(
            self.access.asks_for_credentials() || self.allow_unauthenticated,
            "others can reach {address}, and nothing would check who they are; give --access-file (see `muster token`) or --oidc-issuer, or else --allow-unauthenticated"
        );
        if self.access.asks_for_credentials() && self.tls.is_none() {
            tracing::warn!(
                "tokens will cross the network in the clear unless something in front does TLS; see --tls-cert"
            );
        }
        Ok(())
    }

    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            self.access.file.is_some() || self.tls.as_ref().is_none_or(|tls| tls.client_ca.is_none()),
            "--tls-client-ca needs --access-file, which gives each certificate its roles"
        );
        if self.client_tls.ca.is_some() || self.client_tls.identity.is_some() {
            self.client_tls.load()?;
        }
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
