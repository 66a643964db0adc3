//! Plans and allocations.

use muster_api::v1::PlanState;
use muster_quantity::Decimal;
use muster_records::Outcome;
use muster_records::page::{Page, Place};
use muster_records::store::bulk;
use sea_orm::sea_query::Expr;
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder, QuerySelect,
    QueryTrait, Select,
};

use super::tables::plan;

/// The `due_ns` of a plan that nothing will close.
pub const NEVER: i64 = i64::MAX;
const KEYS_PER_QUERY: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub event: String,
    pub line: String,
    pub item: String,
    pub time_ns: i64,
    pub record_ns: i64,
    pub increases: bool,
    pub amount: Decimal,
    /// It may exceed the amount.
    pub realized: Decimal,
    pub state: PlanState,
    /// Empty unless the plan is an allocation.
    pub requirement: String,
    /// The requirement's revision when stock was held. Only an archiving after it releases that.
    pub requirement_revision: i64,
    pub due_ns: i64,
}

impl Plan {
    pub fn is_allocation(&self) -> bool {
        !self.requirement.is_empty()
    }

    pub fn is_open(&self) -> bool {
        self.state == PlanState::Open
    }

    pub fn open(&self) -> Decimal {
        if self.is_open() { (self.amount - self.realized).max(Decimal::ZERO) } else { Decimal::ZERO }
    }

    pub fn held(&self) -> Decimal {
        if self.is_allocation() { self.open() } else { Decimal::ZERO }
    }

    pub fn realize(&mut self, amount: Decimal) {
        self.realized += amount;
        if self.realized >= self.amount {
            self.state = PlanState::Realized;
        }
    }

    pub fn unrealize(&mut self, amount: Decimal) {
        self.realized -= amount;
        if self.state == PlanState::Realized && (self.realized < self.amount || self.realized.is_zero()) {
            self.state = PlanState::Open;
        }
    }

    fn of(row: plan::Model) -> Outcome<Self> {
        let (amount, realized) = (Decimal::parse_sum(&row.amount)?, Decimal::parse_sum(&row.realized)?);
        let state = i32::try_from(row.state)
            .ok()
            .and_then(|state| PlanState::try_from(state).ok())
            .unwrap_or_default();
        let plan::Model {
            event,
            line,
            item,
            time_ns,
            record_ns,
            increases,
            requirement,
            requirement_revision,
            due_ns,
            ..
        } = row;
        Ok(Self {
            event,
            line,
            item,
            time_ns,
            record_ns,
            increases,
            amount,
            realized,
            state,
            requirement,
            requirement_revision,
            due_ns,
        })
    }

    pub fn into_row(self) -> plan::Model {
        let due_ns = if self.is_open() { self.due_ns } else { NEVER };
        let (amount, realized, state) =
            (self.amount.to_string(), self.realized.to_string(), self.state as i64);
        let Self {
            event, line, item, time_ns, record_ns, increases, requirement, requirement_revision, ..
        } = self;
        plan::Model {
            event,
            line,
            item,
            time_ns,
            record_ns,
            increases,
            amount,
            realized,
            state,
            requirement,
            requirement_revision,
            due_ns,
        }
    }
}

fn all(rows: Vec<plan::Model>) -> Outcome<Vec<Plan>> {
    rows.into_iter().map(Plan::of).collect()
}

fn open() -> Select<plan::Entity> {
    plan::Entity::find().filter(plan::Column::State.eq(PlanState::Open as i64))
}

pub async fn find(db: &DatabaseTransaction, events: &[&str]) -> Outcome<Vec<Plan>> {
    all(bulk::find::<plan::Entity>(db, plan::Column::Event, events).await?)
}

/// Every plan of a line, open or not.
pub async fn of_line(db: &DatabaseTransaction, line: &str) -> Outcome<Vec<Plan>> {
    all(bulk::find::<plan::Entity>(db, plan::Column::Line, &[line]).await?)
}

async fn open_by(db: &DatabaseTransaction, column: plan::Column, keys: &[&str]) -> Outcome<Vec<Plan>> {
    let mut plans = Vec::new();
    for keys in keys.chunks(KEYS_PER_QUERY) {
        plans.extend(all(open().filter(column.is_in(keys.iter().copied())).all(db).await?)?);
    }
    plans.sort_by(|a, b| (a.record_ns, &a.event).cmp(&(b.record_ns, &b.event)));
    Ok(plans)
}

/// The open plans of some lines, oldest first.
pub async fn open_on(db: &DatabaseTransaction, lines: &[&str]) -> Outcome<Vec<Plan>> {
    open_by(db, plan::Column::Line, lines).await
}

/// The open allocations of some requirements, oldest first.
pub async fn held_for(db: &DatabaseTransaction, requirements: &[&str]) -> Outcome<Vec<Plan>> {
    open_by(db, plan::Column::Requirement, requirements).await
}

/// Open allocations that have lapsed, or whose requirement was archived.
pub async fn due(db: &impl ConnectionTrait, now_ns: i64, limit: u64) -> Outcome<Vec<Plan>> {
    all(plan::Entity::find()
        .filter(plan::Column::DueNs.lte(now_ns))
        .order_by_asc(plan::Column::DueNs)
        .limit(limit)
        .all(db)
        .await?)
}

/// Makes the allocations due that a requirement had before it was archived at this revision.
pub async fn make_due(db: &DatabaseTransaction, requirement: &str, revision: i64) -> Outcome<()> {
    let update = plan::Entity::update_many()
        .col_expr(plan::Column::DueNs, Expr::val(0_i64))
        .filter(plan::Column::Requirement.eq(requirement))
        .filter(plan::Column::State.eq(PlanState::Open as i64))
        .filter(plan::Column::RequirementRevision.lt(revision));
    Ok(update.exec(db).await.map(drop)?)
}

#[derive(Debug)]
pub struct Filter {
    pub line: Option<String>,
    pub item: Option<String>,
    pub requirement: Option<String>,
    pub allocations_only: bool,
    pub overdue_only: bool,
}

/// A page of open plans in order of time.
pub async fn page(
    db: &DatabaseTransaction,
    filter: &Filter,
    page: &Page,
    now_ns: i64,
) -> Outcome<(Vec<Plan>, String)> {
    let query = open()
        .apply_if(filter.line.as_ref(), |query, line| query.filter(plan::Column::Line.eq(line)))
        .apply_if(filter.item.as_ref(), |query, item| query.filter(plan::Column::Item.eq(item)))
        .apply_if(filter.requirement.as_ref(), |query, requirement| {
            query.filter(plan::Column::Requirement.eq(requirement))
        })
        .apply_if(filter.allocations_only.then(|| plan::Column::Requirement.ne("")), QueryFilter::filter)
        .apply_if(filter.overdue_only.then(|| plan::Column::TimeNs.lt(now_ns)), QueryFilter::filter);
    let mut rows = page.rows(query, plan::Column::TimeNs, plan::Column::Event).all(db).await?;
    let token = page.finish(&mut rows, |last| Place {
        major: last.time_ns,
        text: last.event.clone(),
        ..Place::default()
    });
    Ok((all(rows)?, token))
}
