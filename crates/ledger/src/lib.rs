//! The arithmetic of a stock line, with no I/O. The resource service and the importer share it,
//! which is how an import knows its outcome before it writes.

mod conversion;
pub mod relationships;
mod timeline;

pub use conversion::{LineConversionError, convert};
pub use timeline::{Correction, Entry, Movement, Posted, Shortfall, post, repeat};

/// From the start of 1700 to the start of 2200, well within what nanoseconds in 64 bits can hold.
pub const TIME_RANGE_NS: std::ops::Range<i64> = -8_520_336_000_000_000_000..7_258_118_400_000_000_000;
