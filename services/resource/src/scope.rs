//! Finds the stock lines that a request is about.

use std::collections::{HashMap, HashSet};

use muster_api::entities::ManagedResource;
use muster_api::v1::{IsARequest, Quantity};
use muster_api::{Entity, Error, Reason, Search, Service, limits, reference};
use muster_quantity::{Measure, Unit};
use muster_records::{Listing, Outcome};
use sea_orm::DatabaseTransaction;

use crate::rules::{Ledger, Line};
use crate::{Engine, LINES};

/// Checks that a record of another service exists, so that a typing error is not an answer of zero.
async fn existing(engine: &Engine, reference: Option<String>) -> Outcome<Option<String>> {
    if let Some(reference) = reference.as_deref().filter(|reference| reference::table(reference).is_some()) {
        engine.foreign([reference]).await?.get(reference).ok_or_else(|| Error::not_found(reference))?;
    }
    Ok(reference)
}

/// The request's `location`, if it has one.
pub async fn location(engine: &Engine, text: &str) -> Outcome<Option<String>> {
    async { existing(engine, reference::parse_optional(text, &["location"])?).await }
        .await
        .map_err(|fault| fault.at("location"))
}

/// The request's `item`, if it has one.
pub async fn item(engine: &Engine, text: &str) -> Outcome<Option<String>> {
    let collections =
        ["resource_item", "product", "product_version", "location", "type_of_person", reference::EXTERNAL];
    async { existing(engine, reference::parse_optional(text, &collections)?).await }
        .await
        .map_err(|fault| fault.at("item"))
}

pub async fn records_of_item(db: &DatabaseTransaction, item: &str) -> Outcome<Vec<Entity>> {
    Listing::new(Service::Resource, LINES, &[("item".to_owned(), item.to_owned())].into(), false)?
        .all::<Ledger>(db)
        .await
}

pub async fn lines(engine: &Engine, records: &[Entity]) -> Outcome<Vec<Line>> {
    let lines: Vec<_> = records.iter().filter_map(ManagedResource::of).collect();
    let units = engine.units(lines.iter().map(|line| line.unit.as_str()).collect::<Vec<_>>()).await?;
    Ok(lines.into_iter().map(|line| Line::new(line, &units)).collect::<Result<_, _>>()?)
}

/// Keeps those of a page of lines whose item is in a category, if one is given.
pub async fn keep_category(engine: &Engine, lines: &mut Vec<Line>, category: &str) -> Result<(), Error> {
    let Some(ancestor) = reference::parse_optional(category, &["product_category"])? else { return Ok(()) };
    let items = lines.iter().map(|line| line.fields.item.clone());
    let references =
        items.filter(|item| ["product", "resource_item"].contains(&reference::collection(item))).collect();
    let answer = engine.context().peers.catalog().is_a(IsARequest { references, ancestor }).await;
    let matching: HashSet<_> = answer
        .map_err(|status| Error::relayed(Service::Catalog, &status))?
        .into_inner()
        .matching
        .into_iter()
        .collect();
    lines.retain(|line| matching.contains(&line.fields.item));
    Ok(())
}

/// Keeps those of a page of lines that a search finds.
pub async fn keep_found(engine: &Engine, lines: &mut Vec<Line>, search: &Search) -> Outcome<()> {
    if search.is_empty() {
        return Ok(());
    }
    let named = lines.iter().flat_map(|line| line.fields.location.iter().chain([&line.fields.item]));
    let named: HashSet<_> = named.map(String::as_str).filter(|one| reference::table(one).is_some()).collect();
    let records = engine.foreign(Vec::from_iter(named)).await?;
    lines.retain(|Line { fields, .. }| {
        let own = [&fields.key, &fields.name].into_iter().chain(&fields.lot).chain(&fields.serial_number);
        let others = fields.location.iter().chain([&fields.item]).flat_map(|other| {
            [
                reference::key_of(other).to_owned(),
                records.get(other).and_then(Entity::name).unwrap_or_default(),
            ]
        });
        search.matches(&own.cloned().chain(others).collect::<Vec<_>>())
    });
    Ok(())
}

