//! A quantity in a stock line's unit.

use muster_quantity::{ConversionError, Decimal, Measure, Unit};

#[derive(Debug, thiserror::Error)]
pub enum LineConversionError {
    #[error(transparent)]
    Unit(#[from] ConversionError),
    #[error("{value} {unit} is finer than the {places} decimal places that the stock line keeps")]
    TooFine { value: Decimal, unit: String, places: u32 },
}

/// Converts exactly, or to the line's `precision` if it has one. Rounding is only for conversions:
/// it never alters a quantity given in the line's own unit, nor makes something into nothing.
pub fn convert(
    value: Decimal,
    from: &Unit,
    line: &Unit,
    precision: Option<u32>,
) -> Result<Decimal, LineConversionError> {
    let exact = from.convert(value, line);
    let Some(places) =
        precision.filter(|_| from != line && matches!(exact, Ok(_) | Err(ConversionError::Inexact { .. })))
    else {
        return Ok(exact?);
    };
    let rounded = Measure::new(value, from).rounded_in(line, places).unwrap_or_default();
    if rounded.is_zero() && !value.is_zero() {
        return Err(LineConversionError::TooFine { value, unit: from.code().to_owned(), places });
    }
    Ok(rounded)
}
