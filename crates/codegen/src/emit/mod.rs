//! Prints the plan. Each module writes one kind of file, and decides nothing about the model.

mod bindings;
mod manual;
mod openapi;
mod proto;
mod reference;
mod tables;

pub use bindings::bindings;
pub use manual::{model_page, units_page};
pub use openapi::openapi;
pub use proto::protos;
pub use reference::reference;
pub use tables::tables;

use heck::ToUpperCamelCase;

const NOTICE: &str = "Written by `make generate`. Do not edit.";

/// `TaskService` for `task`.
fn service_name(owner: &str) -> String {
    format!("{}Service", owner.to_upper_camel_case())
}

fn concat<T>(items: impl IntoIterator<Item = T>, print: impl FnMut(T) -> String) -> String {
    items.into_iter().map(print).collect()
}
