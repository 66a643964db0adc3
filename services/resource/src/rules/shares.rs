//! Correspondences: how an event is shared out among requirements.

use muster_api::entities::RequiredResource;
use muster_api::v1::{Quantity, RequirementShare, ResourceEventCorrespondenceRelationship as Correspondence};
use muster_api::{Entity, Error, Reason};
use muster_quantity::Decimal;
use muster_records::{Fault, Outcome};

use super::Posting;
use super::events::NewEvent;
use crate::CORRESPONDENCES;
use crate::event::Event;
use crate::store::balances;

const DEFAULT_NAME: &str = "designated for";

/// Requirements, each with an amount in the line's unit.
pub type Shares = Vec<(String, Decimal)>;

pub fn as_correspondence(entity: &Entity) -> Option<&Correspondence> {
    if let Entity::ResourceEventCorrespondenceRelationship(link) = entity { Some(link) } else { None }
}

impl Posting<'_> {
    /// Derives a correspondence for each entry of a new event's `requirements`.
    pub(super) async fn share_out(&mut self, new: &NewEvent) -> Outcome<Shares> {
        let mut asked: Vec<_> = new.event.fields.requirements.iter().enumerate().collect();
        // A share with no quantity takes what the others leave.
        asked.sort_by_key(|(_, share)| share.quantity.is_none());
        let mut shares = Shares::new();
        for (index, RequirementShare { requirement, quantity }) in asked {
            let amount = self.check_share(&new.event, requirement, quantity.as_ref(), &shares).await;
            let amount = amount.map_err(|fault| fault.at(format!("requirements[{index}]")))?;
            self.derive_link(new, requirement, quantity.clone(), amount);
            shares.push((requirement.clone(), amount));
        }
        Ok(shares)
    }

    /// Gives an event shares that another one had. They were checked then, and may be archived now.
    pub(super) fn inherit(&mut self, new: &mut NewEvent, shares: &Shares) {
        for (requirement, amount) in shares {
            let quantity = new
                .event
                .fields
                .quantity
                .is_some()
                .then(|| self.lines[&new.event.fields.resource].quantity(*amount));
            self.derive_link(new, requirement, quantity.clone(), *amount);
            new.event
                .fields
                .requirements
                .push(RequirementShare { requirement: requirement.clone(), quantity });
        }
    }

    fn derive_link(
        &mut self,
        new: &NewEvent,
        requirement: &str,
        quantity: Option<Quantity>,
        amount: Decimal,
    ) {
        let (name, relating, related) =
            (DEFAULT_NAME.to_owned(), new.reference.clone(), requirement.to_owned());
        let link = self.completed(
            Correspondence { name, relating, related, quantity, ..Correspondence::default() },
            &new.event,
            amount,
        );
        let reference = self.draft.derive(link, &new.path);
        self.links.entry(new.reference.clone()).or_default().push(reference);
    }

    fn completed(&self, link: Correspondence, event: &Event, amount: Decimal) -> Correspondence {
        Correspondence {
            line_quantity: event
                .fields
                .quantity
                .is_some()
                .then(|| self.lines[&event.fields.resource].quantity(amount)),
            contribution: event.contribution().into(),
            resource: event.fields.resource.clone(),
            time: event.fields.time,
            ..link
        }
    }

    /// An event's correspondences as this request has left them so far, oldest first.
    pub(super) async fn links_of(&mut self, event: &str) -> Outcome<Vec<(String, Correspondence)>> {
        if !self.links.contains_key(event) {
            let mut stored = self.txn.referrers(event, CORRESPONDENCES).await?;
            stored.sort_by_key(|link| {
                link.audit().and_then(|audit| audit.create_time).map(|time| (time.seconds, time.nanos))
            });
            let stored: Vec<_> = stored.iter().map(Entity::reference).collect();
            self.txn.load(stored.iter().map(String::as_str)).await?;
            self.links.insert(event.to_owned(), stored);
        }
        let link = |reference: &String| {
            let link = as_correspondence(self.txn.drafted(self.draft, reference)?);
            Ok((
                reference.clone(),
                link.ok_or_else(|| Fault::Corrupt(format!("{reference} is no correspondence")))?.clone(),
            ))
        };
        self.links[event].iter().map(link).collect()
    }

    pub(super) async fn shares_of(&mut self, event: &str) -> Outcome<Shares> {
        self.links_of(event)
            .await?
            .into_iter()
            .map(|(_, link)| Ok((link.related, Quantity::total(link.line_quantity.as_ref())?)))
            .collect()
    }

    /// The correspondences that the caller creates as records of their own.
    pub(super) fn late_links(&self) -> Vec<(String, String, Correspondence)> {
        let new = self.draft.iter().filter(|(_, staged)| staged.is_new());
        new.filter_map(|(reference, staged)| {
            Some((reference.clone(), staged.path.clone(), as_correspondence(&staged.entity)?.clone()))
        })
        .collect()
    }

    pub(super) async fn link_late(&mut self, links: Vec<(String, String, Correspondence)>) -> Outcome<()> {
        for (reference, path, link) in links {
            self.link_one(reference, link).await.map_err(|fault| fault.at(path))?;
        }
        Ok(())
    }

    async fn link_one(&mut self, reference: String, link: Correspondence) -> Outcome<()> {
        let (relating, event) = (link.relating.clone(), self.event(&link.relating)?);
        let reversed = self.effects.reversals.contains_key(&relating)
            || balances::reversal_of(self.ledger.flushed(self.txn.db()).await?, &relating).await?.is_some();
        let fields = &event.fields;
        if reversed
            || fields.reverses.is_some()
            || fields.closes.is_some()
            || fields.counted.is_some()
            || fields.corrects.is_some()
            || fields.allocation
        {
            let message = format!(
                "{relating} is reversed, or is a correction, a closing or an allocation, so it takes no further requirement"
            );
            return Err(Error::invalid(message).at("relating").into());
        }
        self.open_lines(&[&fields.resource]).await?;
        let shares = self.shares_of(&relating).await?;
        let amount = self.check_share(&event, &link.related, link.quantity.as_ref(), &shares).await?;
        let link = self.completed(link, &event, amount);
        *self.txn.revise(self.draft, &reference)? = link.into();
        self.links.entry(relating.clone()).or_default().push(reference);
        if event.is_planned() {
            let plan = self.plan(&relating).await?;
            self.store_plan(plan, &Shares::new()).await?;
        }
        Ok(())
    }

    /// The amount of one more share of an event that has given out `given`.
    async fn check_share(
        &mut self,
        event: &Event,
        requirement: &str,
        quantity: Option<&Quantity>,
        given: &Shares,
    ) -> Outcome<Decimal> {
        let required = RequiredResource::of(self.txn.drafted(self.draft, requirement)?)
            .and_then(|found| found.required_quantity);
        let units: Vec<_> = required.iter().chain(quantity).map(|quantity| quantity.unit.as_str()).collect();
        self.txn.load_units(&mut self.units, units).await?;
        let line = &self.lines[&event.fields.resource];
        if let Some(required) = &required {
            let incompatible = |error| {
                Error::new(
                    Reason::IncompatibleUnit,
                    format!("{requirement} cannot be met from {}: {error}", line.reference),
                )
            };
            line.unit.check_compatible(self.units.get(&required.unit)?).map_err(incompatible)?;
        }
        if given.iter().any(|(served, _)| served == requirement) {
            return Err(Error::new(
                Reason::DuplicateMember,
                format!("{} already serves {requirement}", event.reference()),
            )
            .into());
        }
        let left = event.amount()? - given.iter().map(|(_, amount)| *amount).sum();
        let amount = quantity
            .map_or(Ok(left), |quantity| line.convert(quantity, &self.units))
            .map_err(|error| error.at("quantity"))?;
        if amount > left || (quantity.is_none() && left.is_zero() && event.amount()?.is_positive()) {
            let message =
                format!("only {} of {} is left for this requirement", line.quantity(left), event.reference());
            return Err(Error::invalid(message).at("quantity").into());
        }
        Ok(amount)
    }
}
