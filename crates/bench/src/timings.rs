//! How long things took.

use std::time::Duration;

/// Each power of two is cut into this many buckets, so a figure is within 1% of the truth.
const STEPS: u64 = 128;

/// A histogram of microseconds, whose size does not depend on how much was timed.
#[derive(Clone, Default)]
pub struct Timings(Vec<u64>);

#[derive(Clone, Copy, Default)]
pub struct Figures {
    pub count: u64,
    pub per_second: u64,
    pub p50: Duration,
    pub p99: Duration,
}

impl Timings {
    /// `count` things took this long each.
    pub fn add(&mut self, took: Duration, count: usize) {
        let micros = u64::try_from(took.as_micros()).unwrap_or(u64::MAX);
        let shift = u64::from((micros / STEPS).checked_ilog2().unwrap_or(0));
        self.add_to((shift * STEPS + (micros >> shift)) as usize, count as u64);
    }

    fn add_to(&mut self, bucket: usize, count: u64) {
        self.0.resize(self.0.len().max(bucket + 1), 0);
        self.0[bucket] += count;
    }

    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        other.0.into_iter().enumerate().for_each(|(bucket, count)| self.add_to(bucket, count));
        self
    }

    pub fn figures(&self, elapsed: Duration) -> Figures {
        let count: u64 = self.0.iter().sum();
        let percentile = |percent: u64| {
            let mut seen = 0;
            let reached = |more: &u64| {
                seen += more;
                seen * 100 >= count * percent
            };
            let bucket = self.0.iter().position(reached).unwrap_or(0) as u64;
            let shift = (bucket / STEPS).saturating_sub(1);
            Duration::from_micros((bucket - shift * STEPS) << shift)
        };
        let per_second = (u128::from(count) * 1_000_000 / elapsed.as_micros().max(1)) as u64;
        Figures { count, per_second, p50: percentile(50), p99: percentile(99) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_within_one_percent() {
        for unit in [1, 7, 1_000, 90_000] {
            let mut timings = Timings::default();
            (1..=200).for_each(|step| timings.add(Duration::from_micros(step * unit), 3));
            let figures = Timings::default().and(timings).figures(Duration::from_secs(2));
            assert_eq!((figures.count, figures.per_second), (600, 300));
            for (found, exact) in [(figures.p50, 100 * unit), (figures.p99, 198 * unit)] {
                assert!(
                    (exact * 99..=exact * 100).contains(&(found.as_micros() as u64 * 100)),
                    "{found:?} for {exact}"
                );
            }
        }
    }
}
