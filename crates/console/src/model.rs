//! The model's tables as a script, so that the console shows an entity that it has never heard of.

use std::sync::LazyLock;

use heck::{ToLowerCamelCase, ToUpperCamelCase};
use muster_api::entities::ALL;
use muster_api::model::{Access, EntityType, Field, Kind};
use serde_json::{Value, json};

/// The server's own text fields are copies of references, such as an event's item.
fn may_refer(field: &&Field) -> bool {
    match field.kind {
        Kind::Reference(_) | Kind::Unit | Kind::Part(_) => true,
        Kind::Text => field.access == Access::OutputOnly,
        _ => false,
    }
}

fn described(entity: &EntityType) -> Value {
    let names = |wanted: fn(&&Field) -> bool| {
        entity.fields.iter().filter(wanted).map(|field| field.name.to_lower_camel_case()).collect::<Value>()
    };
    json!({
        "name": entity.name,
        "collection": entity.collection,
        "service": entity.owner.map(|owner| owner.name().to_upper_camel_case()),
        "references": names(may_refer),
        "times": names(|field| matches!(field.kind, Kind::Time)),
        "enums": names(|field| matches!(field.kind, Kind::Enum(_))),
    })
}

pub fn script() -> &'static str {
    static SCRIPT: LazyLock<String> = LazyLock::new(|| {
        let entities = ALL.iter().map(|entity| (entity.field_name.to_lower_camel_case(), described(entity)));
        format!("export const entities = {};\n", entities.collect::<Value>())
    });
    &SCRIPT
}
