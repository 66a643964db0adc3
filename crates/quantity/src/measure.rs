//! Sums of amounts in different units.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use num_rational::BigRational;

use crate::{Decimal, Unit};

/// An exact amount of some dimension, in no particular unit. The caller keeps dimensions apart.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure(BigRational);

impl Measure {
    pub fn new(value: Decimal, unit: &Unit) -> Self {
        Self(value.to_ratio() * unit.factor())
    }

    pub fn is_positive(&self) -> bool {
        *self > Self::default()
    }

    /// This amount, or zero if it is negative.
    #[must_use]
    pub fn or_zero(self) -> Self {
        self.max(Self::default())
    }

    /// `None` if the amount is no decimal in that unit.
    pub fn exactly_in(&self, unit: &Unit) -> Option<Decimal> {
        let ratio = &self.0 / unit.factor();
        Decimal::nearest_sum(&ratio, Decimal::PLACES).filter(|nearest| nearest.to_ratio() == ratio)
    }

    /// `None` if the amount has too many digits in that unit.
    pub fn rounded_in(&self, unit: &Unit, places: u32) -> Option<Decimal> {
        Decimal::nearest_sum(&(&self.0 / unit.factor()), places)
    }

    /// The amounts in the first of `units` that makes them all exact, or else rounded in the first.
    pub fn express<'a, const N: usize>(
        amounts: [&Self; N],
        units: &[&'a Unit],
    ) -> Option<([Decimal; N], &'a Unit)> {
        let in_unit = |unit: &'a Unit, convert: &dyn Fn(&Self) -> Option<Decimal>| {
            let values: Option<Vec<_>> = amounts.iter().map(|amount| convert(amount)).collect();
            Some((values?.try_into().ok()?, unit))
        };
        let exact = units.iter().find_map(|unit| in_unit(unit, &|amount| amount.exactly_in(unit)));
        exact.or_else(|| {
            units.iter().find_map(|unit| in_unit(unit, &|amount| amount.rounded_in(unit, Decimal::PLACES)))
        })
    }
}

impl Add for Measure {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Measure {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Measure {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl SubAssign for Measure {
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl Sum for Measure {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::default(), Add::add)
    }
}
