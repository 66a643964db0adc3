//! From an EXPRESS type to the kind of a field.

use anyhow::{Context, Result, bail};
use muster_express::{AggregateKind, Bound, FlatAttribute, Name, Type};

use super::build::Builder;
use super::{Access, Field, Kind, List, Target};
use crate::mapping::AddedField;

impl Builder<'_> {
    pub(super) fn attribute_field(&mut self, attribute: &FlatAttribute<'_>) -> Result<Field> {
        let name = &attribute.name.text;
        let spelling = self.mapping.respell.get(name).unwrap_or(name);
        let mut field = self.field(spelling, attribute.remark, attribute.optional, attribute.ty)?;
        field.attribute = Some(name.clone());
        field.defaulted = name == "id" && !attribute.optional;
        Ok(field)
    }

    pub(super) fn added_field(&mut self, name: &str, added: &AddedField) -> Result<Field> {
        let source = format!("SCHEMA s; ENTITY e; a : {}; END_ENTITY; END_SCHEMA;", added.ty);
        let schemas = muster_express::parse("mapping.toml", &source).ok();
        let entities = schemas.iter().flatten().flat_map(|schema| &schema.entities);
        let attribute = entities.flat_map(|entity| &entity.explicit).next();
        let attribute =
            attribute.with_context(|| format!("`{}`, given for `{name}`, is not a type", added.ty))?;
        self.field(name, &added.doc, attribute.optional, &attribute.ty)
    }

    fn field(&mut self, name: &str, doc: &str, optional: bool, ty: &Type) -> Result<Field> {
        let (element, list) = match ty {
            Type::Aggregate(aggregate) => {
                let (min, max) = match (aggregate.kind, &aggregate.lower, &aggregate.upper) {
                    (AggregateKind::Set | AggregateKind::List, Bound::Fixed(min), Bound::Fixed(max)) => {
                        (*min, Some(*max))
                    }
                    (AggregateKind::Set | AggregateKind::List, Bound::Fixed(min), Bound::Unbounded) => {
                        (*min, None)
                    }
                    _ => bail!("`{name}` is {ty}, which has no protobuf form"),
                };
                let ordered = aggregate.kind == AggregateKind::List;
                (&aggregate.element, Some(List { min, max, unique: aggregate.unique || !ordered, ordered }))
            }
            single => (single, None),
        };
        let kind = match element {
            Type::String => Kind::Text,
            Type::Integer => Kind::Integer,
            Type::Boolean => Kind::Boolean,
            Type::Logical => Kind::Enum("Logical".into()),
            Type::Named(named) => self.named_kind(named)?,
            _ => bail!("`{name}` is {ty}, which has no protobuf form"),
        };
        Ok(Field {
            name: name.to_lowercase(),
            attribute: None,
            number: 0,
            doc: doc.to_owned(),
            kind,
            optional,
            list,
            access: Access::Mutable,
            defaulted: false,
            local: false,
        })
    }

    fn named_kind(&mut self, name: &Name) -> Result<Kind> {
        let text = name.text.clone();
        Ok(match text.as_str() {
            "Value_with_unit" => Kind::Quantity,
            "unit" => Kind::Unit,
            "decimal" => Kind::Decimal,
            "time" => Kind::Time,
            "flag" => Kind::Flag,
            _ if self.mapping.enums.contains_key(&text) => Kind::Enum(text),
            _ if self.mapping.part.contains_key(&text) => Kind::Part(text),
            _ => {
                let members: Vec<_> =
                    self.model.members(&text).iter().map(|entity| entity.name.text.clone()).collect();
                let external = self.model.select(&text).is_some_and(|select| select.extensible);
                if members.is_empty() && !external {
                    bail!("`{name}` is neither an entity nor a select of entities");
                }
                self.plan.targets.insert(text.clone(), Target { members, external });
                Kind::Reference(text)
            }
        })
    }
}
