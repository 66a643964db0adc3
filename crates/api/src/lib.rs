//! Muster's public interface: messages, gRPC clients and servers, and the tables of the model.
//!
//! Nothing here knows about storage.

#[macro_use]
mod bindings;
pub mod caller;
pub mod client;
mod codec;
mod error;
pub mod json;
mod json_check;
pub mod limits;
mod link;
mod logic;
pub mod model;
mod quantity;
mod record;
pub mod reference;
mod search;
mod service;
pub mod size;
pub mod time;
mod units;
pub mod validate;
mod value;

pub use error::{Error, Reason, quoted};
pub use link::Link;
pub use search::Search;
pub use service::Service;
pub use units::Units;
pub use v1::record::Entity;
pub use value::Value;

/// The `muster.v1` package.
#[allow(clippy::all, clippy::unwrap_used, clippy::unimplemented)]
pub mod v1 {
    pub use crate::record::Record;

    include!("generated/muster.v1.rs");
}

/// A table for each concrete entity, and a view for some of their supertypes.
pub mod entities {
    use crate::link::{Linking, OnLink};
    use crate::model::{Access, Bounds, EntityType, Field, Kind, Target};
    use crate::v1::*;
    use crate::value::Convert;
    use crate::{Entity, Service, Value};

    include!("generated/tables.rs");
}

/// Every `.proto` file with its imports and comments, as an encoded `FileDescriptorSet`.
pub const DESCRIPTORS: &[u8] = include_bytes!("generated/descriptors.binpb");
