//! The service's gRPC face.

use muster_api::v1::catalog_service_server::CatalogService;
use muster_api::v1::*;
use muster_records::record_rpcs;
use tonic::{Request, Response, Status};

use crate::{Engine, hierarchy};

type Reply<T> = Result<Response<T>, Status>;

pub struct Rpc(pub Engine);

#[tonic::async_trait]
impl CatalogService for Rpc {
    record_rpcs!();

    async fn list_roots(&self, request: Request<ListRootsRequest>) -> Reply<ListRootsResponse> {
        Ok(hierarchy::roots(&self.0, request.into_inner()).await?.into())
    }

    async fn list_ancestors(&self, request: Request<ListAncestorsRequest>) -> Reply<ListAncestorsResponse> {
        Ok(hierarchy::ancestors(&self.0, request.into_inner()).await?.into())
    }

    async fn list_descendants(
        &self,
        request: Request<ListDescendantsRequest>,
    ) -> Reply<ListDescendantsResponse> {
        Ok(hierarchy::descendants(&self.0, request.into_inner()).await?.into())
    }

    async fn list_category_products(
        &self,
        request: Request<ListCategoryProductsRequest>,
    ) -> Reply<ListCategoryProductsResponse> {
        Ok(hierarchy::products(&self.0, request.into_inner()).await?.into())
    }

    async fn is_a(&self, request: Request<IsARequest>) -> Reply<IsAResponse> {
        Ok(hierarchy::is_a(&self.0, request.into_inner()).await?.into())
    }
}
