//! The service's gRPC face.

use muster_api::v1::task_service_server::TaskService;
use muster_api::v1::*;
use muster_records::{ResponseStream, record_rpcs};
use tonic::{Request, Response, Status};

use crate::{Engine, fulfilment};

type Reply<T> = Result<Response<T>, Status>;

pub struct Rpc(pub Engine);

#[tonic::async_trait]
impl TaskService for Rpc {
    record_rpcs!();

    async fn get_fulfilment(&self, request: Request<GetFulfilmentRequest>) -> Reply<GetFulfilmentResponse> {
        Ok(fulfilment::get(&self.0, request.into_inner()).await?.into())
    }

    type WatchFulfilmentStream = ResponseStream<WatchFulfilmentResponse>;

    async fn watch_fulfilment(
        &self,
        request: Request<WatchFulfilmentRequest>,
    ) -> Reply<Self::WatchFulfilmentStream> {
        Ok(fulfilment::watch(&self.0, request.into_inner()).await?.into())
    }

    async fn verify_fulfilment(
        &self,
        request: Request<VerifyFulfilmentRequest>,
    ) -> Reply<VerifyFulfilmentResponse> {
        Ok(fulfilment::verify(&self.0, request.into_inner()).await?.into())
    }
}
