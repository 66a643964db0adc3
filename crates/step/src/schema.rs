//! The part of a long form that Muster uses, read from a `.schema` file.

use foldhash::HashMap;

pub type Name = &'static str;

pub struct Schema {
    entities: HashMap<Name, EntityType>,
    selects: HashMap<Name, Vec<Name>>,
}

pub struct EntityType {
    pub name: Name,
    pub is_abstract: bool,
    /// Its supertypes, then itself.
    pub lineage: Vec<Name>,
    /// Inherited ones first, as a simple instance lists them.
    pub attributes: Vec<Attribute>,
    /// How many of those it declares itself.
    pub own: usize,
}

#[derive(Clone, Copy)]
pub struct Attribute {
    pub name: Name,
    pub optional: bool,
    /// Whether the entity works it out, so that an instance has `*` for it.
    pub derived: bool,
    /// For an aggregate, the fewest members that it may have.
    pub least: Option<usize>,
    /// An entity, a select, or a simple type.
    pub ty: Name,
}

impl EntityType {
    pub fn is(&self, name: &str) -> bool {
        self.lineage.contains(&name)
    }

    pub fn attribute(&self, name: &str) -> Option<(usize, &Attribute)> {
        self.attributes.iter().enumerate().find(|(_, attribute)| attribute.name == name)
    }
}

/// From `items set1 task_item` or `description ?string`.
fn attribute(text: Name) -> Option<Attribute> {
    let (name, ty) = text.trim().split_once(' ')?;
    let (optional, ty) = (ty.starts_with('?'), ty.trim_start_matches('?'));
    let (aggregate, ty) = ty.split_once(' ').unwrap_or(("", ty));
    Some(Attribute {
        derived: false,
        name,
        optional,
        least: aggregate.trim_start_matches(char::is_alphabetic).parse().ok(),
        ty,
    })
}

type Declarations = HashMap<Name, (bool, Vec<Name>, Vec<Attribute>)>;

fn extend_lineage(name: Name, declared: &Declarations, lineage: &mut Vec<Name>) {
    if let Some((_, supertypes, _)) = declared.get(name).filter(|_| !lineage.contains(&name)) {
        supertypes.iter().for_each(|supertype| extend_lineage(supertype, declared, lineage));
        lineage.push(name);
    }
}

impl Schema {
    pub fn parse(text: Name) -> Self {
        let (mut declared, mut selects, mut derived) =
            (Declarations::default(), HashMap::default(), Vec::new());
        for (head, body) in
            text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'))
        {
            match head.split(' ').collect::<Vec<_>>()[..] {
                ["select", name] => drop(selects.insert(name, body.split_whitespace().collect())),
                ["derived", name] => {
                    derived.extend(body.split_whitespace().map(|attribute| (name, attribute)))
                }
                [kind, name, ref supertypes @ ..] => {
                    declared.insert(
                        name,
                        (
                            kind == "abstract",
                            supertypes.to_vec(),
                            body.split(',').filter_map(attribute).collect(),
                        ),
                    );
                }
                _ => {}
            }
        }
        let entity = |(name, (is_abstract, _, own)): (&Name, &(bool, _, Vec<_>))| {
            let mut lineage = Vec::new();
            extend_lineage(name, &declared, &mut lineage);
            let is_derived =
                |attribute: Name| lineage.iter().any(|name| derived.contains(&(name, attribute)));
            let inherited = lineage.iter().flat_map(|name| &declared[name].2);
            let attributes = inherited
                .map(|attribute| Attribute { derived: is_derived(attribute.name), ..*attribute })
                .collect();
            (*name, EntityType { name, is_abstract: *is_abstract, lineage, attributes, own: own.len() })
        };
        Self { entities: declared.iter().map(entity).collect(), selects }
    }

    /// By its name in lower case.
    pub fn entity(&self, name: &str) -> Option<&EntityType> {
        self.entities.get(name)
    }

    pub fn is_reference(&self, ty: &str) -> bool {
        self.entities.contains_key(ty) || self.selects.contains_key(ty)
    }

    /// Whether an attribute of this type can name an instance with this lineage.
    pub fn admits(&self, ty: &str, lineage: &[Name]) -> bool {
        match self.selects.get(ty) {
            Some(members) => lineage.iter().any(|name| members.binary_search(name).is_ok()),
            None => lineage.contains(&ty),
        }
    }
}
