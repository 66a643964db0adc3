//! The model as it will be on the wire: the EXPRESS joined with the mapping and the numbers.

mod build;
mod field;

use std::collections::BTreeMap;

/// The owner of entities that every service keeps.
pub const EVERY: &str = "every";

#[derive(Default)]
pub struct Plan {
    pub services: Vec<String>,
    /// Concrete entities, by name.
    pub records: Vec<Record>,
    /// Numbers in the record oneofs that belonged to entities now gone.
    pub retired_records: Vec<u32>,
    pub parts: Vec<Message>,
    /// The parts of which exactly one field is set.
    pub choices: Vec<String>,
    pub enums: Vec<Enum>,
    pub targets: BTreeMap<String, Target>,
    /// Supertypes that get a Rust struct of the fields that all their subtypes share.
    pub views: Vec<String>,
}

pub struct Record {
    pub entity: String,
    /// Its number in every record oneof.
    pub number: u32,
    pub collection: String,
    pub owner: String,
    /// Its supertypes, then itself.
    pub lineage: Vec<String>,
    pub history: bool,
    pub message: Message,
}

pub struct Message {
    pub name: String,
    pub doc: String,
    pub fields: Vec<Field>,
    pub retired: Vec<u32>,
}

pub struct Field {
    pub name: String,
    /// Its EXPRESS name, unless the mapping added it.
    pub attribute: Option<String>,
    pub number: u32,
    pub doc: String,
    pub kind: Kind,
    pub optional: bool,
    pub list: Option<List>,
    pub access: Access,
    pub defaulted: bool,
    pub local: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Text,
    Integer,
    Boolean,
    Flag,
    Decimal,
    Quantity,
    Unit,
    Time,
    Enum(String),
    Part(String),
    Reference(String),
}

pub struct List {
    pub min: usize,
    pub max: Option<usize>,
    pub unique: bool,
    pub ordered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Mutable,
    Immutable,
    OutputOnly,
}

pub struct Enum {
    pub name: String,
    pub doc: String,
    pub values: Vec<EnumValue>,
    pub retired: Vec<u32>,
}

pub struct EnumValue {
    pub name: String,
    pub number: u32,
    pub doc: String,
}

/// What a reference may name.
pub struct Target {
    /// These entities and their subtypes.
    pub members: Vec<String>,
    pub external: bool,
}

impl Plan {
    pub fn subtypes<'a>(&'a self, entity: &'a String) -> impl Iterator<Item = &'a Record> {
        self.records.iter().filter(move |record| record.lineage.contains(entity))
    }

    pub fn collections<'a>(&'a self, target: &'a Target) -> Vec<&'a str> {
        let records = target.members.iter().flat_map(|member| self.subtypes(member));
        let mut collections: Vec<_> = records.map(|record| record.collection.as_str()).collect();
        collections.sort_unstable();
        collections.dedup();
        collections
    }
}

impl Field {
    /// Whether a caller has to give it.
    pub fn required(&self) -> bool {
        let may_be_empty = self.kind == Kind::Flag || self.list.as_ref().is_some_and(|list| list.min == 0);
        !(self.optional || may_be_empty || self.defaulted || self.access == Access::OutputOnly)
    }

    /// Whether protobuf has to tell absent from zero or empty.
    pub fn explicit_presence(&self) -> bool {
        self.list.is_none()
            && match self.kind {
                Kind::Integer | Kind::Boolean => true,
                Kind::Flag | Kind::Enum(_) => false,
                _ => self.optional,
            }
    }
}
