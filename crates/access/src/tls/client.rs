//! The caller's end.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use http::Uri;
use hyper_util::rt::TokioIo;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::{ClientConfig, RootCertStore};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;

use super::{HTTP_2, certificates, key, provider, unusable};

#[derive(Clone, Default)]
pub struct ClientFiles {
    /// The authorities to trust. Without it, the system's.
    pub ca: Option<PathBuf>,
    /// A certificate to show, and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

impl ClientFiles {
    pub(crate) fn roots(&self, also_the_systems: bool) -> Result<Vec<CertificateDer<'static>>> {
        let mut roots =
            self.ca.as_ref().map(|path| certificates(path, &read(path)?)).transpose()?.unwrap_or_default();
        if also_the_systems || roots.is_empty() {
            roots.extend(rustls_native_certs::load_native_certs().certs);
        }
        Ok(roots)
    }

    /// Reads the files as they are now.
    pub fn load(&self) -> Result<ClientConfig> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(self.roots(false)?);
        let builder = ClientConfig::builder_with_provider(provider())
            .with_safe_default_protocol_versions()?
            .with_root_certificates(roots);
        let mut config = match &self.identity {
            Some((certificate, secret)) => builder
                .with_client_auth_cert(
                    certificates(certificate, &read(certificate)?)?,
                    key(secret, &read(secret)?)?,
                )
                .map_err(|error| unusable(certificate, secret, &error))?,
            None => builder.with_no_client_auth(),
        };
        config.alpn_protocols = vec![HTTP_2.to_vec()];
        Ok(config)
    }
}

/// For a gRPC channel to `url`, whose host the certificate has to name. `address` is one that the host resolves to.
pub fn connector(
    files: ClientFiles,
    url: Uri,
    address: Option<SocketAddr>,
) -> tower::util::BoxCloneService<Uri, TokioIo<TlsStream<TcpStream>>, anyhow::Error> {
    tower::util::BoxCloneService::new(tower::service_fn(move |_| {
        let (files, url) = (files.clone(), url.clone());
        async move {
            let host = url.host().unwrap_or_default().trim_matches(['[', ']']);
            let stream = match address {
                Some(address) => TcpStream::connect(address).await?,
                None => TcpStream::connect((host, url.port_u16().unwrap_or(443))).await?,
            };
            stream.set_nodelay(true)?;
            let connector = TlsConnector::from(Arc::new(files.load()?));
            Ok(TokioIo::new(connector.connect(ServerName::try_from(host.to_owned())?, stream).await?))
        }
    }))
}
