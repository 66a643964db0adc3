//! All types of person and what they rest on, in memory. Matching reads only this, so nothing of a
//! profile ever reaches the database, not even as a query.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex, PoisonError};

use muster_api::v1::{Experience, PersonDefinition, PropertyLimit};
use muster_api::{Entity, Service, reference, time};
use muster_records::graph::Edges;
use muster_records::{Listing, Outcome};
use sea_orm::DatabaseTransaction;

use crate::Engine;
use crate::rules::PersonnelRules;

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// From a definition to another that will do as well.
    Alternate,
    /// From a definition to the one that counts in its place.
    SupersededBy,
    /// From a qualification to a higher one that stands for it.
    CoveredBy,
    /// From a kind of experience to one of its parts.
    Includes,
}

/// What a relationship means for matching, if anything, and between which records.
pub fn relation(entity: &Entity) -> Option<(Relation, &String, &String)> {
    let is = |name: &str, known: &[&str]| known.contains(&name.trim().to_lowercase().as_str());
    match entity {
        Entity::TypeOfPersonDefinitionRelationship(link) if is(&link.name, &["alternate"]) => {
            Some((Relation::Alternate, &link.relating, &link.related))
        }
        // The second is the standard's own spelling.
        Entity::TypeOfPersonDefinitionRelationship(link)
            if is(&link.name, &["superseded by", "superceded by"]) =>
        {
            Some((Relation::SupersededBy, &link.relating, &link.related))
        }
        Entity::QualificationTypeRelationship(link) if is(&link.name, &["stands for"]) => {
            Some((Relation::CoveredBy, &link.related, &link.relating))
        }
        Entity::ExperienceTypeRelationship(link) => {
            Some((Relation::Includes, &link.compound_experience, &link.component_experience))
        }
        _ => None,
    }
}

#[derive(Default)]
pub struct Rulebook {
    /// Each type's definitions.
    pub types: BTreeMap<String, Vec<String>>,
    pub definitions: HashMap<String, PersonDefinition>,
    /// The kinds of qualification and experience that exist.
    pub kinds: HashSet<String>,
    pub alternates: Edges,
    pub successors: Edges,
    pub higher: Edges,
    pub parts: HashMap<String, Vec<Experience>>,
}

impl Rulebook {
    /// Takes in a live record.
    pub fn add(&mut self, entity: Entity) {
        let reference = entity.reference();
        if let Some((relation, from, to)) = relation(&entity) {
            match (relation, &entity) {
                (Relation::Alternate, _) => self.alternates.entry(from.clone()).or_default().push(to.clone()),
                (Relation::SupersededBy, _) => {
                    self.successors.entry(from.clone()).or_default().push(to.clone())
                }
                (_, Entity::ExperienceTypeRelationship(link)) => {
                    self.parts
                        .entry(from.clone())
                        .or_default()
                        .push(Experience { experience: to.clone(), amount: link.minimum.clone() });
                }
                _ => self.higher.entry(from.clone()).or_default().push(to.clone()),
            }
        }
        match entity {
            Entity::TypeOfPerson(person) => drop(self.types.insert(reference, person.has)),
            Entity::TypeOfPersonDefinition(record) => {
                let definition = self.definitions.entry(reference).or_default();
                (definition.key, definition.name, definition.description) =
                    (record.key, record.name, record.description);
            }
            Entity::TypeOfPersonDefinitionRequiredAttributesRelationship(demand) => {
                let definition = self.definitions.entry(demand.assigned_required_attributes).or_default();
                for attribute in demand.required_attributes {
                    if reference::collection(&attribute) == "experience_type" {
                        definition
                            .experience
                            .push(Experience { experience: attribute, amount: demand.minimum.clone() });
                    } else {
                        definition.qualifications.push(attribute);
                    }
                }
            }
            Entity::AssignedProperty(property)
                if reference::collection(&property.described_element) == crate::DEFINITIONS =>
            {
                let limit = PropertyLimit {
                    name: property.name,
                    value: property.value,
                    minimum: property.minimum,
                    maximum: property.maximum,
                };
                self.definitions.entry(property.described_element).or_default().properties.push(limit);
            }
            _ => {}
        }
    }

    /// Every unit that a limit is in.
    pub fn units(&self) -> impl Iterator<Item = &str> {
        let amounts = self
            .definitions
            .values()
            .flat_map(|definition| &definition.experience)
            .chain(self.parts.values().flatten());
        let limits = self
            .definitions
            .values()
            .flat_map(|definition| &definition.properties)
            .flat_map(|limit| [&limit.value, &limit.minimum, &limit.maximum]);
        amounts
            .flat_map(|experience| &experience.amount)
            .chain(limits.flatten().flat_map(|value| &value.quantity))
            .map(|quantity| quantity.unit.as_str())
    }
}

/// A record as it was at an instant, if it existed.
async fn as_of(db: &DatabaseTransaction, record: Entity, time_ns: i64) -> Outcome<Option<Entity>> {
    let is_later = |record: &Entity| {
        record
            .audit()
            .and_then(|audit| audit.update_time)
            .is_some_and(|time| time::saturating_ns(&time) > time_ns)
    };
    let mut found = Some(record);
    while let Some(later) = found.as_ref().filter(|record| is_later(record)) {
        found = muster_records::find_revision(db, &later.reference(), later.revision() - 1).await?;
    }
    Ok(found)
}

/// The last rulebook that was asked for, by its place in the log and its instant.
#[derive(Default)]
pub struct Cache(Mutex<((String, i64), Arc<Rulebook>)>);

impl Cache {
    pub async fn get(&self, engine: &Engine, time_ns: i64) -> Outcome<Arc<Rulebook>> {
        let db = engine.store().snapshot().await?;
        let (key, cached) = (
            (muster_records::cursor(&db).await?, time_ns),
            self.0.lock().unwrap_or_else(PoisonError::into_inner).clone(),
        );
        if cached.0 == key {
            return Ok(cached.1);
        }
        let mut rulebook = Rulebook::default();
        for record in
            Listing::new(Service::Personnel, "", &BTreeMap::new(), true)?.all::<PersonnelRules>(&db).await?
        {
            // A profile may list kinds that came later, or have since been archived.
            rulebook.kinds.extend(
                matches!(record, Entity::QualificationType(_) | Entity::ExperienceType(_))
                    .then(|| record.reference()),
            );
            as_of(&db, record, time_ns)
                .await?
                .filter(|record| !record.is_archived())
                .into_iter()
                .for_each(|record| rulebook.add(record));
        }
        let rulebook = Arc::new(rulebook);
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = (key, rulebook.clone());
        Ok(rulebook)
    }
}
