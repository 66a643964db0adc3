//! Whether there will be enough stock, on hand or planned by then.

use std::collections::BTreeMap;

use futures_util::{StreamExt, TryStreamExt, stream};
use muster_api::entities::RequiredResource;
use muster_api::v1::*;
use muster_api::{Entity, Error, Service, Units, limits, time};
use muster_procedure::is_crew;
use muster_quantity::{Measure, Unit};
use muster_records::{Outcome, referring_to_any};

use super::{Occasion, ask, line};
use crate::library::Loaded;
use crate::{ASSIGNMENTS, Engine, JOBS, fulfilment};

const ITEMS_AT_ONCE: usize = 16;

/// What still has to be found of one item.
#[derive(Clone, Default)]
struct Want {
    item: String,
    name: String,
    unit: Option<Unit>,
    least: Measure,
    most: Measure,
    /// Whether more may be needed than `most`.
    open_ended: bool,
    /// A job's requirements for it that have stock held.
    holders: Vec<String>,
}

async fn wants(engine: &Engine, loaded: &Loaded, rolled_up: &[RolledUpNeed]) -> Outcome<Vec<Want>> {
    let mut needs = Vec::new();
    if let Some(job) = &loaded.job {
        engine.wait_for(Service::Resource, "").await?;
        let db = engine.store().snapshot().await?;
        let assignments = referring_to_any(&db, &[&format!("{JOBS}/{}", job.key)], ASSIGNMENTS).await?;
        let references: Vec<_> = assignments.iter().flat_map(crate::spec::parts).collect();
        let records =
            muster_records::find(&db, &references.iter().map(String::as_str).collect::<Vec<_>>()).await?;
        for (reference, met) in
            references.iter().zip(fulfilment::figures(engine, db, &references, "task").await?)
        {
            let (item, fields) = (
                records.get(reference).and_then(Entity::required_item),
                records.get(reference).and_then(RequiredResource::of).unwrap_or_default(),
            );
            let has =
                |quantity: &Option<Quantity>| quantity.as_ref().is_some_and(|quantity| quantity.value != "0");
            let is_open =
                |need: &RolledUpNeed| Some(&*need.item) == item && (need.as_required || need.unbounded);
            // Once some is held or issued, somebody has decided how much.
            let is_decided = has(&met.issued) || has(&met.allocated);
            let as_required = !is_decided && (met.required.is_none() || rolled_up.iter().any(is_open));
            let need = RolledUpNeed {
                item: item.unwrap_or_default().to_owned(),
                name: fields.name,
                least: met.uncovered.clone(),
                most: met.uncovered,
                as_required,
                ..Default::default()
            };
            needs.push((need, has(&met.allocated).then(|| reference.clone())));
        }
    } else {
        needs.extend(rolled_up.iter().map(|need| (need.clone(), None)));
    }
    let units = engine
        .units(
            needs
                .iter()
                .flat_map(|(need, _)| &need.least)
                .map(|quantity| quantity.unit.as_str())
                .collect::<Vec<_>>(),
        )
        .await?;
    // One item may be both used up and reused, and both come from the same stock.
    let mut wants: BTreeMap<_, Want> = BTreeMap::new();
    for (need, holder) in needs.into_iter().filter(|(need, _)| !is_crew(&need.item)) {
        let unit = need.least.as_ref().map(|quantity| units.get(&quantity.unit)).transpose()?.cloned();
        let key = (
            need.item.clone(),
            need.item.is_empty().then(|| need.name.clone()),
            unit.as_ref().map(|unit| unit.dimension().to_string()),
        );
        let want =
            wants.entry(key).or_insert(Want { item: need.item, name: need.name, unit, ..Want::default() });
        let measure = |quantity: Option<&Quantity>| {
            quantity.map(|quantity| units.measure(quantity)).transpose().map(Option::unwrap_or_default)
        };
        want.least += measure(need.least.as_ref())?;
        want.most += measure(need.most.as_ref().or(need.least.as_ref()))?;
        want.open_ended |= need.as_required || need.unbounded;
        want.holders.extend(holder);
    }
    Ok(wants.into_values().collect())
}

/// What the ledger says of one item.
struct Supply {
    stock: GetAvailabilityResponse,
    steps: Vec<ProjectionStep>,
    /// How much of what is held for the job is not there.
    undercut: Vec<Quantity>,
}

async fn supply(
    engine: &Engine,
    want: &Want,
    occasion: &Occasion,
) -> Result<tonic::Response<Supply>, tonic::Status> {
    let (mut ledger, unit) = (
        engine.context().peers.resource(),
        want.unit.as_ref().map(|unit| unit.standard_code().to_owned()).unwrap_or_default(),
    );
    let (item, location, page_size) = (want.item.clone(), occasion.location.clone(), limits::PAGE as i32);
    // A time that has passed means the present: the job has yet to be done.
    let time = Some(occasion.time).filter(|time| time::saturating_ns(time) > time::now_ns());
    let request = GetAvailabilityRequest {
        item: item.clone(),
        location: location.clone(),
        unit: unit.clone(),
        time,
        ..Default::default()
    };
    let mut supply = Supply {
        stock: ledger.get_availability(request).await?.into_inner(),
        steps: Vec::new(),
        undercut: Vec::new(),
    };
    let mut request = Some(GetProjectionRequest { item, location, unit, page_size, ..Default::default() });
    while let Some(asked) = request.take() {
        let page = ledger.get_projection(asked.clone()).await?.into_inner();
        supply.steps.extend(page.steps);
        request = (!page.next_page_token.is_empty())
            .then_some(GetProjectionRequest { page_token: page.next_page_token, ..asked });
    }
    for requirement in want.holders.iter().cloned() {
        let held = ledger
            .list_plans(ListPlansRequest { requirement, page_size, ..Default::default() })
            .await?
            .into_inner();
        supply.undercut.extend(held.plans.into_iter().filter_map(|plan| plan.short));
    }
    Ok(supply.into())
}

