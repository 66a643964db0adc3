//! Marks: assignments whose role is `muster:<field>`. They carry what has no other place in a form.

use muster_api::model::{Field, Kind};
use muster_api::v1::Quantity;
use muster_api::{Value, time};

pub const PREFIX: &str = "muster:";
pub const KEY: &str = "key";
/// Muster's entity, where several share one of the form's.
pub const ENTITY: &str = "entity";
pub const ARCHIVED: &str = "archived";
/// The ledger made the record, and will make it again.
pub const DERIVED: &str = "derived";
/// The instance is no record. It stands for this reference, or fills a mandatory attribute.
pub const STANDS_FOR: &str = "stands for";
pub const TRUE: &str = "true";
/// The header's originating system.
pub const SYSTEM: &str = "Muster";

/// Whether an attribute with this text means no more than the text.
pub fn is_plain(text: &str) -> bool {
    !["", "/IGNORE", "/NULL"].contains(&text) && !text.starts_with(PREFIX)
}

/// `planned` for `EVENT_STATUS_PLANNED`. No enumeration that callers set has a value of two words.
fn short(name: &str) -> String {
    name.rsplit('_').next().unwrap_or(name).to_lowercase()
}

/// One value, or one member of a list, as text.
pub fn to_text(field: &Field, value: &Value) -> Option<String> {
    Some(match (&field.kind, value) {
        (_, Value::Text(text)) => text.clone(),
        (_, Value::Integer(number)) => number.to_string(),
        (_, Value::Boolean(truth)) => truth.to_string(),
        (_, Value::Quantity(quantity)) => quantity.to_string(),
        (_, Value::Time(time)) => time.to_string(),
        (Kind::Enum(names), Value::Enum(number)) => short(names.iter().find(|(_, known)| known == number)?.0),
        (Kind::Part(fields) | Kind::Choice(fields), Value::Part(values)) => {
            let given = fields
                .iter()
                .zip(values)
                .filter_map(|(field, value)| Some((field.name, to_text(field, value)?)));
            given.collect::<serde_json::Value>().to_string()
        }
        _ => return None,
    })
}

pub fn from_text(field: &Field, text: &str) -> Option<Value> {
    Some(match &field.kind {
        Kind::Text | Kind::Decimal | Kind::Unit | Kind::Reference(_) => Value::Text(text.to_owned()),
        Kind::Integer => Value::Integer(text.parse().ok()?),
        Kind::Boolean | Kind::Flag => Value::Boolean(text.parse().ok()?),
        Kind::Quantity => {
            let (value, unit) = text.split_once(' ')?;
            Value::Quantity(Quantity { value: value.to_owned(), unit: unit.to_owned() })
        }
        Kind::Time => Value::Time(text.parse().ok().filter(|instant| time::check(instant).is_ok())?),
        Kind::Enum(names) => {
            Value::Enum(names.iter().find(|(name, _)| short(name).eq_ignore_ascii_case(text))?.1)
        }
        Kind::Part(fields) | Kind::Choice(fields) => {
            let object: serde_json::Value = serde_json::from_str(text).ok()?;
            let value = |field: &Field| {
                object[field.name].as_str().map_or(Some(Value::Absent), |text| from_text(field, text))
            };
            Value::Part(fields.iter().map(value).collect::<Option<_>>()?)
        }
    })
}
