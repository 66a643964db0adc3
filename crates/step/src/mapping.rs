//! Which instance stands for each entity, and where its fields are, read from a `.map` file.

use std::collections::HashMap;

use muster_api::entities::ALL;
use muster_api::model::{self, Field};

use crate::path::Path;
use crate::schema::{EntityType, Name, Schema};

pub struct Mapping {
    pub table: &'static model::EntityType,
    pub entity: &'static EntityType,
    /// What tells it from others of the same entity.
    pub tests: Vec<Path>,
    /// Fields by their place in the table, in the order of writing. One may have several paths.
    pub fields: Vec<(usize, Path)>,
    /// The name of the record that a field refers to is repeated here.
    pub copied_name: Option<(usize, Path)>,
    /// Whether only a mark can say that an instance is this.
    pub needs_mark: bool,
}

/// An entity that has no instance, but is a member of another's aggregate.
pub struct Embedded {
    pub table: &'static model::EntityType,
    pub host_field: usize,
    pub host: Name,
    pub attribute: Name,
    pub member_field: usize,
}

#[derive(Default)]
pub struct Mappings {
    pub schema_name: Name,
    /// For a mandatory text that has no value.
    pub filler: Name,
    /// The paths of identification, classification and date marks.
    pub marks: HashMap<Name, Path>,
    /// In order of choice, each with the attribute that can name what it stands for.
    pub stand_ins: Vec<(&'static EntityType, Option<Name>)>,
    pub short_names: HashMap<Name, Name>,
    /// In order of choice.
    pub all: Vec<Mapping>,
    pub embedded: Vec<Embedded>,
}

/// A heading, with the field and path of each line under it.
struct Section {
    ours: Name,
    theirs: Option<Name>,
    lines: Vec<(Name, Path)>,
}

fn table(name: &str) -> Option<&'static model::EntityType> {
    ALL.iter().copied().find(|table| table.name == name)
}

impl Mappings {
    pub fn parse(files: &[Name], schema: &'static Schema) -> Self {
        let (mut found, mut sections) = (Self::default(), Vec::<Section>::new());
        for line in files.iter().flat_map(|file| file.lines()).filter(|line| !line.starts_with('#')) {
            let rest = |word: &str| line.split_once(word).map_or("", |(_, rest)| rest);
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [field, ..] if line.starts_with(' ') => {
                    sections
                        .last_mut()
                        .into_iter()
                        .for_each(|section| section.lines.push((field, Path::parse(rest(field)))));
                }
                ["schema", name] => found.schema_name = name,
                ["filler", text] => found.filler = text,
                ["mark", kind, ..] => drop(found.marks.insert(kind, Path::parse(rest(kind)))),
                ["short", short, name] => drop(found.short_names.insert(short, name)),
                ["stand-in", name, ref link @ ..] => {
                    found.stand_ins.extend(schema.entity(name).map(|entity| (entity, link.first().copied())))
                }
                [ours, "in", host_field, slot, member] => {
                    found.embedded.extend(Embedded::new(ours, host_field, slot, member))
                }
                [ours, "=", theirs] => {
                    sections.push(Section { ours, theirs: Some(theirs), lines: Vec::new() })
                }
                [ours] => sections.push(Section { ours, theirs: None, lines: Vec::new() }),
                _ => {}
            }
        }
        let named = sections.iter().filter_map(|section| {
            Some((table(section.ours)?, schema.entity(section.theirs?)?, &section.lines[..]))
        });
        let unnamed = ALL.iter().filter(|table| {
            !sections.iter().any(|section| section.ours == table.name && section.theirs.is_some())
        });
        let alike =
            unnamed.filter_map(|table| Some((*table, schema.entity(&table.name.to_lowercase())?, &[][..])));
        found.all = named
            .chain(alike)
            .map(|(table, entity, lines)| Mapping::new(table, entity, lines, &sections))
            .collect();

        let needs_mark = |(place, this): (usize, &Mapping)| {
            let mut rivals = found.all.iter().enumerate().filter(|(_, other)| {
                other.entity.name == this.entity.name && other.table.name != this.table.name
            });
            !this.tests.iter().any(Path::has_constant)
                && rivals.any(|(other_place, other)| {
                    other_place < place || !other.tests.is_empty() || !this.tests.is_empty()
                })
        };
        let marked: Vec<_> = found.all.iter().enumerate().map(needs_mark).collect();
        for (mapping, marked) in found.all.iter_mut().zip(marked) {
            mapping.needs_mark = marked || mapping.copied_name.is_some();
        }
        found
    }
}

impl Embedded {
    fn new(ours: Name, host_field: Name, slot: Name, member: Name) -> Option<Self> {
        let (table, (host, attribute)) = (table(ours)?, slot.split_once('.')?);
        Some(Self {
            table,
            host_field: table.field(host_field)?.0,
            host,
            attribute,
            member_field: table.field(member)?.0,
        })
    }
}

impl Mapping {
    fn new(
        table: &'static model::EntityType,
        entity: &'static EntityType,
        own: &[(Name, Path)],
        sections: &[Section],
    ) -> Self {
        let inherited = sections
            .iter()
            .filter(|section| section.theirs.is_none() && table.lineage.contains(&section.ours));
        let lines: Vec<_> = own.iter().chain(inherited.flat_map(|section| &section.lines)).collect();
        let place = |name: &str| table.fields.iter().position(|field| field.name == name);
        let mut fields: Vec<_> =
            lines.iter().filter_map(|(name, path)| Some((place(name)?, path.clone()))).collect();
        let alike = |(place, field): (usize, &Field)| {
            let attribute = field.attribute.filter(|attribute| entity.attribute(attribute).is_some())?;
            fields.iter().all(|(mapped, _)| *mapped != place).then(|| (place, Path::parse(attribute)))
        };
        fields.extend(table.fields.iter().enumerate().filter_map(alike).collect::<Vec<_>>());
        Self {
            table,
            entity,
            tests: lines.iter().filter(|(name, _)| *name == "is").map(|(_, path)| path.clone()).collect(),
            fields,
            copied_name: lines
                .iter()
                .find_map(|(name, path)| Some((place(name.strip_suffix(".name")?)?, path.clone()))),
            needs_mark: false,
        }
    }

    pub fn paths(&self, place: usize) -> impl Iterator<Item = &Path> {
        self.fields.iter().filter(move |(mapped, _)| *mapped == place).map(|(_, path)| path)
    }
}
