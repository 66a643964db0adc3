//! The listener's end.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use rustls::pki_types::{CertificateDer, UnixTime};
use rustls::server::WebPkiClientVerifier;
use rustls::server::danger::ClientCertVerifier;
use rustls::{RootCertStore, ServerConfig};
use tokio::net::TcpStream;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::server::TlsStream;

use super::{HTTP_2, certificates, key, provider, unusable};
use crate::watched::Watched;

const VERIFY_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct ServerFiles {
    pub certificate: PathBuf,
    pub key: PathBuf,
    /// With it, callers may show a certificate in place of a token.
    pub client_ca: Option<PathBuf>,
}

struct Loaded {
    acceptor: TlsAcceptor,
    verifier: Arc<dyn ClientCertVerifier>,
}

#[derive(Clone)]
pub struct Acceptor(Arc<Watched<Loaded>>);

/// What a connection's caller showed. A connection can outlive it.
pub struct ClientCertificate {
    /// Its DNS names, in lower case, and its URI names.
    pub names: Vec<String>,
    chain: Vec<CertificateDer<'static>>,
    acceptor: Acceptor,
    last: Mutex<Option<(Instant, Result<(), rustls::Error>)>>,
}

impl ServerFiles {
    fn load(&self, contents: &[Vec<u8>]) -> Result<Loaded> {
        let verifier = match self.client_ca.as_ref().zip(contents.get(2)) {
            Some((path, content)) => {
                let mut roots = RootCertStore::empty();
                roots.add_parsable_certificates(certificates(path, content)?);
                WebPkiClientVerifier::builder_with_provider(roots.into(), provider())
                    .allow_unauthenticated()
                    .build()?
            }
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let builder = ServerConfig::builder_with_provider(provider())
            .with_safe_default_protocol_versions()?
            .with_client_cert_verifier(verifier.clone());
        let config = builder
            .with_single_cert(certificates(&self.certificate, &contents[0])?, key(&self.key, &contents[1])?);
        let mut config = config.map_err(|error| unusable(&self.certificate, &self.key, &error))?;
        config.alpn_protocols = vec![HTTP_2.to_vec(), b"http/1.1".to_vec()];
        Ok(Loaded { acceptor: Arc::new(config).into(), verifier })
    }
}

impl Acceptor {
    pub fn new(files: ServerFiles) -> Result<Self> {
        let paths = [files.certificate.clone(), files.key.clone()]
            .into_iter()
            .chain(files.client_ca.clone())
            .collect();
        Ok(Self(Arc::new(Watched::new(paths, move |contents| files.load(contents))?)))
    }

    pub async fn accept(
        &self,
        stream: TcpStream,
    ) -> std::io::Result<(TlsStream<TcpStream>, Option<Arc<ClientCertificate>>)> {
        let stream = self.0.current().acceptor.accept(stream).await?;
        let certificate = stream.get_ref().1.peer_certificates().and_then(|chain| {
            let own = webpki::EndEntityCert::try_from(chain.first()?).ok()?;
            let names = own
                .valid_dns_names()
                .map(str::to_ascii_lowercase)
                .chain(own.valid_uri_names().map(str::to_owned))
                .collect();
            Some(Arc::new(ClientCertificate {
                names,
                chain: chain.to_vec(),
                acceptor: self.clone(),
                last: Mutex::default(),
            }))
        });
        Ok((stream, certificate))
    }
}

impl ClientCertificate {
    pub(crate) fn check_still_valid(&self) -> Result<(), rustls::Error> {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|(when, _)| when.elapsed() >= VERIFY_EVERY);
        let verify = || {
            self.acceptor
                .0
                .current()
                .verifier
                .verify_client_cert(&self.chain[0], &self.chain[1..], UnixTime::now())
                .map(drop)
        };
        last.get_or_insert_with(|| (Instant::now(), verify())).1.clone()
    }
}
