//! Types and dimensions, checked before any value is known.

use std::collections::HashMap;
use std::fmt;

use muster_api::v1::{TypedValue, ValueType};
use muster_api::{Error, Units, model, quoted};
use muster_quantity::{Dimension, Unit};

use crate::syntax::{Node, Term};
use crate::{Expression, Fault, NOW};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    /// The powers of mass, length, time and temperature. A count is a plain number.
    Number([i32; 4], Scale),
    Text,
    Boolean,
    Time,
}

/// 20 °C less 15 °C is 5 K, not 5 °C. Keeping readings apart from differences refuses that slip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Reading,
    Difference,
    /// Anything but a temperature, and a number of kelvins, which is the same either way.
    Either,
}

const DIMENSIONS: [(Dimension, [i32; 4]); 9] = [
    (Dimension::Count, [0, 0, 0, 0]),
    (Dimension::Mass, [1, 0, 0, 0]),
    (Dimension::Length, [0, 1, 0, 0]),
    (Dimension::Area, [0, 2, 0, 0]),
    (Dimension::Volume, [0, 3, 0, 0]),
    (Dimension::Time, [0, 0, 1, 0]),
    (Dimension::Pressure, [1, -1, -2, 0]),
    (Dimension::Torque, [1, 2, -2, 0]),
    (Dimension::Temperature, [0, 0, 0, 1]),
];
const DURATION: Type = Type::Number([0, 0, 1, 0], Scale::Either);

impl Type {
    pub const NUMBER: Self = Self::Number([0; 4], Scale::Either);

    /// A quantity in this unit.
    pub(crate) fn of_literal(unit: &Unit) -> Self {
        let powers = DIMENSIONS
            .iter()
            .find(|(dimension, _)| *dimension == unit.dimension())
            .map_or([0; 4], |(_, powers)| *powers);
        Self::Number(powers, if unit.has_offset() { Scale::Reading } else { Scale::Either })
    }

    /// A parameter's type. `unit` is needed for a quantity, and for nothing else.
    pub fn declared(value_type: ValueType, unit: Option<&Unit>) -> Result<Self, Error> {
        match (value_type, unit) {
            (ValueType::Quantity, Some(unit)) => Ok(Self::of_literal(unit)),
            (ValueType::Quantity, None) => Err(Error::required().at("unit")),
            (_, Some(_)) | (ValueType::Unspecified, _) => {
                Err(Error::invalid("is only for VALUE_TYPE_QUANTITY").at("unit"))
            }
            (ValueType::Number, _) => Ok(Self::NUMBER),
            (ValueType::Text, _) => Ok(Self::Text),
            (ValueType::Boolean, _) => Ok(Self::Boolean),
            (ValueType::Time, _) => Ok(Self::Time),
        }
    }

    pub fn of(value: &TypedValue, units: &Units) -> Result<Self, Error> {
        Ok(match value {
            TypedValue { quantity: Some(quantity), .. } => Self::of_literal(units.get(&quantity.unit)?),
            TypedValue { number: Some(_), .. } => Self::NUMBER,
            TypedValue { text: Some(_), .. } => Self::Text,
            TypedValue { boolean: Some(_), .. } => Self::Boolean,
            _ => Self::Time,
        })
    }

