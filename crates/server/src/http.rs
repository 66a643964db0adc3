//! Tells the protocols on the one port apart.

use axum::Router;
use axum::extract::{Request, State};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use http::{StatusCode, header};
use muster_api::client::Client;
use tokio_util::sync::CancellationToken;
use tonic_web::GrpcWebLayer;
use tower::{Layer, ServiceExt};

use crate::connect;
use crate::services::Grpc;

#[derive(Clone)]
struct Shared {
    grpc: Grpc,
    client: Client,
    stopping: CancellationToken,
}

pub fn router(grpc: Grpc, client: Client, stopping: CancellationToken) -> Router {
    Router::new()
        .route("/healthz", get(async || "ok\n"))
        .route("/readyz", get(ready))
        .fallback(call)
        .with_state(Shared { grpc, client, stopping })
}

async fn ready(State(shared): State<Shared>) -> (StatusCode, &'static str) {
    if shared.stopping.is_cancelled() {
        (StatusCode::SERVICE_UNAVAILABLE, "stopping\n")
    } else {
        (StatusCode::OK, "ready\n")
    }
}

async fn call(State(shared): State<Shared>, request: Request) -> Response {
    let content_type =
        request.headers().get(header::CONTENT_TYPE).map(|value| value.as_bytes()).unwrap_or_default();
    if content_type.starts_with(b"application/grpc") {
        GrpcWebLayer::new().layer(shared.grpc).oneshot(request).await.into_response()
    } else {
        connect::call(&shared.client, request).await
    }
}
