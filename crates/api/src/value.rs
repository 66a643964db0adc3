//! The value of any field, for code that works from the tables and knows no entity.

use prost_types::Timestamp;

use crate::Entity;
use crate::v1::Quantity;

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

pub(crate) trait Convert: Clone + Default {
    fn into_value(self) -> Value;
    fn from_value(value: Value) -> Self;
}

macro_rules! implicit_presence {
    ($($ty:ty => $variant:ident),*) => {$(
        impl Convert for $ty {
            fn into_value(self) -> Value {
                if self == Self::default() { Value::Absent } else { Value::$variant(self) }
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
            fn into_value(self) -> Value {
                self.map_or(Value::Absent, Value::$variant)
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
    fn into_value(self) -> Value {
        if self.is_empty() {
            Value::Absent
        } else {
            Value::List(self.into_iter().map(T::into_value).collect())
        }
    }

    fn from_value(value: Value) -> Self {
        if let Value::List(members) = value {
            members.into_iter().map(T::from_value).collect()
        } else {
            Vec::new()
        }
    }
}

impl Entity {
    /// `collection/key`
    pub fn reference(&self) -> String {
        crate::reference::join(self.table().collection, self.key())
    }

    /// A value for each of the table's fields, in its order.
    pub fn values(&self) -> Vec<Value> {
        self.clone().take_values()
    }

    /// Lets `change` work on the values where they are, with no copies.
    pub fn change_values<T>(&mut self, change: impl FnOnce(&mut [Value]) -> T) -> T {
        let mut values = self.take_values();
        let result = change(&mut values);
        self.set_values(values);
        result
    }

    /// What people call it, if its entity has a name.
    pub fn name(&self) -> Option<String> {
        let place = self.table().fields.iter().position(|field| field.name == "name")?;
        if let Value::Text(name) = self.values().swap_remove(place) { Some(name) } else { None }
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
}
