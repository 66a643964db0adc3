//! Writes accepted records to the database, a few statements for all of them.

use std::collections::{BTreeMap, BTreeSet};

use muster_api::Entity;
use sea_orm::{DatabaseTransaction, EntityTrait};

use super::txn::Stored;
use crate::Outcome;
use crate::store::tables::{link, record, revision};
use crate::store::{self, bulk};

/// Sorted maps, so that rows reach the indexes in order.
#[derive(Default)]
pub(super) struct Pending {
    records: BTreeMap<String, record::Model>,
    revisions: Vec<revision::Model>,
    /// Whether each link, as target and source, is to exist.
    links: BTreeMap<(String, String), bool>,
}

fn targets(entity: &Entity) -> BTreeSet<String> {
    entity.links().into_iter().map(|link| link.target).collect()
}

impl Pending {
    pub fn add(&mut self, reference: &str, before: Option<&Stored>, after: &Stored) {
        let (old, new) =
            (before.map(|before| targets(&before.entity)).unwrap_or_default(), targets(&after.entity));
        for target in old.symmetric_difference(&new) {
            self.links.insert((target.clone(), reference.to_owned()), new.contains(target));
        }
        self.revisions.extend(before.map(|before| revision::Model {
            reference: reference.to_owned(),
            revision: before.entity.revision(),
            body: store::encode(&before.entity),
        }));
        let row = record::Model {
            reference: reference.to_owned(),
            entity: after.entity.table().field_name.to_owned(),
            archived: after.entity.is_archived(),
            body: store::encode(&after.entity),
            sent: after.sent.clone(),
        };
        self.records.insert(reference.to_owned(), row);
    }

    pub async fn write(self, db: &DatabaseTransaction) -> Outcome<()> {
        bulk::put(db, self.records.into_values().collect()).await?;
        bulk::put(db, self.revisions).await?;
        let mut added = Vec::new();
        for ((target, source), exists) in self.links {
            if exists {
                added.push(link::Model { target, source });
            } else {
                link::Entity::delete_by_id((target, source)).exec(db).await?;
            }
        }
        Ok(bulk::put(db, added).await?)
    }
}
