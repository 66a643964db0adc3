//! Runs the services behind one port: gRPC, gRPC-Web, JSON, reflection and health.

mod connect;
mod data_folder;
mod http;
mod services;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::serve::ListenerExt;
use muster_api::client::Client;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use crate::data_folder::DataFolder;

/// How long calls that are under way get to finish once the server is stopping.
const DRAIN: Duration = Duration::from_secs(10);

pub struct Config {
    pub listen: String,
    pub data: PathBuf,
    /// The longest that a stream stays silent.
    pub heartbeat: Duration,
}

/// A server whose port is bound and whose services are running.
pub struct Server {
    listener: TcpListener,
    router: axum::Router,
    client: Client,
    stopping: CancellationToken,
    _folder: DataFolder,
}

impl Server {
    pub async fn start(config: Config) -> Result<Self> {
        let listener = TcpListener::bind(&config.listen).await;
        let listener = listener.with_context(|| {
            format!("cannot listen on {}; choose another address with --listen", config.listen)
        })?;
        let folder = DataFolder::open(&config.data)?;
        let stopping = CancellationToken::new();
        let (grpc, client) = services::start(&config, &stopping).await?;
        Ok(Self {
            listener,
            router: http::router(grpc, client.clone(), stopping.clone()),
            client,
            stopping,
            _folder: folder,
        })
    }

    pub fn address(&self) -> Result<SocketAddr> {
        Ok(self.listener.local_addr()?)
    }

    /// Reaches the services without the network.
    pub fn client(&self) -> Client {
        self.client.clone()
    }

    /// Serves until `stop` completes, then ends streams and lets other calls finish.
    pub async fn serve(self, stop: impl Future<Output = ()>) -> Result<()> {
        let listener = self.listener.tap_io(|stream| {
            if let Err(error) = stream.set_nodelay(true) {
                tracing::debug!(%error, "cannot turn off Nagle's algorithm");
            }
        });
        let serving = axum::serve(listener, self.router)
            .with_graceful_shutdown(self.stopping.clone().cancelled_owned());
        let deadline = async {
            stop.await;
            self.stopping.cancel();
            tokio::time::sleep(DRAIN).await;
        };
        tokio::select! {
            result = serving => result?,
            () = deadline => tracing::warn!("stopping with calls still open"),
        }
        Ok(())
    }
}
