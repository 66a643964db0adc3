//! ResourceService: the stock ledger (ISO 10303-1266).
//!
//! `operations` turn the ledger's RPCs into records, `rules` check every record whichever RPC it
//! came from, `store` keeps the balances, and `queries` answer from them.

mod event;
mod operations;
mod queries;
mod rpc;
mod rules;
mod scope;
mod store;

use muster_api::v1::resource_service_server::ResourceServiceServer;
use muster_records::{Context, Starting, routes};

type Engine = muster_records::Engine<rules::Ledger>;

const LINES: &str = "managed_resource";
const EVENTS: &str = "resource_event";
const REQUIREMENTS: &str = "required_resource";
const CORRESPONDENCES: &str = "resource_event_correspondence_relationship";

pub fn start(context: Context) -> Starting {
    Box::pin(async move {
        let (stopping, engine) = (context.stopping.clone(), Engine::start(context).await?);
        tokio::spawn(stopping.run_until_cancelled_owned(operations::sweep(engine.clone())));
        Ok(routes!(ResourceServiceServer::new(rpc::Rpc(engine))))
    })
}
