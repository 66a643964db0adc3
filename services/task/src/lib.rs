//! TaskService: task specifications (ISO 10303-1262), jobs, and what they need.

mod authoring;
mod fulfilment;
mod jobs;
mod library;
mod migration;
mod readiness;
mod reading;
mod requirements;
mod rpc;
mod rules;
mod spec;
mod versions;

use muster_api::v1::task_service_server::TaskServiceServer;
use muster_records::{Context, Starting, routes};

type Engine = muster_records::Engine<rules::TaskRules>;

const TASKS: &str = "task_method";
const VERSIONS: &str = "task_method_version";
const ELEMENTS: &str = "task_element";
const JOBS: &str = "activity";
const ASSIGNMENTS: &str = "required_resource_assignment";
const REQUIREMENTS: &str = "required_resource";

pub fn start(context: Context) -> Starting {
    Box::pin(async move { Ok(routes!(TaskServiceServer::new(rpc::Rpc(Engine::start(context).await?)))) })
}
