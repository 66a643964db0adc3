//! Acyclic graphs of records, such as locations within locations.
//!
//! Every pair of an ancestor and a descendant is stored, so a page of either is one range of an
//! index. A change recomputes the pairs of the records below it.

mod closure;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use muster_api::Entity;
use muster_records::store::bulk;
use muster_records::{Draft, Outcome, table};
use sea_orm::{DatabaseTransaction, EntityTrait};

use closure::{Ancestry, Distance};

table! {
    /// A child directly under a parent, as the record `source` says.
    edge = "hierarchy_edge" (child: String, source: String) { parent: String }
}

table! {
    /// The lengths of the shortest and the longest way from a descendant up to an ancestor.
    path = "hierarchy_path" (ancestor: String, descendant: String) { distance: i64, longest: i64 }
}

/// An edge that a request removes, adds, or both.
pub struct EdgeChange {
    old: Option<edge::Model>,
    new: Option<edge::Model>,
    /// The field that says so.
    path: String,
}

/// The edge that a record states, and the field that names its parent.
fn edge_of(entity: &Entity) -> Option<(edge::Model, &'static str)> {
    let (child, parent, field) = match entity {
        Entity::Location(location) => (entity.reference(), location.parent.clone()?, "parent"),
        _ => return None,
    };
    Some((edge::Model { child, source: entity.reference(), parent }, field))
}

pub fn changes(draft: &Draft) -> Vec<EdgeChange> {
    let changes = draft.iter().filter(|(_, staged)| staged.is_changed()).map(|(_, staged)| {
        let old =
            staged.before().filter(|before| !before.is_archived()).and_then(edge_of).map(|(edge, _)| edge);
        let (new, field) = edge_of(&staged.entity).filter(|_| !staged.is_archived()).unzip();
        EdgeChange { old, new, path: format!("{}.{}", staged.path, field.unwrap_or_default()) }
    });
    changes.filter(|change| change.old != change.new).collect()
}

/// What some changes of edges do to the tables.
pub struct Rewiring {
    edges: Vec<EdgeChange>,
    put: Vec<path::Model>,
    dropped: Vec<(String, String)>,
}

async fn stored_ancestry(db: &DatabaseTransaction, nodes: &[&str]) -> Outcome<HashMap<String, Ancestry>> {
    let mut found: HashMap<String, Ancestry> = HashMap::new();
    for row in bulk::find::<path::Entity>(db, path::Column::Descendant, nodes).await? {
        found
            .entry(row.descendant)
            .or_default()
            .insert(row.ancestor, Distance { shortest: row.distance, longest: row.longest });
    }
    Ok(found)
}

impl Rewiring {
    /// Refuses a cycle, and a hierarchy that would be too deep.
    pub async fn plan(db: &DatabaseTransaction, edges: Vec<EdgeChange>) -> Outcome<Self> {
        let moved: BTreeSet<_> = edges
            .iter()
            .flat_map(|change| change.old.iter().chain(&change.new))
            .map(|edge| edge.child.as_str())
            .collect();
        let below =
            bulk::find::<path::Entity>(db, path::Column::Ancestor, &Vec::from_iter(moved.iter().copied()))
                .await?;
        let affected = Vec::from_iter(
            below.iter().map(|row| row.descendant.as_str()).chain(moved).collect::<BTreeSet<_>>(),
        );

        let stored = bulk::find::<edge::Entity>(db, edge::Column::Child, &affected).await?;
        let removed: BTreeSet<_> =
            edges.iter().flat_map(|change| &change.old).map(|edge| &edge.source).collect();
        let mut parents: BTreeMap<&str, Vec<&str>> =
            affected.iter().map(|node| (*node, Vec::new())).collect();
        for edge in stored
            .iter()
            .filter(|edge| !removed.contains(&edge.source))
            .chain(edges.iter().flat_map(|change| &change.new))
        {
            parents.entry(&edge.child).or_default().push(&edge.parent);
        }
        let outside: BTreeSet<_> =
            parents.values().flatten().copied().filter(|parent| !parents.contains_key(parent)).collect();
        let settled = stored_ancestry(db, &Vec::from_iter(outside)).await?;
        let ancestry = closure::ancestry(&parents, settled).map_err(|refusal| {
            let (error, nodes) = *refusal;
            let blamed = edges
                .iter()
                .rev()
                .find(|change| change.new.as_ref().is_some_and(|edge| nodes.contains(&edge.child)));
            error.at(blamed.or(edges.first()).map_or("", |change| &change.path))
        })?;

        let mut before = stored_ancestry(db, &affected).await?;
        let (mut put, mut dropped) = (Vec::new(), Vec::new());
        for node in affected {
            let mut before = before.remove(node).unwrap_or_default();
            for (ancestor, distance) in ancestry.get(node).into_iter().flatten() {
                if before.remove(ancestor) != Some(*distance) {
                    put.push(path::Model {
                        ancestor: ancestor.clone(),
                        descendant: node.to_owned(),
                        distance: distance.shortest,
                        longest: distance.longest,
                    });
                }
            }
            dropped.extend(before.into_keys().map(|ancestor| (ancestor, node.to_owned())));
        }
        Ok(Self { edges, put, dropped })
    }

    pub async fn write(self, db: &DatabaseTransaction) -> Outcome<()> {
        for old in self.edges.iter().flat_map(|change| change.old.clone()) {
            edge::Entity::delete_by_id((old.child, old.source)).exec(db).await?;
        }
        for pair in self.dropped {
            path::Entity::delete_by_id(pair).exec(db).await?;
        }
        bulk::put(db, self.edges.into_iter().flat_map(|change| change.new).collect()).await?;
        Ok(bulk::put(db, self.put).await?)
    }
}
