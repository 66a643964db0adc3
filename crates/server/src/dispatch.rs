//! Sends each gRPC call to the service that its path names: here, or at a peer.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use anyhow::Result;
use futures_util::future::BoxFuture;
use muster_api::{DESCRIPTORS, Error, Reason, Service, caller};
use percent_encoding::percent_decode;
use tokio::sync::SetOnce;
use tokio_util::sync::CancellationToken;
use tonic::Status;
use tonic::body::Body;
use tonic::service::Routes;
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;
use tower::ServiceExt;

use crate::Config;
use crate::gate::CALLER;
use crate::method::Method;
use crate::observe::{self, Call};
use crate::peer::Peer;

/// A service that has started may call one that is still starting.
const WAIT_FOR_START: Duration = Duration::from_secs(5);

/// Made on first use: it holds two copies of every descriptor, and most processes are never asked.
static REFLECTION: LazyLock<Routes> = LazyLock::new(|| {
    let builder = || {
        let builder =
            tonic_reflection::server::Builder::configure().register_encoded_file_descriptor_set(DESCRIPTORS);
        builder.register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    match (builder().build_v1(), builder().build_v1alpha()) {
        (Ok(present), Ok(older)) => Routes::new(present).add_service(older).prepare(),
        _ => Routes::default(),
    }
});

#[derive(Clone)]
pub struct Dispatch(Arc<Inner>);

struct Inner {
    local: SetOnce<HashMap<Service, Routes>>,
    peers: HashMap<Service, Peer>,
    /// They answer `UNIMPLEMENTED` to anything else.
    health_routes: Routes,
    health: HealthReporter,
    ready: AtomicBool,
    stopping: CancellationToken,
}

impl Dispatch {
    pub async fn new(config: &Config, stopping: CancellationToken) -> Result<Self> {
        let mut peers = HashMap::new();
        for service in Service::ALL.into_iter().filter(|service| !config.services.contains(service)) {
            let urls = config.peers.iter().filter(|(peer, _)| *peer == service).map(|(_, url)| url.as_str());
            peers.insert(service, Peer::start(service, urls, config, &stopping)?);
        }
        let (health, health_service) = tonic_health::server::health_reporter();
        let dispatch = Self(Arc::new(Inner {
            local: SetOnce::new(),
            peers,
            health_routes: Routes::new(health_service).prepare(),
            health,
            ready: AtomicBool::new(false),
            stopping,
        }));
        dispatch.set_ready(false).await;
        Ok(dispatch)
    }

    pub async fn open(&self, local: HashMap<Service, Routes>) {
        if self.0.local.set(local).is_ok() {
            self.set_ready(true).await;
        }
    }

    /// Readiness is this process's own. If it followed its peers', one outage would take all down.
    pub async fn set_ready(&self, ready: bool) {
        self.0.ready.store(ready, Ordering::Relaxed);
        for name in Service::ALL.map(Service::full_name).into_iter().chain([String::new()]) {
            self.0
                .health
                .set_service_status(
                    name,
                    if ready { ServingStatus::Serving } else { ServingStatus::NotServing },
                )
                .await;
        }
    }

    pub fn is_ready(&self) -> bool {
        self.0.ready.load(Ordering::Relaxed)
    }

    async fn answer(self, mut request: http::Request<Body>) -> http::Response<Body> {
        let Some(method) = Method::at(request.uri().path()) else {
            let is_reflection = request.uri().path().starts_with("/grpc.reflection.");
            let routes = if is_reflection { &REFLECTION } else { &self.0.health_routes };
            let Ok(response) = routes.clone().oneshot(request).await;
            return observe::until(response, observe::stopped(self.0.stopping.clone()), ());
        };
        let peer = self.0.peers.get(&method.service);
        let call = Call::start(method, peer.is_some(), request.headers_mut());
        let answer = async {
            match peer {
                Some(peer) => peer.forward(request).await,
                None => self.serve(method.service, request).await,
            }
        };
        call.finish(answer, &self.0.stopping).await
    }

    async fn serve(
        &self,
        service: Service,
        request: http::Request<Body>,
    ) -> Result<http::Response<Body>, Status> {
        let local = tokio::time::timeout(WAIT_FOR_START, self.0.local.wait()).await.ok();
        let routes = local.and_then(|local| local.get(&service));
        let routes = routes.ok_or_else(|| {
            Error::new(Reason::Unavailable, format!("{service} is waiting for its database; retry"))
        })?;
        let name = request
            .headers()
            .get(CALLER)
            .map(|name| percent_decode(name.as_bytes()).decode_utf8_lossy().into());
        let Ok(response) = caller::serving(name.unwrap_or_default(), routes.clone().oneshot(request)).await;
        Ok(response)
    }
}

impl tower::Service<http::Request<Body>> for Dispatch {
    type Response = http::Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut std::task::Context<'_>) -> std::task::Poll<Result<(), Infallible>> {
        Ok(()).into()
    }

    fn call(&mut self, request: http::Request<Body>) -> Self::Future {
        let dispatch = self.clone();
        Box::pin(async move { Ok(dispatch.answer(request).await) })
    }
}
