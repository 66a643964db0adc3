//! Runs services behind one port, and passes calls for the others on to its peers.

mod browser;
mod config;
mod connect;
mod data_folder;
mod dispatch;
mod gate;
mod gather;
mod http;
mod listener;
mod method;
mod observe;
mod peer;
mod scratch;
mod services;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use futures_util::future::BoxFuture;
use muster_access::Access;
use muster_access::tls::Acceptor;
use muster_api::client::Client;
use muster_telemetry::Telemetry;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

pub use config::{Capacity, Config, Location, NatsConfig, Postgres};
pub use http::pages;
pub use scratch::Scratch;

use crate::browser::Browsers;
use crate::data_folder::DataFolder;
use crate::dispatch::Dispatch;
use crate::gate::Gate;

/// How long calls that are under way get to finish once the server is stopping.
const DRAIN: Duration = Duration::from_secs(10);

/// A server that is listening. Until its services have started, it is alive but not ready.
pub struct Server {
    config: Config,
    address: SocketAddr,
    dispatch: Dispatch,
    stopping: CancellationToken,
    serving: JoinHandle<()>,
    _folder: Option<DataFolder>,
}

impl Server {
    /// Boxed, as are the other ways in: a crate that awaits an `async fn` compiles all of it again.
    pub fn listen(config: Config, telemetry: Arc<Telemetry>) -> BoxFuture<'static, Result<Self>> {
        Box::pin(Self::bind(config, telemetry))
    }

    async fn bind(config: Config, telemetry: Arc<Telemetry>) -> Result<Self> {
        config.check()?;
        let listener = TcpListener::bind(&config.listen).await;
        let listener = listener.with_context(|| {
            format!("cannot listen on {}; choose another address with --listen", config.listen)
        })?;
        let (address, stopping) = (listener.local_addr()?, CancellationToken::new());
        config.check_exposure(address)?;
        let (access, tls) = (
            Access::open(&config.access, &config.client_tls)?,
            config.tls.clone().map(Acceptor::new).transpose()?,
        );
        let folder = match &config.location {
            Location::Folder(path) if !config.services.is_empty() => Some(DataFolder::open(path)?),
            _ => None,
        };
        let dispatch = Dispatch::new(&config, stopping.clone()).await?;
        let browsers = Browsers {
            only_loopback: access.is_open() && address.ip().is_loopback(),
            allowed_origins: config.allowed_origins.clone(),
        };
        let router = http::router(Gate::new(access, config.capacity, dispatch.clone()), browsers, telemetry);
        let serving = listener::serve(listener, tls, config.capacity.connections, router, stopping.clone());
        Ok(Self { config, address, dispatch, stopping, serving: tokio::spawn(serving), _folder: folder })
    }

    /// Opens the stores, waiting as long as it takes for a database to be reachable.
    pub fn start(&self) -> BoxFuture<'_, Result<()>> {
        Box::pin(async {
            self.dispatch.open(services::start(&self.config, self.client(), &self.stopping).await?).await;
            tracing::info!(address = %self.address, "ready");
            Ok(())
        })
    }

    pub fn url(&self) -> String {
        format!("{}://{}", if self.config.tls.is_some() { "https" } else { "http" }, self.address)
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Reaches the services without the network.
    pub fn client(&self) -> Client {
        Client::new(self.dispatch.clone())
    }

    /// Says that it is not ready, goes on serving for the drain delay, and then ends streams and
    /// lets other calls finish.
    pub async fn stop(self) -> Result<()> {
        self.dispatch.set_ready(false).await;
        tokio::time::sleep(self.config.drain_delay).await;
        self.stopping.cancel();
        match tokio::time::timeout(DRAIN, self.serving).await {
            Ok(served) => served?,
            Err(_) => tracing::warn!("stopping with calls still open"),
        }
        Ok(())
    }
}
