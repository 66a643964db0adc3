//! The ledger's rules. Every write passes through them, whichever RPC it came from.

mod corrections;
mod events;
mod line;
mod plans;
mod relationships;
mod replay;
mod shares;
mod timeline;

use std::collections::BTreeMap;

use async_trait::async_trait;
use foldhash::HashMap;
use muster_api::entities::{
    ManagedResource, REQUIRED_RESOURCE_BY_REFERENCE, REQUIRED_RESOURCE_BY_REQUIREMENT,
    REQUIRED_RESOURCE_BY_RESOURCE_ITEM,
};
use muster_api::model::EntityType;
use muster_api::v1::Quantity;
use muster_api::{Entity, Service, Units, reference};
use muster_quantity::Decimal;
use muster_records::store::bulk::Writes;
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

pub use line::Line;
pub use relationships::REALIZED_BY;
pub use shares::as_correspondence;

use crate::LINES;
use crate::event::Event;
use crate::store::books::{Books, Patch};
use crate::store::plans::Plan;
use crate::store::tables::reversal;
use crate::store::{self, balances, migration};

#[derive(Default)]
pub struct Ledger {
    pub books: Books,
    unsaved_plans: BTreeMap<String, Plan>,
    unsaved_reversals: BTreeMap<String, String>,
}

#[derive(Default)]
pub struct Effects {
    patches: HashMap<String, Patch>,
    /// How much more is held on each line.
    held: BTreeMap<String, Decimal>,
    plans: BTreeMap<String, Plan>,
    reversals: BTreeMap<String, String>,
}

/// One request on its way through the rules.
struct Posting<'a> {
    txn: &'a mut Txn,
    draft: &'a mut Draft,
    ledger: &'a mut Ledger,
    /// The lines that it touches.
    lines: HashMap<String, Line>,
    units: Units,
    /// The correspondences of the events that it has looked at.
    links: HashMap<String, Vec<String>>,
    effects: Effects,
}

impl Ledger {
    /// For queries of plans and reversals, which have to see what earlier requests did.
    pub async fn flushed<'a>(&mut self, db: &'a DatabaseTransaction) -> Outcome<&'a DatabaseTransaction> {
        let mut writes = Writes::default();
        self.save_plans(&mut writes);
        writes.run(db).await?;
        Ok(db)
    }

    fn save_plans(&mut self, writes: &mut Writes) {
        writes.put(std::mem::take(&mut self.unsaved_plans).into_values().map(Plan::into_row));
        let reversals = std::mem::take(&mut self.unsaved_reversals).into_iter();
        writes.put(reversals.map(|(event, reversal)| reversal::Model { event, reversal }));
    }
}

