//! Groups of arguments that several commands share.

use anyhow::Result;
use muster_api::v1::{CommitRequest, LedgerEvent, Quantity};
use muster_api::{Entity, json};

use crate::cells::{EVENT_HEADER, event_row};
use crate::connection::Connection;
use crate::output::{self, Format, Output};
use crate::when::Zone;

/// The flags of a command that takes times and prints a table.
#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    pub zone: Zone,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub connection: Connection,
}

/// The flags of a command that writes.
#[derive(clap::Args)]
pub struct Terms {
    /// Makes a retry safe: a repeat gets the first answer
    #[arg(long, value_name = "ID", default_value = "", hide_default_value = true)]
    pub request_id: String,
    /// Check and show the result, but store nothing
    #[arg(long)]
    pub dry_run: bool,
}

impl Terms {
    pub fn creating(self, entities: impl IntoIterator<Item = Entity>) -> CommitRequest {
        CommitRequest {
            request_id: self.request_id,
            validate_only: self.dry_run,
            ..CommitRequest::creating(entities)
        }
    }
}

/// The flags of a command that records one event or evaluation.
#[derive(clap::Args)]
pub struct Naming {
    /// Its key, which makes a repeat harmless
    #[arg(long, default_value = "", hide_default_value = true)]
    pub key: String,
    /// What people call it
    #[arg(long, default_value = "", hide_default_value = true)]
    pub name: String,
    /// When it happened, or is due; a date means its start
    #[arg(long, value_name = "TIME")]
    pub time: Option<String>,
}

#[derive(clap::Args)]
pub struct Amount {
    /// A decimal number
    #[arg(allow_negative_numbers = true)]
    pub value: String,
    /// A code or symbol such as EA or kg, or a custom unit such as unit/box
    pub unit: String,
}

impl From<Amount> for Option<Quantity> {
    fn from(Amount { value, unit }: Amount) -> Self {
        Some(Quantity { value, unit })
    }
}

/// One stock line, or an item under a location.
#[derive(clap::Args)]
pub struct Scope {
    /// A stock line's key
    #[arg(
        value_name = "LINE",
        default_value = "",
        hide_default_value = true,
        required_unless_present = "item"
    )]
    pub line: String,
    /// Every line of this item instead
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    pub item: String,
    /// With --item: only at or under this location
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    pub location: String,
    /// The unit of the answer
    #[arg(long, default_value = "", hide_default_value = true)]
    pub unit: String,
}

impl Common {
    pub fn print_events(&self, events: &[LedgerEvent]) -> Result<()> {
        match self.output.format {
            Format::Jsonl => {
                events.iter().try_for_each(|event| output::line(json::of("LedgerEvent", event)?))
            }
            _ => self.output.table(EVENT_HEADER, events.iter().map(event_row)),
        }
    }
}
