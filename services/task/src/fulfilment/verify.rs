//! `VerifyFulfilment`: compares this service's copy with the ledger, while writes go on.

use std::collections::BTreeMap;

use muster_api::v1::{Difference, ListRequest, VerifyFulfilmentRequest, VerifyFulfilmentResponse};
use muster_api::{Error, Service, limits};
use muster_quantity::Decimal;
use muster_records::page::Page;
use muster_records::{Listing, Outcome};

use super::store::{self, share};
use crate::rules::TaskRules;
use crate::{Engine, REQUIREMENTS};

const CORRESPONDENCES: &str = "resource_event_correspondence_relationship";

pub async fn verify(engine: &Engine, request: VerifyFulfilmentRequest) -> Outcome<VerifyFulfilmentResponse> {
    let page = Page::new(request.page_size, &request.page_token, "verify")?;
    let listing = Listing::new(Service::Task, REQUIREMENTS, &BTreeMap::new(), true)?;
    let (requirements, next_page_token) =
        listing.page::<TaskRules>(&engine.store().snapshot().await?, &page, "").await?;
    let mut differences = Vec::new();
    for reference in requirements.iter().map(|requirement| requirement.reference()) {
        let found = compare(engine, &reference).await?;
        differences.extend(
            found.into_iter().map(|description| Difference { reference: reference.clone(), description }),
        );
        differences.truncate(limits::PAGE);
    }
    Ok(VerifyFulfilmentResponse {
        requirement_count: requirements.len() as i64,
        differences,
        next_page_token,
    })
}

/// The ledger's correspondences of a requirement, and a cursor at or after all of them.
async fn from_ledger(
    engine: &Engine,
    requirement: &str,
) -> Result<(BTreeMap<String, share::Model>, String), Error> {
    let (peers, filter) = (&engine.context().peers, [("related".to_owned(), requirement.to_owned())].into());
    let request =
        ListRequest { entity: CORRESPONDENCES.into(), filter, page_size: 1, ..ListRequest::default() };
    let unavailable = |status| Error::relayed(Service::Resource, &status);
    let links = peers.list_all(Service::Resource, request.clone()).await.map_err(unavailable)?;
    let cursor = peers.list(Service::Resource, request).await.map_err(unavailable)?.cursor;
    Ok((
        links.iter().filter_map(store::share_of).map(|share| (share.correspondence.clone(), share)).collect(),
        cursor,
    ))
}

async fn compare(engine: &Engine, requirement: &str) -> Outcome<Vec<String>> {
    let (mut theirs, cursor) = from_ledger(engine, requirement).await?;
    engine.wait_for(Service::Resource, &cursor).await?;
    let db = engine.store().snapshot().await?;
    let (ours, totals) = (store::shares(&db, requirement).await?, store::totals(&db, &[requirement]).await?);
    drop(db);

    let (mut differences, mut newer, mut sums) = (Vec::new(), Vec::new(), BTreeMap::<_, Decimal>::new());
    for share in &ours {
        match theirs.remove(&share.correspondence) {
            Some(same) if same == *share => {}
            Some(other) if other.revision >= share.revision => {
                differences.push(format!(
                    "{} counts as {} {}, but the ledger has {} {}",
                    share.event, share.amount, share.unit, other.amount, other.unit
                ));
            }
            _ => newer.push(share),
        }
        if !share.unit.is_empty() {
            *sums.entry((store::contribution(share.contribution), share.unit.as_str())).or_default() +=
                Decimal::parse_sum(&share.amount)?;
        }
    }
    differences.extend(
        theirs.values().map(|missing| format!("{} is in the ledger, but is not counted", missing.event)),
    );
    // These may have arrived since the ledger was read. If so, it has them by now.
    if !newer.is_empty() {
        let (theirs, _) = from_ledger(engine, requirement).await?;
        newer.retain(|share| {
            theirs.get(&share.correspondence).is_none_or(|other| other.revision < share.revision)
        });
        differences.extend(
            newer
                .iter()
                .map(|share| format!("{} is counted, but the ledger does not have it so", share.event)),
        );
    }
    let mut stored: BTreeMap<_, _> = totals
        .values()
        .flatten()
        .map(|total| ((total.contribution, total.unit.as_str()), total.amount))
        .collect();
    for key @ (contribution, unit) in
        sums.keys().chain(stored.keys()).copied().collect::<std::collections::BTreeSet<_>>()
    {
        let (stored, sum) = (stored.remove(&key).unwrap_or_default(), sums.remove(&key).unwrap_or_default());
        if stored != sum {
            differences.push(format!(
                "{} is stored as {stored} {unit}, but the events give {sum}",
                contribution.as_str_name()
            ));
        }
    }
    Ok(differences)
}
