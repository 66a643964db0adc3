//! Rules for stock lines.

use muster_api::entities::ManagedResource;
use muster_api::v1::Quantity;
use muster_api::{Error, Reason, Units, reference, time};
use muster_ledger::{LineConversionError, Shortfall};
use muster_quantity::{Decimal, Unit};
use muster_records::Outcome;

use super::Posting;
use crate::LINES;

#[derive(Clone)]
pub struct Line {
    pub reference: String,
    pub fields: ManagedResource,
    pub unit: Unit,
}

impl Line {
    pub fn new(fields: ManagedResource, units: &Units) -> Result<Self, Error> {
        if fields.precision.is_some_and(|places| !(0..=Decimal::PLACES.into()).contains(&places)) {
            return Err(Error::invalid(format!("has to be from 0 to {}", Decimal::PLACES)).at("precision"));
        }
        let unit = units.for_item(&fields.unit, &fields.item).map_err(|error| error.at("unit"))?.clone();
        Ok(Self { reference: reference::join(LINES, &fields.key), fields, unit })
    }

    pub fn precision(&self) -> Option<u32> {
        self.fields.precision.and_then(|places| places.try_into().ok())
    }

    pub fn is_expired_at(&self, time_ns: i64) -> bool {
        self.fields.expire_time.is_some_and(|expiry| time::saturating_ns(&expiry) <= time_ns)
    }

    /// A quantity that a caller gave, in this line's unit.
    pub fn convert(&self, quantity: &Quantity, units: &Units) -> Result<Decimal, Error> {
        let amount = quantity.amount()?;
        if amount.is_negative() {
            return Err(
                Error::invalid("may not be negative; the event's direction gives the sign").at("value")
            );
        }
        let from = units.for_item(&quantity.unit, &self.fields.item).map_err(|error| error.at("unit"))?;
        muster_ledger::convert(amount, from, &self.unit, self.precision()).map_err(|error| match error {
            LineConversionError::Unit(error) => error.into(),
            too_fine => Error::new(Reason::InexactConversion, too_fine.to_string()),
        })
    }

    pub fn quantity(&self, amount: Decimal) -> Quantity {
        Quantity { value: amount.to_string(), unit: self.unit.code().to_owned() }
    }

    /// A refusal for want of `amount`. `why` ends the message.
    pub fn lacking(&self, reason: Reason, amount: Decimal, why: &str) -> Error {
        let error = Error::new(
            reason,
            format!("{} would be short by {}{why}", self.reference, self.quantity(amount)),
        );
        error.with("resource", &self.reference).with("shortfall", amount).with("unit", &self.unit)
    }

    pub fn short(&self, shortfall: &Shortfall) -> Error {
        let time = time::from_ns(shortfall.time_ns);
        self.lacking(
            Reason::InsufficientStock,
            shortfall.amount,
            &format!(" at {time}, and may not go below zero"),
        )
        .with("time", time)
    }
}

impl Posting<'_> {
    /// Makes these lines available in `self.lines`, as this request would leave their records.
    pub(super) async fn open_lines(&mut self, references: &[&str]) -> Outcome<()> {
        let mut unread: Vec<_> =
            references.iter().copied().filter(|reference| !self.lines.contains_key(*reference)).collect();
        unread.sort_unstable();
        unread.dedup();
        self.txn.load(unread.iter().copied()).await?;
        self.ledger.books.load(self.txn, &unread).await?;
        let fields = |reference: &&str| {
            Ok(ManagedResource::of(self.txn.drafted(self.draft, reference)?).unwrap_or_default())
        };
        let lines = unread.iter().map(fields).collect::<Outcome<Vec<_>>>()?;
        self.txn.load_units(&mut self.units, lines.iter().map(|line| line.unit.as_str())).await?;
        self.lines.reserve(unread.len());
        for (reference, fields) in unread.into_iter().zip(lines) {
            let path = self.draft.get(reference).map_or("", |staged| &staged.path);
            self.lines.insert(
                reference.to_owned(),
                Line::new(fields, &self.units).map_err(|error| error.at(path))?,
            );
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
}
