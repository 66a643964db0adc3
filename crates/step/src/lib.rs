//! Between Muster's records and the AP239 forms of ISO 10303-21: the ARM of either edition, and the MIM.
//!
//! Each form is two data files in `forms/`: the `schema` that it uses, and a `mapping` that gives a
//! `path` for each field. `read` and `write` follow the same paths. There is no I/O but the stream.

mod form;
mod mapping;
mod marks;
pub mod order;
mod path;
mod read;
mod schema;
mod tally;
mod write;

pub use form::Format;
pub use read::{Content, Placed, Strictness, read};
pub use tally::Tally;
pub use write::write;
