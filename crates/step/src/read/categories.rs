//! CAD systems write a product's categories afresh for each product, and a product for each use.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use muster_api::Entity;
use muster_api::v1::ProductCategoryAssignment;

use super::keys::{self, Found};
use super::records::Reading;
use crate::Tally;

/// Collections in which records with no key of their own are merged if they come to the same one.
pub const MERGED: [&str; 4] =
    ["product", "product_category", "product_category_assignment", "product_category_hierarchy"];

impl Reading<'_> {
    /// In the MIM a category can list its products itself.
    pub fn category_members(&self, category: usize) -> Vec<Found> {
        let products =
            self.graph.get(category, "products").iter().filter_map(|product| self.graph.target(product));
        let assignment = |product| {
            let (products, category_alias) = (vec![keys::pending(product)], keys::pending(category));
            self.found(
                category,
                None,
                ProductCategoryAssignment { category: category_alias, products, ..Default::default() }.into(),
            )
        };
        products.filter(|product| self.mappings[*product].is_some()).map(assignment).collect()
    }
}

pub fn merge(found: &mut Vec<Found>, tally: &mut Tally) {
    let (mut firsts, mut disputed) = (HashMap::new(), Vec::new());
    found.retain(|record| {
        let entity = &record.placed.entity;
        if record.keyed || !MERGED.contains(&entity.table().collection) {
            return true;
        }
        let description = match entity {
            Entity::ProductCategory(category) => category.description.clone(),
            Entity::Product(product) => Some(product.name.clone()),
            _ => None,
        };
        match firsts.entry(entity.reference()) {
            Entry::Vacant(first) => {
                first.insert(description);
                // Two copies of one category may be linked to each other.
                !matches!(entity, Entity::ProductCategoryHierarchy(link) if link.super_category == link.sub_category)
            }
            Entry::Occupied(first) => {
                match entity {
                    _ if *first.get() == description => {}
                    Entity::Product(_) => tally.add("Product", "merged with one of the same id and another name", 1),
                    _ => disputed.push(entity.key().to_owned()),
                }
                false
            }
        }
    });
    // A description that differs between the copies is about a product, not about the category.
    let disputed = std::collections::HashSet::<_>::from_iter(disputed);
    for record in found {
        if let Entity::ProductCategory(category) = &mut record.placed.entity
            && disputed.contains(&category.key)
        {
            category.description = None;
        }
    }
}
