//! TLS for the listener and for connections to others. Files are read again when they change, so a
//! renewed certificate is used from the next connection on.

mod client;
mod server;

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

pub use client::{ClientFiles, connector};
pub use server::{Acceptor, ClientCertificate, ServerFiles};

const HTTP_2: &[u8] = b"h2";

#[allow(deprecated, reason = "sqlx and async-nats use ring, and the other provider is a long C build")]
pub(crate) fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// Whether a URL's host can only mean this machine.
pub fn is_loopback(host: &str) -> bool {
    let host = host.trim_start_matches('[').trim_end_matches([']', '.']).to_ascii_lowercase();
    host == "localhost"
        || host.ends_with(".localhost")
        || host.parse().is_ok_and(|address: std::net::IpAddr| address.is_loopback())
}

/// What to do about a failure of TLS, going by its words. They are all that survives the layers above.
pub fn advice(failure: &str) -> Option<&'static str> {
    let known = [
        (
            "CaUsedAsEndEntity",
            "an authority's certificate cannot be used as a server's or a client's own; make one with `-addext basicConstraints=critical,CA:FALSE`",
        ),
        ("UnsupportedCertVersion", "the certificate is of version 1; make one that has a subjectAltName"),
        ("UnknownIssuer", "name the certificate's authority with --tls-ca"),
        ("BadSignature", "name the certificate's authority with --tls-ca"),
    ];
    known.into_iter().find(|(sign, _)| failure.contains(sign)).map(|(_, advice)| advice)
}

/// Why a certificate and a key cannot be used as a pair.
fn unusable(certificate: &Path, key: &Path, error: &rustls::Error) -> anyhow::Error {
    match advice(&error.to_string()) {
        Some(advice) => anyhow!("cannot use {}: {advice}", certificate.display()),
        None => anyhow!("{} and {} do not belong together: {error}", certificate.display(), key.display()),
    }
}

fn certificates(path: &Path, content: &[u8]) -> Result<Vec<CertificateDer<'static>>> {
    let found: Vec<_> = CertificateDer::pem_slice_iter(content).collect::<Result<_, _>>().unwrap_or_default();
    ensure!(!found.is_empty(), "{} holds no certificate in PEM form", path.display());
    Ok(found)
}

/// The parser's own message could quote the key.
fn key(path: &Path, content: &[u8]) -> Result<PrivateKeyDer<'static>> {
    PrivateKeyDer::from_pem_slice(content)
        .map_err(|_| anyhow!("{} holds no private key in PEM form, or one with a password", path.display()))
}
