//! The replicas of a service that runs elsewhere. Calls go round those that are ready.
//!
//! gRPC keeps one connection open, so a load balancer in front of the replicas would send every
//! call to the same one. Each address that the peer's name resolves to gets its own connection.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use anyhow::{Result, bail};
use futures_util::future::join_all;
use http::{HeaderValue, Uri};
use muster_access::tls::{self, ClientFiles};
use muster_api::{Error, Reason, Service};
use tokio::sync::Mutex;
use tokio::time::{Instant, sleep, timeout};
use tokio_util::sync::CancellationToken;
use tonic::body::Body;
use tonic::transport::{Channel, Endpoint};
use tonic::{Code, Status};
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tower::ServiceExt;

use crate::Config;

const PROBE_EVERY: Duration = Duration::from_secs(1);
const PROBE_TIMEOUT: Duration = Duration::from_secs(2);
/// A replica that answers no ping for twice this long has its calls and streams ended.
const KEEP_ALIVE: Duration = Duration::from_secs(5);
/// All callers share a connection. What a stalled stream leaves unread counts against its window,
/// so that is set far above a stream's own, or a few slow readers would stop everybody.
const STREAM_WINDOW: u32 = 128 << 10;
const CONNECTION_WINDOW: u32 = 1 << 30;
pub const HOPS: &str = "muster-hops";
const MAX_HOPS: u8 = 4;

#[derive(Clone)]
struct Replica {
    channel: Channel,
    ready: Arc<AtomicBool>,
    /// So that a failure is logged once.
    failing: Arc<AtomicBool>,
}

#[derive(Clone)]
pub struct Peer(Arc<Inner>);

struct Inner {
    service: Service,
    urls: Vec<Uri>,
    tls: ClientFiles,
    authorization: Option<HeaderValue>,
    replicas: RwLock<BTreeMap<SocketAddr, Replica>>,
    turn: AtomicUsize,
    /// When the last probe began. Held while one runs.
    probing: Mutex<Option<Instant>>,
}

