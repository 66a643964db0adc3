//! The shape of the generated tables, and look-ups in them.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::entities::ALL;
use crate::{Entity, Error, Reason, Service, quoted};

/// A concrete entity.
pub struct EntityType {
    /// Its EXPRESS name.
    pub name: &'static str,
    /// Its name and number in the record oneofs.
    pub field_name: &'static str,
    pub number: u32,
    pub collection: &'static str,
    /// `None` if every service keeps its own.
    pub owner: Option<Service>,
    /// Its supertypes, then itself.
    pub lineage: &'static [&'static str],
    /// Whether callers can only create it.
    pub history: bool,
    pub empty: fn() -> Entity,
    pub fields: &'static [Field],
}

pub struct Field {
    pub name: &'static str,
    /// Its EXPRESS name, unless the mapping added it.
    pub attribute: Option<&'static str>,
    pub kind: Kind,
    pub list: Option<Bounds>,
    /// Whether a caller has to give it.
    pub required: bool,
    /// Whether the server fills it in when it is left out.
    pub defaulted: bool,
    pub access: Access,
    /// Whether it may refer only to records of the same service.
    pub local: bool,
}

pub enum Kind {
    Text,
    Integer,
    Boolean,
    /// A boolean for which false and absent are the same.
    Flag,
    /// An exact number, as text.
    Decimal,
    Quantity,
    Unit,
    Time,
    Enum(&'static [(&'static str, i32)]),
    Part(&'static [Field]),
    /// A part of which exactly one field is set.
    Choice(&'static [Field]),
    Reference(&'static Target),
}

pub struct Bounds {
    pub min: usize,
    pub max: Option<usize>,
    pub unique: bool,
    pub ordered: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Mutable,
    Immutable,
    OutputOnly,
}

/// What a reference may name.
pub struct Target {
    /// The entity or the select, as the EXPRESS has it.
    pub name: &'static str,
    /// These entities and their subtypes.
    pub members: &'static [&'static str],
    pub collections: &'static [&'static str],
    /// Whether `external/<id>` will do.
    pub external: bool,
}

impl Target {
    pub fn admits(&self, entity: &EntityType) -> bool {
        entity.lineage.iter().any(|name| self.members.contains(name))
    }
}

impl EntityType {
    pub fn is_kept_by(&self, service: Service) -> bool {
        self.owner.is_none_or(|owner| owner == service)
    }

    pub fn check_kept_by(&self, service: Service) -> Result<(), Error> {
        match self.owner {
            Some(owner) if owner != service => Err(Error::new(
                Reason::WrongService,
                format!("{} records are kept by {owner}, not by {service}", self.collection),
            )),
            _ => Ok(()),
        }
    }

    /// The place and table of a field, given in snake case or camel case.
    pub fn field(&self, name: &str) -> Option<(usize, &'static Field)> {
        let name = folded(name);
        self.fields.iter().enumerate().find(|(_, field)| folded(field.name) == name)
    }
}

fn folded(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '_' | '-')).map(|c| c.to_ascii_lowercase()).collect()
}

/// An entity of the named collection. All of a collection's entities have the same owner.
pub fn collection(name: &str) -> Option<&'static EntityType> {
    static BY_COLLECTION: LazyLock<HashMap<&str, &EntityType>> =
        LazyLock::new(|| ALL.iter().map(|entity| (entity.collection, *entity)).collect());
    BY_COLLECTION.get(name).copied()
}

/// What the manual calls some entities.
const EVERYDAY_NAMES: &[(&str, &str)] = &[
    ("category", "product_category"),
    ("categories", "product_category"),
    ("evaluation", "condition_evaluation"),
    ("event", "resource_event"),
    ("item", "resource_item"),
    ("job", "activity"),
    ("line", "managed_resource"),
    ("people", "type_of_person"),
    ("step", "task_element"),
    ("stock", "managed_resource"),
    ("task", "task_method"),
    ("version", "task_method_version"),
];

/// The concrete entities that are, or descend from, the named one. Any case style will do.
pub fn subtypes(name: &str) -> Result<Vec<&'static EntityType>, Error> {
    let wanted = folded(name);
    let found: Vec<_> = ALL
        .iter()
        .copied()
        .filter(|entity| entity.lineage.iter().any(|name| folded(name) == wanted))
        .collect();
    if found.is_empty() {
        let is_meant = |(word, _): &&(&str, &str)| word.trim_end_matches('s') == wanted.trim_end_matches('s');
        let advice = match EVERYDAY_NAMES.iter().find(is_meant) {
            Some((_, entity)) => format!("; did you mean {entity}?"),
            None => suggestion(name, ALL.iter().flat_map(|entity| entity.lineage).copied()).to_lowercase(),
        };
        return Err(Error::invalid(format!("there is no entity {}{advice}", quoted(name))));
    }
    Ok(found)
}

/// "; did you mean x?" for the nearest of `known`, or nothing if none is near.
pub fn suggestion<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> String {
    let given: String = folded(given).chars().take(100).collect();
    let nearest = known.map(|name| (strsim::damerau_levenshtein(&given, &folded(name)), name)).min();
    let near = nearest.filter(|(distance, _)| *distance <= given.len().div_ceil(3));
    near.map(|(_, name)| format!("; did you mean {name}?")).unwrap_or_default()
}
