//! A first pass over JSON, which builds nothing. It refuses what the protobuf JSON reader lets
//! through: a field given twice, of which it would keep the last, and too many values.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::{limits, quoted};

/// Holds the number of values so far.
#[derive(Clone, Copy)]
pub struct Check<'a>(pub &'a Cell<usize>);

impl<'de> DeserializeSeed<'de> for Check<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        self.0.set(self.0.get() + 1);
        if self.0.get() > limits::VALUES {
            return Err(D::Error::custom(format!("the request has more than {} values", limits::VALUES)));
        }
        json.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($method:ident($ty:ty)),*) => {$(
        fn $method<E>(self, _: $ty) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Check<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while members.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let mut seen = HashSet::new();
        while let Some(name) = fields.next_key::<String>()? {
            // `page_size` and `pageSize` are one field.
            let mut words = name.split('_');
            let first = words.next().unwrap_or_default().to_owned();
            let camel = words.fold(first, |camel, word| {
                camel
                    + &word
                        .chars()
                        .take(1)
                        .map(|c| c.to_ascii_uppercase())
                        .chain(word.chars().skip(1))
                        .collect::<String>()
            });
            if !seen.insert(camel) {
                return Err(A::Error::custom(format!("{} is given twice", quoted(&name))));
            }
            fields.next_value_seed(self)?;
        }
        Ok(())
    }
}
