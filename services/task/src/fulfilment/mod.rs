//! How far each requirement is met, from the correspondences that the bus has brought.

pub mod store;
mod summary;
mod verify;

use std::collections::HashMap;

use muster_api::entities::RequiredResource;
use muster_api::v1::{
    FulfilmentUpdate, GetFulfilmentRequest, GetFulfilmentResponse, WatchFulfilmentRequest,
    WatchFulfilmentResponse,
};
use muster_api::{Error, Reason, Service, limits, reference};
use muster_records::page::Page;
use muster_records::{Outcome, ResponseStream};
use sea_orm::DatabaseTransaction;
use tokio::time::{Instant, timeout_at};

pub use verify::verify;

use crate::{Engine, REQUIREMENTS};

/// The figures of some requirements, in their order. It closes the snapshot, to look units up.
pub async fn figures(
    engine: &Engine,
    db: DatabaseTransaction,
    references: &[String],
    field: &str,
) -> Outcome<Vec<GetFulfilmentResponse>> {
    let references: Vec<_> = references.iter().map(String::as_str).collect();
    let (records, totals) =
        (muster_records::find(&db, &references).await?, store::totals(&db, &references).await?);
    drop(db);
    let required = |reference: &&str| {
        records
            .get(*reference)
            .and_then(RequiredResource::of)
            .ok_or_else(|| Error::not_found(reference).at(field))
    };
    let required = references
        .iter()
        .map(|reference| Ok(required(reference)?.required_quantity))
        .collect::<Result<Vec<_>, Error>>()?;
    let codes = required.iter().flatten().map(|quantity| quantity.unit.as_str());
    let units = engine
        .units(codes.chain(totals.values().flatten().map(|total| total.unit.as_str())).collect::<Vec<_>>())
        .await?;
    let summary = |(reference, required): (&&str, &Option<_>)| {
        summary::summarise(required.as_ref(), totals.get(*reference).map_or(&[], Vec::as_slice), &units)
    };
    Ok(references.iter().zip(&required).map(summary).collect::<Result<_, _>>()?)
}

pub async fn get(engine: &Engine, request: GetFulfilmentRequest) -> Outcome<GetFulfilmentResponse> {
    let reference = reference::parse_in(&request.required_resource, &[REQUIREMENTS])
        .map_err(|error| error.at("required_resource"))?;
    let page = Page::new(request.page_size, &request.page_token, &reference)?;
    engine.wait_for(Service::Resource, &request.cursor).await?;
    let db = engine.store().snapshot().await?;
    let (events, next_page_token) = store::events(&db, &reference, &page).await?;
    let figures = figures(engine, db, &[reference], "required_resource").await?.pop().unwrap_or_default();
    Ok(GetFulfilmentResponse { events, next_page_token, ..figures })
}

pub async fn watch(
    engine: &Engine,
    request: WatchFulfilmentRequest,
) -> Outcome<ResponseStream<WatchFulfilmentResponse>> {
    const FIELD: &str = "required_resources";
    let references = reference::parse_all(&request.required_resources, &[REQUIREMENTS], FIELD)?;
    if !(1..=limits::PAGE).contains(&references.len()) {
        let reason = if references.is_empty() { Reason::RequiredField } else { Reason::LimitExceeded };
        return Err(Error::new(reason, format!("takes from 1 to {} requirements", limits::PAGE))
            .at(FIELD)
            .into());
    }
    let (service, mut activity) = (engine.clone(), engine.activity());
    let mut present = figures(engine, engine.store().snapshot().await?, &references, FIELD).await?;
    Ok(Box::pin(async_stream::try_stream! {
        let (mut sent, mut due) = (HashMap::new(), Instant::now());
        loop {
            let changed = references.iter().zip(present).filter(|(reference, now)| sent.insert((*reference).clone(), now.clone()).as_ref() != Some(now));
            let updates: Vec<_> = changed.map(|(reference, now)| FulfilmentUpdate { required_resource: reference.clone(), fulfilment: Some(now) }).collect();
            if !updates.is_empty() || Instant::now() >= due {
                yield WatchFulfilmentResponse { updates };
                due = Instant::now() + service.context().heartbeat;
            }
            let _ = timeout_at(due, activity.changed()).await;
            let db = service.store().snapshot().await.map_err(muster_records::Fault::from)?;
            present = figures(&service, db, &references, FIELD).await?;
        }
    }))
}
