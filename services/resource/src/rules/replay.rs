//! Rebuilds the ledger's tables from an imported log. The relationships that the ledger derived say
//! what became of each plan.

use std::collections::BTreeMap;

use muster_api::v1::{PlanState, Quantity, ResourceEventRelationship};
use muster_api::{Entity, Error};
use muster_records::{Draft, Outcome, Txn};

use super::relationships::{CLOSES, REALIZED_BY, REPLACES, REVERSES};
use super::{Effects, Ledger};
use crate::EVENTS;
use crate::event::Event;
use crate::store::plans::{self, Plan};

struct Replay<'a> {
    ledger: &'a mut Ledger,
    txn: &'a mut Txn,
    draft: &'a Draft,
    effects: Effects,
}

pub async fn effects(ledger: &mut Ledger, txn: &mut Txn, draft: &Draft) -> Outcome<Effects> {
    let (now_ns, mut by_line) = (txn.now_ns(), BTreeMap::<_, Vec<_>>::new());
    let mut replay = Replay { ledger, txn, draft, effects: Effects::default() };
    for (_, staged) in draft.iter().filter(|(_, staged)| staged.is_new()) {
        match (&staged.entity, Event::of(&staged.entity)) {
            (Entity::ResourceEventRelationship(link), _) => replay.follow(link).await?,
            (_, Some(event)) if !event.is_planned() => {
                by_line.entry(event.fields.resource.clone()).or_default().push(event)
            }
            (_, Some(event)) if event.fields.closes.is_none() => {
                let plan = event.plan(now_ns)?;
                *replay.effects.held.entry(plan.line.clone()).or_default() += plan.held();
                replay.effects.plans.insert(plan.event.clone(), plan);
            }
            _ => {}
        }
    }
    let Replay { ledger, txn, mut effects, .. } = replay;
    let lines: Vec<_> = by_line.keys().chain(effects.held.keys()).map(String::as_str).collect();
    ledger.books.load(txn, &lines).await?;
    for (line, mut events) in by_line {
        events.sort_by_key(|event| {
            (event.time_ns(), event.fields.corrects.is_some(), event.fields.counted.is_some())
        });
        let movements = events.iter().map(Event::movement).collect::<Outcome<_>>()?;
        let patch =
            ledger.books.post(txn.db(), &line, events[0].time_ns(), movements, muster_ledger::repeat).await?;
        effects.patches.insert(line, patch);
    }
    Ok(effects)
}

impl Replay<'_> {
    async fn follow(&mut self, link: &ResourceEventRelationship) -> Outcome<()> {
        match link.name.as_str() {
            REALIZED_BY => {
                let amount = Quantity::total(link.quantity.as_ref())?;
                self.change(&link.relating, |plan| plan.realize(amount)).await
            }
            REPLACES => self.change(&link.related, |plan| plan.state = PlanState::Replaced).await,
            CLOSES => {
                let lapsed = self.event(&link.related).await?.has_lapsed_by(self.txn.now_ns());
                self.change(&link.related, |plan| {
                    plan.state = if lapsed { PlanState::Expired } else { PlanState::Closed }
                })
                .await
            }
            REVERSES => {
                self.effects.reversals.insert(link.related.clone(), link.relating.clone());
                let original = self.event(&link.related).await?;
                let (Some(plan), amount) = (&original.fields.realizes, original.amount()?) else {
                    return Ok(());
                };
                self.change(plan, |plan| {
                    if !plan.is_allocation() {
                        plan.unrealize(amount)
                    }
                })
                .await
            }
            _ => Ok(()),
        }
    }

    async fn event(&mut self, reference: &str) -> Outcome<Event> {
        self.txn.load([muster_api::reference::parse_in(reference, &[EVENTS])?.as_str()]).await?;
        Ok(Event::of(self.txn.drafted(self.draft, reference)?).ok_or_else(|| Error::not_found(reference))?)
    }

    async fn change(&mut self, event: &str, change: impl FnOnce(&mut Plan)) -> Outcome<()> {
        let plan = match self.effects.plans.remove(event) {
            None => plans::find(self.ledger.flushed(self.txn.db()).await?, &[event]).await?.pop(),
            known => known,
        };
        let mut plan = plan.ok_or_else(|| Error::invalid(format!("{event} is not a plan")))?;
        let held_before = plan.held();
        change(&mut plan);
        *self.effects.held.entry(plan.line.clone()).or_default() += plan.held() - held_before;
        self.effects.plans.insert(event.to_owned(), plan);
        Ok(())
    }
}
