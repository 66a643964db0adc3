//! `VerifyLedger`: adds up the records again, by other code than the writer's, and compares.

use std::collections::{BTreeMap, HashMap};

use muster_api::entities::ManagedResource;
use muster_api::v1::{Difference, PlanState, Quantity, VerifyLedgerRequest, VerifyLedgerResponse};
use muster_api::{Entity, Service, limits, time};
use muster_quantity::Decimal;
use muster_records::page::Page;
use muster_records::{Listing, Outcome};
use sea_orm::DatabaseTransaction;

use crate::event::Event;
use crate::rules::{Ledger, REALIZED_BY, as_correspondence};
use crate::store::{balances, plans};
use crate::{EVENTS, Engine, LINES};

#[derive(Default)]
struct Findings(VerifyLedgerResponse);

impl Findings {
    fn report(&mut self, reference: &str, description: String) {
        if self.0.differences.len() < limits::PAGE {
            self.0.differences.push(Difference { reference: reference.to_owned(), description });
        }
    }

    fn compare(&mut self, reference: &str, what: &str, stored: Decimal, computed: Decimal) {
        if stored != computed {
            self.report(reference, format!("{what} is stored as {stored}, but the events give {computed}"));
        }
    }
}

pub async fn verify(engine: &Engine, request: VerifyLedgerRequest) -> Outcome<VerifyLedgerResponse> {
    let page = Page::new(request.page_size, &request.page_token, "verify")?;
    let db = engine.store().snapshot().await?;
    let (lines, next_page_token) = Listing::new(Service::Resource, LINES, &BTreeMap::new(), true)?
        .page::<Ledger>(&db, &page, "")
        .await?;
    let mut findings = Findings::default();
    for line in &lines {
        verify_line(&db, line, &mut findings).await?;
    }
    Ok(VerifyLedgerResponse { line_count: lines.len() as i64, next_page_token, ..findings.0 })
}

async fn verify_line(db: &DatabaseTransaction, record: &Entity, findings: &mut Findings) -> Outcome<()> {
    let line = &record.reference();
    let (mut actual, mut counts, mut linked) = (HashMap::new(), BTreeMap::new(), Vec::new());
    let take = |entity: Entity| {
        let Some(event) = Event::of(&entity) else { return Ok(()) };
        findings.0.event_count += 1;
        if !event.is_planned() {
            actual.insert(event.reference(), (event.time_ns(), event.change()?));
        }
        if let Some(counted) = &event.fields.counted {
            counts.insert(event.reference(), counted.amount()?);
        }
        if (event.is_planned() && event.fields.closes.is_none()) || !event.fields.requirements.is_empty() {
            linked.push(event);
        }
        Ok(())
    };
    Listing::referring_to(Service::Resource, EVENTS, line)?.each::<Ledger>(db, take).await?;

    let totals = balances::totals(db, &[line]).await?.remove(line).unwrap_or_default();
    findings.compare(line, "the balance", totals.on_hand, actual.values().map(|(_, change)| *change).sum());
    let allow_negative = ManagedResource::of(record).is_some_and(|line| line.allow_negative);
    let mut balance = Decimal::ZERO;
    for instant in
        balances::entries(db, line, i64::MIN, i64::MAX).await?.chunk_by(|a, b| a.time_ns == b.time_ns)
    {
        let (time, mut count) = (time::from_ns(instant[0].time_ns), None);
        for entry in instant {
            match actual.remove(&entry.event).filter(|(time_ns, _)| *time_ns == entry.time_ns) {
                Some((_, change)) => {
                    balance += change;
                    findings.compare(&entry.event, "the change", entry.change, change);
                    findings.compare(&entry.event, "the balance after it", entry.balance, balance);
                }
                None => findings.report(
                    line,
                    format!("the history has {} at {time}, but there is no such event", entry.event),
                ),
            }
            count = counts.get(&entry.event).map(|counted| (&entry.event, *counted)).or(count);
        }
        if let Some((event, counted)) = count {
            findings.compare(event, "the counted balance", counted, balance);
        }
        if balance.is_negative() && !allow_negative {
            findings.report(line, format!("the balance is {balance} at {time}"));
        }
    }
    for event in actual.keys() {
        findings.report(event, format!("is missing from the history of {line}"));
    }

    let stored: HashMap<_, _> =
        plans::of_line(db, line).await?.into_iter().map(|plan| (plan.event.clone(), plan)).collect();
    let mut held = Decimal::ZERO;
    for event in &linked {
        let open = verify_links(db, event, findings).await?;
        if event.is_planned() {
            let reference = event.reference();
            findings.compare(
                &reference,
                "what is open",
                stored.get(&reference).map(plans::Plan::open).unwrap_or_default(),
                open,
            );
            if stored.get(&reference).is_none_or(|plan| plan.state == PlanState::Unspecified) {
                findings.report(&reference, "is missing from the plans".into());
            }
        }
        held += if event.fields.allocation { open } else { Decimal::ZERO };
    }
    findings.compare(line, "what is held", totals.allocated, held);
    findings.compare(
        line,
        "the last of what was held",
        balances::allocated_at(db, line, i64::MAX).await?,
        held,
    );
    Ok(())
}

/// Checks an event's correspondences, and returns how much of it is open.
async fn verify_links(db: &DatabaseTransaction, event: &Event, findings: &mut Findings) -> Outcome<Decimal> {
    let reference = event.reference();
    let referrers = Listing::referring_to(Service::Resource, "", &reference)?.all::<Ledger>(db).await?;
    let mut open = if event.is_planned() { event.amount()? } else { Decimal::ZERO };
    let mut ended = false;
    for referrer in &referrers {
        if let Entity::ResourceEventRelationship(link) = referrer
            && link.name == REALIZED_BY
            && link.relating == reference
            && (event.fields.allocation || balances::reversal_of(db, &link.related).await?.is_none())
        {
            open -= Quantity::total(link.quantity.as_ref())?;
        }
        ended |= Event::of(referrer).is_some_and(|other| {
            [other.fields.closes, other.fields.replaces].contains(&Some(reference.clone()))
        });
    }
    let open = if ended { Decimal::ZERO } else { open.max(Decimal::ZERO) };

    let (mut shared, mut shared_open) = (Decimal::ZERO, Decimal::ZERO);
    let links: Vec<_> = referrers.iter().filter_map(as_correspondence).collect();
    for link in &links {
        shared += Quantity::total(link.line_quantity.as_ref())?;
        shared_open += Quantity::total(link.open_quantity.as_ref())?;
        if link.contribution() != event.contribution() {
            findings.report(
                &reference,
                format!("counts for {} as {}", link.related, link.contribution().as_str_name()),
            );
        }
    }
    for share in event
        .fields
        .requirements
        .iter()
        .filter(|share| !links.iter().any(|link| link.related == share.requirement))
    {
        findings.report(&reference, format!("has no correspondence to {}", share.requirement));
    }
    let takes_all = event.fields.requirements.iter().any(|share| share.quantity.is_none());
    findings.compare(
        &reference,
        "what its requirements have",
        shared,
        if takes_all { event.amount()? } else { shared.min(event.amount()?) },
    );
    findings.compare(
        &reference,
        "what is open for its requirements",
        shared_open,
        if event.fields.allocation { open } else { shared_open.min(open) },
    );
    Ok(open)
}
