//! Tables of items, locations, categories and requirements.

use std::collections::HashMap;

use muster_api::v1::*;
use muster_api::{Entity, Error, Service, quoted, reference};
use muster_quantity::Decimal;
use muster_table::{Options, Shape, Table};

use crate::Problems;
use crate::movements::{key_in, unit_code};
use crate::records::{Origin, Policy, Records, Wanted};
use crate::remote::digest;

const STOCK: &[&str] = &["quantity", "counted", "time", "requirement"];

pub static ITEMS: Shape = Shape {
    name: "items",
    required: &["item"],
    optional: &["name", "description"],
    shown_by: &["name", "description"],
    ruled_out_by: &["quantity", "counted", "time", "requirement", "location"],
};
pub static LOCATIONS: Shape = Shape {
    name: "locations",
    required: &["location"],
    optional: &["name", "description", "parent"],
    shown_by: &["name", "description", "parent"],
    ruled_out_by: &["quantity", "counted", "time", "requirement", "item"],
};
pub static CATEGORIES: Shape = Shape {
    name: "categories",
    required: &["category"],
    optional: &["name", "description", "parent", "product"],
    shown_by: &["category"],
    ruled_out_by: STOCK,
};
pub static REQUIREMENTS: Shape = Shape {
    name: "requirements",
    required: &["item", "quantity", "unit"],
    optional: &["requirement", "name", "description", "for"],
    shown_by: &["requirement", "for"],
    ruled_out_by: &["time", "location"],
};

/// One row, and the records that it asks for.
struct Row<'a> {
    table: &'a Table,
    row: usize,
    wanted: Vec<(Entity, Policy)>,
}

pub fn read(table: &Table, options: &Options, records: &mut Records, problems: &mut Problems) {
    let mut repeats = HashMap::new();
    for (row, quantity) in table.rows().zip(table.numbers("quantity", options)) {
        let (mut reading, place) = (Row { table, row, wanted: Vec::new() }, table.place(row));
        let read = match (table.fault(row), table.shape.name) {
            (Some(fault), _) => Err(Error::invalid(fault)),
            (_, "items") => reading.named("item", "resource_item", Policy::Update).map(drop),
            (_, "locations") => reading.location(),
            (_, "categories") => reading.category(),
            _ => quantity
                .map_err(|why| Error::invalid(why).at("quantity"))
                .and_then(|quantity| reading.requirement(quantity, &mut repeats)),
        };
        if let Err(error) = read {
            problems.add(place, error);
            continue;
        }
        for (entity, policy) in reading.wanted {
            let (service, origin) = (
                entity.table().owner.unwrap_or(Service::Catalog),
                Origin { file: place.file.clone(), line: place.line, instance: None },
            );
            records.add(Wanted { service, entity, origin, policy }, problems);
        }
    }
}

impl Row<'_> {
    fn text(&self, field: &str) -> Option<String> {
        Some(self.table.text(self.row, field).to_owned()).filter(|text| !text.is_empty())
    }

    /// Asks for the record that a cell names, and returns its reference. With `Update` it is the row's own.
    fn named(&mut self, field: &str, collection: &str, policy: Policy) -> Result<String, Error> {
        let key = key_in(collection, self.table.text(self.row, field)).map_err(|error| error.at(field))?;
        let own = |field| self.text(field).filter(|_| policy == Policy::Update);
        let (name, description) = (own("name").unwrap_or_default(), own("description"));
        let entity: Entity = match collection {
            "location" => Location { key, name, description, ..Default::default() }.into(),
            "product" => Product { key, name, description, ..Default::default() }.into(),
            "product_category" => ProductCategory { key, name, description, ..Default::default() }.into(),
            _ => ResourceItem { key, name, description, ..Default::default() }.into(),
        };
        let reference = entity.reference();
        self.wanted.push((entity, policy));
        Ok(reference)
    }

    fn named_if_given(&mut self, field: &str, collection: &str) -> Result<Option<String>, Error> {
        self.text(field).map(|_| self.named(field, collection, Policy::IfMissing)).transpose()
    }

    fn location(&mut self) -> Result<(), Error> {
        let parent = self.named_if_given("parent", "location")?;
        self.named("location", "location", Policy::Update)?;
        if let Some((Entity::Location(location), _)) = self.wanted.last_mut() {
            location.parent = parent;
        }
        Ok(())
    }

    fn category(&mut self) -> Result<(), Error> {
        let category = self.named("category", "product_category", Policy::Update)?;
        if let Some(super_category) = self.named_if_given("parent", "product_category")? {
            let (key, sub_category) =
                (format!("row-{}", digest(&[&super_category, &category])), category.clone());
            self.wanted.push((
                ProductCategoryHierarchy { key, super_category, sub_category, ..Default::default() }.into(),
                Policy::Keep,
            ));
        }
        if let Some(product) = self.named_if_given("product", "product")? {
            let key = format!("row-{}", digest(&[&category, &product]));
            self.wanted.push((
                ProductCategoryAssignment { key, category, products: vec![product], ..Default::default() }
                    .into(),
                Policy::Keep,
            ));
        }
        Ok(())
    }

    fn requirement(
        &mut self,
        amount: Option<Decimal>,
        repeats: &mut HashMap<String, usize>,
    ) -> Result<(), Error> {
        let resource_item = self.named("item", "resource_item", Policy::IfMissing)?;
        let unit = || unit_code(self.table.text(self.row, "unit")).map_err(|error| error.at("unit"));
        let required_quantity =
            amount.map(|amount| Ok::<_, Error>(Quantity::new(amount, unit()?))).transpose()?;
        let work = self.text("for").map(|text| {
            reference::parse(&text).map_err(|_| {
                Error::invalid(format!(
                    "{} is not a reference, such as activity/WO-7 or external/WO-7",
                    quoted(&text)
                ))
                .at("for")
            })
        });
        let work = work.transpose()?;
        let key = match self.text("requirement") {
            Some(key) => key_in("required_resource", &key).map_err(|error| error.at("requirement"))?,
            None => {
                let amount = required_quantity.as_ref().map(Quantity::to_string).unwrap_or_default();
                let content = digest(&[
                    &resource_item,
                    &amount,
                    work.as_deref().unwrap_or_default(),
                    &self.text("name").unwrap_or_default(),
                ]);
                format!(
                    "row-{content}-{}",
                    repeats.entry(content.clone()).and_modify(|count| *count += 1).or_insert(1)
                )
            }
        };
        let (name, description) = (self.text("name").unwrap_or_default(), self.text("description"));
        let need = Entity::from(RequiredResourceByResourceItem {
            key,
            name,
            description,
            required_quantity,
            resource_item,
            ..Default::default()
        });
        if let Some(item) = work {
            let (key, assigned_resource) =
                (format!("row-{}", digest(&[need.key(), &item])), need.reference());
            self.wanted.push((
                RequiredResourceAssignment { key, assigned_resource, item, ..Default::default() }.into(),
                Policy::Keep,
            ));
        }
        self.wanted.push((need, Policy::Update));
        Ok(())
    }
}
