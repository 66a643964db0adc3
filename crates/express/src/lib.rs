//! A parser and resolver for EXPRESS, the modelling language of ISO 10303-11:2004.
//!
//! [`parse`] turns text into [`Schema`]s, and [`Model`] answers questions that span them.
//! Expressions and algorithms are checked for syntax but never evaluated.

mod ast;
mod lexer;
mod model;
mod parser;
#[cfg(test)]
mod tests;

pub use ast::*;
pub use model::{FlatAttribute, Model};
pub use parser::parse;

/// A fault in a schema, shown as `file:line:column: message`.
#[derive(Debug, thiserror::Error)]
#[error("{position}: {message}")]
pub struct Error {
    pub position: Position,
    pub message: String,
}
