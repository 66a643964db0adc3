//! The register of field numbers. A name keeps its number for good, and no number is used twice.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use indexmap::IndexMap;

const HEADER: &str = "# Field numbers, kept by `make generate`. Never change or remove a line: stored records and\n# clients depend on them. A name that leaves the model stays here, and its number is reserved.\n\n";

pub struct Numbers(BTreeMap<String, IndexMap<String, u32>>);

impl Numbers {
    pub fn parse(text: &str) -> Result<Self> {
        let numbers = Self(toml::from_str(text)?);
        for (scope, names) in &numbers.0 {
            let distinct: BTreeSet<_> = names.values().collect();
            ensure!(distinct.len() == names.len(), "[{scope}] gives one number to two names");
        }
        Ok(numbers)
    }

    /// The recorded number of `name`, or the next free one from `first` up.
    pub fn number(&mut self, scope: &str, name: &str, first: u32) -> u32 {
        let names = self.0.entry(scope.to_owned()).or_default();
        let next = names.values().max().map_or(first, |last| last + 1);
        *names.entry(name.to_owned()).or_insert(next)
    }

    /// The numbers in `scope` that are no longer in use.
    pub fn retired(&self, scope: &str, in_use: impl Iterator<Item = u32>) -> Vec<u32> {
        let in_use: BTreeSet<_> = in_use.collect();
        let recorded = self.0.get(scope).into_iter().flat_map(IndexMap::values);
        recorded.copied().filter(|number| !in_use.contains(number)).collect()
    }

    pub fn to_toml(&self) -> Result<String> {
        Ok(format!("{HEADER}{}", toml::to_string(&self.0)?))
    }
}
