//! The JSON routes as an OpenAPI 3.1 document.

use prost_reflect::{EnumDescriptor, FieldDescriptor, Kind, MessageDescriptor, MethodDescriptor};
use serde_json::{Value, json};

use super::{NOTICE, concat};
use crate::described::{Described, comment, member_kind};

fn schema_of(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn field(api: &Described, field: &FieldDescriptor) -> Value {
    let member = match member_kind(field) {
        Kind::Message(message) => match message.full_name() {
            "google.protobuf.Timestamp" => json!({"type": "string", "format": "date-time"}),
            "google.protobuf.FieldMask" => json!({"type": "string"}),
            _ => schema_of(message.name()),
        },
        Kind::Enum(values) => schema_of(values.name()),
        Kind::Bool => json!({"type": "boolean"}),
        Kind::Int32 => json!({"type": "integer", "format": "int32"}),
        Kind::Uint32 => json!({"type": "integer", "minimum": 0}),
        Kind::Int64 => json!({"type": "string", "format": "int64"}),
        _ => json!({"type": "string"}),
    };
    let mut schema = match (field.is_map(), field.is_list()) {
        (true, _) => json!({"type": "object", "additionalProperties": member}),
        (_, true) => json!({"type": "array", "items": member}),
        _ => member,
    };
    schema["description"] = comment!(api, field).into();
    schema
}

fn message(api: &Described, message: &MessageDescriptor) -> Value {
    let properties: Value =
        message.fields().map(|one| (one.json_name().to_owned(), field(api, &one))).collect();
    let mut schema =
        json!({"type": "object", "description": comment!(api, message), "properties": properties});
    if message
        .oneofs()
        .any(|choice| choice.fields().len() == message.fields().len() && !choice.is_synthetic())
    {
        schema["maxProperties"] = 1.into();
    }
    schema
}

fn enumeration(api: &Described, values: &EnumDescriptor) -> Value {
    let meanings =
        concat(values.values(), |value| format!("\n- `{}`: {}", value.name(), comment!(api, value)));
    let names: Value = values.values().map(|value| value.name().to_owned()).collect();
    json!({"type": "string", "description": format!("{}\n{meanings}", comment!(api, values)), "enum": names})
}

fn operation(api: &Described, method: &MethodDescriptor) -> Value {
    let (description, content_type) = match method.is_server_streaming() {
        true => ("One message to a line. The last line is `{}`, or has an `error`.", "application/x-ndjson"),
        false => ("The answer. A field with its default value is left out.", "application/json"),
    };
    json!({"post": {
        "operationId": format!("{}_{}", method.parent_service().name(), method.name()),
        "tags": [method.parent_service().name()],
        "summary": comment!(api, method),
        "requestBody": {"required": true, "content": {"application/json": {"schema": schema_of(method.input().name())}}},
        "responses": {
            "200": {"description": description, "content": {content_type: {"schema": schema_of(method.output().name())}}},
            "default": {"$ref": "#/components/responses/Error"},
        },
    }})
}

/// Connect's envelope around a `google.rpc.Status`.
fn error() -> Value {
    let text = |description: &str| json!({"type": "string", "description": description});
    let info = json!({"reason": schema_of("ErrorReason"), "metadata": {"type": "object", "additionalProperties": {"type": "string"}}});
    let detail = json!({"type": "object", "properties": {
        "type": text("The detail's message, such as `google.rpc.ErrorInfo`."),
        "value": text("That message, encoded and in base64."),
        "debug": {"type": "object", "description": "Its readable form.", "properties": info},
    }});
    json!({"type": "object", "required": ["code", "message"], "properties": {
        "code": text("The gRPC status code in lower case, such as `failed_precondition`."),
        "message": text("What was wrong, and what would be right."),
        "details": {"type": "array", "items": detail},
    }})
}

/// A line for each member of an object, so that a change to the API is a small change here.
fn lines(members: impl Iterator<Item = (String, Value)>) -> String {
    members.map(|(name, value)| format!("{}: {value}", json!(name))).collect::<Vec<_>>().join(",\n")
}

pub fn openapi(api: &Described) -> String {
    let path =
        |method: &MethodDescriptor| format!("/{}/{}", method.parent_service().full_name(), method.name());
    let paths = lines(api.methods().iter().map(|method| (path(method), operation(api, method))));
    let messages = api.messages().into_iter().map(|one| (one.name().to_owned(), message(api, &one)));
    let enums = api.enums().map(|one| (one.name().to_owned(), enumeration(api, &one)));
    let schemas = lines(messages.chain(enums).chain([("Error".to_owned(), error())]));
    let tags: Value = api
        .pool
        .services()
        .map(|one| json!({"name": one.name(), "description": comment!(api, one)}))
        .collect();
    let members = |object: Value| lines(object.as_object().cloned().unwrap_or_default().into_iter());
    let head = members(json!({
        "openapi": "3.1.0",
        "info": {"title": "Muster", "version": "v1", "x-generated": NOTICE,
                 "description": "Every RPC of `muster.v1`, as a POST of protobuf JSON."},
        "servers": [{"url": "/"}],
        "security": [{}, {"token": []}],
        "tags": tags,
    }));
    let components = members(json!({
        "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        "responses": {"Error": {"description": "A refusal or a failure.", "content": {"application/json": {"schema": schema_of("Error")}}}},
    }));
    format!(
        "{{\n{head},\n\"paths\": {{\n{paths}\n}},\n\"components\": {{\n{components},\n\"schemas\": {{\n{schemas}\n}}}}}}\n"
    )
}
