//! Exact decimals and units of measure. Nothing here rounds unless it is told to.

mod decimal;
mod measure;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod unit;

pub use decimal::{Decimal, DecimalError};
pub use measure::Measure;
pub use table::{Definition, UNITS};
pub use unit::{ConversionError, Dimension, Unit, UnknownUnit};
