//! Turns accepted records into rows.

use std::collections::BTreeMap;

use sea_orm::{DatabaseTransaction, EntityTrait};

use super::txn::Stored;
use crate::Outcome;
use crate::store::bulk::Writes;
use crate::store::tables::{link, record, revision};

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

impl Pending {
    /// `body` is `after`, encoded.
    pub fn add(&mut self, reference: &str, before: Option<&Stored>, after: &Stored, body: Vec<u8>) {
        let row = record::Model {
            reference: reference.to_owned(),
            entity: after.entity.table().field_name.to_owned(),
            archived: after.entity.is_archived(),
            body,
            sent: after.sent.clone(),
        };
        let new = after.entity.targets();
        let Some(before) = before else {
            self.new_links.extend(
                new.into_iter()
                    .map(|target| link::Model { target: target.to_owned(), source: reference.to_owned() }),
            );
            return self.new_records.push(row);
        };
        let old = before.entity.targets();
        for (these, others, exists) in [(&old, &new, false), (&new, &old, true)] {
            for target in these.iter().filter(|target| others.binary_search(target).is_err()) {
                self.links.insert(((*target).to_owned(), reference.to_owned()), exists);
            }
        }
        self.revisions.push(revision::Model {
            reference: reference.to_owned(),
            revision: before.entity.revision(),
            body: before.entity.to_bytes(),
        });
        self.records.insert(reference.to_owned(), row);
    }

    /// Writes these rows and the others together.
    pub async fn write(mut self, db: &DatabaseTransaction, mut writes: Writes) -> Outcome<()> {
        // In order, so that neighbours in the index are written together.
        self.new_links.sort_by(|a, b| a.target.cmp(&b.target));
        writes.add(self.new_records);
        writes.add(self.new_links);
        if !self.records.is_empty() {
            std::mem::take(&mut writes).run(db).await?;
        }
        writes.put(self.records.into_values());
        writes.add(self.revisions);
        let mut added = Vec::new();
        for ((target, source), exists) in self.links {
            if exists {
                added.push(link::Model { target, source });
            } else {
                link::Entity::delete_by_id((target, source)).exec(db).await?;
            }
        }
        writes.put(added);
        Ok(writes.run(db).await?)
    }
}
