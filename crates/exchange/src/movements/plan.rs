//! Works out what importing some movements takes, and whether the server will accept it.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::entities::{ManagedResource, RequiredResource};
use muster_api::v1::{ListRequest, Location, ManagedResourceByResourceItem, ResourceItem};
use muster_api::{Entity, Error, Service, Units, limits, reference};
use tonic::Code;

use super::read::{Movement, Stock};
use super::requests::repeats;
use super::{Movements, Plan, balances};
use crate::records::Records;
use crate::remote::{self, digest};
use crate::{Problems, Progress};

/// The stock line that rows go to.
pub struct Line {
    pub reference: String,
    pub fields: ManagedResource,
    pub exists: bool,
}

pub type Lines = BTreeMap<Arc<Stock>, Line>;
/// The records that the import's other files bring, by reference.
type Coming<'a> = HashMap<String, &'a Entity>;

impl Movements {
    /// `allow_negative` applies to the stock lines that the import creates. `coming` will be written first.
    pub async fn plan(
        self,
        client: &Client,
        allow_negative: bool,
        coming: &Records,
        progress: Progress<'_>,
    ) -> Result<Plan> {
        let mut problems = Problems::default();
        let coming: Coming<'_> = coming.entities().map(|entity| (entity.reference(), entity)).collect();
        let (given, mut rows) = (self.rows.len(), without_repeats(self.rows, &mut problems));
        let repeated = given - rows.len();
        problems.check()?;
        rows.sort_by_key(|row| (row.time_ns, row.is_count));

        let mut plan = Plan::default();
        let lines = find_lines(client, &rows, allow_negative, &mut problems).await?;
        plan_master_data(client, &rows, &lines, &coming, &mut plan, &mut problems).await?;

        let (mut recorded, event) = (HashSet::new(), |row: &Movement| format!("resource_event/{}", row.key));
        for (page, some) in rows.chunks(limits::PAGE).enumerate() {
            recorded
                .extend(remote::find(client, Service::Resource, some.iter().map(event)).await?.into_keys());
            progress("rows checked", page * limits::PAGE + some.len(), Some(rows.len()));
        }
        let (mut old, new): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|row| recorded.contains(&event(row)));
        old.sort_by_key(|row| row.is_count);
        check_unchanged(client, &old, &lines, &mut problems).await?;
        let units = check_units_and_requirements(client, &new, &lines, &coming, &mut problems).await?;
        problems.check()?;
        let requests = balances::order(client, new, &lines, &units, &mut problems).await?;
        problems.check()?;
        Ok(Plan { repeated, already_recorded: old.len(), requests, lines, ..plan })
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
    let mut taken: HashSet<_> = all.iter().map(|line| line.key().to_owned()).collect();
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
            known.get(&**stock).into_iter().flatten().filter(|line| !line.is_archived()).collect();
        match (&live[..], known.get(&**stock)) {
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
    coming: &Coming<'_>,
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
            _ if coming.contains_key(reference) => {}
            (None, "location") => plan.locations.push(Location { key, name, ..Location::default() }.into()),
            (None, _) => plan.items.push(ResourceItem { key, name, ..ResourceItem::default() }.into()),
        }
    }
    for line in lines.values().filter(|line| !line.exists) {
        let mut entity = ManagedResourceByResourceItem::default().into();
        line.fields.clone().write_to(&mut entity);
        plan.new_lines.push(entity);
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
    for rows in rows.chunk_by(|a, b| a.is_count == b.is_count).flat_map(repeats) {
        match super::send(client, rows, lines, true).await {
            Err(status) if status.code() == Code::AlreadyExists => {
                let (index, why) = remote::blamed(&status).unwrap_or_default();
                problems.add(&rows.get(index).unwrap_or(&rows[0]).place, why);
            }
            other => other?,
        }
    }
    Ok(())
}

/// Returns every unit that the rows, their lines and their requirements use.
async fn check_units_and_requirements(
    client: &Client,
    rows: &[Movement],
    lines: &Lines,
    coming: &Coming<'_>,
    problems: &mut Problems,
) -> Result<Units> {
    let named: Vec<_> = rows
        .iter()
        .map(|row| row.requirement.clone())
        .filter(|requirement| !requirement.is_empty())
        .collect();
    let mut found = remote::find(client, Service::Task, named).await?;
    let requirements =
        coming.iter().filter(|(reference, _)| reference::collection(reference) == "required_resource");
    for (reference, entity) in requirements {
        found.entry(reference.clone()).or_insert_with(|| (*entity).clone());
    }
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
