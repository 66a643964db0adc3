//! Questions that span schemas: inheritance, flattened attributes and the members of selects.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Choices, Entity, Error, Name, Schema, Type, TypeDeclaration, Underlying};

/// Schemas in one namespace, as the modules of an application protocol are.
pub struct Model<'a> {
    schemas: &'a [Schema],
    entities: BTreeMap<String, &'a Entity>,
    types: BTreeMap<String, &'a TypeDeclaration>,
}

/// An explicit attribute as an entity has it, after inheritance and redeclaration.
#[derive(Clone, Debug)]
pub struct FlatAttribute<'a> {
    pub name: &'a Name,
    /// The entity that first declared it, and its name there.
    pub origin: (&'a Name, &'a Name),
    pub remark: &'a str,
    pub optional: bool,
    pub ty: &'a Type,
}

fn folded(name: &str) -> String {
    name.to_ascii_lowercase()
}

fn declared(schema: &Schema) -> impl Iterator<Item = &Name> {
    let entities = schema.entities.iter().map(|entity| &entity.name);
    entities.chain(schema.types.iter().map(|ty| &ty.name))
}

fn named(mut ty: &Type) -> Option<&Name> {
    while let Type::Aggregate(aggregate) = ty {
        ty = &aggregate.element;
    }
    if let Type::Named(name) = ty { Some(name) } else { None }
}

/// Every name of a type or entity that `schema` relies on.
fn mentioned(schema: &Schema) -> Vec<&Name> {
    let mut names = Vec::new();
    for entity in &schema.entities {
        names.extend(entity.supertypes.iter().chain(&entity.constrained_subtypes));
        let attributes = entity.explicit.iter().chain(&entity.derived).chain(&entity.inverse);
        names.extend(attributes.filter_map(|attribute| named(&attribute.ty)));
    }
    for ty in &schema.types {
        match &ty.underlying {
            Underlying::Type(ty) => names.extend(named(ty)),
            Underlying::Select(select) => names.extend(select.items.iter().chain(&select.based_on)),
            Underlying::Enumeration(enumeration) => names.extend(&enumeration.based_on),
        }
    }
    for constraint in &schema.subtype_constraints {
        names.extend(constraint.subtypes.iter().chain([&constraint.entity]));
    }
    names
}

impl<'a> Model<'a> {
    /// Indexes the schemas without checking them, so a part of a larger set will do.
    pub fn new(schemas: &'a [Schema]) -> Self {
        let entities = schemas.iter().flat_map(|schema| &schema.entities);
        let types = schemas.iter().flat_map(|schema| &schema.types);
        Self {
            schemas,
            entities: entities.map(|entity| (folded(&entity.name.text), entity)).collect(),
            types: types.map(|ty| (folded(&ty.name.text), ty)).collect(),
        }
    }

    /// Checks that each name is declared once and is visible where it is used.
    pub fn check(&self) -> Result<(), Error> {
        let mut seen = BTreeMap::new();
        for name in self.schemas.iter().flat_map(declared) {
            if let Some(first) = seen.insert(folded(&name.text), &name.position) {
                return Err(name.error(format!("`{name}` is already declared at {first}")));
            }
        }
        for schema in self.schemas {
            let visible = self.visible(schema)?;
            if let Some(name) = mentioned(schema).iter().find(|name| !visible.contains(&folded(&name.text))) {
                let schema = &schema.name;
                return Err(
                    name.error(format!("`{name}` is not declared in {schema} or in a schema that it uses"))
                );
            }
        }
        for base in self.selects().filter_map(|(_, select)| select.based_on.as_ref()) {
            if !self.select(&base.text).is_some_and(|select| select.extensible) {
                return Err(base.error(format!("`{base}` is not an extensible select")));
            }
        }
        self.entities().try_for_each(|entity| self.attributes(entity).map(drop))
    }

    fn visible(&self, schema: &'a Schema) -> Result<BTreeSet<String>, Error> {
        let (mut names, mut visited, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![schema]);
        while let Some(schema) = pending.pop() {
            if !visited.insert(folded(&schema.name.text)) {
                continue;
            }
            names.extend(declared(schema).map(|name| folded(&name.text)));
            for interface in &schema.interfaces {
                let name = &interface.schema;
                let used = self.schemas.iter().find(|schema| name.is(&schema.name.text));
                let used = used.ok_or_else(|| name.error(format!("there is no schema `{name}`")))?;
                if interface.items.is_empty() {
                    pending.push(used);
                }
                let taken = interface.items.iter().map(|(item, alias)| alias.as_ref().unwrap_or(item));
                names.extend(taken.map(|name| folded(&name.text)));
            }
        }
        Ok(names)
    }

