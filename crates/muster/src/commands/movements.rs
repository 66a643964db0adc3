//! Commands that record events.

use anyhow::Result;
use muster_api::v1::{
    CountRequest, Direction, EventInput, EventStatus, Quantity, RecordEventsRequest, ReverseRequest,
    StockCount, TransferRequest,
};

use crate::cells;
use crate::flags::{Amount, Common, Naming, Terms};
use crate::references;

/// Record a receipt, or with a negative value an issue; or plan one
#[derive(clap::Args)]
pub struct Record {
    /// The stock line's key
    line: String,
    #[command(flatten)]
    amount: Amount,
    /// It is expected at --time, and has not happened
    #[arg(long)]
    planned: bool,
    /// The requirement that it serves
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    requirement: String,
    /// The plan that it carries out
    #[arg(long, value_name = "KEY", conflicts_with = "planned")]
    realizes: Option<String>,
    /// The plan that this plan takes the place of
    #[arg(long, value_name = "KEY", requires = "planned")]
    replaces: Option<String>,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

fn status(planned: bool) -> i32 {
    if planned { EventStatus::Planned } else { EventStatus::Unspecified }.into()
}

impl Record {
    pub async fn run(self) -> Result<()> {
        let decrease = self.amount.value.strip_prefix('-');
        let event = EventInput {
            key: self.naming.key,
            resource: references::line(&self.line),
            direction: if decrease.is_some() { Direction::Decrease } else { Direction::Increase }.into(),
            quantity: Some(Quantity {
                value: decrease.unwrap_or(&self.amount.value).to_owned(),
                unit: self.amount.unit,
            }),
            time: self.common.zone.start_of(self.naming.time.as_deref())?,
            status: status(self.planned),
            name: self.naming.name,
            requirement: references::requirement(&self.requirement),
            realizes: self.realizes.as_deref().map(references::event),
            replaces: self.replaces.as_deref().map(references::event),
            ..EventInput::default()
        };
        let request = RecordEventsRequest {
            events: vec![event],
            request_id: self.terms.request_id,
            validate_only: self.terms.dry_run,
        };
        let receipts =
            self.common.connection.open().await?.resource().record_events(request).await?.into_inner().events;
        let rows = receipts.into_iter().map(|receipt| {
            let note = if receipt.duplicate { "already recorded" } else { "" }.to_owned();
            [
                cells::time(receipt.time),
                receipt.key,
                cells::value(&receipt.quantity),
                cells::value(&receipt.on_hand),
                cells::unit(&receipt.on_hand),
                note,
            ]
        });
        self.common.output.table(["time", "key", "quantity", "on_hand", "unit", "note"], rows)
    }
}

/// Move stock between two lines of one item
#[derive(clap::Args)]
pub struct Transfer {
    /// The key of the line to take from
    source: String,
    /// The key of the line to add to
    destination: String,
    #[command(flatten)]
    amount: Amount,
    /// It is expected at --time, and has not happened
    #[arg(long)]
    planned: bool,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Transfer {
    pub async fn run(self) -> Result<()> {
        let request = TransferRequest {
            key: self.naming.key,
            source: references::line(&self.source),
            destination: references::line(&self.destination),
            quantity: self.amount.into(),
            time: self.common.zone.start_of(self.naming.time.as_deref())?,
            status: status(self.planned),
            name: self.naming.name,
            description: None,
            request_id: self.terms.request_id,
            validate_only: self.terms.dry_run,
        };
        self.common.print_events(
            &self.common.connection.open().await?.resource().transfer(request).await?.into_inner().events,
        )
    }
}

/// Undo an event with an opposite one, by default at the event's own time
#[derive(clap::Args)]
pub struct Reverse {
    /// The event's key
    event: String,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Reverse {
    pub async fn run(self) -> Result<()> {
        let (Naming { key, name, time }, Terms { request_id, dry_run }) = (self.naming, self.terms);
        let (event, time) = (references::event(&self.event), self.common.zone.start_of(time.as_deref())?);
        let request =
            ReverseRequest { event, key, time, name, description: None, request_id, validate_only: dry_run };
        self.common.print_events(
            &self.common.connection.open().await?.resource().reverse(request).await?.into_inner().events,
        )
    }
}

/// Record what a stock line was found to hold
#[derive(clap::Args)]
pub struct Count {
    /// The stock line's key
    line: String,
    #[command(flatten)]
    amount: Amount,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Count {
    pub async fn run(self) -> Result<()> {
        let Naming { key, name, time } = self.naming;
        let (resource, time) = (references::line(&self.line), self.common.zone.start_of(time.as_deref())?);
        let counts =
            vec![StockCount { key, resource, counted: self.amount.into(), time, name, description: None }];
        let request =
            CountRequest { counts, request_id: self.terms.request_id, validate_only: self.terms.dry_run };
        self.common.print_events(
            &self.common.connection.open().await?.resource().count(request).await?.into_inner().events,
        )
    }
}
