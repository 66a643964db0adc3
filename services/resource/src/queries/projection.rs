//! `GetProjection`.

use std::collections::HashMap;

use muster_api::time;
use muster_api::v1::{GetProjectionRequest, GetProjectionResponse, ProjectionStep, Quantity, Shortfall};
use muster_quantity::Measure;
use muster_records::Outcome;
use muster_records::page::{Page, Place};

use crate::Engine;
use crate::scope::Scope;
use crate::store::{balances, plans};

pub async fn projection(engine: &Engine, request: GetProjectionRequest) -> Outcome<GetProjectionResponse> {
    let GetProjectionRequest { resource, item, location, unit, .. } = &request;
    let end_ns =
        time::asked_ns(request.end_time.as_ref()).map_err(|error| error.at("end_time"))?.unwrap_or(i64::MAX);
    let page = Page::new(request.page_size, &request.page_token, (resource, item, location, unit, end_ns))?;
    let scope = Scope::find(engine, resource, item, location, unit).await?;
    let units: HashMap<_, _> = scope.lines.iter().map(|line| (line.reference.as_str(), &line.unit)).collect();
    let lines: Vec<_> = units.keys().copied().collect();

    let (db, now_ns) = (engine.store().snapshot().await?, time::now_ns());
    let totals = balances::totals(&db, &lines).await?;
    let on_hand: Measure =
        totals.iter().map(|(line, totals)| Measure::new(totals.on_hand, units[line.as_str()])).sum();
    let mut plans = plans::open_on(&db, &lines).await?;
    plans.retain(|plan| plan.time_ns <= end_ns);
    plans.sort_by(|a, b| (a.time_ns, &a.event).cmp(&(b.time_ns, &b.event)));

    // What is overdue is due now, and only the level at the end of an instant counts.
    let (mut level, mut instant, mut shortfall, mut steps) = (on_hand.clone(), now_ns, None, Vec::new());
    let mut end_instant = |instant: i64, level: &Measure| {
        if shortfall.is_none() && *level < Measure::default() {
            shortfall = Some((instant, Measure::default() - level.clone()));
        }
    };
    for plan in &plans {
        if plan.time_ns > instant {
            end_instant(std::mem::replace(&mut instant, plan.time_ns), &level);
        }
        let change =
            Measure::new(if plan.increases { plan.open() } else { -plan.open() }, units[plan.line.as_str()]);
        level += change.clone();
        steps.push((plan, change, level.clone()));
    }
    end_instant(instant, &level);

    let Some(unit) = scope.unit_for(steps.iter().map(|(_, change, _)| change).chain([&on_hand])) else {
        return Ok(GetProjectionResponse::default());
    };
    let quantity = |amount: &Measure| Quantity::of(amount, unit).map(Some);
    steps.retain(|(plan, ..)| {
        page.after.as_ref().is_none_or(|after| (plan.time_ns, &plan.event) > (after.major, &after.text))
    });
    let next_page_token = page.finish(&mut steps, |(last, ..)| Place {
        major: last.time_ns,
        text: last.event.clone(),
        ..Place::default()
    });
    let events = super::events(&db, steps.iter().map(|(plan, ..)| plan.event.as_str()).collect()).await?;
    let mut answer = GetProjectionResponse {
        on_hand: quantity(&on_hand)?,
        projected: quantity(&level)?,
        next_page_token,
        ..Default::default()
    };
    if let Some((time_ns, amount)) = shortfall {
        answer.first_shortfall =
            Some(Shortfall { time: Some(time::from_ns(time_ns)), quantity: quantity(&amount)? });
    }
    for ((plan, change, level), event) in steps.iter().zip(events) {
        answer.steps.push(ProjectionStep {
            event: plan.event.clone(),
            name: event.name,
            resource: event.resource,
            time: event.time,
            change: quantity(change)?,
            projected: quantity(level)?,
            allocation: event.allocation,
            overdue: plan.time_ns < now_ns,
        });
    }
    Ok(answer)
}
