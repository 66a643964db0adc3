//! What a format could not carry, or an import left out.

use std::collections::BTreeMap;

/// Counts by entity, and by what happened to it.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<(String, String), usize>);

impl Tally {
    pub fn add(&mut self, entity: &str, what: impl Into<String>, count: usize) {
        *self.0.entry((entity.to_owned(), what.into())).or_default() += count;
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        let counted = self.0.iter().filter(|(_, count)| **count > 0);
        counted.map(|((entity, what), count)| format!("{count} {entity}: {what}"))
    }
}
