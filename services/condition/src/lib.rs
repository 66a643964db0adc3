//! ConditionService: conditions and their evaluations (ISO 10303-1254).

use muster_api::Service;
use muster_api::v1::condition_service_server::{ConditionService, ConditionServiceServer};
use muster_records::{Context, Engine, Outcome, Rules, record_rpcs, routes};
use tonic::service::Routes;

pub async fn start(context: Context) -> Outcome<Routes> {
    Ok(routes!(ConditionServiceServer::new(Rpc(Engine::start(context).await?))))
}

/// The model's own rules are all that these records have to obey.
#[derive(Default)]
struct ConditionRules;

impl Rules for ConditionRules {
    const SERVICE: Service = Service::Condition;
    type Effects = ();
}

struct Rpc(Engine<ConditionRules>);

impl ConditionService for Rpc {
    record_rpcs!();
}
