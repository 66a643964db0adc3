//! The write path.
//!
//! A request becomes [`Intent`]s (`intent`), waits in the `queue`, and is run by the
//! `writer` in a [`Txn`] that it shares with its neighbours. There its intents are staged in a
//! [`Draft`], its `references` and the service's rules are checked, and what is accepted is written
//! by `flush`.

mod ask;
mod commit;
mod draft;
mod flush;
mod import;
mod intent;
mod known;
mod queue;
mod references;
mod txn;
mod writer;

use async_trait::async_trait;
use muster_api::{Entity, Error, Reason, limits};

pub(crate) use ask::{Answers, Question};
pub use draft::{Draft, Staged, new_key};
pub use intent::Intent;
pub(crate) use intent::own_reference;
pub(crate) use queue::Queue;
pub use queue::Terms;
pub use txn::Txn;

use crate::{Outcome, Rules};

/// A write, run inside the writer's transaction.
#[async_trait]
pub trait Operation<R: Rules>: Send + Sync + 'static {
    /// The response, less its cursor.
    type Answer: prost::Message + Default + 'static;

    /// The records that it will probably read, so that they can be loaded with its neighbours'.
    fn wanted(&self) -> Vec<&str> {
        Vec::new()
    }

    /// Decides what to change. It may be run more than once, and its verdict may be dropped.
    async fn run(&self, txn: &mut Txn, rules: &mut R) -> Outcome<(Verdict<R>, Self::Answer)>;
}

/// Changes that have passed every check. Only [`Txn::check`] makes one.
pub struct Verdict<R: Rules> {
    draft: Draft,
    effects: R::Effects,
}

impl<R: Rules> Verdict<R> {
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The intent's record as it will be, and whether this intent is what changes it.
    pub fn result_of(&self, intent: &Intent) -> Option<(&Entity, bool)> {
        let staged = self.draft.get(intent.reference())?;
        Some((&staged.entity, staged.is_changed() && staged.path == intent.path))
    }
}

impl Txn {
    /// Checks changes against the model, the stored records and the service's rules.
    pub async fn check<R: Rules>(&mut self, rules: &mut R, intents: &[Intent]) -> Outcome<Verdict<R>> {
        self.load(intents.iter().map(Intent::reference)).await?;
        // With room for some derived records, because growing moves them all.
        let mut draft =
            Draft(indexmap::IndexMap::with_capacity_and_hasher(intents.len() * 9 / 8, Default::default()));
        for intent in intents {
            draft.stage(intent, self.stored(intent.reference()))?;
        }
        references::check(self, &draft).await?;
        let effects = rules.check(self, &mut draft).await?;
        draft.stamp(self.now_ns(), &self.terms);
        Ok(Verdict { draft, effects })
    }
}

/// Refuses a list of changes or events that is empty or too long.
pub fn check_batch_size(field: &str, size: usize) -> Result<(), Error> {
    match size {
        0 => Err(Error::required().at(field)),
        1..=limits::BATCH => Ok(()),
        _ => Err(Error::new(
            Reason::LimitExceeded,
            format!("has {size} members, and the limit is {}", limits::BATCH),
        )
        .at(field)),
    }
}
