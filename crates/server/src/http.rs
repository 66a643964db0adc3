//! Tells the protocols on the one port apart.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use http::{StatusCode, header};
use muster_api::client::Client;
use muster_telemetry::Telemetry;
use tonic_web::GrpcWebLayer;
use tower::{Layer, ServiceExt};

use crate::connect;
use crate::dispatch::Dispatch;

pub fn router(dispatch: Dispatch, telemetry: Arc<Telemetry>) -> Router {
    Router::new()
        .route("/healthz", get(async || "ok\n"))
        .route("/readyz", get(ready))
        .route("/metrics", get(async move || metrics(&telemetry)))
        .fallback(call)
        .with_state(dispatch)
}

async fn ready(State(dispatch): State<Dispatch>) -> (StatusCode, &'static str) {
    if dispatch.is_ready() {
        (StatusCode::OK, "ready\n")
    } else {
        (StatusCode::SERVICE_UNAVAILABLE, "starting or stopping\n")
    }
}

fn metrics(telemetry: &Telemetry) -> Response {
    match telemetry.scrape() {
        Ok(text) => ([(header::CONTENT_TYPE, "text/plain; version=0.0.4")], text).into_response(),
        Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
    }
}

async fn call(State(dispatch): State<Dispatch>, request: Request) -> Response {
    let content_type =
        request.headers().get(header::CONTENT_TYPE).map(|value| value.as_bytes()).unwrap_or_default();
    if content_type.starts_with(b"application/grpc") {
        GrpcWebLayer::new().layer(dispatch).oneshot(request).await.into_response()
    } else {
        connect::call(&Client::new(dispatch), request).await
    }
}
