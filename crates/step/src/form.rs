//! The three forms.

use std::fmt;
use std::sync::OnceLock;

use crate::mapping::Mappings;
use crate::schema::Schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Ap239,
    Ap239Ed1,
    Mim,
}

#[derive(Clone, Copy)]
pub struct Form {
    pub format: Format,
    pub schema: &'static Schema,
    pub mappings: &'static Mappings,
}

impl Format {
    pub(crate) fn form(self) -> Form {
        static SCHEMAS: [OnceLock<Schema>; 3] = [const { OnceLock::new() }; 3];
        static MAPPINGS: [OnceLock<Mappings>; 3] = [const { OnceLock::new() }; 3];
        const ARM: &str = include_str!("../forms/arm.map");
        let (schema, maps) = match self {
            Self::Ap239 => (include_str!("../forms/ap239.schema"), [ARM, include_str!("../forms/ap239.map")]),
            Self::Ap239Ed1 => {
                (include_str!("../forms/ap239-ed1.schema"), [ARM, include_str!("../forms/ap239-ed1.map")])
            }
            Self::Mim => (include_str!("../forms/mim.schema"), ["", include_str!("../forms/mim.map")]),
        };
        let schema = SCHEMAS[self as usize].get_or_init(|| Schema::parse(schema));
        Form {
            format: self,
            schema,
            mappings: MAPPINGS[self as usize].get_or_init(|| Mappings::parse(&maps, schema)),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ap239 => "AP239 ARM",
            Self::Ap239Ed1 => "AP239 edition 1 ARM",
            Self::Mim => "AP239 MIM",
        })
    }
}
