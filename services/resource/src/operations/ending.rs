//! Ending plans and allocations: `Issue`, `Release`, `ClosePlans`, and the sweep of those that are due.

use std::collections::HashSet;
use std::time::Duration;

use async_trait::async_trait;
use muster_api::entities::{ManagedResource, ResourceEvent};
use muster_api::v1::{
    ClosePlansRequest, ClosePlansResponse, Direction, EventStatus, IssueRequest, IssueResponse, Quantity,
    ReleaseRequest, ReleaseResponse,
};
use muster_api::{Error, Reason, reference, time};
use muster_records::{Fault, Operation, Outcome, Terms, Txn, Verdict, check_batch_size};
use prost_types::Timestamp;

use super::{Recorded, check};
use crate::event::Event;
use crate::rules::Ledger;
use crate::store::plans::{self, Plan};
use crate::{EVENTS, Engine, REQUIREMENTS};

const SWEEP_EVERY: Duration = Duration::from_millis(250);
const SWEPT_AT_ONCE: u64 = 500;

enum Which {
    Plans(Vec<String>),
    Allocations { requirements: Vec<String>, allocations: Vec<String> },
    Due,
}

struct End {
    which: Which,
    /// Issue what is left at this time, or now, instead of closing it.
    issue: Option<Option<Timestamp>>,
}

impl Which {
    fn allocations(requirements: &[String], allocations: &[String]) -> Result<Self, Error> {
        check_batch_size(
            if requirements.is_empty() { "allocations" } else { "requirements" },
            requirements.len() + allocations.len(),
        )?;
        let requirements = reference::parse_all(requirements, &[REQUIREMENTS], "requirements")?;
        Ok(Self::Allocations {
            requirements,
            allocations: reference::parse_all(allocations, &[EVENTS], "allocations")?,
        })
    }

    /// Each plan once, with the field that names it.
    async fn find(&self, txn: &mut Txn, ledger: &mut Ledger) -> Outcome<Vec<(Plan, String)>> {
        let (field, named, requirements) = match self {
            Self::Plans(plans) => ("plans", &plans[..], &[][..]),
            Self::Allocations { requirements, allocations } => {
                ("allocations", &allocations[..], &requirements[..])
            }
            Self::Due => {
                let due = plans::due(ledger.flushed(txn.db()).await?, txn.now_ns(), SWEPT_AT_ONCE).await?;
                return Ok(due.into_iter().map(|plan| (plan, String::new())).collect());
            }
        };
        txn.load(requirements.iter().map(String::as_str)).await?;
        let (db, mut found) = (ledger.flushed(txn.db()).await?, Vec::new());
        for (index, event) in named.iter().enumerate() {
            let path = format!("{field}[{index}]");
            let plan = plans::find(db, &[event])
                .await?
                .pop()
                .filter(|plan| plan.is_allocation() || field == "plans");
            let missing = || {
                Error::not_found(&format!(
                    "{event}, as {},",
                    if field == "plans" { "a plan" } else { "an allocation" }
                ))
            };
            found.push((plan.ok_or_else(|| missing().at(&path))?, path));
        }
        for (index, requirement) in requirements.iter().enumerate() {
            let path = format!("requirements[{index}]");
            txn.get(requirement).ok_or_else(|| Error::not_found(requirement).at(&path))?;
            found.extend(
                plans::held_for(db, &[requirement]).await?.into_iter().map(|plan| (plan, path.clone())),
            );
        }
        let mut seen = HashSet::new();
        found.retain(|(plan, _)| seen.insert(plan.event.clone()));
        Ok(found)
    }
}

#[async_trait]
impl Operation<Ledger> for End {
    type Answer = Recorded;

    fn wanted(&self) -> Vec<&str> {
        Vec::new()
    }

