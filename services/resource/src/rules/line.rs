//! Rules for stock lines.

use muster_api::entities::ManagedResource;
use muster_api::v1::Quantity;
use muster_api::{Error, Reason, time};
use muster_ledger::Shortfall;
use muster_quantity::{Decimal, Unit};
use muster_records::Outcome;

use super::{Posting, set_quantity};
use crate::LINES;

pub struct Line {
    pub fields: ManagedResource,
    pub unit: Unit,
}

impl Line {
    /// A quantity that a caller gave, in this line's unit.
    pub fn convert(&self, quantity: &Quantity) -> Result<Decimal, Error> {
        let amount = quantity.amount()?;
        if amount.is_negative() {
            return Err(
                Error::invalid("may not be negative; the event's direction gives the sign").at("value")
            );
        }
        Ok(Quantity::standard_unit(&quantity.unit)?.convert(amount, &self.unit)?)
    }

    pub fn quantity(&self, amount: Decimal) -> Quantity {
        Quantity::new(amount, &self.unit)
    }

    pub fn short(&self, shortfall: &Shortfall) -> Error {
        let (line, time) = (format!("{LINES}/{}", self.fields.key), time::from_ns(shortfall.time_ns));
        let message = format!(
            "{line} would be short by {} at {time}, and may not go below zero",
            self.quantity(shortfall.amount)
        );
        let error = Error::new(Reason::InsufficientStock, message).with("resource", line).with("time", time);
        error.with("shortfall", shortfall.amount).with("unit", &self.unit)
    }
}

impl Posting<'_> {
    /// Makes these lines available in `self.lines`, as this request would leave their records.
    pub(super) async fn open_lines(&mut self, references: &[&str]) -> Outcome<()> {
        let unread = || references.iter().copied().filter(|reference| !self.lines.contains_key(*reference));
        self.txn.load(unread()).await?;
        self.ledger.books.load(self.txn.db(), unread()).await?;
        for reference in references {
            if !self.lines.contains_key(*reference) {
                let fields =
                    ManagedResource::of(self.txn.drafted(self.draft, reference)?).unwrap_or_default();
                self.lines.insert(
                    (*reference).to_owned(),
                    Line { unit: Quantity::standard_unit(&fields.unit)?.clone(), fields },
                );
            }
        }
        Ok(())
    }

    /// Opens the lines whose records are in the draft. Returns those that have just stopped
    /// allowing a negative balance, each with the path of that field.
    pub(super) async fn open_drafted_lines(&mut self) -> Outcome<Vec<(String, String)>> {
        let staged = self.draft.iter().filter(|(_, staged)| staged.entity.table().collection == LINES);
        let (mut all, mut tightened) = (Vec::new(), Vec::new());
        for (reference, staged) in staged {
            let allows = |entity| ManagedResource::of(entity).is_some_and(|line| line.allow_negative);
            if staged.before().is_some_and(allows) && !allows(&staged.entity) {
                tightened.push((reference.clone(), format!("{}.allow_negative", staged.path)));
            }
            all.push(reference.clone());
        }
        self.open_lines(&all.iter().map(String::as_str).collect::<Vec<_>>()).await?;
        Ok(tightened)
    }

    /// Gives the line records in the draft their quantity.
    pub(super) fn write_back_lines(&mut self) {
        for reference in self.lines.keys() {
            let on_hand = self.on_hand(reference);
            if let Some(staged) = self.draft.get_mut(reference) {
                set_quantity(&mut staged.entity, on_hand);
            }
        }
    }
}
