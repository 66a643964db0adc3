//! `List` by class. Every service keeps its own classification assignments; the catalog has the tree.

use std::collections::BTreeSet;

use muster_api::all_pages;
use muster_api::v1::ListDescendantsRequest;
use muster_api::{Entity, Error, Service, reference};
use sea_orm::DatabaseTransaction;

use super::referring_to_any;
use crate::Outcome;
use crate::engine::Core;

impl Core {
    /// A class and all under it, or none if `class` is empty.
    pub(super) async fn classes_under(&self, class: &str) -> Result<Vec<String>, Error> {
        let Some(class) = reference::parse_optional(class, &["class"])? else { return Ok(Vec::new()) };
        let request = ListDescendantsRequest { reference: class.clone(), ..Default::default() };
        let pages = all_pages!(self.context.peers.catalog(), list_descendants, request);
        let pages = pages.map_err(|status| Error::relayed(Service::Catalog, &status))?;
        let below = pages.into_iter().flat_map(|page| page.descendants);
        Ok(below.map(|relative| relative.reference).chain([class]).collect())
    }
}

pub(super) async fn members(db: &DatabaseTransaction, classes: &[String]) -> Outcome<BTreeSet<String>> {
    let classes: BTreeSet<_> = classes.iter().map(String::as_str).collect();
    let mut members = BTreeSet::new();
    for entity in
        referring_to_any(db, &Vec::from_iter(classes.iter().copied()), "classification_assignment").await?
    {
        if let Entity::ClassificationAssignment(assignment) = entity
            && classes.contains(assignment.assigned_class.as_str())
        {
            members.extend(assignment.items);
        }
    }
    Ok(members)
}
