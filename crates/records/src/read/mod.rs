//! The read path. Each request reads one snapshot.

mod class;
mod export;
mod filter;
mod list;
mod watch;

use std::collections::{HashMap, HashSet};

use muster_api::v1::{BatchGetRequest, BatchGetResponse, GetRequest, GetResponse, Record};
use muster_api::{Entity, Error, Reason, limits, reference};
use sea_orm::{DatabaseTransaction, EntityTrait};

pub(crate) use list::referrers;
pub use list::{Listing, referring_to_any};
pub use watch::ResponseStream;

use crate::Outcome;
use crate::engine::Core;
use crate::store::tables::{foreign, record, revision};
use crate::store::{self, bulk};
use crate::write::own_reference;

/// Those of a service's records that exist, as stored, by reference.
pub async fn find(db: &DatabaseTransaction, references: &[&str]) -> Outcome<HashMap<String, Entity>> {
    let rows = bulk::find::<record::Entity>(db, record::Column::Reference, references).await?;
    rows.into_iter().map(|row| Ok((row.reference, store::decode(&row.body)?))).collect()
}

/// One of a service's records, as stored. `field` is where the request names it.
pub async fn find_one(db: &DatabaseTransaction, reference: &str, field: &str) -> Outcome<Entity> {
    let found = find(db, &[reference]).await?.remove(reference);
    Ok(found.ok_or_else(|| Error::not_found(reference).at(field))?)
}

/// A record at an earlier revision, if it had that one and has since changed.
pub async fn find_revision(
    db: &DatabaseTransaction,
    reference: &str,
    revision: i64,
) -> Outcome<Option<Entity>> {
    revision::Entity::find_by_id((reference.to_owned(), revision))
        .one(db)
        .await?
        .map(|row| store::decode(&row.body))
        .transpose()
}

/// Where the log stands in this snapshot. Nothing has changed while it stays the same.
pub async fn cursor(db: &DatabaseTransaction) -> Outcome<String> {
    Ok(crate::log::Log::stored_head(db).await?.to_string())
}

impl Core {
    pub async fn get(&self, request: GetRequest) -> Outcome<GetResponse> {
        let reference =
            own_reference(self.service, &request.reference).map_err(|error| error.at("reference"))?;
        let db = self.store.snapshot().await?;
        let entity = find_one(&db, &reference, "reference").await?;
        Ok(GetResponse { record: self.present(&db, vec![entity]).await?.pop() })
    }

    pub async fn batch_get(&self, request: BatchGetRequest) -> Outcome<BatchGetResponse> {
        if request.references.len() > limits::PAGE {
            let message =
                format!("has {} members, and the limit is {}", request.references.len(), limits::PAGE);
            return Err(Error::new(Reason::LimitExceeded, message).at("references").into());
        }
        let parse = |(index, text): (usize, &String)| {
            own_reference(self.service, text).map_err(|error| error.at(format!("references[{index}]")))
        };
        let references = request.references.iter().enumerate().map(parse).collect::<Result<Vec<_>, _>>()?;
        let db = self.store.snapshot().await?;
        let (mut entities, mut missing, mut bytes) = (Vec::new(), Vec::new(), 0);
        for references in references.chunks(list::ROWS_PER_STEP) {
            let found = find(&db, &references.iter().map(String::as_str).collect::<Vec<_>>()).await?;
            for reference in references {
                bytes += found.get(reference).map_or(0, Entity::byte_count);
                if bytes > limits::MESSAGE_BYTES {
                    let message = format!(
                        "the records come to more than {} bytes; ask for fewer",
                        limits::MESSAGE_BYTES
                    );
                    return Err(Error::new(Reason::LimitExceeded, message).at("references").into());
                }
                match found.get(reference) {
                    Some(entity) => entities.push(entity.clone()),
                    None => missing.push(reference.clone()),
                }
            }
        }
        Ok(BatchGetResponse { records: self.present(&db, entities).await?, missing })
    }

    /// Adds what is derived at the time of reading.
    async fn present(&self, db: &DatabaseTransaction, mut entities: Vec<Entity>) -> Outcome<Vec<Record>> {
        (self.hooks.present)(db, &mut entities).await?;
        self.with_archived_references(db, entities).await
    }

    async fn with_archived_references(
        &self,
        db: &DatabaseTransaction,
        mut entities: Vec<Entity>,
    ) -> Outcome<Vec<Record>> {
        let is_foreign =
            |target: &&str| reference::table(target).is_some_and(|table| !table.is_kept_by(self.service));
        let foreign_targets = |entity: &Entity| {
            Vec::from_iter(entity.targets().into_iter().filter(is_foreign).map(str::to_owned))
        };
        let targets: Vec<_> = entities.iter().map(foreign_targets).collect();
        let all: HashSet<_> = targets.iter().flatten().map(String::as_str).collect();
        let rows =
            bulk::find::<foreign::Entity>(db, foreign::Column::Reference, &Vec::from_iter(all)).await?;
        let archived: HashSet<_> =
            rows.into_iter().filter(|row| row.archived).map(|row| row.reference).collect();
        for (entity, targets) in entities.iter_mut().zip(targets) {
            if let Some(audit) = entity.head_mut().2 {
                audit.archived_references =
                    targets.into_iter().filter(|target| archived.contains(target)).collect();
            }
        }
        Ok(entities.into_iter().map(Record::from).collect())
    }
}
