//! `Allocate`. The lines that could serve are found first, so that the writer only weighs balances.

use std::collections::{HashMap, HashSet};

use async_trait::async_trait;
use muster_api::entities::{RequiredResource, ResourceEvent};
use muster_api::v1::{
    AllocateRequest, AllocateResponse, Contribution, Direction, EventStatus, Quantity, RequirementShare,
    Shortage,
};
use muster_api::{Entity, Error, Reason, Service, Units, reference, time};
use muster_quantity::{Measure, Unit};
use muster_records::{Listing, Operation, Outcome, Terms, Txn, Verdict, check_batch_size};

use super::picking::{self, Need, Tier};
use super::{Recorded, check};
use crate::event::Event;
use crate::rules::{Ledger, Line, as_correspondence};
use crate::scope::{self, Places};
use crate::{CORRESPONDENCES, Engine, REQUIREMENTS};

struct Allocate {
    request: AllocateRequest,
    /// The lines that could serve each item.
    candidates: HashMap<String, Vec<(Tier, Line)>>,
}

pub async fn allocate(engine: &Engine, mut request: AllocateRequest) -> Outcome<AllocateResponse> {
    check_batch_size("demands", request.demands.len())?;
    let terms = Terms::new("Allocate", &request, &request.request_id, request.validate_only)?;
    let mut seen = HashSet::new();
    for (index, demand) in request.demands.iter_mut().enumerate() {
        let at = |error: Error, field| error.at(field).at(format!("demands[{index}]"));
        demand.requirement = reference::parse_in(&demand.requirement, &[REQUIREMENTS])
            .map_err(|error| at(error, "requirement"))?;
        demand.quantity = demand
            .quantity
            .as_ref()
            .map(Quantity::canonical)
            .transpose()
            .map_err(|error| at(error, "quantity"))?;
        if !seen.insert(demand.requirement.clone()) {
            return Err(at(Error::new(Reason::DuplicateMember, "is listed twice"), "requirement").into());
        }
    }
    for (field, time) in [("time", &request.time), ("expire_time", &request.expire_time)] {
        time::asked_ns(time.as_ref()).map_err(|error| error.at(field))?;
    }
    let location = scope::location(engine, &request.location).await?;
    let requirements = engine.foreign(seen.iter().map(String::as_str).collect::<Vec<_>>()).await?;
    let mut candidates = HashMap::new();
    for item in requirements.values().filter_map(Entity::required_item).collect::<HashSet<_>>() {
        candidates.insert(
            item.to_owned(),
            lines_for(engine, item, location.as_deref(), request.allow_substitutes).await?,
        );
    }
    let as_sent = |fault| {
        Error::from(fault).renamed(&[
            ("held.time", "time"),
            ("held.expire_time", "expire_time"),
            ("held", "demands"),
        ])
    };
    let (answer, cursor) = engine.write(Allocate { request, candidates }, terms).await.map_err(as_sent)?;
    Ok(AllocateResponse { cursor, ..answer })
}

async fn lines_for(
    engine: &Engine,
    item: &str,
    location: Option<&str>,
    substitutes: bool,
) -> Outcome<Vec<(Tier, Line)>> {
    let db = engine.store().snapshot().await?;
    let mut lines = scope::records_of_item(&db, item).await?;
    let mut tiers: HashMap<_, _> = lines.iter().map(|line| (line.reference(), Tier::Own)).collect();
    for own in lines.iter().map(Entity::reference).filter(|_| substitutes).collect::<Vec<_>>() {
        for entity in Listing::referring_to(Service::Resource, "managed_resource_relationship", &own)?
            .all::<Ledger>(&db)
            .await?
        {
            let Entity::ManagedResourceRelationship(link) = entity else { continue };
            let tier = match link.name.trim().to_lowercase().as_str() {
                "preferred" if link.relating == own => Tier::Preferred,
                "alternative" if link.relating == own => Tier::Alternative,
                _ => continue,
            };
            if !tiers.contains_key(&link.related) {
                lines.push(muster_records::find_one(&db, &link.related, "").await?);
            }
            tiers
                .entry(link.related)
                .and_modify(|known| *known = if tier == Tier::Preferred { tier } else { *known })
                .or_insert(tier);
        }
    }
    drop(db);
    let mut lines = scope::lines(engine, &lines).await?;
    if let Some(location) = location {
        let places = Places::of(engine, &lines).await?;
        lines.retain(|line| places.is_under(line, location));
    }
    Ok(lines.into_iter().map(|line| (tiers[&line.reference], line)).collect())
}

