//! Reaching a server, and saying why that failed.

use std::time::Duration;

use anyhow::{Result, anyhow};
use muster_api::Reason;
use muster_api::client::Client;
use tonic::Status;
use tonic::transport::Endpoint;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Connection {
    /// The server's address
    #[arg(long, global = true, value_name = "URL", default_value = "http://127.0.0.1:7410")]
    server: String,
}

impl Connection {
    pub async fn open(&self) -> Result<Client> {
        let url =
            if self.server.contains("://") { self.server.clone() } else { format!("http://{}", self.server) };
        let endpoint =
            Endpoint::from_shared(url.clone()).map_err(|_| anyhow!("--server {url} is not a URL"))?;
        let channel = endpoint.connect_timeout(CONNECT_TIMEOUT).connect().await.map_err(|error| {
            let cause = anyhow!(error).root_cause().to_string();
            anyhow!("no server answers at {url} ({cause}); start one with `muster serve`, or name another with --server")
        })?;
        Ok(Client::new(channel))
    }
}

/// An error with its causes, in words for people.
pub fn explain(error: &anyhow::Error) -> String {
    let mut parts = Vec::new();
    for cause in error.chain() {
        let Some(status) = cause.downcast_ref::<Status>() else {
            parts.push(cause.to_string());
            continue;
        };
        parts.push(match Reason::of(status) {
            Some(reason) => format!("{} [{}]", status.message(), reason.as_str_name()),
            None => format!("the call failed: {} [{:?}]", status.message(), status.code()),
        });
        break;
    }
    parts.join(": ")
}
