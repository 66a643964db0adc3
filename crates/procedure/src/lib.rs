//! What a task means, as plain functions on its document. No I/O.

mod check;
mod crew;
mod flowchart;
mod instructions;
mod roll_up;
mod shape;
mod timing;
mod walk;

use std::collections::HashMap;

use muster_api::v1::TaskDocument;
use muster_api::{Error, Reason};

pub use check::check;
pub use crew::{Crew, crews, fill};
pub use flowchart::flowchart;
pub use instructions::{Names, compare, markdown};
pub use roll_up::roll_up;
pub use shape::{Shape, all_steps, assign_ids, children, children_mut, shape};
pub use walk::walk;

/// Elements within elements, in one version.
pub const MAX_NESTING: usize = 24;
/// Versions that invoke versions.
pub const MAX_INVOCATIONS: usize = 32;
/// The elements of one version, counting a shared one each time that it is used.
const MAX_ELEMENTS: usize = 50_000;

/// Refuses the element that is one too many, or lies too deep.
pub fn check_size(count: usize, depth: usize) -> Result<(), Error> {
    if depth > MAX_NESTING || count > MAX_ELEMENTS {
        let message =
            format!("a task has at most {MAX_ELEMENTS} elements, nested at most {MAX_NESTING} deep");
        return Err(Error::new(Reason::LimitExceeded, message));
    }
    Ok(())
}

/// A version with all that it invokes. Whoever fills it has ruled out cycles and excessive depth.
#[derive(Default)]
pub struct Library {
    pub root: String,
    /// By the version's reference.
    pub documents: HashMap<String, TaskDocument>,
    /// The version that each invoked task or version stands for.
    pub meanings: HashMap<String, String>,
}

impl Library {
    /// The version that a reference stands for, and its document.
    pub fn get(&self, reference: &str) -> Result<(&str, &TaskDocument), Error> {
        let found =
            self.documents.get_key_value(self.meanings.get(reference).map_or(reference, String::as_str));
        let missing = || Error::new(Reason::NotReleased, format!("{reference} has no released version"));
        found.map(|(version, document)| (version.as_str(), document)).ok_or_else(missing)
    }
}

/// Whether a need's item is people.
pub fn is_crew(item: &str) -> bool {
    muster_api::reference::collection(item) == "type_of_person"
}
