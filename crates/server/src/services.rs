//! Starts the services of this process, joined only by their gRPC clients and the bus.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use muster_api::Service;
use muster_api::client::Client;
use muster_bus::{Bus, InProcess, Nats};
use muster_records::Context;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;

use crate::Config;

async fn start_one(service: Service, context: Context) -> Result<(Service, Routes)> {
    let routes = match service {
        Service::Catalog => muster_catalog::start(context).await,
        Service::Condition => muster_condition::start(context).await,
        Service::Personnel => muster_personnel::start(context).await,
        Service::Resource => muster_resource::start(context).await,
        Service::Task => muster_task::start(context).await,
    };
    Ok((service, routes.map_err(|fault| anyhow!("cannot start {service}: {fault}"))?.prepare()))
}

pub async fn start(
    config: &Config,
    peers: Client,
    stopping: &CancellationToken,
) -> Result<HashMap<Service, Routes>> {
    let bus: Arc<dyn Bus> = match config.nats.clone().filter(|_| !config.services.is_empty()) {
        Some(nats) => {
            Arc::new(Nats::connect(nats).await.map_err(|error| anyhow!("cannot use NATS: {error}"))?)
        }
        None => Arc::new(InProcess::default()),
    };
    let context = Context {
        location: config.location.clone(),
        bus,
        peers,
        heartbeat: config.heartbeat,
        stopping: stopping.clone(),
    };
    let starting = config.services.iter().map(|service| start_one(*service, context.clone()));
    Ok(futures_util::future::try_join_all(starting).await?.into_iter().collect())
}