    /// Whether values of the two can be compared.
    pub fn agrees_with(self, other: Self) -> bool {
        match (self, other) {
            (Self::Number(a, first), Self::Number(b, second)) => {
                a == b && (first == second || first == Scale::Either || second == Scale::Either)
            }
            _ => self == other,
        }
    }

    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Number(..) | Self::Time)
    }

    fn combine(self, operator: &str, other: Self) -> Option<Self> {
        use Scale::{Difference, Either, Reading};
        Some(match (self, operator, other) {
            (Self::Time, "-", Self::Time) => DURATION,
            (Self::Time, "+" | "-", DURATION) | (DURATION, "+", Self::Time) => Self::Time,
            (Self::Number(a, first), "+" | "-", Self::Number(b, second)) if a == b => {
                match (first, operator, second) {
                    (Reading, "+", Reading) | (Difference, "-", Reading) => return None,
                    (_, "-", Reading) => Self::Number(a, Difference),
                    (Reading, ..) | (.., Reading) => Self::Number(a, Reading),
                    (Either, _, Either) => Self::Number(a, Either),
                    _ => Self::Number(a, Difference),
                }
            }
            (
                Self::Number(a, first @ (Either | Difference)),
                "*" | "/",
                Self::Number(b, second @ (Either | Difference)),
            ) => {
                let powers =
                    std::array::from_fn(
                        |base| if operator == "*" { a[base] + b[base] } else { a[base] - b[base] },
                    );
                Self::Number(
                    powers,
                    if powers == [0, 0, 0, 1] && (first, second) != (Either, Either) {
                        Difference
                    } else {
                        Either
                    },
                )
            }
            _ => return None,
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number([0, 0, 0, 0], _) => f.write_str("a number"),
            Self::Number(_, Scale::Reading) => f.write_str("a temperature reading"),
            Self::Number(_, Scale::Difference) => f.write_str("a temperature difference (write those in K)"),
            &DURATION => f.write_str("a duration"),
            Self::Number(powers, _) => match DIMENSIONS.iter().find(|(_, known)| known == powers) {
                Some((dimension, _)) => write!(f, "a quantity of {dimension}"),
                None => write!(
                    f,
                    "a quantity in kg^{} m^{} s^{} K^{}",
                    powers[0], powers[1], powers[2], powers[3]
                ),
            },
            Self::Text => f.write_str("text"),
            Self::Boolean => f.write_str("true or false"),
            Self::Time => f.write_str("a time"),
        }
    }
}

struct Checker<'a> {
    source: &'a str,
    declared: &'a HashMap<String, Type>,
}

impl Expression {
    /// Checks that it is true or false, whatever values its parameters are given.
    pub fn check(&self, declared: &HashMap<String, Type>) -> Result<(), Error> {
        Checker { source: &self.source, declared }
            .truth(&self.root)
            .map(drop)
            .map_err(|fault| fault.located(&self.source))
    }
}

impl Checker<'_> {
    fn described(&self, node: &Node, ty: Type) -> String {
        format!("{} is {ty}", quoted(&self.source[node.span.clone()]))
    }

    fn truth(&self, node: &Node) -> Result<Type, Fault> {
        match self.ty(node)? {
            Type::Boolean => Ok(Type::Boolean),
            other => Err(Fault::at(
                &node.span,
                format!("{}, where true or false is needed", self.described(node, other)),
            )),
        }
    }

    fn compared(&self, left: &Node, others: &[Node], needs_order: bool) -> Result<Type, Fault> {
        let ty = self.ty(left)?;
        if needs_order && !ty.is_ordered() {
            return Err(Fault::at(&left.span, format!("{}, which has no order", self.described(left, ty))));
        }
        for other in others {
            let other_type = self.ty(other)?;
            if !ty.agrees_with(other_type) {
                return Err(Fault::at(
                    &other.span,
                    format!("{}, but {}", self.described(other, other_type), self.described(left, ty)),
                ));
            }
        }
        Ok(Type::Boolean)
    }

    fn ty(&self, node: &Node) -> Result<Type, Fault> {
        match &node.term {
            Term::Literal(_, ty) => Ok(*ty),
            Term::Name(name) => {
                self.declared.get(name).copied().or((name == NOW).then_some(Type::Time)).ok_or_else(|| {
                    let advice = model::suggestion(name, self.declared.keys().map(String::as_str));
                    Fault::at(&node.span, format!("{} is not a declared parameter{advice}", quoted(name)))
                })
            }
            Term::Condition(_) => Ok(Type::Boolean),
            Term::Negative(operand) => {
                let ty = self.ty(operand)?;
                Type::NUMBER.combine("*", ty).ok_or_else(|| {
                    Fault::at(&node.span, format!("{}, which has no negative", self.described(operand, ty)))
                })
            }
            Term::Arithmetic(operator, operands) => {
                let [left, right] = &**operands;
                let (a, b) = (self.ty(left)?, self.ty(right)?);
                let refusal = || {
                    format!(
                        "`{operator}` does not apply: {}, and {}",
                        self.described(left, a),
                        self.described(right, b)
                    )
                };
                a.combine(operator, b).ok_or_else(|| Fault::at(&right.span, refusal()))
            }
            Term::Compare(operator, operands) => {
                self.compared(&operands[0], &operands[1..], !["==", "!="].contains(operator))
            }
            Term::Between(operands) => self.compared(&operands[0], &operands[1..], true),
            Term::In(left, members) => self.compared(left, members, false),
            Term::Not(operand) => self.truth(operand),
            Term::And(operands) | Term::Or(operands) => {
                operands.iter().try_fold(Type::Boolean, |_, operand| self.truth(operand))
            }
        }
    }
}