impl Allocate {
    /// What a demand still needs, and the unit in which it was asked for.
    async fn need<'a>(
        &'a self,
        index: usize,
        txn: &mut Txn,
        ledger: &Ledger,
        units: &mut Units,
    ) -> Outcome<(Need<'a>, Unit)> {
        let demand = &self.request.demands[index];
        let refuse =
            |reason, why: &str| Error::new(reason, format!("{} {why}", demand.requirement)).at("requirement");
        let requirement = txn
            .get(&demand.requirement)
            .cloned()
            .ok_or_else(|| refuse(Reason::ReferenceNotFound, "does not exist"))?;
        if requirement.is_archived() {
            return Err(refuse(Reason::Archived, "is archived").into());
        }
        let item = requirement
            .required_item()
            .ok_or_else(|| refuse(Reason::InvalidValue, "is a specification, and names no item to hold"))?;
        let required =
            RequiredResource::of(&requirement).and_then(|requirement| requirement.required_quantity);
        let as_required = || {
            Error::new(Reason::RequiredField, format!("is needed, because {} has none", demand.requirement))
                .at("quantity")
        };
        let wanted = demand.quantity.as_ref().or(required.as_ref()).ok_or_else(as_required)?;

        let links = txn.referrers(&demand.requirement, CORRESPONDENCES).await?;
        let counted: Vec<_> = links
            .iter()
            .filter_map(as_correspondence)
            .filter_map(|link| match link.contribution() {
                Contribution::Issued => Some((false, link.line_quantity.as_ref()?)),
                Contribution::Allocated => Some((false, link.open_quantity.as_ref()?)),
                Contribution::IssueReversed => Some((true, link.line_quantity.as_ref()?)),
                _ => None,
            })
            .collect();
        let codes: Vec<_> = counted
            .iter()
            .map(|(_, quantity)| *quantity)
            .chain([wanted])
            .chain(&required)
            .map(|quantity| quantity.unit.as_str())
            .collect();
        txn.load_units(units, codes).await?;
        let unit = units.for_item(&wanted.unit, item).map_err(|error| error.at("quantity.unit"))?.clone();
        if let Some(required) = &required {
            unit.check_compatible(units.get(&required.unit)?)
                .map_err(|error| Error::from(error).at("quantity"))?;
        }
        if wanted.amount()?.is_negative() {
            return Err(Error::invalid("may not be negative").at("quantity.value").into());
        }
        let mut amount = units.measure(wanted)?;
        for (reversed, quantity) in counted {
            if units.get(&quantity.unit)?.dimension() == unit.dimension() {
                amount = if reversed {
                    amount + units.measure(quantity)?
                } else {
                    amount - units.measure(quantity)?
                };
            }
        }

        let needed_ns = self.request.time.as_ref().map_or(0, time::saturating_ns).max(txn.now_ns());
        let usable = |(_, line): &&(Tier, Line)| {
            line.unit.dimension() == unit.dimension() && !line.is_expired_at(needed_ns)
        };
        let mut candidates: Vec<_> = self
            .candidates
            .get(item)
            .into_iter()
            .flatten()
            .filter(usable)
            .map(|(tier, line)| (*tier, line))
            .collect();
        candidates.sort_by_key(|(_, line)| {
            let expiry =
                line.fields.expire_time.map_or((i64::MAX, 0), |expiry| (expiry.seconds, expiry.nanos));
            (expiry, ledger.books.totals(&line.reference).first_receipt_ns, &line.reference)
        });
        Ok((Need { amount, candidates }, unit))
    }
}

#[async_trait]
impl Operation<Ledger> for Allocate {
    type Answer = Recorded;

    fn wanted(&self) -> Vec<&str> {
        let lines = self.candidates.values().flatten().map(|(_, line)| line.reference.as_str());
        lines.chain(self.request.demands.iter().map(|demand| demand.requirement.as_str())).collect()
    }

    async fn run(&self, txn: &mut Txn, ledger: &mut Ledger) -> Outcome<(Verdict<Ledger>, Recorded)> {
        let AllocateRequest { demands, time, expire_time, .. } = &self.request;
        txn.load(demands.iter().map(|demand| demand.requirement.as_str()).collect::<Vec<_>>()).await?;
        let (mut units, mut needs, mut asked_in) = (Units::default(), Vec::new(), Vec::new());
        for index in 0..demands.len() {
            let (need, unit) = self
                .need(index, txn, ledger, &mut units)
                .await
                .map_err(|fault| fault.at(format!("demands[{index}]")))?;
            needs.push(need);
            asked_in.push(unit);
        }
        let lines = self.candidates.values().flatten().map(|(_, line)| line.reference.as_str());
        let available = lines.map(|line| (line, ledger.books.totals(line).available())).collect();
        let picks = picking::pick(&needs, &available)
            .map_err(|(index, error)| error.at(format!("demands[{index}]")))?;

        let mut shortages = Vec::new();
        for (index, lacking) in picks.lacking.iter().enumerate().filter(|(_, lacking)| lacking.is_positive())
        {
            let (asked, lines) =
                (&asked_in[index], needs[index].candidates.iter().map(|(_, line)| &line.unit));
            let choices: Vec<_> =
                [asked].into_iter().chain(lines).chain([units.standard(asked.code())?]).collect();
            let unit = Measure::best_unit([lacking].into_iter(), &choices).unwrap_or(asked);
            shortages.push(Shortage {
                requirement: demands[index].requirement.clone(),
                quantity: Some(Quantity::of(lacking, unit)?),
            });
        }
        if !shortages.is_empty() && !self.request.allow_partial {
            return Err(refusal(&shortages).into());
        }

        let mut intents = Vec::new();
        for (index, line, amount) in picks.holds {
            let fields = ResourceEvent {
                resource: line.reference.clone(),
                quantity: Some(line.quantity(amount)),
                status: EventStatus::Planned.into(),
                time: *time,
                expire_time: *expire_time,
                allocation: true,
                requirements: vec![RequirementShare {
                    requirement: demands[index].requirement.clone(),
                    quantity: None,
                }],
                ..ResourceEvent::default()
            };
            intents.push(Event { direction: Direction::Decrease, fields }.intent("held".into())?);
        }
        let (verdict, answer) = check(txn, ledger, &intents).await?;
        Ok((verdict, Recorded { shortages, ..answer }))
    }
}

fn refusal(shortages: &[Shortage]) -> Error {
    let violations: Vec<_> = shortages
        .iter()
        .map(|one| {
            (one.requirement.clone(), format!("short by {}", one.quantity.clone().unwrap_or_default()))
        })
        .collect();
    let listed: Vec<_> =
        violations.iter().map(|(requirement, short)| format!("{requirement} is {short}")).collect();
    let message = format!(
        "nothing was held (a partial allocation holds what there is, and lists every shortage): {}",
        listed.join("; ")
    );
    Error { violations, ..Error::new(Reason::Shortage, message) }.at("demands").with("count", shortages.len())
}
