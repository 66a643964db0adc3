//! PersonnelService: types of person (ISO 10303-1245), never individuals.

use muster_api::Service;
use muster_api::v1::personnel_service_server::{PersonnelService, PersonnelServiceServer};
use muster_records::{Context, Engine, Outcome, Rules, record_rpcs, routes};
use tonic::service::Routes;

pub async fn start(context: Context) -> Outcome<Routes> {
    Ok(routes!(PersonnelServiceServer::new(Rpc(Engine::start(context).await?))))
}

/// The model's own rules are all that these records have to obey.
#[derive(Default)]
struct PersonnelRules;

impl Rules for PersonnelRules {
    const SERVICE: Service = Service::Personnel;
    type Effects = ();
}

struct Rpc(Engine<PersonnelRules>);

impl PersonnelService for Rpc {
    record_rpcs!();
}
