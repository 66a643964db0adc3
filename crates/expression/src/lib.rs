//! The language of conditions, with no I/O: `syntax` reads it, `types` checks it, and `evaluation`
//! works it out in Kleene's three-valued logic. `docs/conditions.md` describes it.

mod evaluation;
mod lexer;
mod syntax;
#[cfg(test)]
mod tests;
mod types;
mod value;

use std::ops::Range;

use muster_api::{Error, Reason};

pub use evaluation::{Explained, Inputs};
pub use syntax::Expression;
pub use types::Type;
pub use value::Value;

pub const MAX_BYTES: usize = 4096;
/// Brackets, `not` and signs within each other.
pub const MAX_DEPTH: usize = 32;
/// Values, names and operators.
pub const MAX_TERMS: usize = 500;

/// The name of the evaluation's own time.
const NOW: &str = "now";

/// A fault at some bytes of the source.
struct Fault {
    reason: Reason,
    span: Range<usize>,
    message: String,
}

impl Fault {
    fn at(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self { reason: Reason::InvalidExpression, span: span.clone(), message: message.into() }
    }

    fn located(self, source: &str) -> Error {
        let position = source.get(..self.span.start).unwrap_or(source).chars().count() + 1;
        Error::new(self.reason, format!("at character {position}: {}", self.message))
            .with("position", position)
    }
}
