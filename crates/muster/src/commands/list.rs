use anyhow::Result;
use muster_api::model::{self, Kind};
use muster_api::v1::{ListRequest, Record};
use muster_api::{Entity, Service, Value, json};

use crate::connection::Connection;
use crate::output::{self, Format, Output};
use crate::parse::pair;
use crate::references;

/// List the records of an entity and its subtypes
#[derive(clap::Args)]
pub struct Args {
    /// Such as resource_item, managed_resource or task_element
    entity: String,
    /// Only records whose field has this value
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair)]
    filter: Vec<(String, String)>,
    /// Only records classified in this class, or under it
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    class: String,
    /// Only records with these words in their key, name or references
    #[arg(long, value_name = "WORDS", default_value = "", hide_default_value = true)]
    search: String,
    /// Include archived records
    #[arg(long)]
    show_archived: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let tables = model::subtypes(&self.entity)?;
        let client = self.connection.open().await?;
        let mut rows = Vec::new();
        for service in Service::ALL.into_iter().filter(|service| tables[0].is_kept_by(*service)) {
            let request = ListRequest {
                entity: self.entity.clone(),
                filter: self.filter.iter().cloned().collect(),
                search: self.search.clone(),
                show_archived: self.show_archived,
                class: references::reference("class", &self.class),
                ..ListRequest::default()
            };
            let each = |entity: Entity| -> Result<()> {
                match self.output.format {
                    Format::Jsonl => output::line(as_json(entity)?)?,
                    _ => rows.push(row(&entity)),
                }
                Ok(())
            };
            client.list_each(service, request, each).await?;
        }
        self.output.table(["reference", "entity", "name", "fields"], rows)
    }
}

/// The entity's own message, with its type named as in the JSON of a `google.protobuf.Any`.
fn as_json(entity: Entity) -> Result<serde_json::Value> {
    let wrapped = json::of("Record", &Record::from(entity))?;
    let mut object = serde_json::Map::new();
    for (name, fields) in wrapped.as_object().into_iter().flatten() {
        object.insert(
            "@type".into(),
            format!("type.googleapis.com/muster.v1.{}{}", name[..1].to_uppercase(), &name[1..]).into(),
        );
        object.extend(fields.as_object().cloned().unwrap_or_default());
    }
    Ok(object.into())
}

fn row(entity: &Entity) -> [String; 4] {
    let (mut name, mut others) =
        (String::new(), Vec::from_iter(entity.is_archived().then(|| "archived".to_owned())));
    for (field, value) in entity.table().fields.iter().zip(entity.values()) {
        match (field.name, value) {
            (_, Value::Absent) => {}
            ("name", Value::Text(text)) => name = text,
            (_, value) => others.push(format!("{}={}", field.name, shown(&field.kind, &value))),
        }
    }
    [entity.reference(), entity.table().field_name.to_owned(), name, others.join("; ")]
}

fn shown(kind: &Kind, value: &Value) -> String {
    match (value, kind) {
        (Value::Text(text), _) => text.clone(),
        (Value::Integer(number), _) => number.to_string(),
        (Value::Boolean(truth), _) => truth.to_string(),
        (Value::Quantity(quantity), _) => quantity.to_string(),
        (Value::Time(time), _) => time.to_string(),
        (Value::Enum(number), Kind::Enum(names)) => {
            names.iter().find(|(_, known)| known == number).map_or("?", |(name, _)| name).to_owned()
        }
        (Value::List(members), _) => {
            members.iter().map(|member| shown(kind, member)).collect::<Vec<_>>().join(", ")
        }
        (Value::Part(values), Kind::Part(fields) | Kind::Choice(fields)) => {
            let parts = fields.iter().zip(values).filter(|(_, value)| **value != Value::Absent);
            parts.map(|(field, value)| shown(&field.kind, value)).collect::<Vec<_>>().join(" ")
        }
        _ => String::new(),
    }
}
