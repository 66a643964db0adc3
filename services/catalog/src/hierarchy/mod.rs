//! Acyclic graphs of records, for locations, classes and categories alike. A product hangs under its
//! categories, and a resource item under the products that realize it.
//!
//! Every pair of an ancestor and a descendant is stored, so a page of either is one range of an
//! index. A change recomputes the pairs of the records below it.

mod closure;
mod queries;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use std::slice::from_ref;

use muster_api::{Entity, reference};
use muster_records::store::bulk;
use muster_records::{Draft, Outcome, table};
use sea_orm::{DatabaseTransaction, EntityTrait};

use closure::{Ancestry, Distance};
pub use queries::{ancestors, descendants, is_a, products, roots};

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

/// The edges that a record states, by child, and the field that says so.
fn edges_of(entity: &Entity) -> (BTreeMap<String, edge::Model>, &'static str) {
    let itself = [entity.reference()];
    let (children, parent, field): (&[String], _, _) = match entity {
        Entity::Location(location) => (&itself, location.parent.as_ref(), "parent"),
        Entity::Class(class) => (&itself, class.parent.as_ref(), "parent"),
        Entity::ProductCategoryHierarchy(link) => {
            (from_ref(&link.sub_category), Some(&link.super_category), "super_category")
        }
        Entity::ProductCategoryAssignment(link) => (&link.products, Some(&link.category), "category"),
        Entity::ResourceItemRealization(link) if reference::collection(&link.item) == "product" => {
            (from_ref(&link.resource_item), Some(&link.item), "item")
        }
        _ => (&[], None, ""),
    };
    let edge = |child: &String| {
        Some((
            child.clone(),
            edge::Model { child: child.clone(), source: entity.reference(), parent: parent?.clone() },
        ))
    };
    (children.iter().filter_map(edge).collect(), field)
}

pub fn changes(draft: &Draft) -> Vec<EdgeChange> {
    let mut changes = Vec::new();
    for (_, staged) in draft.iter().filter(|(_, staged)| staged.is_changed()) {
        let mut old = staged
            .before()
            .filter(|before| !before.is_archived())
            .map(|before| edges_of(before).0)
            .unwrap_or_default();
        let (new, field) = edges_of(&staged.entity);
        let path = format!("{}.{field}", staged.path);
        let kept = new.into_iter().filter(|_| !staged.is_archived());
        changes.extend(kept.map(|(child, new)| EdgeChange {
            old: old.remove(&child),
            new: Some(new),
            path: path.clone(),
        }));
        changes.extend(old.into_values().map(|old| EdgeChange {
            old: Some(old),
            new: None,
            path: path.clone(),
        }));
    }
    changes.retain(|change| change.old != change.new);
    changes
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
            edges.iter().flat_map(|change| &change.old).map(|edge| (&edge.child, &edge.source)).collect();
        let mut parents: BTreeMap<&str, Vec<&str>> =
            affected.iter().map(|node| (*node, Vec::new())).collect();
        for edge in stored
            .iter()
            .filter(|edge| !removed.contains(&(&edge.child, &edge.source)))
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
