//! Checks a value against its field's table and puts it in canonical form. Needs no stored record.

use std::collections::HashMap;

use crate::model::{Access, Bounds, Field, Kind, Target};
use crate::v1::Quantity;
use crate::{Entity, Error, Reason, Service, Value, limits, quoted, reference, time};
use muster_quantity::Decimal;

/// Checks all that a caller can set. Output-only fields are passed over.
pub fn entity(service: Service, entity: &mut Entity) -> Result<(), Error> {
    let fields = entity.table().fields;
    entity.change_values(|values| {
        let mut settable = fields.iter().zip(values).filter(|(field, _)| field.access != Access::OutputOnly);
        settable.try_for_each(|(inner, value)| field(service, inner, value))
    })
}

/// `service` is the one that the record is being written to.
pub fn field(service: Service, field: &Field, value: &mut Value) -> Result<(), Error> {
    let checked = match (&field.list, value) {
        (_, Value::Absent) if !field.required => Ok(()),
        (Some(bounds), Value::List(members)) => list(service, field, bounds, members),
        (Some(bounds), _) => list(service, field, bounds, &mut []),
        (None, value) => single(service, field, value),
    };
    checked.map_err(|error| error.at(field.name))
}

fn list(service: Service, field: &Field, bounds: &Bounds, members: &mut [Value]) -> Result<(), Error> {
    let count = members.len();
    if count < bounds.min {
        return Err(Error::new(Reason::Bounds, format!("needs at least {}, but has {count}", bounds.min)));
    }
    if let Some(max) = bounds.max.filter(|max| count > *max) {
        return Err(Error::new(Reason::Bounds, format!("takes at most {max}, but has {count}")));
    }
    for (index, member) in members.iter_mut().enumerate() {
        single(service, field, member).map_err(|error| error.at(format!("[{index}]")))?;
    }
    let mut seen = HashMap::new();
    for (index, member) in members.iter().enumerate().filter(|_| bounds.unique) {
        if let Some(first) = seen.insert(member, index) {
            let message = format!("repeats member {first}, but a set holds each member once");
            return Err(Error::new(Reason::DuplicateMember, message).at(format!("[{index}]")));
        }
    }
    Ok(())
}

pub fn single(service: Service, field: &Field, value: &mut Value) -> Result<(), Error> {
    match (&field.kind, value) {
        (Kind::Enum(known), Value::Absent) => {
            return Err(Error::new(Reason::RequiredField, format!("is required: {}", one_of(known))));
        }
        (_, Value::Absent) => return Err(Error::required()),
        (Kind::Enum(known), Value::Enum(number)) if !known.iter().any(|(_, known)| known == number) => {
            return Err(Error::invalid(format!("{number} is not {}", one_of(known))));
        }
        (Kind::Text, Value::Text(text)) if text.len() > limits::TEXT_BYTES => {
            let message = format!("is {} bytes long, and the limit is {}", text.len(), limits::TEXT_BYTES);
            return Err(Error::new(Reason::LimitExceeded, message));
        }
        (Kind::Unit, Value::Text(unit)) => *unit = Quantity::unit_code(unit)?,
        (Kind::Reference(target), Value::Text(text)) => *text = link(service, field, target, text)?,
        (_, Value::Quantity(quantity)) => *quantity = quantity.canonical()?,
        (_, Value::Time(instant)) => time::check(instant)?,
        (Kind::Decimal, Value::Text(text)) => {
            *text = text
                .parse::<Decimal>()
                .map_err(|error| Error::invalid(format!("{} {error}", quoted(text))))?
                .to_string();
        }
        (Kind::Choice(fields), Value::Part(values))
            if values.iter().filter(|value| **value != Value::Absent).count() != 1 =>
        {
            return Err(Error::invalid(format!(
                "takes exactly one of {}",
                fields.iter().map(|field| field.name).collect::<Vec<_>>().join(", ")
            )));
        }
        (Kind::Part(fields) | Kind::Choice(fields), Value::Part(values)) => {
            fields.iter().zip(values).try_for_each(|(inner, value)| self::field(service, inner, value))?;
        }
        _ => {}
    }
    Ok(())
}

pub fn one_of(known: &[(&str, i32)]) -> String {
    format!("one of {}", known.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", "))
}

fn link(service: Service, field: &Field, target: &Target, text: &str) -> Result<String, Error> {
    let reference = match target.external {
        true => reference::parse_in(text, &[target.collections, &[reference::EXTERNAL]].concat())?,
        false => reference::parse_in(text, target.collections)?,
    };
    if let Some(table) = field.local.then(|| reference::table(&reference)).flatten() {
        table.check_kept_by(service).map_err(|mut error| {
            error.message += "; commit this beside the record that it describes";
            error
        })?;
    }
    Ok(reference)
}