    /// All entities, by name.
    pub fn entities(&self) -> impl Iterator<Item = &'a Entity> {
        self.entities.values().copied()
    }

    pub fn entity(&self, name: &str) -> Option<&'a Entity> {
        self.entities.get(&folded(name)).copied()
    }

    pub fn is_abstract(&self, entity: &Entity) -> bool {
        let mut constraints = self.schemas.iter().flat_map(|schema| &schema.subtype_constraints);
        entity.is_abstract || constraints.any(|rule| rule.is_abstract && rule.entity.is(&entity.name.text))
    }

    /// The entity's supertypes and then itself, in the order that Part 21 lists their attributes.
    pub fn lineage(&self, entity: &'a Entity) -> Result<Vec<&'a Entity>, Error> {
        let mut lineage: Vec<&Entity> = Vec::new();
        let mut path = vec![(entity, entity.supertypes.iter())];
        while let Some((current, supertypes)) = path.last_mut() {
            let Some(name) = supertypes.next() else {
                lineage.push(current);
                path.pop();
                continue;
            };
            if path.iter().any(|(entity, _)| name.is(&entity.name.text)) {
                return Err(name.error(format!("`{name}` is its own supertype")));
            }
            if !lineage.iter().any(|entity| name.is(&entity.name.text)) {
                let supertype = self
                    .entity(&name.text)
                    .ok_or_else(|| name.error(format!("`{name}` is not an entity")))?;
                path.push((supertype, supertype.supertypes.iter()));
            }
        }
        Ok(lineage)
    }

    pub fn attributes(&self, entity: &'a Entity) -> Result<Vec<FlatAttribute<'a>>, Error> {
        let mut flat: Vec<FlatAttribute<'a>> = Vec::new();
        for declarer in self.lineage(entity)? {
            for attribute in &declarer.explicit {
                let mut own = FlatAttribute {
                    name: &attribute.name,
                    origin: (&declarer.name, &attribute.name),
                    remark: &attribute.remark,
                    optional: attribute.optional,
                    ty: &attribute.ty,
                };
                let Some((supertype, name)) = &attribute.redeclares else {
                    flat.push(own);
                    continue;
                };
                let above = self.entity(&supertype.text).map(|entity| self.lineage(entity)).transpose()?;
                let inherited = flat.iter_mut().find(|inherited| {
                    (inherited.name.is(&name.text) || inherited.origin.1.is(&name.text))
                        && above.iter().flatten().any(|entity| entity.name.is(&inherited.origin.0.text))
                });
                let inherited = inherited.ok_or_else(|| {
                    name.error(format!("{} inherits no attribute `{name}` from `{supertype}`", declarer.name))
                })?;
                own.origin = inherited.origin;
                *inherited = own;
            }
        }
        Ok(flat)
    }

    pub fn select(&self, name: &str) -> Option<&'a Choices> {
        match &self.types.get(&folded(name))?.underlying {
            Underlying::Select(select) => Some(select),
            _ => None,
        }
    }

    /// All selects, by name.
    pub fn selects(&self) -> impl Iterator<Item = (&'a Name, &'a Choices)> {
        self.types.values().filter_map(|ty| Some((&ty.name, self.select(&ty.name.text)?)))
    }

    /// The entities that a select admits, by name: its own, its bases' and its extensions'.
    pub fn members(&self, select: &str) -> Vec<&'a Entity> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        enum Reached {
            Directly,
            // A base lends its own list, but not what its other extensions add.
            AsBase,
        }
        let (mut members, mut visited) = (BTreeMap::new(), BTreeSet::new());
        let mut pending = vec![(folded(select), Reached::Directly)];
        while let Some((name, reached)) = pending.pop() {
            if let Some(entity) = self.entity(&name) {
                members.insert(name, entity);
            } else if let Some(select) =
                self.select(&name).filter(|_| visited.insert((name.clone(), reached)))
            {
                pending.extend(select.items.iter().map(|item| (folded(&item.text), Reached::Directly)));
                pending.extend(select.based_on.iter().map(|base| (folded(&base.text), Reached::AsBase)));
                if reached == Reached::Directly {
                    let extensions = self
                        .selects()
                        .filter(|(_, other)| other.based_on.as_ref().is_some_and(|base| base.is(&name)));
                    pending.extend(extensions.map(|(name, _)| (folded(&name.text), Reached::Directly)));
                }
            }
        }
        members.into_values().collect()
    }
}
