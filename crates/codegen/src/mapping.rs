//! The shape of `proto/arm/mapping.toml`.

use indexmap::IndexMap;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mapping {
    pub inline: Vec<String>,
    pub respell: IndexMap<String, String>,
    /// The entities that head a collection, by owner.
    pub collections: IndexMap<String, Vec<String>>,
    pub entity: IndexMap<String, EntityMapping>,
    pub part: IndexMap<String, PartMapping>,
    #[serde(rename = "enum")]
    pub enums: IndexMap<String, EnumMapping>,
}

/// Settings for an entity. Its subtypes inherit all but `view`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct EntityMapping {
    pub history: bool,
    pub view: bool,
    /// Says that the entity's `WHERE` rules cannot be broken, since none is evaluated.
    pub rules_hold: bool,
    pub immutable: Vec<String>,
    pub output_only: Vec<String>,
    pub defaulted: Vec<String>,
    pub local: Vec<String>,
    pub add: IndexMap<String, AddedField>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AddedField {
    /// An EXPRESS type, which may name an enum or a part, or be `decimal`, `time`, `unit` or `flag`.
    #[serde(rename = "type")]
    pub ty: String,
    pub doc: String,
}

/// A message that is nested in records and has no identity of its own.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartMapping {
    pub doc: String,
    /// Exactly one of its fields is set.
    #[serde(default)]
    pub one_of: bool,
    pub add: IndexMap<String, AddedField>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EnumMapping {
    pub doc: String,
    pub values: IndexMap<String, String>,
}
