//! The API reference.

use prost_reflect::{FieldDescriptor, Kind, MessageDescriptor};

use super::{NOTICE, concat};
use crate::described::{Described, PACKAGE, comment, member_kind};

const INTRODUCTION: &str = "\
# API reference

The package is `muster.v1`, and its files are in [`proto`](../proto/muster/v1). In JSON a field's name is in camel case,
an `int64` is a string, and a `Timestamp` is RFC 3339 text. A server describes its JSON routes at `/openapi.json`.
[Records](records.md) explains the protocols and what all services share.

Each service has its own copy of the record messages, such as `TaskServiceCommitRequest`, which admits only its own
entities. They are described once here, without the service's name. Errors have an [`ErrorReason`](#errorreason).
";

/// A message's name, or that of the general message which it is one service's copy of.
fn general(api: &Described, message: &MessageDescriptor) -> String {
    let name = message.name();
    let copied = api.pool.services().find_map(|service| {
        let is_record = name.strip_suffix("Record") == service.name().strip_suffix("Service");
        name.strip_prefix(service.name()).or(is_record.then_some("Record"))
    });
    copied.unwrap_or(name).to_owned()
}

fn link(name: &str) -> String {
    format!("[{name}](#{})", name.to_lowercase())
}

fn type_of(api: &Described, field: &FieldDescriptor) -> String {
    let member = match member_kind(field) {
        Kind::Message(message) if message.package_name() == PACKAGE => link(&general(api, &message)),
        Kind::Message(message) => message.name().to_owned(),
        Kind::Enum(values) => link(values.name()),
        scalar => format!("{scalar:?}"),
    };
    match (field.is_map(), field.is_list(), field.containing_oneof().filter(|choice| !choice.is_synthetic()))
    {
        (true, ..) => format!("map to {member}"),
        (_, true, _) => format!("list of {member}"),
        (.., Some(choice)) => format!("{member}, as `{}`", choice.name()),
        _ => member,
    }
}

fn section(name: &str, about: &str, columns: &[&str], rows: String) -> String {
    format!(
        "\n### {name}\n\n{about}\n\n| {} |\n|{}\n{rows}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    )
}

pub fn reference(api: &Described) -> String {
    let services = concat(api.pool.services(), |service| {
        let rows = concat(service.methods(), |method| {
            let [request, answer] =
                [method.input(), method.output()].map(|message| link(&general(api, &message)));
            let stream = if method.is_server_streaming() { "stream of " } else { "" };
            format!("| `{}` | {} | {request} | {stream}{answer} |\n", method.name(), comment!(api, method))
        });
        section(service.name(), comment!(api, service), &["RPC", "Does", "Request", "Answer"], rows)
    });
    let messages = api.messages().into_iter().filter(|message| general(api, message) == message.name());
    let messages = concat(messages, |message| {
        let rows = concat(message.fields(), |field| {
            format!("| `{}` | {} | {} |\n", field.name(), type_of(api, &field), comment!(api, field))
        });
        section(message.name(), comment!(api, message), &["Field", "Type", "Meaning"], rows)
    });
    let enums = concat(api.enums(), |values| {
        let rows =
            concat(values.values(), |value| format!("| `{}` | {} |\n", value.name(), comment!(api, value)));
        section(values.name(), comment!(api, values), &["Value", "Meaning"], rows)
    });
    format!(
        "<!-- {NOTICE} -->\n\n{INTRODUCTION}\n## Services\n{services}\n## Messages\n{messages}\n## Enums\n{enums}"
    )
}