impl Peer {
    pub fn start<'a>(
        service: Service,
        urls: impl Iterator<Item = &'a str>,
        config: &Config,
        stopping: &CancellationToken,
    ) -> Result<Self> {
        let parse = |url: &str| match url.parse::<Uri>() {
            Ok(uri) if matches!(uri.scheme_str(), Some("http" | "https")) && uri.host().is_some() => Ok(uri),
            _ => bail!(
                "--peer {}: the URL has to be like http://host:7410 or https://host:7410",
                service.name()
            ),
        };
        let urls = urls.map(parse).collect::<Result<_>>()?;
        let peer = Self(Arc::new(Inner {
            service,
            urls,
            tls: config.client_tls.clone(),
            authorization: config
                .access
                .peer_tokens
                .first()
                .map(|token| muster_access::bearer(token))
                .transpose()?,
            replicas: RwLock::default(),
            turn: AtomicUsize::new(0),
            probing: Mutex::default(),
        }));
        let prober = peer.clone();
        tokio::spawn(stopping.clone().run_until_cancelled_owned(async move {
            loop {
                prober.probe().await;
                sleep(PROBE_EVERY).await;
            }
        }));
        Ok(peer)
    }

    /// Resolves the names again, and asks each replica whether it is ready.
    async fn probe(&self) {
        let asked = Instant::now();
        let mut last = self.0.probing.lock().await;
        if last.is_some_and(|began| began >= asked) {
            return;
        }
        *last = Some(Instant::now());
        let known = self.0.replicas.read().unwrap_or_else(PoisonError::into_inner).clone();
        let resolved = join_all(self.0.urls.iter().map(|url| {
            let name = format!(
                "{}:{}",
                url.host().unwrap_or_default(),
                url.port_u16().unwrap_or(if is_secure(url) { 443 } else { 80 })
            );
            async move {
                timeout(PROBE_TIMEOUT, tokio::net::lookup_host(name))
                    .await
                    .ok()?
                    .ok()
                    .map(|found| found.map(|address| (address, url)).collect::<Vec<_>>())
            }
        }));
        let mut replicas = BTreeMap::new();
        for (address, url) in resolved.await.into_iter().flatten().flatten() {
            replicas.extend(
                known
                    .get(&address)
                    .cloned()
                    .or_else(|| connect(address, url, &self.0.tls))
                    .map(|replica| (address, replica)),
            );
        }
        // A replica that answers stays in use while the resolver is down.
        replicas.extend(known.into_iter().filter(|(_, replica)| replica.ready.load(Ordering::Relaxed)));
        self.0.replicas.write().unwrap_or_else(PoisonError::into_inner).clone_from(&replicas);
        join_all(replicas.into_iter().map(|(address, replica)| async move {
            let (mut client, request) = (HealthClient::new(replica.channel), HealthCheckRequest::default());
            let answer = timeout(PROBE_TIMEOUT, client.check(request)).await;
            let failure = answer.as_ref().ok().and_then(|answer| answer.as_ref().err());
            if !replica.failing.swap(failure.is_some(), Ordering::Relaxed) && let Some(status) = failure {
                let cause = anyhow::Error::new(status.clone()).root_cause().to_string();
                tracing::warn!(service = %self.0.service, %address, cause, advice = tls::advice(&cause), "a replica cannot be reached");
            }
            replica.ready.store(
                matches!(answer, Ok(Ok(health)) if health.get_ref().status() == ServingStatus::Serving),
                Ordering::Relaxed,
            );
        }))
        .await;
    }

    fn pick(&self) -> Option<Replica> {
        let replicas = self.0.replicas.read().unwrap_or_else(PoisonError::into_inner);
        let ready = || replicas.values().filter(|replica| replica.ready.load(Ordering::Relaxed));
        ready().nth(self.0.turn.fetch_add(1, Ordering::Relaxed).checked_rem(ready().count())?).cloned()
    }

    pub async fn forward(&self, mut request: http::Request<Body>) -> Result<http::Response<Body>, Status> {
        let unavailable = |why| Error::new(Reason::Unavailable, format!("{} {why}", self.0.service));
        let hops =
            request.headers().get(HOPS).and_then(|hops| hops.to_str().ok()?.parse::<u8>().ok()).unwrap_or(0);
        if hops >= MAX_HOPS {
            return Err(unavailable(
                "is not running at any of the peers, which pass its calls round in a circle",
            )
            .into());
        }
        request.headers_mut().insert(HOPS, u16::from(hops + 1).into());
        // The deadline is kept here. The channel would keep it too, and report it as a broken peer.
        request.headers_mut().remove("grpc-timeout");
        *request.version_mut() = http::Version::HTTP_2;
        request.headers_mut().remove(http::header::HOST);
        request
            .headers_mut()
            .extend(self.0.authorization.clone().map(|token| (http::header::AUTHORIZATION, token)));

        let mut replica = self.pick();
        if replica.is_none() {
            self.probe().await;
            replica = self.pick();
        }
        let replica = replica.ok_or_else(|| unavailable("has no replica that is ready; retry"))?;
        let response = replica.channel.oneshot(request).await.map_err(|error| {
            tracing::debug!(service = %self.0.service, ?error, "a replica failed");
            replica.ready.store(false, Ordering::Relaxed);
            unavailable("cannot be reached; retry with the same keys or request id")
        })?;
        // The caller has been let in here already, so it is this process that was not.
        if matches!(
            response.headers().get("grpc-status").map(|code| Code::from_bytes(code.as_bytes())),
            Some(Code::Unauthenticated | Code::PermissionDenied)
        ) {
            return Err(unavailable(
                "does not accept this process as a peer; give both the same --peer-token, or its certificate the role peer",
            )
            .into());
        }
        Ok(response)
    }
}

fn is_secure(url: &Uri) -> bool {
    url.scheme_str() == Some("https")
}

fn connect(address: SocketAddr, url: &Uri, tls: &ClientFiles) -> Option<Replica> {
    let endpoint = Endpoint::from_shared(format!("http://{address}"))
        .ok()?
        .origin(url.clone())
        .connect_timeout(PROBE_TIMEOUT);
    let endpoint = endpoint
        .http2_keep_alive_interval(KEEP_ALIVE)
        .keep_alive_timeout(KEEP_ALIVE)
        .initial_stream_window_size(STREAM_WINDOW)
        .initial_connection_window_size(CONNECTION_WINDOW);
    let channel = match is_secure(url) {
        true => endpoint.connect_with_connector_lazy(tls::connector(tls.clone(), url.clone(), Some(address))),
        false => endpoint.connect_lazy(),
    };
    Some(Replica { channel, ready: Arc::default(), failing: Arc::default() })
}
