//! The ledger's rules. Every write passes through them, whichever RPC it came from.

mod events;
mod line;
mod shares;

use std::collections::BTreeMap;

use async_trait::async_trait;
use muster_api::entities::ManagedResource;
use muster_api::v1::Quantity;
use muster_api::{Entity, Service, reference};
use muster_quantity::Decimal;
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::LINES;
use crate::store::books::{Books, Patch};
use crate::store::{balances, migration};
use line::Line;

#[derive(Default)]
pub struct Ledger {
    books: Books,
}

#[derive(Default)]
pub struct Effects {
    patches: BTreeMap<String, Patch>,
}

/// One request on its way through the rules.
struct Posting<'a> {
    txn: &'a mut Txn,
    draft: &'a mut Draft,
    ledger: &'a mut Ledger,
    /// The lines that it touches.
    lines: BTreeMap<String, Line>,
    effects: Effects,
}

#[async_trait]
impl Rules for Ledger {
    const SERVICE: Service = Service::Resource;
    type Effects = Effects;

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(migration::Ledger)]
    }

    async fn prefetch(&mut self, txn: &mut Txn, wanted: &[&str]) -> Outcome<()> {
        self.books
            .load(txn.db(), wanted.iter().copied().filter(|wanted| reference::collection(wanted) == LINES))
            .await
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<Effects> {
        let mut posting =
            Posting { txn, draft, ledger: self, lines: BTreeMap::new(), effects: Effects::default() };
        let late_links = posting.late_links();
        let tightened = posting.open_drafted_lines().await?;
        let events = posting.complete_events().await?;
        posting.post(&events, tightened).await?;
        for new in events {
            posting.share_out(&new).await?;
            posting.write_back(new);
        }
        posting.link_late(late_links).await?;
        posting.write_back_lines();
        Ok(posting.effects)
    }

    fn accept(&mut self, effects: Effects) {
        for (line, patch) in effects.patches {
            self.books.accept(&line, patch);
        }
    }

    async fn flush(&mut self, db: &DatabaseTransaction) -> Outcome<()> {
        self.books.flush(db).await
    }

    async fn present(db: &DatabaseTransaction, records: &mut [Entity]) -> Outcome<()> {
        let lines: Vec<_> = records
            .iter()
            .filter(|record| record.table().collection == LINES)
            .map(Entity::reference)
            .collect();
        let on_hand = balances::on_hand(db, &lines.iter().map(String::as_str).collect::<Vec<_>>()).await?;
        for record in records {
            if let Some(on_hand) = on_hand.get(&record.reference()) {
                set_quantity(record, *on_hand);
            }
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
}
