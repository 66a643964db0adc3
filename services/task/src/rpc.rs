//! The service's gRPC face.

use muster_api::v1::task_service_server::TaskService;
use muster_api::v1::*;
use muster_records::record_rpcs;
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
}
