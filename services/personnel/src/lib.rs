//! PersonnelService: types of person (ISO 10303-1245), never individuals.

mod document;
mod matching;
mod profiles;
mod roles;
mod rpc;
mod rulebook;
mod rules;

use muster_api::v1::personnel_service_server::PersonnelServiceServer;
use muster_records::{Context, Starting, routes};

type Engine = muster_records::Engine<rules::PersonnelRules>;

const TYPES: &str = "type_of_person";
const DEFINITIONS: &str = "type_of_person_definition";
const DEMANDS: &str = "type_of_person_definition_required_attributes_relationship";
const PROPERTIES: &str = "assigned_property";

pub fn start(context: Context) -> Starting {
    Box::pin(async move {
        Ok(routes!(PersonnelServiceServer::new(rpc::Rpc(
            Engine::start(context).await?,
            rulebook::Cache::default()
        ))))
    })
}
