//! Gives each record its key, and puts references in place of the instances that records name.
//!
//! A record with no identifier is named by its content, never by its instance's number, so that the
//! same data gets the same keys from any file.

use foldhash::HashMap;
use muster_api::entities::ManagedResource;
use muster_api::{Entity, reference};
use muster_part21::Error;
use sha2::{Digest, Sha256};

use super::{Content, Placed};
use crate::order;

/// Collections in which a name will do as a key, and the same key is the same thing.
pub const MASTER_DATA: [&str; 4] = ["location", "product", "product_category", "resource_item"];

pub struct Found {
    pub placed: Placed,
    pub place: Option<usize>,
    /// What other records call it until it has a key.
    pub alias: String,
    /// Whether the file gave it a key.
    pub keyed: bool,
    pub id: Option<String>,
    pub name: Option<String>,
    pub left_out: bool,
}

/// No key has a control character, so these meet no real reference.
pub fn pending(place: usize) -> String {
    format!("\u{1}{place}")
}

pub fn implied_item(place: usize) -> String {
    format!("\u{1}{place} item")
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The text as a key, or its digest if it cannot be one.
pub fn usable(text: &str) -> String {
    reference::key(text.trim()).unwrap_or_else(|_| format!("id-{}", digest(text.as_bytes())))
}

fn rewrite(entity: &mut Entity, mut each: impl FnMut(&mut String)) {
    let fields = entity.table().fields;
    entity.change_values(|values| {
        for (field, value) in fields.iter().zip(values) {
            order::each_reference(field, value, &mut |target| {
                if target.starts_with('\u{1}') {
                    each(target)
                }
            });
        }
    });
}

pub fn assign(found: &mut [Found], content: &mut Content) {
    let by_alias: HashMap<_, _> =
        found.iter().enumerate().map(|(index, record)| (record.alias.clone(), index)).collect();
    let unkeyed_needs = |index: usize| {
        let mut needs = Vec::new();
        if !found[index].keyed {
            rewrite(&mut found[index].placed.entity.clone(), |alias| needs.extend(by_alias.get(alias)));
        }
        needs
    };
    let resolve = |found: &mut [Found], index: usize| {
        let mut entity =
            std::mem::replace(&mut found[index].placed.entity, muster_api::v1::Class::default().into());
        rewrite(&mut entity, |alias| {
            let target = by_alias.get(alias).map(|target| &found[*target].placed.entity);
            if let Some(target) = target.filter(|target| !target.key().is_empty()) {
                *alias = target.reference();
            }
        });
        found[index].placed.entity = entity;
    };

    let all_keyed = found.iter().all(|record| record.keyed);
    let mut uses: HashMap<_, usize> = found
        .iter()
        .filter(|record| record.keyed && !all_keyed)
        .map(|record| (record.placed.entity.reference(), 1))
        .collect();
    for index in order::dependencies_first(if all_keyed { 0 } else { found.len() }, unkeyed_needs) {
        if found[index].keyed {
            continue;
        }
        resolve(found, index);
        let Found { placed: Placed { entity, .. }, id, name, .. } = &mut found[index];
        let collection = entity.table().collection;
        let natural = match (&*entity, id.as_deref()) {
            (_, Some(id)) if collection == "product_version" => {
                order::targets(entity).next().map(|product| format!("{}/{id}", reference::key_of(&product)))
            }
            (_, Some(id)) => Some(id.to_owned()),
            // An element's notes are read in the order of their keys.
            (Entity::AdvisoryNote(note), _) => Some(format!("{}/note", reference::key_of(&note.applies_to))),
            _ => name.clone().filter(|_| MASTER_DATA.contains(&collection)),
        };
        let mut key = natural.as_deref().map(usable).unwrap_or_else(|| {
            // A line is the same line whatever is on it.
            let mut lasting = entity.clone();
            ManagedResource::of(entity)
                .into_iter()
                .for_each(|line| ManagedResource { quantity: None, ..line }.write_to(&mut lasting));
            format!("step-{}", digest(&lasting.to_bytes()))
        });
        // Products, categories and their links are merged. Other repeats are records of their own.
        let count = uses.entry(format!("{collection}/{key}")).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 && !super::categories::MERGED.contains(&collection) {
            key = usable(&format!("{key}-{count:03}"));
            let shares_name = id.is_some() || MASTER_DATA.contains(&collection);
            content.left_out.add(
                entity.table().name,
                "has the identifier or name of another, so its key is numbered",
                shares_name.into(),
            );
        }
        *entity.head_mut().0 = key;
    }
    for index in 0..found.len() {
        resolve(found, index);
        let Placed { entity, line, instance } = &found[index].placed;
        if let Err(error) = reference::key(entity.key()) {
            content.problems.push(Error {
                line: *line,
                instance: Some(*instance),
                message: format!("its key {error}"),
            });
        }
    }
}
