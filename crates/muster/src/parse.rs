//! Values from what people type.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use muster_api::v1::{Logical, Quantity, TypedValue};

/// Reads `NAME=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().to_owned(), value.to_owned()))
        .ok_or("write it as NAME=VALUE")
}

/// Reads one of some words as the value that stands beside it.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |word: String| {
        choices.iter().find(|(known, _)| *known == word).map(|(_, value)| *value).ok_or("is not known")
    };
    PossibleValuesParser::new(choices.iter().map(|(word, _)| *word)).try_map(value)
}

/// Reads `2 EA`.
pub fn quantity(text: &str) -> Result<Quantity, &'static str> {
    let (value, unit) = text.trim().split_once(' ').ok_or("write it as a number, a space and a unit")?;
    Ok(Quantity { value: value.to_owned(), unit: unit.trim().to_owned() })
}

pub fn logical(text: &str) -> Result<Logical, &'static str> {
    let known = Logical::from_str_name(&format!("LOGICAL_{}", text.to_uppercase()));
    known.filter(|result| *result != Logical::Unspecified).ok_or("write true, false or unknown")
}

/// Reads `NAME=true`.
pub fn named_logical(text: &str) -> Result<(String, Logical), &'static str> {
    pair(text).and_then(|(name, result)| Ok((name, logical(&result)?)))
}

/// A value as it is typed. Text that looks like something else goes in double quotes.
pub fn typed(text: &str) -> TypedValue {
    let is_number = |text: &str| text.parse::<muster_quantity::Decimal>().is_ok();
    let mut value = TypedValue::default();
    match (
        text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')),
        quantity(text),
        text.parse::<jiff::Timestamp>(),
    ) {
        (Some(quoted), ..) => value.text = Some(quoted.to_owned()),
        (_, Ok(quantity), _) if is_number(&quantity.value) => value.quantity = Some(quantity),
        (.., Ok(instant)) => value.time = Some(std::time::SystemTime::from(instant).into()),
        _ if is_number(text) => value.number = Some(text.to_owned()),
        _ if ["true", "false"].contains(&text) => value.boolean = Some(text == "true"),
        _ => value.text = Some(text.to_owned()),
    }
    value
}
