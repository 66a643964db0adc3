//! Tells the protocols on the one port apart.

use std::convert::Infallible;
use std::sync::Arc;

use axum::Router;
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use http::{HeaderValue, Method, StatusCode, header};
use muster_console::File;
use muster_telemetry::Telemetry;
use tonic::Status;
use tonic_web::GrpcWebLayer;
use tower::{Layer, ServiceExt};

use crate::browser::Browsers;
use crate::connect;
use crate::gate::Gate;

/// What answers without a credential. None of it shows a record.
#[derive(Clone, Copy)]
enum Page {
    Alive,
    Ready,
    Metrics,
    Console(&'static File),
}

const PROBES: [(&str, Page); 3] =
    [("/healthz", Page::Alive), ("/readyz", Page::Ready), ("/metrics", Page::Metrics)];

fn all_pages() -> impl Iterator<Item = (&'static str, Page)> {
    PROBES.into_iter().chain(muster_console::FILES.iter().map(|file| (file.path, Page::Console(file))))
}

/// Every path that is no RPC.
pub fn pages() -> impl Iterator<Item = &'static str> {
    all_pages().map(|(path, _)| path)
}

struct Site {
    gate: Gate,
    browsers: Browsers,
    telemetry: Arc<Telemetry>,
}

pub fn router(gate: Gate, browsers: Browsers, telemetry: Arc<Telemetry>) -> Router {
    let site = Arc::new(Site { gate, browsers, telemetry });
    Router::new().fallback(async move |request: Request| site.answer(request).await)
}

impl Site {
    async fn answer(&self, request: Request) -> Response {
        let headers = match self.browsers.check(&request) {
            Ok(headers) => headers,
            Err(error) => return connect::refusal(None, &error.into()),
        };
        let content_type =
            request.headers().get(header::CONTENT_TYPE).map(HeaderValue::as_bytes).unwrap_or_default();
        let page = all_pages().find(|(path, _)| *path == request.uri().path());
        let mut response = match (request.method(), page) {
            (&Method::OPTIONS, _) if !headers.is_empty() => StatusCode::NO_CONTENT.into_response(),
            (&Method::GET | &Method::HEAD, Some((_, page))) => self.page(page),
            (_, Some(_)) => (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD")]).into_response(),
            _ if content_type.starts_with(b"application/grpc") => {
                let gate = self.gate.clone();
                let grpc = tower::service_fn(move |request| {
                    let gate = gate.clone();
                    async move { Ok::<_, Infallible>(gate.grpc(request).await.unwrap_or_else(Status::into_http)) }
                });
                GrpcWebLayer::new().layer(grpc).oneshot(request).await.into_response()
            }
            _ => connect::call(&self.gate, request).await,
        };
        response.headers_mut().extend(headers);
        response
    }

    fn page(&self, page: Page) -> Response {
        match page {
            Page::Alive => "ok\n".into_response(),
            Page::Ready if self.gate.is_ready() => "ready\n".into_response(),
            Page::Ready => (StatusCode::SERVICE_UNAVAILABLE, "starting or stopping\n").into_response(),
            Page::Console(file) => {
                let headers = [
                    (header::CONTENT_TYPE, file.content_type()),
                    (header::CONTENT_SECURITY_POLICY, muster_console::CONTENT_SECURITY_POLICY),
                    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
                    // After an upgrade, old and new scripts must not mix.
                    (header::CACHE_CONTROL, "no-cache"),
                ];
                (headers, (file.content)()).into_response()
            }
            Page::Metrics => match self.telemetry.scrape() {
                Ok(text) => ([(header::CONTENT_TYPE, "text/plain; version=0.0.4")], text).into_response(),
                Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
            },
        }
    }
}
