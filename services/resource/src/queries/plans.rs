//! `ListPlans`.

use std::collections::HashMap;

use muster_api::reference::parse_optional;
use muster_api::time;
use muster_api::v1::{ListPlansRequest, ListPlansResponse, OpenPlan, Quantity};
use muster_quantity::Decimal;
use muster_records::Outcome;
use muster_records::page::Page;
use sea_orm::DatabaseTransaction;

use crate::store::balances;
use crate::store::plans::{self, Filter};
use crate::{Engine, LINES, REQUIREMENTS, scope};

pub async fn plans(engine: &Engine, request: ListPlansRequest) -> Outcome<ListPlansResponse> {
    let filter = Filter {
        line: parse_optional(&request.resource, &[LINES]).map_err(|error| error.at("resource"))?,
        item: scope::item(engine, &request.item).await?,
        requirement: parse_optional(&request.requirement, &[REQUIREMENTS])
            .map_err(|error| error.at("requirement"))?,
        allocations_only: request.allocations_only,
        overdue_only: request.overdue_only,
    };
    let page = Page::new(request.page_size, &request.page_token, &filter)?;
    let (db, now_ns) = (engine.store().snapshot().await?, time::now_ns());
    if let Some(line) = &filter.line {
        muster_records::find_one(&db, line, "resource").await?;
    }
    let (plans, next_page_token) = plans::page(&db, &filter, &page, now_ns).await?;
    let short = undercut(&db, &plans.iter().map(|plan| plan.line.as_str()).collect::<Vec<_>>()).await?;
    let events = super::events(&db, plans.iter().map(|plan| plan.event.as_str()).collect()).await?;
    let plans = plans.iter().zip(events).map(|(plan, event)| {
        let quantity = |amount| event.quantity.as_ref().map(|planned| Quantity::new(amount, &planned.unit));
        let (open, short) = (quantity(plan.open()), short.get(&plan.event).copied().and_then(quantity));
        OpenPlan { event: Some(event), open_quantity: open, overdue: plan.time_ns < now_ns, short }
    });
    Ok(ListPlansResponse { plans: plans.collect(), next_page_token })
}

/// How much is missing of each allocation on these lines. What there is goes to the oldest.
pub async fn undercut(db: &DatabaseTransaction, lines: &[&str]) -> Outcome<HashMap<String, Decimal>> {
    let mut short = HashMap::new();
    for (line, totals) in balances::totals(db, lines).await? {
        if totals.allocated.is_positive() && totals.available().is_negative() {
            let mut left = totals.on_hand.max(Decimal::ZERO);
            for plan in plans::open_on(db, &[&line]).await? {
                let covered = plan.held().min(left);
                left -= covered;
                short.extend((covered < plan.held()).then(|| (plan.event.clone(), plan.held() - covered)));
            }
        }
    }
    Ok(short)
}
