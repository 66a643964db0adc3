//! ConditionService: conditions and their evaluations (ISO 10303-1254).

mod computation;
mod conditions;
mod evaluate;
mod history;
mod rpc;
mod rules;
mod store;

use muster_api::v1::condition_service_server::ConditionServiceServer;
use muster_records::{Context, Starting, routes};

type Engine = muster_records::Engine<rules::ConditionRules>;

const CONDITIONS: &str = "condition";
const EVIDENCE: &str = "condition_evaluation_parameter";

pub fn start(context: Context) -> Starting {
    Box::pin(async move { Ok(routes!(ConditionServiceServer::new(rpc::Rpc(Engine::start(context).await?)))) })
}
