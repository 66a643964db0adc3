//! The service's gRPC face.

use muster_api::v1::catalog_service_server::CatalogService;
use muster_records::record_rpcs;

use crate::Engine;

pub struct Rpc(pub Engine);

#[tonic::async_trait]
impl CatalogService for Rpc {
    record_rpcs!();
}
