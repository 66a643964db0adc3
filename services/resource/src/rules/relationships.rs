//! The relationships between events that the ledger derives from their fields.

use muster_api::v1::{Quantity, ResourceEventRelationship};
use muster_api::{Entity, Error};
pub use muster_ledger::relationships::*;
use muster_records::Draft;

use super::Posting;

/// Each name that the ledger keeps for itself, with the event's field that gives rise to it.
const RESERVED: [(&str, &str); 7] = [
    (REALIZED_BY, "realizes"),
    (REPLACES, "replaces"),
    (CLOSES, "closes"),
    (REVERSES, "reverses"),
    (TRANSFERS_TO, "counterpart"),
    (CORRECTS, "counted"),
    (COMPENSATES, "counted"),
];

/// A relationship with one of the ledger's names has to mean what it says.
pub fn check_callers_own(draft: &Draft) -> Result<(), Error> {
    for (_, staged) in draft.iter().filter(|(_, staged)| staged.is_new()) {
        if let Entity::ResourceEventRelationship(relationship) = &staged.entity
            && let Some((name, field)) =
                RESERVED.iter().find(|(name, _)| name.eq_ignore_ascii_case(relationship.name.trim()))
        {
            let message =
                format!("the ledger itself makes \"{name}\" relationships, from an event's `{field}`");
            return Err(Error::invalid(message).at("name").at(&staged.path));
        }
    }
    Ok(())
}

impl Posting<'_> {
    pub(super) fn relate(&mut self, name: &str, relating: &str, related: &str, quantity: Option<Quantity>) {
        let (name, relating, related) = (name.to_owned(), relating.to_owned(), related.to_owned());
        self.draft.derive(
            ResourceEventRelationship { name, relating, related, quantity, ..Default::default() },
            "",
        );
    }
}
