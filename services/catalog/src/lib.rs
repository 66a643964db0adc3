//! CatalogService: product categories (ISO 10303-1016), and the master data that all services share.

mod hierarchy;
mod migration;
mod rpc;
mod rules;
mod units;

use muster_api::v1::catalog_service_server::CatalogServiceServer;
use muster_records::{Context, Starting, routes};

type Engine = muster_records::Engine<rules::CatalogRules>;

pub fn start(context: Context) -> Starting {
    Box::pin(async move { Ok(routes!(CatalogServiceServer::new(rpc::Rpc(Engine::start(context).await?)))) })
}
