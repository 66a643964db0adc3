//! Protobuf JSON for any message, by its descriptor.

use std::cell::Cell;
use std::sync::LazyLock;

use prost::Message;
use prost_reflect::{DescriptorPool, DynamicMessage, MessageDescriptor, MethodDescriptor};

use serde::de::DeserializeSeed;

use crate::json_check::Check;
use crate::{DESCRIPTORS, Error, Reason, limits, model, quoted};

/// The descriptors of `muster.v1` and its imports.
pub fn pool() -> &'static DescriptorPool {
    static POOL: LazyLock<DescriptorPool> =
        LazyLock::new(|| DescriptorPool::decode(DESCRIPTORS).unwrap_or_default());
    &POOL
}

/// Finds `Service/Method`, with or without the package.
pub fn method(path: &str) -> Result<MethodDescriptor, Error> {
    let short = path.trim_start_matches('/').trim_start_matches("muster.v1.");
    let (service, name) = short.split_once('/').unwrap_or_default();
    let service = pool().get_service_by_name(&format!("muster.v1.{service}"));
    service.and_then(|service| service.methods().find(|method| method.name() == name)).ok_or_else(|| {
        let services = pool().services();
        let known: Vec<Vec<_>> =
            services.map(|s| s.methods().map(|m| format!("{}/{}", s.name(), m.name())).collect()).collect();
        let advice = model::suggestion(short, known.iter().flatten().map(String::as_str));
        Error::new(Reason::UnknownMethod, format!("there is no method {}{advice}", quoted(short)))
    })
}

/// `/muster.v1.Service/Method`
pub fn path(method: &MethodDescriptor) -> String {
    format!("/{}/{}", method.parent_service().full_name(), method.name())
}

/// Turns JSON into the message's binary form. A field that the message lacks is an error.
pub fn to_binary(message: MessageDescriptor, json: &[u8]) -> Result<Vec<u8>, Error> {
    let name = message.name().to_owned();
    let values = Cell::new(0);
    Check(&values).deserialize(&mut serde_json::Deserializer::from_slice(json)).map_err(|error| {
        let reason =
            if values.get() > limits::VALUES { Reason::LimitExceeded } else { Reason::MalformedRequest };
        Error::new(reason, format!("not a valid {name}: {error}"))
    })?;
    let mut reader = serde_json::Deserializer::from_slice(json);
    let mut track = serde_path_to_error::Track::new();
    let parsed =
        DynamicMessage::deserialize(message, serde_path_to_error::Deserializer::new(&mut reader, &mut track));
    parsed.and_then(|message| reader.end().map(|()| message.encode_to_vec())).map_err(|error| {
        let path = track.path().to_string();
        Error::new(Reason::MalformedRequest, format!("not a valid {name}: {error}"))
            .at(path.trim_matches(['.', '?']))
    })
}

pub fn from_binary(message: MessageDescriptor, binary: &[u8]) -> Result<serde_json::Value, Error> {
    let internal =
        |error: &dyn std::fmt::Display| Error::new(Reason::Internal, format!("cannot write JSON: {error}"));
    let message = DynamicMessage::decode(message, binary).map_err(|error| internal(&error))?;
    serde_json::to_value(&message).map_err(|error| internal(&error))
}

/// The JSON of a message, given its name within `muster.v1`.
pub fn of(name: &str, message: &impl Message) -> Result<serde_json::Value, Error> {
    let descriptor = pool().get_message_by_name(&format!("muster.v1.{name}"));
    from_binary(
        descriptor.ok_or_else(|| Error::new(Reason::Internal, format!("no message {name}")))?,
        &message.encode_to_vec(),
    )
}
