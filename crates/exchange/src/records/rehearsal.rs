//! Runs a plan on a scratch server, so that its outcome is known before anything is written.

use std::collections::BTreeSet;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::entities::RequiredResource;
use muster_api::v1::Record;
use muster_api::v1::change::Change;
use muster_api::{Entity, Service};

use super::compare::Existing;
use super::{Plan, Wanted};
use crate::{Problems, Progress, log, remote};

/// The services whose present state can matter: those that have a record that the files name.
fn involved(plan: &Plan, existing: &Existing) -> BTreeSet<Service> {
    let unit = |entity: &Entity| Some(RequiredResource::of(entity)?.required_quantity?.unit);
    let changes_unit = |Wanted { service, entity, .. }: &Wanted| {
        existing.get(&(*service, entity.reference())).is_some_and(|stored| unit(stored) != unit(entity))
    };
    // A requirement's unit cannot change once events serve it.
    existing
        .keys()
        .map(|(service, _)| *service)
        .chain(plan.wanted.iter().any(changes_unit).then_some(Service::Resource))
        .collect()
}

pub async fn run(
    plan: &Plan,
    server: &Client,
    existing: &Existing,
    scratch: &Client,
    progress: Progress<'_>,
) -> Result<()> {
    let mut copied = 0;
    for service in involved(plan, existing) {
        let mut writer = log::Writer::new(scratch, service, "rehearsal");
        let copy = async |change| {
            copied += 1;
            progress("stored changes read for checking", copied, None);
            writer.push(change).await
        };
        log::Reader::default().read(server, service, None, copy).await?;
        writer.finish().await?;
    }
    let Err((request, status)) = plan.send(scratch, "records checked", progress).await else { return Ok(()) };
    let (member, why) = remote::blamed(&status).unwrap_or((0, status.message().to_owned()));
    let (place, change) = request.changes.get(member).unwrap_or(&request.changes[0]);
    let Wanted { entity, origin, .. } = &plan.wanted[*place];
    let is_opening = matches!(&change.change, Some(Change::Create(Record { entity: Some(new) })) if new.table().name != entity.table().name);
    let subject = if is_opening {
        "its quantity less its events is its opening balance".to_owned()
    } else {
        entity.reference()
    };
    let mut problems = Problems::default();
    problems.add(origin, format!("{subject}: {why}"));
    Err(problems.into())
}
