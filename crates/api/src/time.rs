//! Instants as nanoseconds since 1970, which is how stores keep and compare them.

use std::time::SystemTime;

use prost_types::Timestamp;

use crate::Error;

const NANOS: i64 = 1_000_000_000;
/// From the year 1 to the year 9999, as protobuf demands.
const SECONDS: std::ops::RangeInclusive<i64> = -62_135_596_800..=253_402_300_799;

pub fn now_ns() -> i64 {
    saturating_ns(&SystemTime::now().into())
}

pub fn check(time: &Timestamp) -> Result<(), Error> {
    if SECONDS.contains(&time.seconds) && (0..NANOS).contains(&time.nanos.into()) {
        return Ok(());
    }
    Err(Error::invalid("is not a time between the years 1 and 9999"))
}

/// Times before 1678 and after 2261 become the least and the greatest instant.
pub fn saturating_ns(time: &Timestamp) -> i64 {
    let ns = i128::from(time.seconds) * i128::from(NANOS) + i128::from(time.nanos);
    i64::try_from(ns).unwrap_or(if ns < 0 { i64::MIN } else { i64::MAX })
}

/// The instant that a question is about, if it names one.
pub fn asked_ns(time: Option<&Timestamp>) -> Result<Option<i64>, Error> {
    time.map(|time| check(time).map(|()| saturating_ns(time))).transpose()
}

pub fn from_ns(ns: i64) -> Timestamp {
    Timestamp { seconds: ns.div_euclid(NANOS), nanos: ns.rem_euclid(NANOS) as i32 }
}
