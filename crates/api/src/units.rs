//! Standard and custom units together.

use std::collections::HashMap;

use muster_quantity::{Decimal, Measure, Unit};

use crate::v1::Quantity;
use crate::{Entity, Error, Reason};

/// The standard units, and the custom ones that have been added, each with its item.
#[derive(Clone, Default)]
pub struct Units(HashMap<String, (Unit, Option<String>)>);

impl Units {
    pub const COLLECTION: &str = "unit";

    pub fn is_custom(code: &str) -> bool {
        code.strip_prefix(Self::COLLECTION).is_some_and(|rest| rest.starts_with('/'))
    }

    /// Takes in a record, if it is a custom unit.
    pub fn add(&mut self, entity: &Entity) -> Result<(), Error> {
        if let Entity::ConversionBasedUnit(custom) = entity
            && let Some(factor) = &custom.standard_factor
        {
            let unit = Quantity::standard_unit(&factor.unit)?.times(factor.amount()?, entity.reference());
            self.0.insert(
                entity.reference(),
                (
                    unit.ok_or_else(|| Error::invalid("a unit's factor has to be positive"))?,
                    custom.item.clone(),
                ),
            );
        }
        Ok(())
    }

    pub fn get(&self, code: &str) -> Result<&Unit, Error> {
        match self.0.get(code) {
            Some((unit, _)) => Ok(unit),
            None if Self::is_custom(code) => {
                Err(Error::new(Reason::UnknownUnit, format!("{code} does not exist")))
            }
            None => Quantity::standard_unit(code),
        }
    }

    /// A unit that may measure `item`.
    pub fn for_item(&self, code: &str, item: &str) -> Result<&Unit, Error> {
        match self.0.get(code) {
            Some((_, Some(only))) if only != item => {
                Err(Error::new(Reason::IncompatibleUnit, format!("{code} measures only {only}")))
            }
            _ => self.get(code),
        }
    }

    pub fn measure(&self, quantity: &Quantity) -> Result<Measure, Error> {
        let value = Decimal::parse_sum(&quantity.value).map_err(|error| Error::invalid(error.to_string()))?;
        Ok(Measure::new(value, self.get(&quantity.unit)?))
    }

    /// The standard unit that a unit is defined in, or itself.
    pub fn standard(&self, code: &str) -> Result<&Unit, Error> {
        self.get(self.get(code)?.standard_code())
    }
}
