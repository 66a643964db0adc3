//! Units, and conversion between them by exact ratios.

use foldhash::HashMap;
use std::fmt;
use std::sync::{Arc, LazyLock};

use num_rational::BigRational;

use crate::{Decimal, Definition, UNITS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Count,
    Mass,
    Length,
    Area,
    Volume,
    Time,
    Pressure,
    Torque,
    Temperature,
}

impl Dimension {
    /// Its powers of the seven SI base quantities, from length to luminous intensity.
    pub fn exponents(self) -> [i8; 7] {
        let [length, mass, time, temperature] = match self {
            Self::Count => [0, 0, 0, 0],
            Self::Mass => [0, 1, 0, 0],
            Self::Length => [1, 0, 0, 0],
            Self::Area => [2, 0, 0, 0],
            Self::Volume => [3, 0, 0, 0],
            Self::Time => [0, 0, 1, 0],
            Self::Pressure => [-1, 1, -2, 0],
            Self::Torque => [2, 1, -2, 0],
            Self::Temperature => [0, 0, 0, 1],
        };
        [length, mass, time, 0, temperature, 0, 0]
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A unit of measure. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Unit(Arc<Scale>);

#[derive(Debug)]
struct Scale {
    code: String,
    /// The code of the standard unit that it is, or is defined in.
    standard_code: &'static str,
    dimension: Dimension,
    /// The size of this unit in its dimension's base unit.
    factor: BigRational,
    /// How far this scale's zero lies above absolute zero, in this unit.
    offset: BigRational,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("is not a known unit; {advice}")]
pub struct UnknownUnit {
    advice: String,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ConversionError {
    #[error("{from} measures {from_dimension}, but {to} measures {to_dimension}")]
    Incompatible { from: String, from_dimension: Dimension, to: String, to_dimension: Dimension },
    #[error("{value} {from} is not an exact decimal in {to} (it is about {nearest})")]
    Inexact { value: Decimal, from: String, to: String, nearest: Decimal },
    #[error("{value} {from} has more than {} digits in {to}", Decimal::DIGITS)]
    TooLarge { value: Decimal, from: String, to: String },
}

static BY_SPELLING: LazyLock<HashMap<&'static str, Unit>> = LazyLock::new(|| {
    let spellings = |definition: &'static Definition| {
        let unit = Unit(Arc::new(Scale {
            code: definition.code.to_owned(),
            standard_code: definition.code,
            dimension: definition.dimension,
            factor: ratio(definition.factor),
            offset: ratio(definition.offset),
        }));
        definition.spellings().map(move |spelling| (spelling, unit.clone()))
    };
    UNITS.iter().flat_map(spellings).collect()
});

/// Reads the table's `a` or `a/b`. The tests compare every entry with an independent figure.
fn ratio(text: &str) -> BigRational {
    let number = |text: &str| text.parse::<Decimal>().unwrap_or_default().to_ratio();
    match text.split_once('/') {
        Some((above, below)) => number(above) / number(below),
        None => number(text),
    }
}

impl Unit {
    /// Finds a unit by code or alias. Case matters: `mPa` is not `MPa`, and `KG` is a keg.
    pub fn find(spelling: &str) -> Result<&'static Unit, UnknownUnit> {
        BY_SPELLING.get(spelling).ok_or_else(|| {
            let similar = |unit: &&Definition| {
                unit.spellings().chain([unit.name]).any(|known| known.eq_ignore_ascii_case(spelling.trim()))
            };
            let advice = match UNITS.iter().find(similar) {
                Some(unit) => format!("if you mean {}, write {}", unit.name, unit.code),
                None => "use a UN/ECE Rec 20 code such as EA, KGM or LTR, or a symbol such as kg".to_owned(),
            };
            UnknownUnit { advice }
        })
    }

    /// A custom unit that is `factor` of this one. `None` unless the factor is positive.
    pub fn times(&self, factor: Decimal, code: String) -> Option<Unit> {
        let Scale { standard_code, dimension, .. } = *self.0;
        let scale = Scale {
            code,
            standard_code,
            dimension,
            factor: factor.to_ratio() * &self.0.factor,
            offset: BigRational::default(),
        };
        factor.is_positive().then(|| Unit(Arc::new(scale)))
    }

    pub fn standard_code(&self) -> &'static str {
        self.0.standard_code
    }

    pub fn code(&self) -> &str {
        &self.0.code
    }

    pub fn dimension(&self) -> Dimension {
        self.0.dimension
    }

    pub(crate) fn factor(&self) -> &BigRational {
        &self.0.factor
    }

    pub fn check_compatible(&self, to: &Unit) -> Result<(), ConversionError> {
        if self.dimension() == to.dimension() {
            return Ok(());
        }
        Err(ConversionError::Incompatible {
            from: self.code().to_owned(),
            from_dimension: self.dimension(),
            to: to.code().to_owned(),
            to_dimension: to.dimension(),
        })
    }

    /// Converts an amount, such as stock or a difference in temperature.
    pub fn convert(&self, value: Decimal, to: &Unit) -> Result<Decimal, ConversionError> {
        if self == to {
            return Ok(value);
        }
        self.settle(value, to, &(value.to_ratio() * &self.0.factor / &to.0.factor))
    }

    /// A reading in the dimension's base unit, which for a temperature counts from absolute zero.
    pub fn absolute(&self, value: Decimal) -> BigRational {
        (value.to_ratio() + &self.0.offset) * &self.0.factor
    }

    /// Whether its zero is not nothing, as with degrees Celsius.
    pub fn has_offset(&self) -> bool {
        self.0.offset != BigRational::default()
    }

    /// Converts a reading on a scale, so that 0 CEL is 32 FAH.
    pub fn convert_reading(&self, value: Decimal, to: &Unit) -> Result<Decimal, ConversionError> {
        self.settle(value, to, &(self.absolute(value) / &to.0.factor - &to.0.offset))
    }

    fn settle(&self, value: Decimal, to: &Unit, exact: &BigRational) -> Result<Decimal, ConversionError> {
        self.check_compatible(to)?;
        let (from, to) = (self.code().to_owned(), to.code().to_owned());
        match Decimal::nearest(exact, Decimal::PLACES) {
            Some(nearest) if nearest.to_ratio() == *exact => Ok(nearest),
            Some(nearest) => Err(ConversionError::Inexact { value, from, to, nearest }),
            None => Err(ConversionError::TooLarge { value, from, to }),
        }
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        self.code() == other.code()
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
