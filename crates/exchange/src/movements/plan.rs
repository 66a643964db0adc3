//! Works out what importing some movements takes, and whether the server will accept it.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use muster_api::client::Client;
use muster_api::entities::{ManagedResource, RequiredResource};
use muster_api::v1::{
    ListRequest, Location, ManagedResourceByResourceItem, RecordEventsRequest, ResourceItem,
};
use muster_api::{Entity, Error, Service, Units, limits, reference};
use tonic::Code;
use tonic_types::StatusExt;

use super::read::{Movement, Stock, digest};
use super::{Movements, Plan, balances};
use crate::{Problems, remote};

/// The stock line that rows go to.
pub struct Line {
    pub reference: String,
    pub fields: ManagedResource,
    pub exists: bool,
}

pub type Lines = BTreeMap<Stock, Line>;

impl Movements {
    /// `allow_negative` applies to the stock lines that the import creates.
    pub async fn plan(self, client: &Client, allow_negative: bool) -> Result<Plan> {
        let Self { rows, mut problems } = self;
        let mut rows = without_repeats(rows, &mut problems);
        problems.check()?;
        rows.sort_by_key(|row| row.time_ns);

        let mut plan = Plan::default();
        let lines = find_lines(client, &rows, allow_negative, &mut problems).await?;
        plan_master_data(client, &rows, &lines, &mut plan, &mut problems).await?;

        let event = |row: &Movement| format!("resource_event/{}", row.key);
        let recorded = remote::find(client, Service::Resource, rows.iter().map(event)).await?;
        let (old, new): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|row| recorded.contains_key(&event(row)));
        check_unchanged(client, &old, &lines, &mut problems).await?;
        let units = check_units_and_requirements(client, &new, &lines, &mut problems).await?;
        problems.check()?;
        plan.already_recorded = old.len();
        plan.requests = balances::order(client, &new, &lines, &units, &mut problems).await?;
        problems.check()?;
        Ok(plan)
    }
}

fn without_repeats(mut rows: Vec<Movement>, problems: &mut Problems) -> Vec<Movement> {
    let mut seen = HashMap::new();
    rows.retain(|row| match seen.entry(row.key.clone()) {
        Entry::Vacant(entry) => {
            entry.insert((row.place.clone(), row.content_digest()));
            true
        }
        Entry::Occupied(first) => {
            if first.get().1 != row.content_digest() {
                problems.add(
                    &row.place,
                    format!("key: a different movement has the same key, at {}", first.get().0),
                );
            }
            false
        }
    });
    rows
}

/// A readable key if it is free and short enough, or else a digest.
fn line_key(stock: &Stock, is_taken: impl Fn(&str) -> bool) -> String {
    let lot = if stock.lot.is_empty() { String::new() } else { format!("#{}", stock.lot) };
    let readable = format!("{}@{}{lot}", reference::key_of(&stock.item), reference::key_of(&stock.location));
    if readable.len() <= limits::KEY_BYTES && !is_taken(&readable) {
        return readable;
    }
    format!("line-{}", digest(&[&stock.item, &stock.location, &stock.lot]))
}

async fn find_lines(
    client: &Client,
    rows: &[Movement],
    allow_negative: bool,
    problems: &mut Problems,
) -> Result<Lines> {
    let all = client
        .list_all(
            Service::Resource,
            ListRequest { entity: "managed_resource".into(), show_archived: true, ..Default::default() },
        )
        .await?;
    let mut taken: std::collections::HashSet<_> = all.iter().map(|line| line.key().to_owned()).collect();
    let mut known: HashMap<Stock, Vec<&Entity>> = HashMap::new();
    for (entity, ManagedResource { item, location, lot, .. }) in
        all.iter().filter_map(|entity| Some((entity, ManagedResource::of(entity)?)))
    {
        known
            .entry(Stock { item, location: location.unwrap_or_default(), lot: lot.unwrap_or_default() })
            .or_default()
            .push(entity);
    }
    let mut lines = Lines::new();
    for row @ Movement { stock, .. } in rows {
        if lines.contains_key(stock) {
            continue;
        }
        let live: Vec<_> =
            known.get(stock).into_iter().flatten().filter(|line| !line.is_archived()).collect();
        match (&live[..], known.get(stock)) {
            ([first, second, ..], _) => problems.add(
                &row.place,
                format!(
                    "both {} and {} fit this item, location and lot",
                    first.reference(),
                    second.reference()
                ),
            ),
            ([], Some(archived)) => {
                problems.add(&row.place, format!("{} is archived; restore it first", archived[0].reference()))
            }
            _ => {}
        }
        let existing = live.first().and_then(|line| ManagedResource::of(line));
        let exists = existing.is_some();
        let fields = existing.unwrap_or_else(|| ManagedResource {
            key: line_key(stock, |key| taken.contains(key)),
            name: format!("{} at {}", reference::key_of(&stock.item), reference::key_of(&stock.location)),
            item: stock.item.clone(),
            location: Some(stock.location.clone()),
            lot: Some(stock.lot.clone()).filter(|lot| !lot.is_empty()),
            unit: row.unit.clone(),
            allow_negative,
            ..ManagedResource::default()
        });
        taken.insert(fields.key.clone());
        lines.insert(
            stock.clone(),
            Line { reference: format!("managed_resource/{}", fields.key), fields, exists },
        );
    }
    Ok(lines)
}

