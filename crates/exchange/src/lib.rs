//! Brings files into Muster and out of it, through its public API alone.
//!
//! An import plans before it writes, so a file with a fault changes nothing. It writes
//! dependencies first and with stable keys, so running it again finishes it.

mod archive;
mod export;
mod import;
mod log;
mod master_data;
mod movements;
mod problems;
mod records;
mod remote;
mod s1000d;
mod step;

pub use export::{Format, export};
pub use import::{Files, Kind, Options, Plan};
pub use muster_table::{DateOrder, DecimalMark, Options as TableOptions, unicode};
pub use problems::Problems;

/// Hears what is being done, how much of it is done, and how much there is if that is known.
pub type Progress<'a> = &'a mut dyn FnMut(&str, usize, Option<usize>);
