//! The validation tables, and the macro calls that tie them to the Rust structs.

use heck::{ToShoutySnakeCase, ToUpperCamelCase};

use super::{NOTICE, concat};
use crate::plan::{EVERY, Field, Kind, List, Message, Plan, Record};

pub fn tables(plan: &Plan) -> String {
    let targets = concat(&plan.targets, |(name, target)| {
        format!(
            "static TO_{}: Target = Target {{ name: {name:?}, members: &{:?}, collections: &{:?}, external: {} }};\n",
            name.to_shouty_snake_case(),
            target.members,
            plan.collections(target),
            target.external,
        )
    });
    let enums = concat(&plan.enums, |enumeration| {
        let prefix = enumeration.name.to_shouty_snake_case();
        let values: Vec<_> = enumeration
            .values
            .iter()
            .map(|value| (format!("{prefix}_{}", value.name), value.number))
            .collect();
        format!("static VALUES_OF_{prefix}: &[(&str, i32)] = &{values:?};\n")
    });
    let parts = concat(&plan.parts, |part| {
        let constant = part.name.to_shouty_snake_case();
        format!(
            "\nstatic FIELDS_OF_{constant}: &[Field] = &[\n{}];\npart!({} [{}]);\n",
            fields(plan, part, "    "),
            part.name,
            names(part)
        )
    });
    let entities = concat(&plan.records, |Record { message, .. }| {
        format!("    {} {} [{}]\n", message.name, message.name.to_shouty_snake_case(), names(message))
    });
    let types = concat(&plan.records, |record| entity_type(plan, record));
    let views = concat(&plan.views, |name| view(plan, name));
    format!("// {NOTICE}\n\n{targets}\n{enums}{parts}{types}\nentities! {{\n{entities}}}\n{views}")
}

fn names(message: &Message) -> String {
    message.fields.iter().map(|field| field.name.as_str()).collect::<Vec<_>>().join(" ")
}

fn entity_type(
    plan: &Plan,
    Record { entity, collection, owner, lineage, history, message, number, .. }: &Record,
) -> String {
    let owner = if owner == EVERY {
        "None".to_owned()
    } else {
        format!("Some(Service::{})", owner.to_upper_camel_case())
    };
    format!(
        "\npub static {}: EntityType = EntityType {{\n    name: {entity:?},\n    field_name: {:?},\n    number: {number},\n    collection: {collection:?},\n    \
         owner: {owner},\n    lineage: &{lineage:?},\n    history: {history},\n    \
         empty: || Entity::{}(Default::default()),\n    fields: &[\n{}    ],\n}};\n",
        message.name.to_shouty_snake_case(),
        entity.to_lowercase(),
        message.name,
        fields(plan, message, "        "),
    )
}

fn fields(plan: &Plan, message: &Message, indent: &str) -> String {
    concat(&message.fields, |field| {
        let Field { name, attribute, access, local, .. } = field;
        let kind = match &field.kind {
            Kind::Enum(name) => format!("Enum(VALUES_OF_{})", name.to_shouty_snake_case()),
            Kind::Part(name) if plan.choices.contains(name) => {
                format!("Choice(FIELDS_OF_{})", name.to_shouty_snake_case())
            }
            Kind::Part(name) => format!("Part(FIELDS_OF_{})", name.to_shouty_snake_case()),
            Kind::Reference(name) => format!("Reference(&TO_{})", name.to_shouty_snake_case()),
            plain => format!("{plain:?}"),
        };
        let list = field.list.as_ref().map_or("None".to_owned(), |List { min, max, unique, ordered }| {
            format!("Some(Bounds {{ min: {min}, max: {max:?}, unique: {unique}, ordered: {ordered} }})")
        });
        format!(
            "{indent}Field {{ name: {name:?}, attribute: {attribute:?}, kind: Kind::{kind}, list: {list}, required: {}, \
             defaulted: {}, access: Access::{access:?}, local: {local} }},\n",
            field.required(),
            field.defaulted,
        )
    })
}

fn rust_type(field: &Field) -> String {
    let (ty, is_message) = match &field.kind {
        Kind::Text | Kind::Decimal | Kind::Unit | Kind::Reference(_) => ("String", false),
        Kind::Integer => ("i64", false),
        Kind::Boolean | Kind::Flag => ("bool", false),
        Kind::Enum(_) => ("i32", false),
        Kind::Quantity => ("Quantity", true),
        Kind::Time => ("prost_types::Timestamp", true),
        Kind::Part(name) => (name.as_str(), true),
    };
    match &field.list {
        Some(_) => format!("Vec<{ty}>"),
        None if is_message || field.explicit_presence() => format!("Option<{ty}>"),
        None => ty.to_owned(),
    }
}

fn view(plan: &Plan, entity: &String) -> String {
    let subtypes: Vec<_> = plan.subtypes(entity).map(|record| &record.message).collect();
    let shared = |field: &&Field| {
        let same = |other: &Field| other.name == field.name && rust_type(other) == rust_type(field);
        subtypes.iter().all(|message| message.fields.iter().any(same))
    };
    let fields = subtypes.iter().take(1).flat_map(|message| &message.fields).filter(shared);
    format!(
        "\nview! {{\n    {} [{}] {{\n        key: String,\n        audit: Option<Audit>,\n{}    }}\n}}\n",
        entity.to_upper_camel_case(),
        subtypes.iter().map(|message| message.name.as_str()).collect::<Vec<_>>().join(" "),
        concat(fields, |field| format!("        {}: {},\n", field.name, rust_type(field))),
    )
}
