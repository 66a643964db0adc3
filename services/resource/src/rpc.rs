//! The service's gRPC face.

use muster_api::v1::resource_service_server::ResourceService;
use muster_api::v1::*;
use muster_records::{ResponseStream, record_rpcs};
use tonic::{Request, Response, Status};

use crate::{Engine, operations, queries};

type Reply<T> = Result<Response<T>, Status>;

pub struct Rpc(pub Engine);

#[tonic::async_trait]
impl ResourceService for Rpc {
    record_rpcs!();

    type WatchResourceEventsStream = ResponseStream<WatchResourceEventsResponse>;

    async fn record_events(&self, request: Request<RecordEventsRequest>) -> Reply<RecordEventsResponse> {
        Ok(operations::record_events(&self.0, request.into_inner()).await?.into())
    }

    async fn watch_resource_events(
        &self,
        request: Request<WatchResourceEventsRequest>,
    ) -> Reply<Self::WatchResourceEventsStream> {
        Ok(queries::watch_events(&self.0, request.into_inner()).await?.into())
    }

    async fn get_availability(
        &self,
        request: Request<GetAvailabilityRequest>,
    ) -> Reply<GetAvailabilityResponse> {
        Ok(queries::availability(&self.0, request.into_inner()).await?.into())
    }

    async fn list_stock(&self, request: Request<ListStockRequest>) -> Reply<ListStockResponse> {
        Ok(queries::stock(&self.0, request.into_inner()).await?.into())
    }
}
