//! A version as the ARM's records, and as one document. `write` and `read` go between the two.

mod read;
mod source;
mod write;

use std::collections::{HashMap, HashSet};

use muster_api::v1::{TaskDocument, TaskMethodVersion};
use muster_api::{Entity, Error, reference};
use muster_records::Outcome;

pub use source::{Drafted, Source};
pub use write::{records, version_key};

use crate::{ASSIGNMENTS, ELEMENTS, REQUIREMENTS};

/// Collections whose records belong to the element or version that they refer to.
const ATTACHMENTS: [&str; 5] = [
    "advisory_note",
    ASSIGNMENTS,
    "task_element_relationship",
    "task_element_state_relationship",
    "task_method_state_relationship",
];

/// A sequence that only holds a list of steps together, and is no step itself, has this name.
const LIST: &str = "steps";

/// The element or version that a record is attached to.
pub fn host(entity: &Entity) -> Option<&String> {
    match entity {
        Entity::AdvisoryNote(note) => Some(&note.applies_to),
        Entity::RequiredResourceAssignment(assignment) => Some(&assignment.item),
        Entity::ElementConstraint(constraint) => Some(&constraint.related_method),
        Entity::TaskElementStateRelationship(link) => Some(&link.task_element),
        Entity::TaskMethodStateRelationship(link) => Some(&link.task_method),
        _ => None,
    }
}

/// The records that a version, an element or an attachment holds.
pub fn parts(entity: &Entity) -> Vec<String> {
    let links = entity.links().into_iter().map(|link| link.target.to_owned());
    match entity {
        Entity::AdvisoryNote(note) => vec![note.advisory.clone()],
        Entity::RequiredResourceAssignment(_) => {
            links.filter(|target| reference::collection(target) == REQUIREMENTS).collect()
        }
        _ if host(entity).is_some() => Vec::new(),
        _ => links.filter(|target| reference::collection(target) == ELEMENTS).collect(),
    }
}

/// A version with every record that belongs to it.
pub struct Spec {
    pub reference: String,
    pub version: TaskMethodVersion,
    pub records: HashMap<String, Entity>,
    /// By host, in order of reference.
    attached: HashMap<String, Vec<Entity>>,
}

impl Spec {
    pub async fn load(source: &mut impl Source, reference: &str) -> Outcome<Self> {
        let (mut records, mut attached) = (HashMap::new(), HashMap::<String, Vec<Entity>>::new());
        let mut level = HashSet::from([reference.to_owned()]);
        while !level.is_empty() {
            let references: Vec<_> = level.iter().map(String::as_str).collect();
            let mut found = source.get(&references).await?;
            for collection in ATTACHMENTS {
                for attachment in source.referrers(&references, collection).await? {
                    if let Some(host) = host(&attachment).filter(|host| level.contains(*host)) {
                        attached.entry(host.clone()).or_default().push(attachment.clone());
                        found.push(attachment);
                    }
                }
            }
            let next: Vec<_> = found.iter().flat_map(parts).collect();
            records.extend(found.into_iter().map(|entity| (entity.reference(), entity)));
            level = next.into_iter().filter(|part| !records.contains_key(part)).collect();
        }
        attached.values_mut().for_each(|attachments| attachments.sort_by_cached_key(Entity::reference));
        let Some(Entity::TaskMethodVersion(version)) = records.get(reference).cloned() else {
            return Err(Error::not_found(reference).into());
        };
        Ok(Self { reference: reference.to_owned(), version, records, attached })
    }

    /// Without the objectives, which are the task's.
    pub fn document(&self) -> Result<TaskDocument, Error> {
        read::document(self)
    }
}
