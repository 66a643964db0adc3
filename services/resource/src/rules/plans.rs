//! The life of a plan or an allocation: opened, realized, replaced, closed.

use muster_api::v1::{PlanState, Quantity};
use muster_api::{Entity, Error, Reason};
use muster_quantity::Decimal;
use muster_records::Outcome;

use super::Posting;
use super::events::NewEvent;
use super::relationships::{CLOSES, REALIZED_BY, REPLACES};
use super::shares::Shares;
use crate::store::plans::{self, Plan};

fn ended(plan: &Plan) -> Error {
    let how = match (plan.state, plan.is_allocation()) {
        (PlanState::Realized, true) => "been issued",
        (PlanState::Realized, false) => "been realized",
        (PlanState::Replaced, _) => "been replaced",
        (PlanState::Expired, _) => "expired",
        (_, true) => "been released",
        (_, false) => "been closed",
    };
    Error::new(Reason::PlanEnded, format!("{} has already {how}", plan.event))
        .with("state", plan.state.as_str_name())
}

impl Posting<'_> {
    /// A plan as this request has left it so far.
    pub(super) async fn plan(&mut self, event: &str) -> Outcome<Plan> {
        let plan = match self.effects.plans.get(event) {
            Some(plan) => Some(plan.clone()),
            None => plans::find(self.ledger.flushed(self.txn.db()).await?, &[event]).await?.pop(),
        };
        let plan = plan.ok_or_else(|| Error::invalid(format!("{event} is not a plan")))?;
        self.open_lines(&[&plan.line]).await?;
        Ok(plan)
    }

    /// Keeps a plan's new state, and brings its hold and its correspondences into line.
    /// `realized` is how much more has been realized for each requirement.
    pub(super) async fn store_plan(&mut self, plan: Plan, realized: &Shares) -> Outcome<()> {
        let held_before = match self.effects.plans.get(&plan.event) {
            Some(before) => before.held(),
            None if plan.is_allocation()
                && self.draft.get(&plan.event).is_none_or(|staged| !staged.is_new()) =>
            {
                self.plan(&plan.event).await?.held()
            }
            None => Decimal::ZERO,
        };
        *self.effects.held.entry(plan.line.clone()).or_default() += plan.held() - held_before;

        let mut left = plan.open();
        for (reference, mut link) in self.links_of(&plan.event).await? {
            let more: Decimal = realized
                .iter()
                .filter(|(requirement, _)| *requirement == link.related)
                .map(|(_, amount)| *amount)
                .sum();
            let done = Quantity::total(link.realized_quantity.as_ref())? + more;
            let open = (Quantity::total(link.line_quantity.as_ref())? - done).clamp(Decimal::ZERO, left);
            left -= open;
            let [done, open] = [done, open]
                .map(|amount| link.line_quantity.as_ref().map(|share| Quantity::new(amount, &share.unit)));
            if (&done, &open) != (&link.realized_quantity, &link.open_quantity) {
                (link.realized_quantity, link.open_quantity) = (done, open);
                *self.txn.revise(self.draft, &reference)? = Entity::from(link);
            }
        }
        self.effects.plans.insert(plan.event.clone(), plan);
        Ok(())
    }

    pub(super) async fn open_plan(&mut self, new: &mut NewEvent) -> Outcome<()> {
        self.share_out(new).await?;
        self.start_plan(new).await
    }

    async fn start_plan(&mut self, NewEvent { event, .. }: &mut NewEvent) -> Outcome<()> {
        let now_ns = self.txn.now_ns();
        if let Some(share) = event.fields.requirements.first().filter(|_| event.fields.allocation) {
            event.fields.requirement_revision =
                Some(self.txn.drafted(self.draft, &share.requirement)?.revision());
        }
        let plan = event.plan(now_ns)?;
        if plan.is_allocation() {
            if !plan.amount.is_positive() {
                return Err(Error::invalid("of an allocation has to be more than zero")
                    .at("quantity")
                    .into());
            }
            if plan.due_ns <= now_ns {
                return Err(Error::invalid("has already passed").at("expire_time").into());
            }
            if self.lines[&plan.line].is_expired_at(plan.time_ns.max(now_ns)) {
                return Err(Error::new(
                    Reason::StockExpired,
                    format!("{} has expired by the time that it is needed", plan.line),
                )
                .at("resource")
                .into());
            }
        }
        self.store_plan(plan, &Shares::new()).await
    }

    /// A plan that `new` can act on. Another lot of the same item will do, unless stock is held.
    async fn plan_for(&mut self, new: &NewEvent, event: &str, same_line: bool) -> Outcome<Plan> {
        let plan = self.plan(event).await?;
        let (line, planned) = (&self.lines[&new.event.fields.resource], &self.lines[&plan.line]);
        if plan.increases != new.event.increases() {
            return Err(Error::invalid(format!("{event} goes in the other direction")).into());
        }
        if line.fields.item != planned.fields.item
            || line.unit != planned.unit
            || (same_line && plan.is_allocation() && line.reference != plan.line)
        {
            return Err(Error::invalid(format!(
                "{event} is on {}, which {} cannot stand in for",
                plan.line, line.reference
            ))
            .into());
        }
        Ok(plan)
    }

    /// Gives `new` its own shares, or if it names none, as much of the plan's open ones as it covers.
    async fn share_like(&mut self, new: &mut NewEvent, plan: &Plan) -> Outcome<Shares> {
        if !new.event.fields.requirements.is_empty() {
            return self.share_out(new).await;
        }
        let (mut left, mut shares) = (new.event.amount()?, Shares::new());
        for (_, link) in self.links_of(&plan.event).await? {
            let amount = Quantity::total(link.open_quantity.as_ref())?.min(left);
            left -= amount;
            shares.extend(amount.is_positive().then_some((link.related, amount)));
        }
        // What is issued beyond an allocation is issued to its requirement too.
        if let Some((_, amount)) =
            shares.first_mut().filter(|_| plan.is_allocation() && !new.event.is_planned())
        {
            *amount += left;
        }
        self.inherit(new, &shares);
        Ok(shares)
    }

    pub(super) async fn realize(&mut self, new: &mut NewEvent, event: &str) -> Outcome<()> {
        let plan = self.plan_for(new, event, true).await.map_err(|fault| fault.at("realizes"))?;
        // More may come than was planned, but an allocation is issued only once.
        if !(plan.is_open() || (plan.state == PlanState::Realized && !plan.is_allocation())) {
            return Err(ended(&plan).at("realizes").into());
        }
        let mut shares = self.share_like(new, &plan).await?;
        let mut amount = new.event.amount()?;
        if plan.is_allocation() {
            let Some((_, share)) =
                shares.iter_mut().find(|(requirement, _)| *requirement == plan.requirement)
            else {
                return Err(Error::new(
                    Reason::StockHeld,
                    format!("{event} is held for {}, which this event does not serve", plan.requirement),
                )
                .at("realizes")
                .into());
            };
            amount = plan.open().min(*share);
            *share -= amount;
        }
        let realized =
            if plan.is_allocation() { vec![(plan.requirement.clone(), amount)] } else { shares.clone() };
        self.count_against(new, plan, amount, &realized).await?;
        self.use_allocations(new, shares).await
    }

    async fn count_against(
        &mut self,
        new: &NewEvent,
        mut plan: Plan,
        amount: Decimal,
        shares: &Shares,
    ) -> Outcome<()> {
        plan.realize(amount);
        self.relate(REALIZED_BY, &plan.event, &new.reference, Some(self.lines[&plan.line].quantity(amount)));
        self.store_plan(plan, shares).await
    }

    /// An issue to a requirement uses up what is held for it on that line, oldest first.
    pub(super) async fn use_allocations(&mut self, new: &NewEvent, shares: Shares) -> Outcome<()> {
        let line = &new.event.fields.resource;
        for (requirement, mut left) in shares {
            if new.event.increases() || !left.is_positive() || !self.allocated(line).is_positive() {
                continue;
            }
            let mut held =
                plans::held_for(self.ledger.flushed(self.txn.db()).await?, &[&requirement]).await?;
            held.retain(|plan| !self.effects.plans.contains_key(&plan.event));
            held.extend(
                self.effects
                    .plans
                    .values()
                    .filter(|plan| plan.requirement == requirement && plan.is_open())
                    .cloned(),
            );
            held.sort_by(|a, b| (a.record_ns, &a.event).cmp(&(b.record_ns, &b.event)));
            for plan in held.into_iter().filter(|plan| plan.line == *line) {
                let amount = plan.open().min(left);
                if amount.is_positive() {
                    left -= amount;
                    self.count_against(new, plan, amount, &vec![(requirement.clone(), amount)]).await?;
                }
            }
        }
        Ok(())
    }

    /// Takes back what a reversed event had realized. An allocation stays issued.
    pub(super) async fn unrealize(&mut self, event: &str, amount: Decimal, shares: &Shares) -> Outcome<()> {
        let mut plan = self.plan(event).await?;
        if plan.is_allocation() {
            return Ok(());
        }
        plan.unrealize(amount);
        self.store_plan(
            plan,
            &shares.iter().map(|(requirement, amount)| (requirement.clone(), -*amount)).collect(),
        )
        .await
    }

    pub(super) async fn replace(&mut self, new: &mut NewEvent, event: &str) -> Outcome<()> {
        let plan = self.plan_for(new, event, false).await.map_err(|fault| fault.at("replaces"))?;
        if !plan.is_open() {
            return Err(ended(&plan).at("replaces").into());
        }
        self.share_like(new, &plan).await?;
        self.relate(REPLACES, &new.reference, event, None);
        self.store_plan(Plan { state: PlanState::Replaced, ..plan }, &Shares::new()).await?;
        self.start_plan(new).await
    }

    pub(super) async fn close(&mut self, new: &NewEvent, event: &str) -> Outcome<()> {
        let plan = self.plan(event).await?;
        if plan.line != new.event.fields.resource {
            return Err(Error::invalid(format!("{event} is on another stock line, {}", plan.line)).into());
        }
        if !plan.is_open() {
            return Err(ended(&plan).into());
        }
        let lapsed = self.event(event)?.has_lapsed_by(self.txn.now_ns());
        self.relate(CLOSES, &new.reference, event, None);
        self.store_plan(
            Plan { state: if lapsed { PlanState::Expired } else { PlanState::Closed }, ..plan },
            &Shares::new(),
        )
        .await
    }
}
