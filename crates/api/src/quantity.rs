//! Between the `Quantity` message and exact values.

use std::fmt;

use muster_quantity::{ConversionError, Decimal, DecimalError, Measure, Unit};

use crate::v1::Quantity;
use crate::{Error, Reason, Units, quoted, reference};

impl Quantity {
    pub fn new(value: Decimal, unit: impl fmt::Display) -> Self {
        Self { value: value.to_string(), unit: unit.to_string() }
    }

    /// An amount in a unit, rounded to 18 places if it has to be.
    pub fn of(measure: &Measure, unit: &Unit) -> Result<Self, Error> {
        let too_large =
            || Error::new(Reason::LimitExceeded, format!("a total has too many digits in {unit}"));
        Ok(Self::new(measure.rounded_in(unit, Decimal::PLACES).ok_or_else(too_large)?, unit))
    }

    pub fn amount(&self) -> Result<Decimal, Error> {
        if self.value.is_empty() {
            return Err(Error::required().at("value"));
        }
        self.value
            .parse()
            .map_err(|error| Error::invalid(format!("{} {error}", quoted(&self.value))).at("value"))
    }

    /// The value of a quantity that the server worked out, which may be a sum. Absent is zero.
    pub fn total(quantity: Option<&Self>) -> Result<Decimal, DecimalError> {
        quantity.map_or(Ok(Decimal::ZERO), |quantity| Decimal::parse_sum(&quantity.value))
    }

    /// The same quantity with its shortest value and its unit's code.
    pub fn canonical(&self) -> Result<Self, Error> {
        Ok(Self {
            value: self.amount()?.to_string(),
            unit: Self::unit_code(&self.unit).map_err(|error| error.at("unit"))?,
        })
    }

    /// The code of a unit in any accepted spelling.
    pub fn unit_code(spelling: &str) -> Result<String, Error> {
        if Units::is_custom(spelling) {
            reference::parse(spelling)
        } else {
            Self::standard_unit(spelling).map(|unit| unit.code().to_owned())
        }
    }

    pub fn standard_unit(spelling: &str) -> Result<&'static Unit, Error> {
        if spelling.is_empty() {
            return Err(Error::required());
        }
        Unit::find(spelling)
            .map_err(|error| Error::new(Reason::UnknownUnit, format!("{} {error}", quoted(spelling))))
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.value, self.unit)
    }
}

impl From<ConversionError> for Error {
    fn from(error: ConversionError) -> Self {
        match &error {
            ConversionError::Incompatible { .. } => Error::new(Reason::IncompatibleUnit, error.to_string()),
            ConversionError::Inexact { to, .. } => Error::new(
                Reason::InexactConversion,
                format!("{error}; give the quantity in {to}, or give the stock line a precision"),
            ),
            ConversionError::TooLarge { .. } => Error::new(Reason::LimitExceeded, error.to_string()),
        }
    }
}
