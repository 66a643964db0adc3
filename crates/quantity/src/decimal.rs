//! A fixed-point decimal.
//!
//! A quantity has at most 20 digits before the point and 18 after, and 256 bits hold 10^38 of
//! the largest. So sums are exact, and no ledger can be long enough to overflow.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use ethnum::{I256, U256};
use num_bigint::BigInt;
use num_rational::BigRational;

const ONE: i128 = 10_i128.pow(Decimal::PLACES);
const SUM_DIGITS: usize = 40;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal(I256);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecimalError {
    #[error("is not a decimal number; write digits with an optional sign and point, such as 12.5")]
    Malformed,
    #[error("has more than {} digits before the point", Decimal::DIGITS)]
    TooLarge,
    #[error("has more than {} digits after the point", Decimal::PLACES)]
    TooFine,
}

impl Decimal {
    pub const ZERO: Self = Self(I256::ZERO);
    /// The most digits before the point.
    pub const DIGITS: usize = 20;
    /// The most digits after the point.
    pub const PLACES: u32 = 18;

    /// Reads a stored total, which may be larger than any one quantity.
    pub fn parse_sum(text: &str) -> Result<Self, DecimalError> {
        Self::parse(text, SUM_DIGITS)
    }

    fn parse(text: &str, max_digits: usize) -> Result<Self, DecimalError> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.len() + fraction.len() == 0
            || !whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit())
        {
            return Err(DecimalError::Malformed);
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        if whole.len() > max_digits {
            return Err(DecimalError::TooLarge);
        }
        let padding = (Self::PLACES as usize).checked_sub(fraction.len()).ok_or(DecimalError::TooFine)?;
        let digits = whole.bytes().chain(fraction.bytes());
        let (digits, scale) = (digits.map(|digit| i128::from(digit - b'0')), 10_i128.pow(padding as u32));
        // One quantity fits in 128 bits, which are far quicker.
        let scaled = match whole.len() <= Self::DIGITS {
            true => I256::new(digits.fold(0, |sum, digit| sum * 10 + digit) * scale),
            false => digits.fold(I256::ZERO, |sum, digit| sum * 10 + digit) * scale,
        };
        Ok(Self(if text.starts_with('-') { -scaled } else { scaled }))
    }

    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    pub fn is_negative(self) -> bool {
        self < Self::ZERO
    }

    pub fn is_positive(self) -> bool {
        self > Self::ZERO
    }

    #[must_use]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn to_ratio(self) -> BigRational {
        BigRational::new(BigInt::from_signed_bytes_le(&self.0.to_le_bytes()), ONE.into())
    }

    /// The nearest decimal of `places` places, halves away from zero. `None` if it is too large.
    pub(crate) fn nearest(ratio: &BigRational, places: u32) -> Option<Self> {
        Self::nearest_sum(ratio, places).filter(|nearest| nearest.fits())
    }

    /// Like [`Self::nearest`], with the range of a total.
    pub(crate) fn nearest_sum(ratio: &BigRational, places: u32) -> Option<Self> {
        let places = places.min(Self::PLACES);
        let rounded = (ratio * BigInt::from(10_i128.pow(places))).round().to_integer();
        let scaled: I256 = (rounded * 10_i128.pow(Self::PLACES - places)).to_string().parse().ok()?;
        Self(scaled).has_at_most(SUM_DIGITS).then_some(Self(scaled))
    }

    /// Whether it is small enough to be one quantity.
    pub fn fits(self) -> bool {
        self.has_at_most(Self::DIGITS)
    }

    fn has_at_most(self, digits: usize) -> bool {
        self.0.unsigned_abs() < U256::new(10).pow(digits as u32 + Self::PLACES)
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        Self::parse(text, Self::DIGITS)
    }
}

impl From<i64> for Decimal {
    fn from(whole: i64) -> Self {
        Self(I256::from(whole) * ONE)
    }
}

/// The shortest plain form: no exponent and no trailing zeros.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative() { "-" } else { "" };
        let (whole, fraction) = self.0.abs().div_rem(ONE.into());
        f.write_str(sign)?;
        match u64::try_from(whole) {
            Ok(small) => write!(f, "{small}")?,
            Err(_) => write!(f, "{whole}")?,
        }
        if fraction == 0 {
            return Ok(());
        }
        let fraction = format!("{:01$}", fraction.as_u64(), Self::PLACES as usize);
        write!(f, ".{}", fraction.trim_end_matches('0'))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Decimal {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl SubAssign for Decimal {
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl Sum for Decimal {
    fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
        values.fold(Self::ZERO, Add::add)
    }
}
