//! Keys, and references of the form `collection/key`.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::entities::ALL;
use crate::model::{self, EntityType};
use crate::{Error, Reason, limits, quoted};

/// The collection of objects in the caller's own system.
pub const EXTERNAL: &str = "external";

/// Checks a key, and returns it in NFC.
pub fn key(text: &str) -> Result<String, Error> {
    checked_key(text).map(Cow::into_owned)
}

fn checked_key(text: &str) -> Result<Cow<'_, str>, Error> {
    if (1..=limits::KEY_BYTES).contains(&text.len()) && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return Ok(text.into());
    }
    let key: String = text.nfc().collect();
    if key.is_empty() {
        return Err(Error::required());
    }
    if key.len() > limits::KEY_BYTES {
        let message =
            format!("{} is {} bytes long, and the limit is {}", quoted(&key), key.len(), limits::KEY_BYTES);
        return Err(Error::new(Reason::LimitExceeded, message));
    }
    if key.chars().any(char::is_control) {
        return Err(Error::invalid(format!("{} has a control character", quoted(&key))));
    }
    Ok(key.into())
}

/// Checks a reference to any collection, and returns it in NFC.
pub fn parse(text: &str) -> Result<String, Error> {
    if text.is_empty() {
        return Err(Error::required());
    }
    let Some((collection, rest)) = text.split_once('/').filter(|(_, rest)| !rest.is_empty()) else {
        return Err(Error::invalid(format!("{} is not a reference; write `collection/key`", quoted(text))));
    };
    if collection != EXTERNAL && model::collection(collection).is_none() {
        let advice = model::suggestion(collection, ALL.iter().map(|entity| entity.collection));
        return Err(Error::invalid(format!("there is no collection {}{advice}", quoted(collection))));
    }
    Ok(join(collection, &checked_key(rest)?))
}

pub fn join(collection: &str, key: &str) -> String {
    [collection, "/", key].concat()
}

/// Checks a reference to one of `collections`, and returns it in NFC.
pub fn parse_in(text: &str, collections: &[&str]) -> Result<String, Error> {
    if text.is_empty() || collections.contains(&collection(text)) {
        return parse(text);
    }
    let message = match collections {
        [only] => format!("{} is not a reference of the form `{only}/<key>`", quoted(text)),
        _ => format!("{} is not a reference into one of: {}", quoted(text), collections.join(", ")),
    };
    Err(Error::new(Reason::ReferenceType, message))
}

/// Like [`parse_in`] for a field that may be empty. No collections means any.
pub fn parse_optional(text: &str, collections: &[&str]) -> Result<Option<String>, Error> {
    match (text, collections) {
        ("", _) => Ok(None),
        (_, []) => parse(text).map(Some),
        _ => parse_in(text, collections).map(Some),
    }
}

/// Checks each member of the request's list `field` with [`parse_in`].
pub fn parse_all(texts: &[String], collections: &[&str], field: &str) -> Result<Vec<String>, Error> {
    let parse = |(index, text): (usize, &String)| {
        parse_in(text, collections).map_err(|error| error.at(format!("{field}[{index}]")))
    };
    texts.iter().enumerate().map(parse).collect()
}

pub fn collection(reference: &str) -> &str {
    // Quicker than a search that is made for long texts.
    reference.bytes().position(|byte| byte == b'/').map_or("", |end| &reference[..end])
}

pub fn key_of(reference: &str) -> &str {
    reference.split_once('/').map_or("", |(_, key)| key)
}

/// An entity of the reference's collection, or `None` if it is external.
pub fn table(reference: &str) -> Option<&'static EntityType> {
    model::collection(collection(reference))
}
