//! The clear text encoding of ISO 10303-21, read and written an instance at a time.
//!
//! It knows no schema. Numbers stay the text that they were written as.

mod parse;
mod read;
mod string;
#[cfg(test)]
mod tests;
mod value;
mod write;

pub use read::{Header, MAX_INSTANCE_BYTES, Reader, recognises};
pub use value::{Instance, Number, Part, Value};
pub use write::Writer;

/// A fault in a file. Reading can go on after it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}{}: {message}", instance.map(|id| format!(", #{id}")).unwrap_or_default())]
pub struct Error {
    pub line: u64,
    pub instance: Option<u64>,
    pub message: String,
}
