//! The macros that `generated/tables.rs` calls to tie the tables to the structs.

macro_rules! part {
    ($part:ident [$($field:ident)*]) => {
        impl Convert for Option<$part> {
            fn into_value(self) -> Value {
                self.map_or(Value::Absent, Convert::into_value)
            }

            fn from_value(value: Value) -> Self {
                (value != Value::Absent).then(|| Convert::from_value(value))
            }
        }

        impl Convert for $part {
            fn into_value(self) -> Value {
                Value::Part(vec![$(self.$field.into_value()),*])
            }

            fn from_value(value: Value) -> Self {
                let Value::Part(values) = value else { return Self::default() };
                let mut values = values.into_iter();
                Self { $($field: Convert::from_value(values.next().unwrap_or_default())),* }
            }
        }

        impl Linking for $part {
            fn each_link<'a>(&'a self, field: &'static Field, path: std::fmt::Arguments<'_>, each: OnLink<'a, '_>) {
                let (Kind::Part(fields) | Kind::Choice(fields)) = field.kind else { return };
                for (field, value) in fields.iter().zip([$(&self.$field as &dyn Linking),*]) {
                    value.each_link(field, format_args!("{path}.{}", field.name), each);
                }
            }
        }
    };
}

macro_rules! entities {
    ($($message:ident $table:ident [$($field:ident)*])*) => {
        /// Every concrete entity, by name.
        pub static ALL: &[&EntityType] = &[$(&$table),*];

        $(impl From<$message> for Entity {
            fn from(message: $message) -> Self {
                Self::$message(message)
            }
        })*

        impl Entity {
            pub fn table(&self) -> &'static EntityType {
                match self { $(Self::$message(_) => &$table),* }
            }

            pub fn key(&self) -> &str {
                match self { $(Self::$message(message) => &message.key),* }
            }

            pub fn etag(&self) -> &str {
                match self { $(Self::$message(message) => &message.etag),* }
            }

            pub fn audit(&self) -> Option<&Audit> {
                match self { $(Self::$message(message) => message.audit.as_ref()),* }
            }

            /// The key, the etag and the audit fields.
            pub fn head_mut(&mut self) -> (&mut String, &mut String, &mut Option<Audit>) {
                match self { $(Self::$message(message) => (&mut message.key, &mut message.etag, &mut message.audit)),* }
            }

            pub(crate) fn take_values(&mut self) -> Vec<Value> {
                match self { $(Self::$message(message) => vec![$(std::mem::take(&mut message.$field).into_value()),*]),* }
            }

            /// Calls `each` with the fields in the table's order.
            pub(crate) fn each_field<'a>(&'a self, each: &mut dyn FnMut(&'a dyn Linking)) {
                match self { $(Self::$message(message) => { $(each(&message.$field);)* })* }
            }

            /// The inverse of [`Self::values`].
            pub fn set_values(&mut self, values: Vec<Value>) {
                let mut values = values.into_iter();
                match self {
                    $(Self::$message(message) => {
                        $(message.$field = Convert::from_value(values.next().unwrap_or_default());)*
                    })*
                }
            }
        }
    };
}

macro_rules! view {
    ($view:ident [$($message:ident)*] $fields:tt) => {
        view!(@struct $view $fields);

        impl $view {
            /// A copy of the entity's fields, if it is one of the subtypes.
            pub fn of(entity: &Entity) -> Option<Self> {
                match entity {
                    $(Entity::$message(message) => Some(view!(@read message $fields)),)*
                    _ => None,
                }
            }

            /// Like [`Self::of`], but leaves the entity's fields empty until they are put back.
            pub fn take(entity: &mut Entity) -> Option<Self> {
                match entity {
                    $(Entity::$message(message) => Some(view!(@take message $fields)),)*
                    _ => None,
                }
            }

            /// Puts the fields into an entity that is one of the subtypes.
            pub fn write_to(self, entity: &mut Entity) {
                match entity {
                    $(Entity::$message(message) => view!(@write self message $fields),)*
                    _ => {}
                }
            }
        }
    };
    (@struct $view:ident { $($field:ident: $ty:ty,)* }) => {
        /// The fields that all concrete subtypes of this entity share.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $view { $(pub $field: $ty,)* }
    };
    (@read $message:ident { $($field:ident: $ty:ty,)* }) => {
        Self { $($field: $message.$field.clone(),)* }
    };
    (@take $message:ident { $($field:ident: $ty:ty,)* }) => {
        Self { $($field: std::mem::take(&mut $message.$field),)* }
    };
    (@write $view:ident $message:ident { $($field:ident: $ty:ty,)* }) => {{
        $($message.$field = $view.$field;)*
    }};
}