/// The parent of each location that is above some stock lines.
#[derive(Default)]
pub struct Places(HashMap<String, String>);

impl Places {
    pub async fn of(engine: &Engine, lines: &[Line]) -> Outcome<Self> {
        let mut places = Self::default();
        let mut level: HashSet<_> = lines.iter().filter_map(|line| line.fields.location.clone()).collect();
        while !level.is_empty() {
            let found = engine.foreign(level.iter().map(String::as_str).collect::<Vec<_>>()).await?;
            level.clear();
            for (reference, entity) in found {
                if let Entity::Location(location) = entity
                    && let Some(parent) = location.parent
                    && places.0.insert(reference, parent.clone()).is_none()
                {
                    level.insert(parent);
                }
            }
        }
        Ok(places)
    }

    /// A line's location, and then each one above it.
    pub fn above<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a String> {
        // Levels read at different moments could, between them, form a loop.
        std::iter::successors(line.fields.location.as_ref(), |location| self.0.get(*location))
            .take(limits::DEPTH)
    }

    pub fn is_under(&self, line: &Line, location: &str) -> bool {
        self.above(line).any(|above| above == location)
    }
}

/// One stock line, or an item's lines under a location, with the units that could sum them.
pub struct Scope {
    pub lines: Vec<Line>,
    pub places: Places,
    pub location: Option<String>,
    units: Vec<Unit>,
}

impl Scope {
    pub async fn find(
        engine: &Engine,
        resource: &str,
        item: &str,
        location: &str,
        unit: &str,
    ) -> Outcome<Self> {
        let resource = reference::parse_optional(resource, &[LINES]).map_err(|error| error.at("resource"))?;
        let (item, location) = (self::item(engine, item).await?, self::location(engine, location).await?);
        let db = engine.store().snapshot().await?;
        let records = match (&resource, &item) {
            (Some(resource), None) if location.is_none() => {
                vec![muster_records::find_one(&db, resource, "resource").await?]
            }
            (None, Some(item)) => records_of_item(&db, item).await?,
            (None, None) => {
                return Err(Error::new(Reason::RequiredField, "is required, unless `item` is given")
                    .at("resource")
                    .into());
            }
            (Some(_), _) => {
                return Err(Error::invalid("cannot be given together with `item` or `location`")
                    .at("resource")
                    .into());
            }
        };
        drop(db);
        let mut lines = lines(engine, &records).await?;
        let places = if item.is_some() { Places::of(engine, &lines).await? } else { Places::default() };
        lines.retain(|line| location.as_ref().is_none_or(|location| places.is_under(line, location)));

        let mut units: Vec<_> = lines.iter().map(|line| line.unit.clone()).collect();
        if !unit.is_empty() {
            let code = Quantity::unit_code(unit).map_err(|error| error.at("unit"))?;
            let item =
                item.as_ref().or(lines.first().map(|line| &line.fields.item)).map_or("", String::as_str);
            units = vec![
                engine
                    .units([code.as_str()])
                    .await?
                    .for_item(&code, item)
                    .map_err(|error| error.at("unit"))?
                    .clone(),
            ];
        }
        for line in &lines {
            let cannot_sum = |error| {
                Error::new(
                    Reason::IncompatibleUnit,
                    format!("{} cannot be added in: {error}; ListStock gives each line", line.reference),
                )
            };
            line.unit.check_compatible(&units[0]).map_err(cannot_sum)?;
        }
        Ok(Self { lines, places, location, units })
    }

    /// The unit in which to give these sums. `None` if there is neither a line nor a unit asked for.
    pub fn unit_for<'m>(&self, amounts: impl Iterator<Item = &'m Measure> + Clone) -> Option<&Unit> {
        let mut seen = HashSet::new();
        Measure::best_unit(
            amounts,
            &self.units.iter().filter(|unit| seen.insert(unit.code())).collect::<Vec<_>>(),
        )
    }
}