#[async_trait]
impl Rules for Ledger {
    const SERVICE: Service = Service::Resource;
    const FOLLOWS: &'static [&'static EntityType] = &[
        &REQUIRED_RESOURCE_BY_REFERENCE,
        &REQUIRED_RESOURCE_BY_REQUIREMENT,
        &REQUIRED_RESOURCE_BY_RESOURCE_ITEM,
    ];
    type Effects = Effects;

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(migration::Ledger)]
    }

    async fn prefetch(&mut self, txn: &mut Txn, wanted: &[&str]) -> Outcome<()> {
        let lines: Vec<_> =
            wanted.iter().copied().filter(|wanted| reference::collection(wanted) == LINES).collect();
        self.books.load(txn, &lines).await
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<Effects> {
        relationships::check_callers_own(draft)?;
        let (lines, units, links, effects) = Default::default();
        let mut posting = Posting { txn, draft, ledger: self, lines, units, links, effects };
        let late_links = posting.late_links();
        let tightened = posting.open_drafted_lines().await?;
        let mut events = posting.new_events().await?;
        let plain = late_links.is_empty() && events.iter().all(|new| new.event.is_plain());
        for new in &mut events {
            posting.take_effect(new).await.map_err(|fault| fault.at(&new.path))?;
            if !plain {
                posting.show(new);
            }
        }
        posting.link_late(late_links).await?;
        posting.check_transfers(&events).await?;
        posting.post(&mut events, tightened).await?;
        posting.check_holds(&events)?;
        posting.write_back(events);
        Ok(posting.effects)
    }

    async fn replay(&mut self, txn: &mut Txn, draft: &Draft) -> Outcome<Effects> {
        replay::effects(self, txn, draft).await
    }

    fn accept(&mut self, effects: Effects) {
        for (line, patch) in effects.patches {
            self.books.accept(&line, patch);
        }
        for (line, more) in effects.held {
            self.books.hold(&line, more);
        }
        self.unsaved_plans.extend(effects.plans);
        self.unsaved_reversals.extend(effects.reversals);
    }

    fn add_rows(&mut self, writes: &mut Writes) {
        self.save_plans(writes);
        self.books.flush(writes);
    }

    fn next(self) -> Self {
        Self { books: self.books, ..Self::default() }
    }

    async fn present(db: &DatabaseTransaction, records: &mut [Entity]) -> Outcome<()> {
        let references: Vec<_> = records.iter().map(Entity::reference).collect();
        let those = |is: fn(&Entity) -> bool| -> Vec<&str> {
            records
                .iter()
                .zip(&references)
                .filter(|(record, _)| is(record))
                .map(|(_, reference)| reference.as_str())
                .collect()
        };
        let totals = balances::totals(db, &those(|record| record.table().collection == LINES)).await?;
        let plans = store::plans::find(
            db,
            &those(|record| Event::of(record).is_some_and(|event| event.is_planned())),
        )
        .await?;
        let plans: HashMap<_, _> = plans.iter().map(|plan| (&plan.event, plan)).collect();
        for (record, reference) in records.iter_mut().zip(&references) {
            if let Some(totals) = totals.get(reference) {
                set_quantity(record, totals.on_hand);
            } else if let Some((plan, mut event)) = plans.get(reference).zip(Event::of(record)) {
                event.show_plan(plan);
                *record = event.into_entity();
            }
        }
        Ok(())
    }

    async fn consume(db: &DatabaseTransaction, requirements: &[&Entity]) -> Outcome<()> {
        for requirement in requirements.iter().filter(|requirement| requirement.is_archived()) {
            store::plans::make_due(db, &requirement.reference(), requirement.revision()).await?;
        }
        Ok(())
    }
}

fn set_quantity(entity: &mut Entity, on_hand: Decimal) {
    if let Some(line) = ManagedResource::of(entity) {
        ManagedResource { quantity: Some(Quantity::new(on_hand, &line.unit)), ..line }.write_to(entity);
    }
}

impl Posting<'_> {
    /// A line's present balance once this request is applied.
    fn on_hand(&self, line: &str) -> Decimal {
        self.effects
            .patches
            .get(line)
            .map_or_else(|| self.ledger.books.totals(line).on_hand, |patch| patch.posted.closing)
    }

    /// What is held on a line once this request is applied.
    fn allocated(&self, line: &str) -> Decimal {
        self.ledger.books.totals(line).allocated + self.effects.held.get(line).copied().unwrap_or_default()
    }

    /// Puts the finished events, and the lines' quantities, into the draft.
    fn write_back(&mut self, events: Vec<events::NewEvent>) {
        for events::NewEvent { reference, mut event, .. } in events {
            let line = &event.fields.resource;
            event.fields.on_hand = Some(self.lines[line].quantity(self.on_hand(line)));
            if let Some(plan) = self.effects.plans.get(&reference) {
                event.show_plan(plan);
            }
            if let Some(staged) = self.draft.get_mut(&reference) {
                staged.entity = event.into_entity();
            }
        }
        for reference in self.lines.keys() {
            let on_hand = self.on_hand(reference);
            if let Some(staged) = self.draft.get_mut(reference) {
                set_quantity(&mut staged.entity, on_hand);
            }
        }
    }
}
