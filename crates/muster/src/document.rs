//! Messages as files that people write: YAML, or JSON, which is a part of it.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use muster_api::json;
use prost::{Message, Name};
use prost_reflect::Kind;
use serde_json::{Value, json};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Syntax {
    Yaml,
    Json,
}

/// Spells out the short forms: text for a step or a note, `5 LTR` for a quantity, `warning` for
/// `SEVERITY_WARNING`, and a whole number where text is expected.
fn expand(value: &mut Value, kind: &Kind) {
    match (&mut *value, kind) {
        (Value::Array(members), _) => members.iter_mut().for_each(|member| expand(member, kind)),
        (Value::Object(fields), Kind::Message(message)) => {
            for (name, value) in fields {
                if let Some(field) =
                    message.get_field_by_json_name(name).or_else(|| message.get_field_by_name(name))
                {
                    expand(value, &field.kind());
                }
            }
        }
        (Value::String(text), Kind::Message(message)) => match (message.name(), text.split_once(' ')) {
            ("Step" | "Advice", _) => *value = json!({"text": text}),
            ("Quantity", Some((amount, unit))) => *value = json!({"value": amount, "unit": unit}),
            _ => {}
        },
        (Value::String(text), Kind::Enum(known)) => {
            let full =
                known.values().find(|known| known.name().ends_with(&format!("_{}", text.to_uppercase())));
            full.into_iter().for_each(|full| *text = full.name().to_owned());
        }
        (Value::Number(number), Kind::String) if !number.is_f64() => *value = number.to_string().into(),
        _ => {}
    }
}

pub fn read<M: Message + Name + Default>(path: &Path) -> Result<M> {
    let parse = || {
        let text = muster_exchange::unicode(&std::fs::read(path)?)
            .context("this is not UTF-8 text; save it as UTF-8")?;
        // As YAML 1.2 has it: `no` and `on` are words.
        let options = serde_saphyr::options! { strict_booleans: true };
        let mut value: Value = serde_saphyr::from_str_with_options(&text, options)?;
        let message = json::pool()
            .get_message_by_name(&M::full_name())
            .ok_or_else(|| anyhow!("no message {}", M::NAME))?;
        expand(&mut value, &Kind::Message(message.clone()));
        anyhow::Ok(M::decode(&*json::to_binary(message, value.to_string().as_bytes())?)?)
    };
    parse().with_context(|| path.display().to_string())
}

pub fn print<M: Message + Name>(message: &M, syntax: Syntax) -> Result<()> {
    let value = json::of(M::NAME, message)?;
    match syntax {
        Syntax::Json => crate::output::line(format!("{value:#}")),
        Syntax::Yaml => crate::output::line(serde_saphyr::to_string(&value)?.trim_end()),
    }
}
