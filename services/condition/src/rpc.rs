//! The service's gRPC face.

use muster_api::v1::condition_service_server::ConditionService;
use muster_api::v1::*;
use muster_records::{ResponseStream, record_rpcs};
use tonic::{Request, Response, Status};

use crate::{Engine, evaluate, history};

type Reply<T> = Result<Response<T>, Status>;

pub struct Rpc(pub Engine);

#[tonic::async_trait]
impl ConditionService for Rpc {
    record_rpcs!();

    async fn record_evaluation(
        &self,
        request: Request<RecordEvaluationRequest>,
    ) -> Reply<RecordEvaluationResponse> {
        Ok(evaluate::record(&self.0, request.into_inner()).await?.into())
    }

    async fn evaluate_condition(
        &self,
        request: Request<EvaluateConditionRequest>,
    ) -> Reply<EvaluateConditionResponse> {
        Ok(evaluate::evaluate(&self.0, request.into_inner()).await?.into())
    }

    async fn list_evaluations(
        &self,
        request: Request<ListEvaluationsRequest>,
    ) -> Reply<ListEvaluationsResponse> {
        Ok(history::list(&self.0, request.into_inner()).await?.into())
    }

    type WatchEvaluationsStream = ResponseStream<WatchEvaluationsResponse>;

    async fn watch_evaluations(
        &self,
        request: Request<WatchEvaluationsRequest>,
    ) -> Reply<Self::WatchEvaluationsStream> {
        Ok(history::watch(&self.0, request.into_inner()).await?.into())
    }
}
