//! Brings files into Muster, through its public API alone.
//!
//! An import plans before it writes, so a file with a fault changes nothing. It writes
//! dependencies first and with stable keys, so running it again finishes it.

pub mod movements;
mod problems;
mod remote;
pub mod s1000d;
mod table;
mod text;

pub use problems::Problems;
pub use table::Columns;
pub use text::unicode;
