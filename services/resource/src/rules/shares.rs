//! Correspondences: how an event is shared out among requirements.

use muster_api::entities::RequiredResource;
use muster_api::v1::{
    Contribution, Quantity, RequirementShare, ResourceEventCorrespondenceRelationship as Correspondence,
};
use muster_api::{Entity, Error, Reason};
use muster_quantity::Decimal;
use muster_records::Outcome;

use super::Posting;
use super::events::NewEvent;
use crate::CORRESPONDENCES;
use crate::event::Event;

const DEFAULT_NAME: &str = "designated for";

/// What an event has given out so far.
#[derive(Default)]
struct Given {
    amount: Decimal,
    requirements: std::collections::HashSet<String>,
}

fn contribution(event: &Event) -> Contribution {
    match (event.is_planned(), event.increases()) {
        (false, false) => Contribution::Issued,
        (false, true) => Contribution::Received,
        (true, false) => Contribution::Planned,
        (true, true) => Contribution::Incoming,
    }
}

impl Posting<'_> {
    /// Derives a correspondence for each entry of a new event's `requirements`.
    pub(super) async fn share_out(&mut self, NewEvent { reference, path, event }: &NewEvent) -> Outcome<()> {
        let mut shares: Vec<_> = event.fields.requirements.iter().enumerate().collect();
        // A share with no quantity takes what the others leave.
        shares.sort_by_key(|(_, share)| share.quantity.is_none());
        let mut given = Given::default();
        for (index, RequirementShare { requirement, quantity }) in shares {
            let mut link = Correspondence {
                name: DEFAULT_NAME.to_owned(),
                relating: reference.clone(),
                related: requirement.clone(),
                quantity: quantity.clone(),
                ..Correspondence::default()
            };
            let at = format!("{path}.requirements[{index}]");
            self.complete_link(&mut link, event, &mut given).await.map_err(|fault| fault.at(&at))?;
            self.draft.derive(link, &at);
        }
        Ok(())
    }

    /// The correspondences that the caller creates as records of their own.
    pub(super) fn late_links(&self) -> Vec<(String, Correspondence)> {
        let new = self.draft.iter().filter(|(_, staged)| staged.is_new());
        new.filter_map(|(reference, staged)| {
            Some((reference.clone(), as_correspondence(&staged.entity)?.clone()))
        })
        .collect()
    }

    pub(super) async fn link_late(&mut self, links: Vec<(String, Correspondence)>) -> Outcome<()> {
        for (reference, mut link) in links {
            let Some(event) = Event::of(self.txn.drafted(self.draft, &link.relating)?) else { continue };
            self.open_lines(&[&event.fields.resource]).await?;
            let stored = self.txn.referrers(&link.relating, CORRESPONDENCES).await?;
            let drafted =
                self.draft.iter().filter(|(_, staged)| staged.is_new()).map(|(_, staged)| &staged.entity);
            let mut given = Given::default();
            // Only a completed correspondence has its resource.
            for other in stored.iter().chain(drafted).filter_map(as_correspondence) {
                if other.relating == link.relating && !other.resource.is_empty() {
                    given.amount +=
                        other.line_quantity.as_ref().map(Quantity::amount).transpose()?.unwrap_or_default();
                    given.requirements.insert(other.related.clone());
                }
            }
            let path = self.draft.get(&reference).map(|staged| staged.path.clone()).unwrap_or_default();
            self.complete_link(&mut link, &event, &mut given).await.map_err(|fault| fault.at(path))?;
            if let Some(staged) = self.draft.get_mut(&reference) {
                staged.entity = link.into();
            }
        }
        Ok(())
    }

    async fn complete_link(
        &mut self,
        link: &mut Correspondence,
        event: &Event,
        given: &mut Given,
    ) -> Outcome<()> {
        let line = &self.lines[&event.fields.resource];
        let requirement =
            RequiredResource::of(self.txn.drafted(self.draft, &link.related)?).unwrap_or_default();
        if let Some(required) = &requirement.required_quantity {
            line.unit.check_compatible(Quantity::standard_unit(&required.unit)?).map_err(|error| {
                Error::new(
                    Reason::IncompatibleUnit,
                    format!("{} cannot be met from {}: {error}", link.related, event.fields.resource),
                )
            })?;
        }
        if !given.requirements.insert(link.related.clone()) {
            return Err(Error::new(
                Reason::DuplicateMember,
                format!("{} already serves {}", event.reference(), link.related),
            )
            .into());
        }
        let left = event.amount()? - given.amount;
        let amount = link
            .quantity
            .as_ref()
            .map_or(Ok(left), |quantity| line.convert(quantity))
            .map_err(|error| error.at("quantity"))?;
        if amount > left || (link.quantity.is_none() && left.is_zero() && given.amount.is_positive()) {
            let message =
                format!("only {} of {} is left for this requirement", line.quantity(left), event.reference());
            return Err(Error::invalid(message).at("quantity").into());
        }
        given.amount += amount;
        link.line_quantity = event.fields.quantity.is_some().then(|| line.quantity(amount));
        link.contribution = contribution(event).into();
        link.resource.clone_from(&event.fields.resource);
        link.time = event.fields.time;
        Ok(())
    }
}

fn as_correspondence(entity: &Entity) -> Option<&Correspondence> {
    if let Entity::ResourceEventCorrespondenceRelationship(link) = entity { Some(link) } else { None }
}
