//! `List` by class. Every service keeps its own classification assignments; the catalog has the tree.

use std::collections::BTreeSet;

use muster_api::client::all_pages;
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
        let below = all_pages(|page_size, page_token| {
            let (mut catalog, reference) = (self.context.peers.catalog(), class.clone());
            let request = ListDescendantsRequest { reference, page_size, page_token, ..Default::default() };
            async move {
                catalog
                    .list_descendants(request)
                    .await
                    .map(|page| page.into_inner())
                    .map(|page| (page.descendants, page.next_page_token))
            }
        });
        let below = below.await.map_err(|status| Error::relayed(Service::Catalog, &status))?;
        Ok(below.into_iter().map(|relative| relative.reference).chain([class]).collect())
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
