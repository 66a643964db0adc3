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

    #[must_use]
    pub fn times(&self, count: i64) -> Self {
        Self(&self.0 * BigRational::from_integer(count.into()))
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

    /// The least decimal of `places` places that is no smaller than the amount.
    pub fn rounded_up_in(&self, unit: &Unit, places: u32) -> Option<Decimal> {
        let scale = BigRational::from_integer(10_i128.pow(places.min(Decimal::PLACES)).into());
        Decimal::nearest_sum(&((&self.0 / unit.factor() * &scale).ceil() / scale), places)
    }

    /// The first of `units` in which all the amounts are exact, or else the first.
    pub fn best_unit<'a, 'm>(
        amounts: impl Iterator<Item = &'m Self> + Clone,
        units: &[&'a Unit],
    ) -> Option<&'a Unit> {
        units
            .iter()
            .find(|unit| amounts.clone().all(|amount| amount.exactly_in(unit).is_some()))
            .or(units.first())
            .copied()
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
