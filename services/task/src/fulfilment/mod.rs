//! How far each requirement is met, from the correspondences that the bus has brought.

pub mod store;
mod summary;

use muster_api::entities::RequiredResource;
use muster_api::v1::{GetFulfilmentRequest, GetFulfilmentResponse};
use muster_api::{Service, reference};
use muster_records::Outcome;
use muster_records::page::Page;

use crate::{Engine, REQUIREMENTS};

pub async fn get(engine: &Engine, request: GetFulfilmentRequest) -> Outcome<GetFulfilmentResponse> {
    let reference = reference::parse_in(&request.required_resource, &[REQUIREMENTS])
        .map_err(|error| error.at("required_resource"))?;
    let page = Page::new(request.page_size, &request.page_token, &reference)?;
    engine.wait_for(Service::Resource, &request.cursor).await?;
    let db = engine.store().snapshot().await?;
    let requirement = RequiredResource::of(&Engine::find_one(&db, &reference, "required_resource").await?)
        .unwrap_or_default();
    let totals = store::totals(&db, &reference).await?;
    let (events, next_page_token) = store::events(&db, &reference, &page).await?;
    Ok(GetFulfilmentResponse {
        events,
        next_page_token,
        ..summary::summarise(requirement.required_quantity.as_ref(), &totals)?
    })
}
