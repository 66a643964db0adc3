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

    async fn get_projection(&self, request: Request<GetProjectionRequest>) -> Reply<GetProjectionResponse> {
        Ok(queries::projection(&self.0, request.into_inner()).await?.into())
    }

    async fn list_history(&self, request: Request<ListHistoryRequest>) -> Reply<ListHistoryResponse> {
        Ok(queries::history(&self.0, request.into_inner()).await?.into())
    }

    async fn list_plans(&self, request: Request<ListPlansRequest>) -> Reply<ListPlansResponse> {
        Ok(queries::plans(&self.0, request.into_inner()).await?.into())
    }

    async fn verify_ledger(&self, request: Request<VerifyLedgerRequest>) -> Reply<VerifyLedgerResponse> {
        Ok(queries::verify(&self.0, request.into_inner()).await?.into())
    }

    async fn allocate(&self, request: Request<AllocateRequest>) -> Reply<AllocateResponse> {
        Ok(operations::allocate(&self.0, request.into_inner()).await?.into())
    }

    async fn issue(&self, request: Request<IssueRequest>) -> Reply<IssueResponse> {
        Ok(operations::issue(&self.0, request.into_inner()).await?.into())
    }

    async fn release(&self, request: Request<ReleaseRequest>) -> Reply<ReleaseResponse> {
        Ok(operations::release(&self.0, request.into_inner()).await?.into())
    }

    async fn close_plans(&self, request: Request<ClosePlansRequest>) -> Reply<ClosePlansResponse> {
        Ok(operations::close_plans(&self.0, request.into_inner()).await?.into())
    }

    async fn transfer(&self, request: Request<TransferRequest>) -> Reply<TransferResponse> {
        Ok(operations::transfer(&self.0, request.into_inner()).await?.into())
    }

    async fn reverse(&self, request: Request<ReverseRequest>) -> Reply<ReverseResponse> {
        Ok(operations::reverse(&self.0, request.into_inner()).await?.into())
    }

    async fn count(&self, request: Request<CountRequest>) -> Reply<CountResponse> {
        Ok(operations::count(&self.0, request.into_inner()).await?.into())
    }

    async fn get_category_stock(
        &self,
        request: Request<GetCategoryStockRequest>,
    ) -> Reply<GetCategoryStockResponse> {
        Ok(queries::category_stock(&self.0, request.into_inner()).await?.into())
    }
}
