//! Which records a `List` or a `Watch` asks for.

use std::collections::BTreeMap;

use muster_api::entities::ALL;
use muster_api::model::{self, Access, EntityType, Field, Kind};
use muster_api::v1::Quantity;
use muster_api::{Entity, Error, Service, Value, quoted, reference};

use muster_api::validate;

/// The entities of `service` that go by this name, or all of them for no name.
pub fn entities(service: Service, name: &str) -> Result<Vec<&'static EntityType>, Error> {
    if name.is_empty() {
        return Ok(ALL.iter().copied().filter(|entity| entity.is_kept_by(service)).collect());
    }
    let entities = model::subtypes(name)?;
    entities.iter().try_for_each(|entity| entity.check_kept_by(service))?;
    Ok(entities)
}

pub struct Filter {
    /// The entities that can match, each with the values that its fields must have.
    pub entities: Vec<(&'static EntityType, Vec<(usize, Value)>)>,
    /// A record that every match refers to, so that the index of links can find them.
    pub target: Option<String>,
}

impl Filter {
    pub fn new(service: Service, entity: &str, fields: &BTreeMap<String, String>) -> Result<Self, Error> {
        let entities = entities(service, entity).map_err(|error| error.at("entity"))?;
        let mut filter = Self {
            entities: entities.into_iter().map(|entity| (entity, Vec::new())).collect(),
            target: None,
        };
        for (name, text) in fields {
            filter
                .narrow(service, name, text)
                .map_err(|error| error.at(format!("filter[{}]", quoted(name))))?;
        }
        Ok(filter)
    }

    /// Drops the entities that lack the field or could never hold the value, unless that is all.
    fn narrow(&mut self, service: Service, name: &str, text: &str) -> Result<(), Error> {
        let known = self.entities.iter().flat_map(|(entity, _)| entity.fields).map(|field| field.name);
        let mut refusal = Error::invalid(format!("no such field{}", model::suggestion(name, known)));
        let mut indexed = true;
        self.entities.retain_mut(|(entity, wanted)| {
            let Some((place, field)) = entity.field(name) else { return false };
            let parsed = parse(service, field, text).map(|value| wanted.push((place, value)));
            indexed &= !text.is_empty()
                && field.access != Access::OutputOnly
                && matches!(field.kind, Kind::Reference(_) | Kind::Part(_));
            parsed.map_err(|error| refusal = error).is_ok()
        });
        if self.entities.is_empty() {
            return Err(refusal);
        }
        if indexed && self.target.is_none() {
            self.target = Some(reference::parse(text)?);
        }
        Ok(())
    }

    pub fn matches(&self, entity: &Entity) -> bool {
        let Some((_, wanted)) = self.entities.iter().find(|(table, _)| table.name == entity.table().name)
        else {
            return false;
        };
        let values = if wanted.is_empty() { Vec::new() } else { entity.values() };
        wanted.iter().all(|(place, wanted)| holds(&values[*place], wanted))
    }
}

fn holds(value: &Value, wanted: &Value) -> bool {
    match value {
        Value::List(members) | Value::Part(members) => {
            *wanted != Value::Absent && members.iter().any(|member| holds(member, wanted))
        }
        single => single == wanted,
    }
}

/// Empty text asks for records where the field is absent.
fn parse(service: Service, field: &Field, text: &str) -> Result<Value, Error> {
    let not = |what: &str| Error::invalid(format!("{} is not {what}", quoted(text)));
    let mut value = match &field.kind {
        _ if text.is_empty() => return Ok(Value::Absent),
        Kind::Flag if text == "false" => return Ok(Value::Absent),
        Kind::Part(_) => return reference::parse(text).map(Value::Text),
        Kind::Choice(_) => return Err(Error::invalid("cannot be filtered on")),
        Kind::Text | Kind::Decimal | Kind::Unit | Kind::Reference(_) => Value::Text(text.to_owned()),
        Kind::Integer => Value::Integer(text.parse().map_err(|_| not("a whole number"))?),
        Kind::Boolean | Kind::Flag => Value::Boolean(text.parse().map_err(|_| not("true or false"))?),
        Kind::Time => Value::Time(text.parse().map_err(|_| not("a time such as 2026-03-01T08:00:00Z"))?),
        Kind::Quantity => {
            let (value, unit) = text.split_once(' ').ok_or_else(|| not("a quantity such as `5 LTR`"))?;
            Value::Quantity(Quantity { value: value.to_owned(), unit: unit.to_owned() })
        }
        Kind::Enum(known) => Value::Enum(
            known.iter().find(|(name, _)| *name == text).ok_or_else(|| not(&validate::one_of(known)))?.1,
        ),
    };
    validate::single(service, field, &mut value)?;
    Ok(value)
}
