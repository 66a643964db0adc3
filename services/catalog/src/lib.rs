//! CatalogService: product categories (ISO 10303-1016), and the master data that all services share.

use muster_api::Service;
use muster_api::v1::catalog_service_server::{CatalogService, CatalogServiceServer};
use muster_records::{Context, Engine, Outcome, Rules, record_rpcs, routes};
use tonic::service::Routes;

pub async fn start(context: Context) -> Outcome<Routes> {
    Ok(routes!(CatalogServiceServer::new(Rpc(Engine::start(context).await?))))
}

/// The model's own rules are all that these records have to obey.
#[derive(Default)]
struct CatalogRules;

impl Rules for CatalogRules {
    const SERVICE: Service = Service::Catalog;
    type Effects = ();
}

struct Rpc(Engine<CatalogRules>);

impl CatalogService for Rpc {
    record_rpcs!();
}
