//! Who is calling, and what they may do.
//!
//! A request's token or certificate becomes a [`Credential`], which can be checked again for as long
//! as a stream lasts. `policy` says which [`Roles`] each method needs.

mod file;
mod oidc;
pub mod policy;
mod roles;
pub mod tls;
mod watched;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::ensure;
use muster_api::{Error, Reason};

pub use file::{AccessFile, Grant};
pub use oidc::OidcConfig;
pub use roles::Roles;

use oidc::Oidc;
use tls::ClientCertificate;
use watched::Watched;

const SHORTEST_PEER_TOKEN: usize = 16;

#[derive(Clone, Default)]
pub struct Config {
    pub file: Option<PathBuf>,
    pub oidc: Option<OidcConfig>,
    /// Secrets that the processes of a cluster share. All are accepted, and the first is sent.
    pub peer_tokens: Vec<String>,
}

#[derive(Clone)]
pub struct Caller {
    /// Such as `token:erp`. Empty if no credential is asked for.
    pub name: Arc<str>,
    pub roles: Roles,
}

#[derive(Clone)]
pub enum Credential {
    None,
    /// Its digest.
    Token(String),
    Jwt(Arc<oidc::Verified>),
    Certificate(Arc<ClientCertificate>),
}

pub struct Access {
    file: Option<Watched<file::Index>>,
    oidc: Option<Oidc>,
    /// Their digests, so that comparing takes no time that depends on the secret.
    peer_tokens: Vec<String>,
}

fn unauthenticated(why: impl Into<String>) -> Error {
    Error::new(Reason::Unauthenticated, why)
}

/// The `Authorization` header for a token.
pub fn bearer(token: &str) -> anyhow::Result<http::HeaderValue> {
    let mut value = http::HeaderValue::try_from(format!("Bearer {}", token.trim()))
        .map_err(|_| anyhow::anyhow!("the token has characters that no token has"))?;
    value.set_sensitive(true);
    Ok(value)
}

impl Config {
    pub fn asks_for_credentials(&self) -> bool {
        self.file.is_some() || self.oidc.is_some() || !self.peer_tokens.is_empty()
    }
}

impl Access {
    /// `trust` is for reaching the OIDC issuer.
    pub fn open(config: &Config, trust: &tls::ClientFiles) -> anyhow::Result<Self> {
        let is_usable = |token: &String| {
            token.len() >= SHORTEST_PEER_TOKEN && token.bytes().all(|byte| byte.is_ascii_graphic())
        };
        ensure!(
            config.peer_tokens.iter().all(is_usable),
            "--peer-token needs at least {SHORTEST_PEER_TOKEN} characters, with no spaces"
        );
        Ok(Self {
            file: config.file.clone().map(file::Index::watch).transpose()?,
            oidc: config.oidc.clone().map(|oidc| Oidc::new(oidc, trust.clone())).transpose()?,
            peer_tokens: config.peer_tokens.iter().map(|token| file::digest(token)).collect(),
        })
    }

    pub fn is_open(&self) -> bool {
        self.file.is_none() && self.oidc.is_none() && self.peer_tokens.is_empty()
    }

    /// A token counts before a certificate, so that one connection can serve several callers.
    pub async fn credential(
        &self,
        authorization: Option<&[u8]>,
        certificate: Option<&Arc<ClientCertificate>>,
    ) -> Result<Credential, Error> {
        let Some(authorization) = authorization.filter(|_| !self.is_open()) else {
            return Ok(certificate.cloned().map_or(Credential::None, Credential::Certificate));
        };
        let parts = std::str::from_utf8(authorization).ok().and_then(|text| text.split_once(' '));
        let token =
            parts.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
        let token =
            token.ok_or_else(|| unauthenticated("write the header as `Authorization: Bearer <token>`"))?;
        let digest = file::digest(token);
        match &self.oidc {
            Some(oidc) if token.matches('.').count() == 2 && !self.peer_tokens.contains(&digest) => {
                Ok(Credential::Jwt(Arc::new(oidc.verify(token).await?)))
            }
            _ => Ok(Credential::Token(digest)),
        }
    }

    /// Who a credential stands for at this moment.
    pub fn caller(&self, credential: &Credential) -> Result<Caller, Error> {
        // What was added to the file a moment ago counts at once.
        let listed = |find: &dyn Fn(&file::Index) -> Option<file::Granted>| {
            self.file.as_ref().and_then(|file| find(&file.current()).or_else(|| find(&file.fresh())))
        };
        let (caller, expires) = match credential {
            _ if self.is_open() => return Ok(Caller { name: "".into(), roles: Roles::PEER }),
            Credential::None => {
                return Err(unauthenticated(
                    "this server needs a token: give --token, or send `Authorization: Bearer <token>`",
                ));
            }
            Credential::Token(digest) if self.peer_tokens.contains(digest) => {
                (Caller { name: "peer".into(), roles: Roles::PEER }, None)
            }
            Credential::Token(digest) => listed(&|index| index.tokens.get(digest).cloned())
                .ok_or_else(|| unauthenticated("the token is not known, or has been revoked"))?,
            Credential::Jwt(verified)
                if self.oidc.as_ref().is_some_and(|oidc| oidc.still_has_key_of(verified)) =>
            {
                (verified.caller.clone(), Some(verified.expires))
            }
            Credential::Jwt(_) => {
                return Err(unauthenticated("the issuer has withdrawn the key that signed the token"));
            }
            Credential::Certificate(certificate) => {
                certificate.check_still_valid().map_err(|error| {
                    unauthenticated(format!("the certificate is no longer valid: {error}"))
                })?;
                let found = listed(&|index| {
                    certificate.names.iter().find_map(|name| index.certificates.get(name)).cloned()
                });
                found.ok_or_else(|| {
                    unauthenticated(format!(
                        "none of the certificate's DNS or URI names has been given roles; it has {:?}",
                        certificate.names
                    ))
                })?
            }
        };
        match expires.filter(|expires| *expires <= jiff::Timestamp::now()) {
            Some(expires) => Err(unauthenticated(format!("the credential expired at {expires}"))),
            None => Ok(caller),
        }
    }
}
