//! A file's instances, and their meaning in one schema.

use std::io::BufRead;

use foldhash::HashMap;
use muster_part21::{Error, Instance as Parsed, Reader, Value};

use super::Strictness;
use super::places::Places;
use crate::Format;
use crate::form::Form;
use crate::schema::{Attribute, Name};

/// All that is taken from the files of CAD systems.
const CAD_ENTITIES: [&str; 4] =
    ["product", "product_category", "product_related_product_category", "product_category_relationship"];

pub struct Instance {
    pub id: u64,
    pub line: u64,
    pub shape: usize,
    /// The parameters of all its parts. Of an entity that no form knows, only the first text is kept.
    pub values: Vec<Value<'static>>,
}

/// The entity and number of parameters of each part of an instance.
type Parts = Vec<(String, usize)>;

pub struct Loaded {
    pub instances: Vec<Instance>,
    /// Each with whether its parameters were kept.
    pub shapes: Vec<(Parts, bool)>,
    pub places: Places,
}

impl Loaded {
    pub fn read(
        reader: &mut Reader<impl BufRead>,
        formats: &[Format],
        is_cad: bool,
        strictness: Strictness,
        problems: &mut Vec<Error>,
    ) -> Self {
        let mut loaded = Self { instances: Vec::new(), shapes: Vec::new(), places: Places::default() };
        let (mut shapes, mut spelling) = (HashMap::<Vec<u8>, usize>::default(), Vec::new());
        let (mut forward, mut broken) = (Vec::new(), std::collections::HashSet::new());
        reader.instances(|parsed| {
            let parsed = match parsed {
                Ok(parsed) => parsed,
                Err(error) => {
                    broken.extend(error.instance);
                    return problems.push(error);
                }
            };
            let Parsed { id, line, .. } = parsed;
            spelling.clear();
            for part in &parsed.parts {
                spelling.extend_from_slice(part.entity.as_bytes());
                spelling.push(b' ');
                spelling.extend_from_slice(&part.parameters.len().to_le_bytes());
            }
            let shape = shapes.get(&spelling).copied().unwrap_or_else(|| {
                shapes.insert(spelling.clone(), loaded.shapes.len());
                loaded.shapes.push(shape_of(&parsed, formats, is_cad));
                loaded.shapes.len() - 1
            });
            let (kept, mut all) =
                (loaded.shapes[shape].1, parsed.parts.into_iter().flat_map(|part| part.parameters));
            let mut note =
                |value: &Value<'_>| value.references(&mut |target| forward.push((id, line, target)));
            let values = if kept {
                all.inspect(|value| {
                    if !is_cad || strictness == Strictness::Everything {
                        note(value)
                    }
                })
                .map(Value::into_owned)
                .collect()
            } else if is_cad {
                all.filter(|_| strictness == Strictness::Everything).for_each(|value| note(&value));
                Vec::new()
            } else {
                let first = all.by_ref().inspect(&mut note).find(|value| value.as_str().is_some());
                all.for_each(|value| note(&value));
                first.into_iter().map(Value::into_owned).collect()
            };
            if let Some(first) = loaded.places.add(id, loaded.instances.len()) {
                let message = format!("is already defined on line {}", loaded.instances[first].line);
                problems.push(Error { line, instance: Some(id), message });
            }
            loaded.instances.push(Instance { id, line, shape, values });
        });
        for (id, line, target) in forward {
            if loaded.places.get(target).is_none() && !broken.contains(&target) {
                problems.push(Error {
                    line,
                    instance: Some(id),
                    message: format!("refers to #{target}, which is not in the file"),
                });
            }
        }
        loaded
    }
}

fn shape_of(parsed: &Parsed<'_>, formats: &[Format], is_cad: bool) -> (Parts, bool) {
    let long = |name: &str| {
        let short = formats.iter().find_map(|format| format.form().mappings.short_names.get(name));
        short.map_or_else(|| name.to_ascii_lowercase(), |name| (*name).to_owned())
    };
    let parts: Parts = parsed.parts.iter().map(|part| (long(&part.entity), part.parameters.len())).collect();
    let is_known = |name: &str| match is_cad {
        true => CAD_ENTITIES.contains(&name),
        false => formats.iter().any(|format| format.form().schema.entity(name).is_some()),
    };
    let kept = parts.iter().any(|(name, _)| is_known(name));
    (parts, kept)
}

/// What instances with the same parts have in common.
#[derive(Default)]
pub struct Shape {
    /// Empty if the schema has none of its entities.
    pub lineage: Vec<Name>,
    /// Each with its place among the instance's values.
    pub attributes: Vec<(usize, &'static Attribute)>,
    pub fault: Option<String>,
    /// Its entities, as the file has them.
    pub name: String,
}

pub struct Graph<'a> {
    pub form: Form,
    pub loaded: &'a Loaded,
    pub shapes: Vec<Shape>,
}

impl<'a> Graph<'a> {
    pub fn new(loaded: &'a Loaded, form: Form) -> Self {
        let shape = |(parts, kept): &(Parts, bool)| {
            let name = parts.iter().map(|(name, _)| name.to_uppercase()).collect::<Vec<_>>().join("+");
            let (mut shape, mut offset, simple) = (Shape { name, ..Shape::default() }, 0, parts.len() == 1);
            for (name, count) in parts.iter().filter(|_| *kept) {
                if let Some(entity) = form.schema.entity(name) {
                    let attributes =
                        &entity.attributes[if simple { 0 } else { entity.attributes.len() - entity.own }..];
                    if attributes.len() != *count {
                        shape.fault = Some(format!(
                            "{} takes {} parameters, not {count}",
                            name.to_uppercase(),
                            attributes.len()
                        ));
                    } else if simple && entity.is_abstract {
                        shape.fault = Some(format!("{} is abstract", name.to_uppercase()));
                    }
                    shape.attributes.extend((offset..offset + count).zip(attributes));
                    let new: Vec<_> =
                        entity.lineage.iter().filter(|name| !shape.lineage.contains(name)).collect();
                    shape.lineage.extend(new);
                }
                offset += count;
            }
            shape
        };
        Self { form, loaded, shapes: loaded.shapes.iter().map(shape).collect() }
    }

    pub fn len(&self) -> usize {
        self.loaded.instances.len()
    }

    pub fn shape(&self, place: usize) -> &Shape {
        &self.shapes[self.loaded.instances[place].shape]
    }

    pub fn is(&self, place: usize, entity: &str) -> bool {
        self.shape(place).lineage.contains(&entity)
    }

    /// The members of an attribute: none if it is unset, or if the instance has no such attribute.
    pub fn get(&self, place: usize, name: &str) -> &'a [Value<'static>] {
        let found = self.shape(place).attributes.iter().rev().find(|(_, attribute)| attribute.name == name);
        found.map_or(&[], |(offset, _)| self.loaded.instances[place].values[*offset].members())
    }

    pub fn text(&self, place: usize, name: &str) -> Option<&'a str> {
        self.get(place, name).first()?.as_str()
    }

    /// The place of the instance that a value names.
    pub fn target(&self, value: &Value<'_>) -> Option<usize> {
        if let Value::Reference(id) = value { self.loaded.places.get(*id) } else { None }
    }

    pub fn follow(&self, place: usize, name: &str) -> Option<usize> {
        self.target(self.get(place, name).first()?)
    }

    pub fn problem(&self, place: usize, message: impl Into<String>) -> Error {
        let Instance { id, line, .. } = self.loaded.instances[place];
        Error { line, instance: Some(id), message: message.into() }
    }
}
