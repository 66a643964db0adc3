//! The service's gRPC face.

use muster_api::v1::task_service_server::TaskService;
use muster_api::v1::*;
use muster_records::{ResponseStream, record_rpcs};
use tonic::{Request, Response, Status};

use crate::{Engine, authoring, fulfilment, jobs, readiness, reading};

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

    async fn put_task(&self, request: Request<PutTaskRequest>) -> Reply<PutTaskResponse> {
        Ok(authoring::put(&self.0, request.into_inner()).await?.into())
    }

    async fn get_task(&self, request: Request<GetTaskRequest>) -> Reply<GetTaskResponse> {
        Ok(reading::get(&self.0, request.into_inner()).await?.into())
    }

    async fn release_task(&self, request: Request<ReleaseTaskRequest>) -> Reply<ReleaseTaskResponse> {
        Ok(authoring::release(&self.0, request.into_inner()).await?.into())
    }

    async fn draft_task(&self, request: Request<DraftTaskRequest>) -> Reply<DraftTaskResponse> {
        Ok(authoring::draft(&self.0, request.into_inner()).await?.into())
    }

    async fn compare_tasks(&self, request: Request<CompareTasksRequest>) -> Reply<CompareTasksResponse> {
        Ok(reading::compare(&self.0, request.into_inner()).await?.into())
    }

    async fn render_task(&self, request: Request<RenderTaskRequest>) -> Reply<RenderTaskResponse> {
        Ok(reading::render(&self.0, request.into_inner()).await?.into())
    }

    async fn walk_task(&self, request: Request<WalkTaskRequest>) -> Reply<WalkTaskResponse> {
        Ok(reading::walk(&self.0, request.into_inner()).await?.into())
    }

    async fn roll_up_task(&self, request: Request<RollUpTaskRequest>) -> Reply<RollUpTaskResponse> {
        Ok(reading::roll_up(&self.0, request.into_inner()).await?.into())
    }

    async fn plan_activity(&self, request: Request<PlanActivityRequest>) -> Reply<PlanActivityResponse> {
        Ok(jobs::plan(&self.0, request.into_inner()).await?.into())
    }

    async fn cancel_activity(
        &self,
        request: Request<CancelActivityRequest>,
    ) -> Reply<CancelActivityResponse> {
        Ok(jobs::cancel(&self.0, request.into_inner()).await?.into())
    }

    async fn check_readiness(
        &self,
        request: Request<CheckReadinessRequest>,
    ) -> Reply<CheckReadinessResponse> {
        Ok(readiness::check(&self.0, request.into_inner()).await?.into())
    }
}
