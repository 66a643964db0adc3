//! Reaching a server, and saying why that failed.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use http::Uri;
use muster_access::tls::{self, ClientFiles};
use muster_api::Reason;
use muster_api::client::Client;
use tonic::Status;
use tonic::transport::Endpoint;
use tower::ServiceExt;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

const CONNECTION: &str = "Connection";

#[derive(clap::Args)]
pub struct Connection {
    /// The server's address; https:// turns TLS on
    #[arg(long, global = true, value_name = "URL", default_value = "http://127.0.0.1:7410", help_heading = CONNECTION)]
    server: String,
    /// An API token or an OIDC token; the variable keeps it out of the list of processes
    #[arg(long, global = true, help_heading = CONNECTION)]
    token: Option<String>,
    #[command(flatten, next_help_heading = CONNECTION)]
    tls: ClientTls,
}

#[derive(Clone, clap::Args)]
pub struct ClientTls {
    /// The authorities to trust in TLS connections, as PEM [default: the system's]
    #[arg(long, global = true, value_name = "FILE")]
    tls_ca: Option<PathBuf>,
    /// A certificate to show in TLS connections, as PEM
    #[arg(long, global = true, value_name = "FILE", requires = "client_key")]
    client_cert: Option<PathBuf>,
    /// Its private key
    #[arg(long, global = true, value_name = "FILE", requires = "client_cert")]
    client_key: Option<PathBuf>,
}

impl ClientTls {
    pub fn files(&self) -> ClientFiles {
        ClientFiles {
            ca: self.tls_ca.clone(),
            identity: self.client_cert.clone().zip(self.client_key.clone()),
        }
    }
}

impl Connection {
    pub async fn open(&self) -> Result<Client> {
        let url =
            if self.server.contains("://") { self.server.clone() } else { format!("http://{}", self.server) };
        ensure!(!url.contains('@'), "--server takes no user or password; give --token");
        let uri: Uri = url.parse().map_err(|_| anyhow!("--server {url} is not a URL"))?;
        let endpoint = Endpoint::from(uri.clone()).connect_timeout(CONNECT_TIMEOUT);
        let channel = match uri.scheme_str() {
            Some("https") => {
                self.tls.files().load()?;
                endpoint.connect_with_connector(tls::connector(self.tls.files(), uri, None)).await
            }
            _ => endpoint.connect().await,
        };
        let channel = channel.map_err(|error| match anyhow!(error).root_cause().to_string() {
            cause if cause.contains("certificate") => {
                let advice = tls::advice(&cause).map(|advice| format!("; {advice}")).unwrap_or_default();
                anyhow!("{url} cannot be trusted ({cause}){advice}")
            }
            cause => anyhow!("no server answers at {url} ({cause}); start one with `muster serve`, or name another with --server"),
        })?;
        let token =
            self.token.as_deref().filter(|token| !token.is_empty()).map(muster_access::bearer).transpose()?;
        Ok(Client::new(channel.map_request(move |mut request: http::Request<_>| {
            request.headers_mut().extend(token.clone().map(|token| (http::header::AUTHORIZATION, token)));
            request
        })))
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
            None if std::error::Error::source(status).is_some() => format!(
                "the connection broke ({}); if no call works, see whether the server needs https://, or does not accept --client-cert",
                status.message()
            ),
            None => format!("the call failed: {} [{:?}]", status.message(), status.code()),
        });
        break;
    }
    parts.join(": ")
}
