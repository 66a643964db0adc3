//! The generated `.proto` files.

use heck::{ToShoutySnakeCase, ToUpperCamelCase};

use super::{NOTICE, concat, service_name};
use crate::Files;
use crate::plan::{Access, EVERY, Enum, Field, Kind, Message, Plan, Record};

/// The messages of the record RPCs, with `{Service}` and `{Record}` to fill in.
pub(super) const RECORD_MESSAGES: &str = include_str!("record_messages.proto.in");
const WIDTH: usize = 100;
/// A longer list of collections is left to the manual.
const MAX_COLLECTIONS_LISTED: usize = 12;

pub fn protos(plan: &Plan) -> Files {
    let owned =
        |owner: &str| concat(plan.records.iter().filter(|record| record.owner == owner), |r| record(plan, r));
    let mut files = Files::new();
    let mut add = |name: &str, mut imports: Vec<String>, body: String| {
        for (used, file) in [("Timestamp ", "timestamp"), ("FieldMask ", "field_mask")] {
            imports.extend(
                body.contains(&format!("google.protobuf.{used}")).then(|| format!("google/protobuf/{file}")),
            );
        }
        imports.push("muster/v1/common".into());
        imports.sort();
        let imports = concat(imports, |file| format!("import \"{file}.proto\";\n"));
        let text = format!("// {NOTICE}\n\nsyntax = \"proto3\";\n\npackage muster.v1;\n\n{imports}{body}");
        files.insert(format!("proto/muster/v1/{name}.proto"), text.into());
    };

    let parts = concat(&plan.parts, |part| message(plan, part, &part.doc, ""));
    add("model", Vec::new(), concat(&plan.enums, enumeration) + &parts + &owned(EVERY));

    let mut all_imports = vec!["muster/v1/model".to_owned()];
    for owner in &plan.services {
        let (service, name) = (service_name(owner), format!("{}Record", owner.to_upper_camel_case()));
        let members = plan.records.iter().filter(|record| record.owner == *owner || record.owner == EVERY);
        let any = any_record(plan, &name, &format!("Any record that {service} keeps."), members);
        let rpcs = RECORD_MESSAGES.replace("{Service}", &service).replace("{Record}", &name);
        add(&format!("{owner}_records"), vec!["muster/v1/model".into()], owned(owner) + &any + &rpcs);
        all_imports.push(format!("muster/v1/{owner}_records"));
    }

    let doc = "Any record of any service. An entity has the same number here as in its service's own \
               record type, so the messages of this file can be sent to, and read from, all five.";
    let rpcs = RECORD_MESSAGES.replace("{Service}", "").replace("{Record}", "Record");
    add("records", all_imports, any_record(plan, "Record", doc, plan.records.iter()) + &rpcs);
    files
}

fn comment(indent: &str, text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{indent}// {word}")),
        }
    }
    concat(lines, |line| line + "\n")
}

fn reserved(numbers: &[u32]) -> String {
    concat(numbers, |number| format!("  reserved {number};\n"))
}

fn enumeration(Enum { name, doc, values, retired }: &Enum) -> String {
    let prefix = name.to_shouty_snake_case();
    let values = concat(values, |value| {
        format!("{}  {prefix}_{} = {};\n", comment("  ", &value.doc), value.name, value.number)
    });
    format!(
        "\n{}enum {name} {{\n{}  // Not given.\n  {prefix}_UNSPECIFIED = 0;\n{values}}}\n",
        comment("", doc),
        reserved(retired)
    )
}

fn any_record<'a>(plan: &Plan, name: &str, doc: &str, members: impl Iterator<Item = &'a Record>) -> String {
    let members = concat(members, |Record { message, entity, number, .. }| {
        format!(
            "{}    {} {} = {number};\n",
            comment("    ", &message.doc),
            message.name,
            entity.to_lowercase()
        )
    });
    let (doc, reserved) = (comment("", doc), reserved(&plan.retired_records));
    format!(
        "\n{doc}message {name} {{\n{reserved}  // The record, under the name of its entity.\n  oneof entity {{\n{members}  }}\n}}\n"
    )
}

fn record(plan: &Plan, record: &Record) -> String {
    let head = "  // Identifies the record in its collection. Made by the server if left out.\n  string key = 1;\n  \
                // Changes with each revision. Send it back to change only what you have read.\n  string etag = 2;\n  \
                // Output only. When the record was made and changed.\n  Audit audit = 3;\n";
    let history = if record.history { " It can be neither changed nor archived." } else { "" };
    let doc = format!("{} Its reference is `{}/<key>`.{history}", record.message.doc, record.collection);
    message(plan, &record.message, &doc, head)
}

fn message(plan: &Plan, message: &Message, doc: &str, head: &str) -> String {
    let fields = concat(&message.fields, |field| {
        let label = match (&field.list, field.explicit_presence()) {
            (Some(_), _) => "repeated ",
            (None, true) => "optional ",
            (None, false) => "",
        };
        let ty = match &field.kind {
            Kind::Text | Kind::Decimal | Kind::Unit | Kind::Reference(_) => "string",
            Kind::Integer => "int64",
            Kind::Boolean | Kind::Flag => "bool",
            Kind::Quantity => "Quantity",
            Kind::Time => "google.protobuf.Timestamp",
            Kind::Enum(name) | Kind::Part(name) => name,
        };
        format!(
            "{}  {label}{ty} {} = {};\n",
            comment("  ", &field_doc(plan, field)),
            field.name,
            field.number
        )
    });
    format!(
        "\n{}message {} {{\n{}{head}{fields}}}\n",
        comment("", doc),
        message.name,
        reserved(&message.retired)
    )
}

fn field_doc(plan: &Plan, field: &Field) -> String {
    let mut doc = String::new();
    for (applies, text) in [
        (field.required(), "Required. "),
        (field.access == Access::Immutable, "Immutable. "),
        (field.access == Access::OutputOnly, "Output only. "),
    ] {
        doc += if applies { text } else { "" };
    }
    doc += &field.doc;
    if field.defaulted && field.name == "id" {
        doc += " Defaults to the key.";
    }
    if let Some(list) = &field.list {
        doc.extend((list.min > 1).then(|| format!(" At least {}.", list.min)));
        doc.extend(list.max.map(|max| format!(" At most {max}.")));
        doc.extend(list.unique.then_some(" No repeats."));
    }
    if let Kind::Reference(name) = &field.kind {
        let target = &plan.targets[name];
        let mut collections = plan.collections(target);
        if field.local {
            collections = vec!["any collection of this service"];
        } else if collections.len() > MAX_COLLECTIONS_LISTED {
            return doc + &format!(" Refers to what the manual lists as `{name}`.");
        }
        collections.extend(target.external.then_some("external"));
        doc += &format!(" Refers to: {}.", collections.join(", "));
    }
    doc
}
