//! Starts the services, and joins them by their gRPC clients and the bus.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use futures_util::future::BoxFuture;
use muster_api::client::Client;
use muster_api::{DESCRIPTORS, Service};
use muster_bus::InProcess;
use muster_records::store::Location;
use muster_records::{Context, Outcome};
use tokio::sync::SetOnce;
use tokio_util::sync::CancellationToken;
use tonic::body::Body;
use tonic::service::Routes;
use tonic_health::ServingStatus;
use tower::ServiceExt;

use crate::Config;

/// Sends each gRPC request to the service that its path names.
#[derive(Clone, Default)]
pub struct Grpc(Arc<SetOnce<Table>>);

struct Table {
    by_name: HashMap<String, Routes>,
    /// Health and reflection. It answers `UNIMPLEMENTED` to anything else.
    standard: Routes,
}

impl tower::Service<http::Request<Body>> for Grpc {
    type Response = http::Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut std::task::Context<'_>) -> std::task::Poll<Result<(), Infallible>> {
        Ok(()).into()
    }

    fn call(&mut self, request: http::Request<Body>) -> Self::Future {
        let table = self.0.clone();
        Box::pin(async move {
            // A service that has started may call one that is still starting.
            let table = table.wait().await;
            let name = request.uri().path().split('/').nth(1).unwrap_or_default();
            table.by_name.get(name).unwrap_or(&table.standard).clone().oneshot(request).await
        })
    }
}

async fn start_one(service: Service, context: Context) -> Outcome<Routes> {
    match service {
        Service::Catalog => muster_catalog::start(context).await,
        Service::Condition => muster_condition::start(context).await,
        Service::Personnel => muster_personnel::start(context).await,
        Service::Resource => muster_resource::start(context).await,
        Service::Task => muster_task::start(context).await,
    }
}

pub async fn start(config: &Config, stopping: &CancellationToken) -> Result<(Grpc, Client)> {
    let grpc = Grpc::default();
    let context = Context {
        location: Location::Folder(config.data.clone()),
        bus: Arc::new(InProcess::default()),
        peers: Client::new(grpc.clone()),
        heartbeat: config.heartbeat,
        stopping: stopping.clone(),
    };
    let (reporter, health) = tonic_health::server::health_reporter();
    let mut by_name = HashMap::new();
    for service in Service::ALL {
        let routes = start_one(service, context.clone())
            .await
            .map_err(|fault| anyhow!("cannot start {service}: {fault}"))?;
        by_name.insert(service.full_name(), routes.prepare());
        reporter.set_service_status(service.full_name(), ServingStatus::Serving).await;
    }
    let reflection = || {
        let builder =
            tonic_reflection::server::Builder::configure().register_encoded_file_descriptor_set(DESCRIPTORS);
        builder.register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let standard = Routes::new(health)
        .add_service(reflection().build_v1()?)
        .add_service(reflection().build_v1alpha()?)
        .prepare();
    grpc.0.set(Table { by_name, standard }).map_err(|_| anyhow!("the services were started twice"))?;
    Ok((grpc, context.peers))
}
