//! Kleene's three-valued logic.

use std::fmt;
use std::ops::Not;

use crate::v1::{Logical, TypedValue};

impl Logical {
    /// False if any is, true if all are, and otherwise unknown.
    pub fn all(values: impl IntoIterator<Item = Self>) -> Self {
        values.into_iter().fold(Self::True, |so_far, next| match (so_far, next) {
            (Self::False, _) | (_, Self::False) => Self::False,
            (Self::True, Self::True) => Self::True,
            _ => Self::Unknown,
        })
    }

    /// True if any is, false if all are, and otherwise unknown.
    pub fn any(values: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(values.into_iter().map(Not::not))
    }
}

impl Not for Logical {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            _ => Self::Unknown,
        }
    }
}

impl From<bool> for Logical {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str_name().trim_start_matches("LOGICAL_"))
    }
}

impl fmt::Display for TypedValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self { quantity: Some(quantity), .. } => quantity.fmt(f),
            Self { number: Some(number), .. } => number.fmt(f),
            Self { text: Some(text), .. } => f.write_str(&crate::quoted(text)),
            Self { boolean: Some(truth), .. } => truth.fmt(f),
            Self { time, .. } => time.iter().try_for_each(|time| time.fmt(f)),
        }
    }
}
