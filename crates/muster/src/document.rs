//! Messages as files that people write: YAML, or JSON, which is a part of it.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use muster_api::json;
use prost::{Message, Name};
use serde_json::Value;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Syntax {
    Yaml,
    Json,
}

/// UTF-8, or UTF-16 with its byte-order mark, as Windows tools write it.
fn text(bytes: &[u8]) -> Option<String> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes[2..].as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
    };
    match bytes {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ => Some(std::str::from_utf8(bytes).ok()?.trim_start_matches('\u{feff}').to_owned()),
    }
}

pub fn read<M: Message + Name + Default>(path: &Path) -> Result<M> {
    let parse = || {
        let text = text(&std::fs::read(path)?).context("this is not UTF-8 text; save it as UTF-8")?;
        // As YAML 1.2 has it: `no` and `on` are words.
        let options = serde_saphyr::options! { strict_booleans: true };
        let value: Value = serde_json::from_str::<serde_json::Map<_, _>>(&text)
            .map_or_else(|_| serde_saphyr::from_str_with_options(&text, options), |_| Ok(Value::Null))?;
        let json = if value.is_null() { text } else { value.to_string() };
        let message = json::pool()
            .get_message_by_name(&M::full_name())
            .ok_or_else(|| anyhow!("no message {}", M::NAME))?;
        anyhow::Ok(M::decode(&*json::to_binary(message, json.as_bytes())?)?)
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