    async fn run(&self, txn: &mut Txn, ledger: &mut Ledger) -> Outcome<(Verdict<Ledger>, Recorded)> {
        let plans = self.which.find(txn, ledger).await?;
        txn.load(
            plans.iter().flat_map(|(plan, _)| [plan.event.as_str(), plan.line.as_str()]).collect::<Vec<_>>(),
        )
        .await?;
        let mut intents = Vec::new();
        for (plan, path) in plans {
            let mut fields = ResourceEvent { resource: plan.line.clone(), ..ResourceEvent::default() };
            if let Some(time) = self.issue {
                let unit = txn.get(&plan.line).and_then(ManagedResource::of).unwrap_or_default().unit;
                (fields.name, fields.time) = ("issue".to_owned(), time);
                (fields.quantity, fields.realizes) =
                    (Some(Quantity::new(plan.open(), unit)), Some(plan.event.clone()));
            } else {
                let lapsed = txn
                    .get(&plan.event)
                    .and_then(Event::of)
                    .is_some_and(|event| event.has_lapsed_by(txn.now_ns()));
                fields.name = if lapsed {
                    "expiry"
                } else if plan.is_allocation() {
                    "release"
                } else {
                    ""
                }
                .to_owned();
                (fields.status, fields.closes) = (EventStatus::Planned.into(), Some(plan.event.clone()));
            }
            let direction = if plan.increases { Direction::Increase } else { Direction::Decrease };
            intents.push(Event { direction, fields }.intent(path)?);
        }
        check(txn, ledger, &intents).await
    }
}

/// The caller named plans, not events, so an error points at the name.
async fn end(engine: &Engine, end: End, terms: Terms) -> Outcome<Recorded> {
    let (answer, cursor) = engine.write(end, terms).await.map_err(|fault| {
        let mut error = Error::from(fault);
        if let Some((name, inner)) = error.field.split_once('.') {
            error.field = if inner == "time" { inner } else { name }.to_owned();
        }
        error
    })?;
    Ok(Recorded { cursor, ..answer })
}

pub async fn issue(engine: &Engine, request: IssueRequest) -> Outcome<IssueResponse> {
    let terms = Terms::new("Issue", &request, &request.request_id, request.validate_only)?;
    let which = Which::allocations(&request.requirements, &request.allocations)?;
    let Recorded { events, cursor, .. } =
        end(engine, End { which, issue: Some(request.time) }, terms).await?;
    Ok(IssueResponse { events, cursor })
}

pub async fn release(engine: &Engine, request: ReleaseRequest) -> Outcome<ReleaseResponse> {
    let terms = Terms::new("Release", &request, &request.request_id, request.validate_only)?;
    let which = Which::allocations(&request.requirements, &request.allocations)?;
    let Recorded { events, cursor, .. } = end(engine, End { which, issue: None }, terms).await?;
    Ok(ReleaseResponse { events, cursor })
}

pub async fn close_plans(engine: &Engine, request: ClosePlansRequest) -> Outcome<ClosePlansResponse> {
    check_batch_size("plans", request.plans.len())?;
    let terms = Terms::new("ClosePlans", &request, &request.request_id, request.validate_only)?;
    let which = Which::Plans(reference::parse_all(&request.plans, &[EVENTS], "plans")?);
    let Recorded { events, cursor, .. } = end(engine, End { which, issue: None }, terms).await?;
    Ok(ClosePlansResponse { events, cursor })
}

/// Closes allocations that have lapsed or lost their requirement. The writer decides which they
/// are, so an allocation ends once however many replicas sweep.
pub async fn sweep(engine: Engine) {
    let once = async || -> Outcome<bool> {
        let any = !plans::due(engine.store().reader(), time::now_ns(), 1).await?.is_empty();
        Ok(any
            && !end(&engine, End { which: Which::Due, issue: None }, Terms::own()).await?.events.is_empty())
    };
    loop {
        let swept = engine.store().in_time(once()).await.inspect_err(|fault| match fault {
            Fault::Refused(error) if error.reason == Reason::Importing => {}
            _ => tracing::warn!(%fault, "cannot close the allocations that are due; will retry"),
        });
        if !swept.unwrap_or(false) {
            tokio::time::sleep(SWEEP_EVERY).await;
        }
    }
}
