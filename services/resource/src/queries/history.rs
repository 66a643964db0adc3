//! `ListHistory`.

use muster_api::entities::ManagedResource;
use muster_api::v1::{HistoryEntry, ListHistoryRequest, ListHistoryResponse, Quantity};
use muster_api::{reference, time};
use muster_records::Outcome;
use muster_records::page::Page;

use crate::store::balances;
use crate::{Engine, LINES};

pub async fn history(engine: &Engine, request: ListHistoryRequest) -> Outcome<ListHistoryResponse> {
    let line = reference::parse_in(&request.resource, &[LINES]).map_err(|error| error.at("resource"))?;
    let first_ns = time::asked_ns(request.start_time.as_ref())
        .map_err(|error| error.at("start_time"))?
        .unwrap_or(i64::MIN);
    let last_ns =
        time::asked_ns(request.end_time.as_ref()).map_err(|error| error.at("end_time"))?.unwrap_or(i64::MAX);
    let page =
        Page::new(request.page_size, &request.page_token, (&line, first_ns, last_ns, request.newest_first))?;
    let db = engine.store().snapshot().await?;
    let unit = ManagedResource::of(&muster_records::find_one(&db, &line, "resource").await?)
        .unwrap_or_default()
        .unit;
    let (entries, next_page_token) =
        balances::history(&db, &line, (first_ns, last_ns), request.newest_first, &page).await?;
    let events = super::events(&db, entries.iter().map(|entry| entry.event.as_str()).collect()).await?;
    let entries = entries.iter().zip(events).map(|(entry, event)| HistoryEntry {
        event: Some(event),
        balance: Some(Quantity::new(entry.balance, &unit)),
    });
    Ok(ListHistoryResponse { entries: entries.collect(), next_page_token })
}
