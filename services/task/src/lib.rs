//! TaskService: task specifications (ISO 10303-1262), jobs, and what they need.

mod fulfilment;
mod migration;
mod requirements;
mod rpc;
mod rules;

use muster_api::v1::task_service_server::TaskServiceServer;
use muster_records::{Context, Outcome, routes};
use tonic::service::Routes;

type Engine = muster_records::Engine<rules::TaskRules>;

const REQUIREMENTS: &str = "required_resource";

pub async fn start(context: Context) -> Outcome<Routes> {
    Ok(routes!(TaskServiceServer::new(rpc::Rpc(Engine::start(context).await?))))
}
