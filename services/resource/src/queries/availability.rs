//! `GetAvailability` and `ListStock`.

use std::collections::BTreeMap;

use muster_api::entities::ManagedResource;
use muster_api::v1::{
    GetAvailabilityRequest, GetAvailabilityResponse, ListStockRequest, ListStockResponse, Quantity,
    StockLevel,
};
use muster_api::{Service, reference, time};
use muster_quantity::Decimal;
use muster_records::page::Page;
use muster_records::{Listing, Outcome};
use sea_orm::DatabaseTransaction;

use crate::store::balances;
use crate::{Engine, LINES};

pub async fn availability(
    engine: &Engine,
    request: GetAvailabilityRequest,
) -> Outcome<GetAvailabilityResponse> {
    let resource = reference::parse_in(&request.resource, &[LINES]).map_err(|error| error.at("resource"))?;
    let at_ns = time::asked_ns(request.time.as_ref()).map_err(|error| error.at("time"))?;
    let db = engine.store().snapshot().await?;
    let line = ManagedResource::of(&Engine::find_one(&db, &resource, "resource").await?).unwrap_or_default();
    let StockLevel { on_hand, allocated, available, .. } = level(&db, line, at_ns).await?;
    Ok(GetAvailabilityResponse { on_hand, allocated, available })
}

pub async fn stock(engine: &Engine, request: ListStockRequest) -> Outcome<ListStockResponse> {
    let at_ns = time::asked_ns(request.time.as_ref()).map_err(|error| error.at("time"))?;
    let mut filter = BTreeMap::new();
    for (field, text, collections) in
        [("item", &request.item, &[][..]), ("location", &request.location, &["location"])]
    {
        let wanted = reference::parse_optional(text, collections).map_err(|error| error.at(field))?;
        filter.extend(wanted.map(|wanted| (field.to_owned(), wanted)));
    }
    let page = Page::new(request.page_size, &request.page_token, (&filter, at_ns))?;
    let db = engine.store().snapshot().await?;
    let listing = Listing::new(Service::Resource, LINES, &filter, false)?;
    let (entities, next_page_token) = listing.page::<crate::rules::Ledger>(&db, &page, "").await?;
    let mut lines = Vec::new();
    for line in entities.iter().filter_map(ManagedResource::of) {
        lines.push(level(&db, line, at_ns).await?);
    }
    Ok(ListStockResponse { lines, next_page_token })
}

async fn level(db: &DatabaseTransaction, line: ManagedResource, at_ns: Option<i64>) -> Outcome<StockLevel> {
    let resource = format!("{LINES}/{}", line.key);
    let on_hand = balances::on_hand_at(db, &resource, at_ns.unwrap_or(i64::MAX)).await?;
    let quantity = |amount| Some(Quantity::new(amount, &line.unit));
    Ok(StockLevel {
        on_hand: quantity(on_hand),
        allocated: quantity(Decimal::ZERO),
        available: quantity(on_hand),
        resource,
        item: line.item,
        location: line.location.unwrap_or_default(),
        lot: line.lot.unwrap_or_default(),
    })
}
