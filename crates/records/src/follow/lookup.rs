//! Reading other services' records outside the writer.

use std::collections::{HashMap, HashSet};

use muster_api::{Entity, Units, reference};

use crate::store::tables::foreign;
use crate::store::{self, bulk};
use crate::write::{Answers, Question};
use crate::{Engine, Outcome, Rules};

impl<R: Rules> Engine<R> {
    /// Those of the records that exist: from the index if it is not known to be behind, else from
    /// their owners. It takes a connection, so call it with no snapshot open.
    pub async fn foreign<'a>(
        &self,
        references: impl IntoIterator<Item = &'a str>,
    ) -> Outcome<HashMap<String, Entity>> {
        let references: HashSet<_> = references.into_iter().collect();
        let trusted = self.core.sources.current(&*self.context().bus);
        let is_trusted = |reference: &&str| {
            reference::table(reference)
                .and_then(|table| table.owner)
                .is_some_and(|owner| trusted.contains(&owner))
        };
        let indexed: Vec<_> = references.iter().copied().filter(is_trusted).collect();
        let mut found = HashMap::new();
        for row in
            bulk::find::<foreign::Entity>(self.store().reader(), foreign::Column::Reference, &indexed).await?
        {
            found.insert(row.reference, store::decode(&row.body)?);
        }
        let missing = references
            .into_iter()
            .filter(|reference| !found.contains_key(*reference))
            .map(str::to_owned)
            .collect();
        let mut answers = Answers::default();
        answers.ask(&self.core, Question::Records(missing)).await?;
        found
            .extend(answers.records.into_iter().filter_map(|(reference, entity)| Some((reference, entity?))));
        Ok(found)
    }

    /// The standard units, and the custom ones among `codes`.
    pub async fn units<'a>(&self, codes: impl IntoIterator<Item = &'a str>) -> Outcome<Units> {
        let custom: Vec<_> = codes.into_iter().filter(|code| Units::is_custom(code)).collect();
        let mut units = Units::default();
        self.foreign(custom).await?.values().try_for_each(|entity| units.add(entity))?;
        Ok(units)
    }
}
