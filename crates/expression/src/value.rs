//! Values as they are computed with: exact, and in base units.

use muster_api::v1::{Quantity, TypedValue};
use muster_api::{Error, Units, time};
use num_rational::BigRational;
use prost_types::Timestamp;

/// Only values of types that agree are compared.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Value {
    /// A number, a quantity in its base unit, or a time in seconds since 1970.
    Number(BigRational),
    Text(String),
    Boolean(bool),
}

impl Value {
    pub fn of_time(time: &Timestamp) -> Self {
        Self::Number(BigRational::new(
            (i128::from(time.seconds) * 1_000_000_000 + i128::from(time.nanos)).into(),
            1_000_000_000.into(),
        ))
    }

    pub fn of(value: &TypedValue, units: &Units) -> Result<Self, Error> {
        let TypedValue { quantity, number, text, boolean, time } = value.clone();
        match (quantity, number, text, boolean, time) {
            (Some(quantity), None, None, None, None) => {
                let amount = quantity.amount().map_err(|error| error.at("quantity"))?;
                Ok(Self::Number(
                    units.get(&quantity.unit).map_err(|error| error.at("quantity.unit"))?.absolute(amount),
                ))
            }
            (None, Some(value), None, None, None) => {
                let number = Quantity { value, unit: String::new() }
                    .amount()
                    .map_err(|error| error.renamed(&[("value", "number")]))?;
                Ok(Self::Number(number.to_ratio()))
            }
            (None, None, Some(text), None, None) => Ok(Self::Text(text)),
            (None, None, None, Some(truth), None) => Ok(Self::Boolean(truth)),
            (None, None, None, None, Some(time)) => {
                time::check(&time).map(|()| Self::of_time(&time)).map_err(|error| error.at("time"))
            }
            _ => Err(Error::invalid("takes exactly one of quantity, number, text, boolean, time")),
        }
    }
}
