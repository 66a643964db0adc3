//! Where records are read from: a snapshot, or the writer with a request applied.

use std::collections::{HashMap, HashSet};

use async_trait::async_trait;
use muster_api::Entity;
use muster_records::{Draft, Outcome, Txn, referring_to_any};
use sea_orm::DatabaseTransaction;

#[async_trait]
pub trait Source: Send {
    /// Those that exist.
    async fn get(&mut self, references: &[&str]) -> Outcome<Vec<Entity>>;

    /// The live records of a collection that refer to any of `targets`.
    async fn referrers(&mut self, targets: &[&str], collection: &str) -> Outcome<Vec<Entity>>;
}

#[async_trait]
impl Source for &DatabaseTransaction {
    async fn get(&mut self, references: &[&str]) -> Outcome<Vec<Entity>> {
        Ok(muster_records::find(self, references).await?.into_values().collect())
    }

    async fn referrers(&mut self, targets: &[&str], collection: &str) -> Outcome<Vec<Entity>> {
        referring_to_any(self, targets, collection).await
    }
}

pub struct Drafted<'a> {
    txn: &'a mut Txn,
    draft: &'a Draft,
    /// The draft's live records, by what they refer to.
    referring: HashMap<String, Vec<&'a Entity>>,
}

impl<'a> Drafted<'a> {
    pub fn new(txn: &'a mut Txn, draft: &'a Draft) -> Self {
        let mut referring: HashMap<_, Vec<_>> = HashMap::new();
        for (_, staged) in draft.iter().filter(|(_, staged)| !staged.is_archived()) {
            staged
                .entity
                .links()
                .into_iter()
                .for_each(|link| referring.entry(link.target.to_owned()).or_default().push(&staged.entity));
        }
        Self { txn, draft, referring }
    }
}

#[async_trait]
impl Source for Drafted<'_> {
    async fn get(&mut self, references: &[&str]) -> Outcome<Vec<Entity>> {
        self.txn.load(references.to_vec()).await?;
        Ok(references
            .iter()
            .filter_map(|reference| self.txn.drafted(self.draft, reference).ok().cloned())
            .collect())
    }

    async fn referrers(&mut self, targets: &[&str], collection: &str) -> Outcome<Vec<Entity>> {
        // Nothing stored can refer to a record that this request creates.
        let stored: Vec<_> = targets
            .iter()
            .copied()
            .filter(|target| self.draft.get(target).is_none_or(|staged| !staged.is_new()))
            .collect();
        let mut found = referring_to_any(self.txn.flushed().await?, &stored, collection).await?;
        found.retain(|entity| self.draft.get(&entity.reference()).is_none());
        let mut seen = HashSet::new();
        let drafted = targets.iter().filter_map(|target| self.referring.get(*target)).flatten();
        found.extend(
            drafted
                .filter(|entity| entity.table().collection == collection && seen.insert(entity.key()))
                .map(|entity| (*entity).clone()),
        );
        Ok(found)
    }
}
