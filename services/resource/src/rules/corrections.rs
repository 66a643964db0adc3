//! Reversals and transfers.

use muster_api::{Error, Reason};
use muster_quantity::Measure;
use muster_records::Outcome;

use super::Posting;
use super::events::NewEvent;
use super::relationships::{REVERSES, TRANSFERS_TO};
use crate::event::Event;
use crate::store::balances;

fn check_reversible(original: &Event) -> Result<(), Error> {
    let advice = match &original.fields {
        _ if original.is_planned() => "is a plan; close it instead",
        fields if fields.counted.is_some() || fields.corrects.is_some() => {
            "belongs to a count; count again instead"
        }
        fields if fields.reverses.is_some() => "is itself a reversal; record the movement again instead",
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("{} {advice}", original.reference())))
}

impl Posting<'_> {
    pub(super) async fn reverse(&mut self, new: &mut NewEvent, reference: &str) -> Outcome<()> {
        let original = self.event(reference)?;
        check_reversible(&original).map_err(|error| error.at("reverses"))?;
        let earlier = match self.effects.reversals.insert(reference.to_owned(), new.reference.clone()) {
            None => balances::reversal_of(self.ledger.flushed(self.txn.db()).await?, reference).await?,
            in_this_request => in_this_request,
        };
        if let Some(earlier) = earlier {
            return Err(Error::new(
                Reason::AlreadyReversed,
                format!("{reference} was already reversed by {earlier}"),
            )
            .at("reverses")
            .into());
        }
        let (event, fields) = (&mut new.event, &original.fields);
        let same_quantity = event.fields.quantity.is_none()
            || [&fields.quantity, &fields.line_quantity].contains(&&event.fields.quantity);
        if event.fields.resource != fields.resource || event.direction == original.direction || !same_quantity
        {
            let message =
                format!("undoing {reference} takes the same stock line and quantity, in the other direction");
            return Err(Error::invalid(message).at("reverses").into());
        }
        if event.fields.counterpart.is_some() != fields.counterpart.is_some() {
            return Err(Error::invalid("a transfer, and only a transfer, is undone by a transfer")
                .at("counterpart")
                .into());
        }
        if !new.dated {
            event.fields.time = fields.time;
        } else if event.time_ns() < original.time_ns() {
            return Err(Error::invalid(format!("is before {reference} itself")).at("time").into());
        }
        (event.fields.quantity, event.fields.line_quantity) =
            (fields.quantity.clone(), fields.line_quantity.clone());

        let shares = self.shares_of(reference).await?;
        self.inherit(new, &shares);
        self.relate(REVERSES, &new.reference, reference, None);
        match &fields.realizes {
            Some(plan) => self.unrealize(plan, original.amount()?, &shares).await,
            None => Ok(()),
        }
    }

    /// The halves of a transfer come together, and neither makes nor loses stock.
    pub(super) async fn check_transfers(&mut self, events: &[NewEvent]) -> Outcome<()> {
        for NewEvent { reference, path, event, .. } in events {
            let Some(counterpart) = &event.fields.counterpart else { continue };
            let other = self.event(counterpart)?;
            self.check_pair(event, &other).map_err(|fault| fault.at(path))?;
            if !event.increases() {
                self.relate(TRANSFERS_TO, reference, counterpart, None);
            }
        }
        Ok(())
    }

    fn check_pair(&self, event: &Event, other: &Event) -> Outcome<()> {
        let refuse = |field, rule: &str| {
            Err(Error::invalid(format!("the halves of a transfer {rule}")).at(field).into())
        };
        let is_new = self.draft.get(&other.reference()).is_some_and(|staged| staged.is_new());
        if !is_new
            || other.fields.counterpart != Some(event.reference())
            || other.direction == event.direction
        {
            return refuse(
                "counterpart",
                "are a decrease and an increase that name each other, in one commit",
            );
        }
        if (other.fields.time, other.fields.status) != (event.fields.time, event.fields.status) {
            return refuse("time", "have the same time and status");
        }
        let undone =
            |half: &Event| half.fields.reverses.as_deref().map(|original| self.event(original)).transpose();
        if undone(event)?.and_then(|original| original.fields.counterpart) != other.fields.reverses {
            return refuse("reverses", "are reversed together");
        }
        let (line, other_line) = (&self.lines[&event.fields.resource], &self.lines[&other.fields.resource]);
        if line.reference == other_line.reference || line.fields.item != other_line.fields.item {
            return refuse("resource", "are on two different stock lines of one item");
        }
        line.unit.check_compatible(&other_line.unit).map_err(|error| Error::from(error).at("quantity"))?;
        let (amount, other_amount) = (event.amount()?, other.amount()?);
        if Measure::new(amount, &line.unit) != Measure::new(other_amount, &other_line.unit) {
            return refuse(
                "quantity",
                &format!(
                    "are equal, but {} is not {}",
                    line.quantity(amount),
                    other_line.quantity(other_amount)
                ),
            );
        }
        Ok(())
    }
}
