//! Writes accepted records to the database, a few statements for all of them.

use std::collections::{BTreeMap, BTreeSet};

use muster_api::Entity;
use sea_orm::{DatabaseTransaction, EntityTrait};

use super::txn::Stored;
use crate::Outcome;
use crate::store::tables::{link, record, revision};
use crate::store::{self, bulk};

#[derive(Default)]
pub(super) struct Pending {
    new_records: Vec<record::Model>,
    new_links: Vec<link::Model>,
    /// What follows is written after what is new, and may change it.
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
        let row = record::Model {
            reference: reference.to_owned(),
            entity: after.entity.table().field_name.to_owned(),
            archived: after.entity.is_archived(),
            body: store::encode(&after.entity),
            sent: after.sent.clone(),
        };
        let new = targets(&after.entity);
        let Some(before) = before else {
            self.new_links
                .extend(new.into_iter().map(|target| link::Model { target, source: reference.to_owned() }));
            return self.new_records.push(row);
        };
        for target in targets(&before.entity).symmetric_difference(&new) {
            self.links.insert((target.clone(), reference.to_owned()), new.contains(target));
        }
        self.revisions.push(revision::Model {
            reference: reference.to_owned(),
            revision: before.entity.revision(),
            body: store::encode(&before.entity),
        });
        self.records.insert(reference.to_owned(), row);
    }

    pub async fn write(mut self, db: &DatabaseTransaction) -> Outcome<()> {
        // In order, so that neighbours in the index are written together.
        self.new_links.sort_by(|a, b| a.target.cmp(&b.target));
        bulk::add(db, self.new_records).await?;
        bulk::add(db, self.new_links).await?;
        bulk::put(db, self.records.into_values().collect()).await?;
        bulk::add(db, self.revisions).await?;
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
