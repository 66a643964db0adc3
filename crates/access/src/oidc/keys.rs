//! The issuer's key set, fetched again when it is old or lacks a key.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use jsonwebtoken::DecodingKey;
use muster_api::{Error, Reason};
use serde_json::Value;
use tokio::sync::Mutex;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::OidcConfig;
use crate::tls::{self, ClientFiles};

const LONGEST_KEPT: Duration = Duration::from_secs(300);
/// Tokens with made-up key ids cause no more fetches than this.
const SHORTEST_KEPT: Duration = Duration::from_secs(1);
const TIMEOUT: Duration = Duration::from_secs(5);
const DOCUMENT_BYTES: u64 = 1 << 20;

#[derive(Clone)]
pub struct Key {
    pub source: Value,
    pub decoding: DecodingKey,
}

pub struct Keys(Arc<Inner>);

struct Inner {
    config: OidcConfig,
    trust: ClientFiles,
    /// With when they are due to be fetched again. `None` until a fetch has succeeded.
    known: RwLock<Option<(Vec<Key>, Instant)>>,
    /// When the last fetch began. Held while one runs.
    fetching: Mutex<Option<Instant>>,
}

/// Keys that came in the clear could be anybody's.
fn check_url(url: &str) -> Result<()> {
    let uri: http::Uri = url.parse().ok().context("it is not a URL")?;
    let is_local = uri.host().is_some_and(tls::is_loopback);
    ensure!(
        uri.scheme_str() == Some("https") || (uri.scheme_str() == Some("http") && is_local),
        "it has to start with https://"
    );
    Ok(())
}

impl Keys {
    pub fn new(config: &OidcConfig, trust: ClientFiles) -> Result<Self> {
        let inner =
            Inner { config: config.clone(), trust, known: RwLock::default(), fetching: Mutex::default() };
        match &config.keys {
            Some(url) if url.contains("://") => check_url(url).context("--oidc-keys")?,
            Some(_) => drop(inner.fetch().context("--oidc-keys")?),
            None => check_url(&config.issuer).context("--oidc-issuer")?,
        }
        Ok(Self(Arc::new(inner)))
    }

    /// Looks at the keys, and starts a fetch in the background if one is due.
    fn with<T>(&self, look: impl FnOnce(&[Key]) -> T) -> Option<T> {
        let mut known = self.0.known.write().unwrap_or_else(PoisonError::into_inner);
        let (keys, due) = known.as_mut()?;
        if *due <= Instant::now() {
            *due = Instant::now() + TIMEOUT;
            tokio::spawn(self.0.clone().refresh());
        }
        Some(look(keys))
    }

    pub fn has(&self, source: &Value) -> bool {
        self.with(|keys| keys.iter().any(|key| key.source == *source)).unwrap_or(false)
    }

    /// A task of its own, so that a caller who gives up does not lose the fetch its turn.
    pub async fn refresh(&self) {
        drop(tokio::spawn(self.0.clone().refresh()).await);
    }

    /// The keys with this id, or all if there is none.
    pub async fn named(&self, id: Option<&str>) -> Result<Vec<Key>, Error> {
        let find = || {
            self.with(|keys| {
                keys.iter()
                    .filter(|key| id.is_none_or(|id| key.source["kid"] == id))
                    .cloned()
                    .collect::<Vec<_>>()
            })
        };
        if let Some(found) = find().filter(|found| !found.is_empty()) {
            return Ok(found);
        }
        self.refresh().await;
        find().ok_or_else(|| {
            Error::new(
                Reason::Unavailable,
                "the issuer's keys cannot be fetched, so the token cannot be checked; retry",
            )
        })
    }
}

impl Inner {
    /// Returns once a fetch that began after the call has ended.
    async fn refresh(self: Arc<Self>) {
        let asked = Instant::now();
        let mut last = self.fetching.lock().await;
        if let Some(began) = *last {
            if began >= asked {
                return;
            }
            tokio::time::sleep_until((began + SHORTEST_KEPT).into()).await;
        }
        *last = Some(Instant::now());
        let inner = self.clone();
        let fetch = move || match inner.fetch() {
            Ok((keys, kept)) => {
                *inner.known.write().unwrap_or_else(PoisonError::into_inner) =
                    Some((keys, Instant::now() + kept))
            }
            Err(error) => tracing::warn!(
                error = format!("{error:#}"),
                "cannot fetch the issuer's keys; those that are known stay in use"
            ),
        };
        drop(tokio::task::spawn_blocking(fetch).await);
    }

    fn fetch(&self) -> Result<(Vec<Key>, Duration)> {
        let (set, kept) = match &self.config.keys {
            Some(url) if url.contains("://") => self.get(url)?,
            Some(path) => (
                serde_json::from_slice(&std::fs::read(path).with_context(|| format!("cannot read {path}"))?)?,
                SHORTEST_KEPT,
            ),
            None => {
                let (about, _) = self.get(&format!(
                    "{}/.well-known/openid-configuration",
                    self.config.issuer.trim_end_matches('/')
                ))?;
                ensure!(about["issuer"] == self.config.issuer, "the issuer calls itself {}", about["issuer"]);
                self.get(about["jwks_uri"].as_str().context("the issuer names no jwks_uri")?)?
            }
        };
        // A set may hold keys for encryption, and kinds that are not known here.
        let key = |source: &Value| {
            Some(Key {
                decoding: DecodingKey::from_jwk(&serde_json::from_value(source.clone()).ok()?).ok()?,
                source: source.clone(),
            })
        };
        let signing =
            set["keys"].as_array().context("it is not a key set")?.iter().filter(|key| key["use"] != "enc");
        Ok((signing.filter_map(key).collect(), kept))
    }

    /// A document, and how long it may be kept.
    fn get(&self, url: &str) -> Result<(Value, Duration)> {
        check_url(url).with_context(|| url.to_owned())?;
        let roots: Vec<_> =
            self.trust.roots(true)?.iter().map(|root| Certificate::from_der(root).to_owned()).collect();
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(tls::provider())
            .root_certs(RootCerts::new_with_certs(&roots))
            .build();
        let agent = ureq::Agent::config_builder()
            .tls_config(tls)
            .timeout_global(Some(TIMEOUT))
            .max_redirects(0)
            .build()
            .new_agent();
        let mut response = agent.get(url).call().with_context(|| url.to_owned())?;
        let caching =
            response.headers().get("cache-control").and_then(|value| value.to_str().ok()).unwrap_or_default();
        let kept = caching
            .split(',')
            .find_map(|part| part.trim().strip_prefix("max-age=")?.parse().ok())
            .map_or(LONGEST_KEPT, Duration::from_secs);
        let body = response.body_mut().with_config().limit(DOCUMENT_BYTES).read_to_vec()?;
        Ok((
            serde_json::from_slice(&body).with_context(|| format!("{url} is not JSON"))?,
            kept.clamp(SHORTEST_KEPT, LONGEST_KEPT),
        ))
    }
}