fn judge(want: &Want, supply: &Supply, due_ns: i64, units: &Units) -> Result<ReadinessLine, Error> {
    let answer =
        |result, why: String| line(ReadinessKind::Stock, &want.item, result, format!("{}: {why}", want.name));
    if let Some(undercut) = supply.undercut.first() {
        return Ok(ReadinessLine {
            short: Some(undercut.clone()),
            ..answer(Logical::False, format!("{undercut} of what is held for it is not there"))
        });
    }
    if !want.most.is_positive() && !want.open_ended {
        return Ok(answer(Logical::True, "held or issued".into()));
    }
    let measure = |quantity: &Option<Quantity>| {
        quantity.as_ref().map(|quantity| units.measure(quantity)).transpose().map(Option::unwrap_or_default)
    };
    // What is held is taken off already, whenever it is due.
    let mut level = measure(&supply.stock.available)? - measure(&supply.stock.expired)?;
    let plans: Vec<_> = supply.steps.iter().filter(|step| !step.allocation).collect();
    let (by_then, later) = plans.split_at(plans.partition_point(|step| {
        step.overdue || step.time.as_ref().is_some_and(|time| time::saturating_ns(time) <= due_ns)
    }));
    by_then.iter().try_for_each(|step| measure(&step.change).map(|change| level += change))?;
    let is_enough = |level: &Measure| {
        *level >= want.least
            && (level.is_positive() || (!want.open_ended || want.unit.is_some()) && !want.least.is_positive())
    };
    let unit = want.unit.as_ref().or(supply
        .stock
        .on_hand
        .as_ref()
        .and_then(|on_hand| units.get(&on_hand.unit).ok()));
    let shown = |amount: &Measure| unit.map(|unit| Quantity::of(amount, unit)).transpose();
    let there = format!(
        "{} {}",
        shown(&level.clone().or_zero())?.unwrap_or_default(),
        if by_then.is_empty() { "available" } else { "available, counting open plans" }
    );
    if is_enough(&level) {
        return Ok(match shown(&want.most)?.filter(|_| level < want.most) {
            Some(most) => answer(Logical::Unknown, format!("{there}, and up to {most} may be needed")),
            None if want.open_ended => {
                answer(Logical::Unknown, format!("{there}, but how much is needed is not stated"))
            }
            None => answer(Logical::True, there),
        });
    }
    let short = shown(&(want.least.clone() - level.clone()))?.filter(|_| want.least.is_positive());
    let deficit =
        shown(&(Measure::default() - level.clone()).or_zero())?.filter(|deficit| deficit.value != "0");
    let others =
        deficit.map(|deficit| format!(" (other demands alone are short by {deficit})")).unwrap_or_default();
    let mut available_time = None;
    for instant in later.chunk_by(|a, b| a.time == b.time) {
        instant.iter().try_for_each(|step| measure(&step.change).map(|change| level += change))?;
        available_time = available_time.or(instant[0].time.filter(|_| is_enough(&level)));
    }
    let until = available_time.map(|time| format!(" until {time}")).unwrap_or_default();
    let why =
        short.as_ref().map_or(format!("none is available{until}"), |short| format!("{short} short{until}"));
    Ok(ReadinessLine { short, available_time, ..answer(Logical::False, why + &others) })
}

async fn line_for(engine: &Engine, want: Want, occasion: &Occasion) -> Outcome<ReadinessLine> {
    let unknown = |why: &str| {
        Ok(line(ReadinessKind::Stock, &want.item, Logical::Unknown, format!("{}: {why}", want.name)))
    };
    if want.item.is_empty() {
        return unknown("it names no item, so no stock can be checked");
    }
    let supply = match ask(Service::Resource, supply(engine, &want, occasion)).await? {
        Ok(supply) => supply,
        Err(why) => return unknown(&why),
    };
    let quantities = supply.steps.iter().flat_map(|step| &step.change).chain(&supply.stock.on_hand);
    let units = engine.units(quantities.map(|quantity| quantity.unit.as_str()).collect::<Vec<_>>()).await?;
    Ok(judge(&want, &supply, time::saturating_ns(&occasion.time), &units)?)
}

pub async fn lines(
    engine: &Engine,
    loaded: &Loaded,
    needs: &[RolledUpNeed],
    occasion: &Occasion,
) -> Outcome<Vec<ReadinessLine>> {
    let lines: Vec<_> = wants(engine, loaded, needs)
        .await?
        .into_iter()
        .map(|want| line_for(engine, want, occasion))
        .collect();
    stream::iter(lines).buffered(ITEMS_AT_ONCE).try_collect().await
}
