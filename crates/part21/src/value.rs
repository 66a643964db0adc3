//! Instances and their parameters.

use std::borrow::Cow;

/// Enough for any quantity, and small enough that `1.E999999` costs nothing.
const MAX_EXPONENT: i32 = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance<'a> {
    pub id: u64,
    /// Where it starts.
    pub line: u64,
    /// One, or several for a complex instance.
    pub parts: Vec<Part<'a>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part<'a> {
    pub entity: Cow<'a, str>,
    pub parameters: Vec<Value<'a>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value<'a> {
    /// `$`
    #[default]
    Unset,
    /// `*`
    Derived,
    Number(Number<'a>),
    String(Cow<'a, str>),
    /// Without its dots. Truth values are `T`, `F` and `U`.
    Enumeration(Cow<'a, str>),
    /// Its hexadecimal digits.
    Binary(Cow<'a, str>),
    Reference(u64),
    List(Vec<Value<'a>>),
    /// A value of a select, with the name of its type.
    Typed(Box<(Cow<'a, str>, Value<'a>)>),
}

/// An integer or a real, as written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number<'a>(pub(crate) Cow<'a, str>);

impl Number<'_> {
    pub fn integer(value: i64) -> Self {
        Self(value.to_string().into())
    }

    /// From digits with an optional sign and point.
    pub fn real(decimal: &str) -> Self {
        Self(if decimal.contains('.') { decimal.to_owned() } else { format!("{decimal}.") }.into())
    }

    pub fn is_integer(&self) -> bool {
        !self.0.bytes().any(|byte| matches!(byte, b'.' | b'E' | b'e'))
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    /// The same number with no exponent, unless that would be absurdly long.
    pub fn decimal(&self) -> Option<String> {
        if let Ok(whole) = self.0.strip_suffix('.').unwrap_or(&self.0).parse::<u64>() {
            return Some(whole.to_string());
        }
        let (mantissa, exponent) = self.0.split_once(['E', 'e']).unwrap_or((&self.0, "0"));
        let exponent =
            exponent.parse().ok().filter(|places| (-MAX_EXPONENT..=MAX_EXPONENT).contains(places))?;
        let sign = if mantissa.starts_with('-') { "-" } else { "" };
        let unsigned = mantissa.trim_start_matches(['+', '-']);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let padding = "0".repeat(exponent.unsigned_abs() as usize);
        let digits = format!("{padding}{whole}{fraction}{padding}");
        let (whole, fraction) =
            digits.split_at((padding.len() + whole.len()).checked_add_signed(exponent as isize)?);
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let (zero, point) =
            (if whole.is_empty() { "0" } else { "" }, if fraction.is_empty() { "" } else { "." });
        Some(format!("{sign}{zero}{whole}{point}{fraction}"))
    }
}

impl<'a> Value<'a> {
    pub fn string(text: impl Into<Cow<'a, str>>) -> Self {
        Self::String(text.into())
    }

    pub fn typed(name: impl Into<Cow<'a, str>>, value: Self) -> Self {
        Self::Typed(Box::new((name.into(), value)))
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The members of a list, nothing for `$`, or else the value itself.
    pub fn members(&self) -> &[Self] {
        match self {
            Self::List(members) => members,
            Self::Unset | Self::Derived => &[],
            single => std::slice::from_ref(single),
        }
    }

    /// Calls `each` with every instance that it names, at any depth.
    pub fn references(&self, each: &mut impl FnMut(u64)) {
        match self {
            Self::Reference(id) => each(*id),
            Self::List(members) => members.iter().for_each(|member| member.references(each)),
            Self::Typed(typed) => typed.1.references(each),
            _ => {}
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        match self {
            Self::Unset => Value::Unset,
            Self::Derived => Value::Derived,
            Self::Number(number) => Value::Number(Number(own(number.0))),
            Self::String(text) => Value::String(own(text)),
            Self::Enumeration(name) => Value::Enumeration(own(name)),
            Self::Binary(digits) => Value::Binary(own(digits)),
            Self::Reference(id) => Value::Reference(id),
            Self::List(members) => Value::List(members.into_iter().map(Self::into_owned).collect()),
            Self::Typed(typed) => Value::typed(own(typed.0), typed.1.into_owned()),
        }
    }
}
