//! The value of any field, for code that works from the tables and knows no entity.

use std::borrow::Cow;

use prost_types::Timestamp;

use crate::model::{Access, Field, Kind};
use crate::v1::{Quantity, Record};
use crate::{Entity, Units};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// Not given. Where protobuf cannot tell, also an empty string or list, zero, or false.
    #[default]
    Absent,
    /// Text, a reference or a unit.
    Text(String),
    Integer(i64),
    Boolean(bool),
    Enum(i32),
    Quantity(Quantity),
    Time(Timestamp),
    List(Vec<Value>),
    /// A value for each field of a part.
    Part(Vec<Value>),
}

pub(crate) trait Convert {
    fn to_value(&self) -> Value;
    fn from_value(value: Value) -> Self
    where
        Self: Sized;
}

macro_rules! implicit_presence {
    ($($ty:ty => $variant:ident),*) => {$(
        impl Convert for $ty {
            fn to_value(&self) -> Value {
                if *self == Self::default() { Value::Absent } else { Value::$variant(self.clone()) }
            }

            fn from_value(value: Value) -> Self {
                if let Value::$variant(inner) = value { inner } else { Self::default() }
            }
        }
    )*};
}

macro_rules! explicit_presence {
    ($($ty:ty => $variant:ident),*) => {$(
        impl Convert for Option<$ty> {
            fn to_value(&self) -> Value {
                self.clone().map_or(Value::Absent, Value::$variant)
            }

            fn from_value(value: Value) -> Self {
                if let Value::$variant(inner) = value { Some(inner) } else { None }
            }
        }
    )*};
}

implicit_presence!(String => Text, bool => Boolean, i32 => Enum);
explicit_presence!(String => Text, i64 => Integer, bool => Boolean, Quantity => Quantity, Timestamp => Time);

impl<T: Convert> Convert for Vec<T> {
    fn to_value(&self) -> Value {
        if self.is_empty() { Value::Absent } else { Value::List(self.iter().map(T::to_value).collect()) }
    }

    fn from_value(value: Value) -> Self {
        if let Value::List(members) = value {
            members.into_iter().map(T::from_value).collect()
        } else {
            Vec::new()
        }
    }
}

/// A reference that a record makes.
pub struct Link {
    /// The path of the field within the record, such as `elements[2]`.
    pub path: Cow<'static, str>,
    pub field: &'static Field,
    pub target: String,
}

impl Value {
    fn collect_links(self, field: &'static Field, path: Cow<'static, str>, links: &mut Vec<Link>) {
        match (self, &field.kind) {
            (Value::Text(target), Kind::Reference(_)) => links.push(Link { path, field, target }),
            (Value::Text(target), Kind::Unit) if Units::is_custom(&target) => {
                links.push(Link { path, field, target })
            }
            (Value::Quantity(Quantity { unit: target, .. }), _) if Units::is_custom(&target) => {
                links.push(Link { path: format!("{path}.unit").into(), field, target });
            }
            (Value::List(members), _) => {
                for (index, member) in members.into_iter().enumerate() {
                    member.collect_links(field, format!("{path}[{index}]").into(), links);
                }
            }
            (Value::Part(values), Kind::Part(fields) | Kind::Choice(fields)) => {
                for (field, value) in fields.iter().zip(values) {
                    value.collect_links(field, format!("{path}.{}", field.name).into(), links);
                }
            }
            _ => {}
        }
    }
}

impl Entity {
    /// `collection/key`
    pub fn reference(&self) -> String {
        [self.table().collection, self.key()].join("/")
    }

    /// What a requirement asks for, unless it is only a specification.
    pub fn required_item(&self) -> Option<&str> {
        match self {
            Self::RequiredResourceByResourceItem(requirement) => Some(&requirement.resource_item),
            Self::RequiredResourceByReference(requirement) => Some(&requirement.item),
            _ => None,
        }
    }

    pub fn revision(&self) -> i64 {
        self.audit().map_or(0, |audit| audit.revision)
    }

    pub fn is_archived(&self) -> bool {
        self.audit().is_some_and(|audit| audit.archived)
    }

    /// Every reference that the record makes. Derived copies of a quantity add none.
    pub fn links(&self) -> Vec<Link> {
        let (mut links, mut fields) = (Vec::new(), self.table().fields.iter());
        self.each_field(&mut |value| {
            let may_link = |field: &&Field| match field.kind {
                Kind::Reference(_) => true,
                Kind::Unit | Kind::Quantity | Kind::Part(_) | Kind::Choice(_) => {
                    field.access != Access::OutputOnly
                }
                _ => false,
            };
            if let Some(field) = fields.next().filter(may_link) {
                value.to_value().collect_links(field, field.name.into(), &mut links);
            }
        });
        links
    }
}

impl<T: Into<Entity>> From<T> for Record {
    fn from(entity: T) -> Self {
        Self { entity: Some(entity.into()) }
    }
}
