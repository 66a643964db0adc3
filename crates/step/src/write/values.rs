//! Puts a field's value at the end of a path, in the shape that the attribute there has.

use jiff::tz::Offset;
use muster_api::model::{Field, Kind};
use muster_api::v1::Quantity;
use muster_api::{Units, Value as Given};
use muster_part21::{Number, Value};
use prost_types::Timestamp;

use super::builder::{Builder, Slot};
use crate::{Format, marks};

const SI_UNITS: [&str; 6] = ["KGM", "MTR", "SEC", "KEL", "PAL", "CEL"];
const EXPONENTS: [&str; 7] = [
    "length",
    "mass",
    "time",
    "electric_current",
    "thermodynamic_temperature",
    "amount_of_substance",
    "luminous_intensity",
];

fn integer(number: impl Into<i64>) -> Value<'static> {
    Value::Number(Number::integer(number.into()))
}

impl Builder<'_, '_> {
    /// Fails unless reading it back gives the same value.
    pub fn put(&mut self, Slot { node, step }: Slot, field: &Field, value: &Given) -> Option<()> {
        let (name, ty) = (step.attribute, self.attribute(node, step.attribute)?.ty);
        let plain = match (ty, &field.kind, value) {
            (_, Kind::Reference(_), Given::Text(target)) => {
                let found = self.file.find(self.service, target);
                if !step.entities.is_empty()
                    && !found.is_some_and(|found| step.entities.iter().any(|name| found.entity.is(name)))
                {
                    return None;
                }
                let admitted = found.filter(|found| self.file.form.schema.admits(ty, &found.entity.lineage));
                Value::Reference(admitted.map(|found| found.id).or_else(|| self.stand_in(ty, target))?)
            }
            ("string", ..) => {
                Value::string(marks::to_text(field, value).filter(|text| marks::is_plain(text))?)
            }
            ("integer", _, Given::Integer(number)) => integer(*number),
            ("boolean" | "logical", ..) => {
                Value::Enumeration(marks::to_text(field, value)?[..1].to_uppercase().into())
            }
            ("representation_item", Kind::Choice(fields), Given::Part(values)) => {
                let (field, value) = fields.iter().zip(values).find(|(_, value)| **value != Given::Absent)?;
                return self.item(node, name, field, value);
            }
            ("representation_item", ..) => return self.item(node, name, field, value),
            (_, _, Given::Quantity(quantity)) => {
                let measure = self.child(node, name, None)?;
                return self.measure(measure, quantity);
            }
            _ => return None,
        };
        self.set(node, name, plain)
    }

    /// An item of a representation, named for the kind of value that it holds.
    fn item(&mut self, node: usize, name: &str, field: &Field, value: &Given) -> Option<()> {
        let mim = self.file.form.format == Format::Mim;
        let quantity = match (&field.kind, value) {
            (_, Given::Quantity(quantity)) => Some(quantity.clone()),
            (Kind::Decimal, Given::Text(number)) => {
                Some(Quantity { value: number.clone(), unit: "C62".to_owned() })
            }
            _ => None,
        };
        let (entity, text_attribute) = match (mim, &quantity) {
            (true, Some(_)) => ("measure_representation_item", ""),
            (true, None) => ("descriptive_representation_item", "description"),
            (false, Some(_)) => ("numerical_item_with_unit", ""),
            (false, None) => ("string_representation_item", "string_value"),
        };
        let item = self.child(node, name, Some(entity))?;
        self.set(item, "name", Value::string(field.name))?;
        let Some(quantity) = quantity else {
            return self.set(item, text_attribute, Value::string(marks::to_text(field, value)?));
        };
        // The mapping clauses lead to an item that has no unit, so it stands beside one that has.
        if mim {
            let bare = self.child(node, name, Some("value_representation_item"))?;
            self.set(bare, "value_component", self.amount(&quantity))?;
        }
        self.measure(item, &quantity)
    }

    fn amount(&self, quantity: &Quantity) -> Value<'static> {
        let ty = if self.file.form.format == Format::Mim { "numeric_measure" } else { "any_number_value" };
        Value::typed(ty, Value::Number(Number::real(&quantity.value)))
    }

    fn measure(&mut self, node: usize, quantity: &Quantity) -> Option<()> {
        self.set(node, "value_component", self.amount(quantity))?;
        let mim = self.file.form.format == Format::Mim;
        let attribute = if mim { "unit_component" } else { "unit" };
        if Units::is_custom(&quantity.unit) {
            return self.set(
                node,
                attribute,
                Value::Reference(self.file.find(self.service, &quantity.unit)?.id),
            );
        }
        let unit = self.child(node, attribute, Some(if mim { "context_dependent_unit" } else { "unit" }))?;
        self.set(unit, "name", Value::string(quantity.unit.clone()))?;
        if mim {
            return self.dimensions(unit, &quantity.unit);
        }
        self.set(
            unit,
            "si_unit",
            Value::Enumeration(if SI_UNITS.contains(&&*quantity.unit) { "T" } else { "F" }.into()),
        )
    }

    /// Gives a unit of the MIM the dimensions of a standard one.
    pub fn dimensions(&mut self, unit: usize, code: &str) -> Option<()> {
        let exponents = Quantity::standard_unit(code).ok()?.dimension().exponents();
        let node = self.child(unit, "dimensions", None)?;
        let mut named = EXPONENTS.iter().zip(exponents);
        named.try_for_each(|(name, exponent)| {
            self.set(node, &format!("{name}_exponent"), Value::Number(Number::real(&exponent.to_string())))
        })
    }

    /// Adds a mark to the record, by identification or, if it is a `label` or has to be, by classification.
    pub fn mark(&mut self, name: &str, text: &str, label: bool) -> bool {
        self.role = format!("{}{name}", marks::PREFIX);
        let kinds =
            if label { ["classification", "identification"] } else { ["identification", "classification"] };
        kinds.into_iter().any(|kind| {
            self.attempt(|builder| {
                let slot = builder.slot(0, builder.file.form.mappings.marks.get(kind)?, true)?;
                builder.set(slot.node, slot.step.attribute, Value::string(text.to_owned()))
            })
        })
    }

    pub fn mark_time(&mut self, name: &str, time: &Timestamp) -> bool {
        self.role = format!("{}{name}", marks::PREFIX);
        self.attempt(|builder| {
            let civil = Offset::UTC.to_datetime(jiff::Timestamp::new(time.seconds, time.nanos).ok()?);
            let both = builder.walk(0, &builder.file.form.mappings.marks.get("date")?.steps, true)?;
            let date = builder.child(both, "date_component", Some("calendar_date"))?;
            let clock = builder.child(both, "time_component", None)?;
            let zone = builder.child(clock, "zone", None)?;
            let second = format!("{}.{:09}", civil.second(), civil.subsec_nanosecond());
            [
                (date, "year_component", integer(civil.year())),
                (date, "month_component", integer(civil.month())),
                (date, "day_component", integer(civil.day())),
                (clock, "hour_component", integer(civil.hour())),
                (clock, "minute_component", integer(civil.minute())),
                (clock, "second_component", Value::Number(Number::real(second.trim_end_matches('0')))),
                (zone, "hour_offset", integer(0)),
                (zone, "sense", Value::Enumeration("EXACT".into())),
            ]
            .into_iter()
            .try_for_each(|(node, name, value)| builder.set(node, name, value))
        })
    }
}