async fn plan_master_data(
    client: &Client,
    rows: &[Movement],
    lines: &Lines,
    plan: &mut Plan,
    problems: &mut Problems,
) -> Result<()> {
    let mut needed = BTreeMap::new();
    for row in rows.iter().filter(|row| !lines[&row.stock].exists) {
        for reference in [&row.stock.item, &row.stock.location] {
            needed.entry(reference).or_insert(&row.place);
        }
    }
    let found =
        remote::find(client, Service::Catalog, needed.keys().map(|reference| (*reference).clone())).await?;
    for (reference, place) in needed {
        let (key, name) = (reference::key_of(reference).to_owned(), reference::key_of(reference).to_owned());
        match (found.get(reference), reference::collection(reference)) {
            (Some(found), _) if found.is_archived() => {
                problems.add(place, format!("{reference} is archived; restore it first"))
            }
            (Some(_), _) => {}
            (None, "location") => plan.locations.push(Location { key, name, ..Location::default() }.into()),
            (None, _) => plan.items.push(ResourceItem { key, name, ..ResourceItem::default() }.into()),
        }
    }
    for line in lines.values().filter(|line| !line.exists) {
        let mut entity = ManagedResourceByResourceItem::default().into();
        line.fields.clone().write_to(&mut entity);
        plan.lines.push(entity);
    }
    Ok(())
}

/// Only the server knows what was first sent under a key, so it does the comparing.
async fn check_unchanged(
    client: &Client,
    rows: &[Movement],
    lines: &Lines,
    problems: &mut Problems,
) -> Result<()> {
    for rows in rows.chunks(balances::EVENTS_PER_REQUEST) {
        let events = rows.iter().map(|row| row.input(&lines[&row.stock].reference)).collect();
        match client
            .resource()
            .record_events(RecordEventsRequest { events, validate_only: true, ..Default::default() })
            .await
        {
            Err(status) if status.code() == Code::AlreadyExists => {
                let violation = status
                    .get_details_bad_request()
                    .and_then(|mut request| request.field_violations.pop())
                    .unwrap_or_default();
                let index = violation.field.split(['[', ']']).nth(1).and_then(|index| index.parse().ok());
                problems.add(
                    &index.and_then(|index: usize| rows.get(index)).unwrap_or(&rows[0]).place,
                    violation.description,
                );
            }
            other => drop(other?),
        }
    }
    Ok(())
}

/// Returns every unit that the rows, their lines and their requirements use.
async fn check_units_and_requirements(
    client: &Client,
    rows: &[Movement],
    lines: &Lines,
    problems: &mut Problems,
) -> Result<Units> {
    let named: Vec<_> = rows
        .iter()
        .map(|row| row.requirement.clone())
        .filter(|requirement| !requirement.is_empty())
        .collect();
    let mut found = remote::find(client, Service::Task, named).await?;
    let required_unit =
        |requirement: &Entity| Some(RequiredResource::of(requirement)?.required_quantity?.unit);
    let codes =
        rows.iter().map(|row| row.unit.clone()).chain(lines.values().map(|line| line.fields.unit.clone()));
    let custom: Vec<_> =
        codes.chain(found.values().filter_map(required_unit)).filter(|code| Units::is_custom(code)).collect();
    found.extend(remote::find(client, Service::Catalog, custom).await?);
    let mut units = Units::default();
    found.values().try_for_each(|entity| units.add(entity))?;

    let live = |reference: &String| match found.get(reference) {
        Some(entity) if entity.is_archived() => Err(Error::invalid(format!("{reference} is archived"))),
        entity => entity.ok_or_else(|| Error::not_found(reference)),
    };
    let check = |row: &Movement| {
        if Units::is_custom(&row.unit) {
            live(&row.unit).map_err(|error| error.at("unit"))?;
        }
        let unit = units.for_item(&row.unit, &row.stock.item).map_err(|error| error.at("unit"))?;
        let requirement = (!row.requirement.is_empty()).then(|| live(&row.requirement)).transpose();
        match requirement.map_err(|error| error.at("requirement"))?.and_then(required_unit) {
            Some(required) => unit
                .check_compatible(units.get(&required)?)
                .map_err(|error| Error::from(error).at("requirement")),
            None => Ok(()),
        }
    };
    for row in rows {
        if let Err(error) = check(row) {
            problems.add(&row.place, error);
        }
    }
    Ok(units)
}
