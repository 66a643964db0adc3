use std::io::ErrorKind;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use muster_api::client::Client;
use muster_api::v1::WatchResourceEventsRequest;
use muster_api::{Reason, json};
use tonic::{Code, Status};

use crate::cells::{EVENT_HEADER, event_row};
use crate::connection::Connection;
use crate::output::{self, Format, Output, Rows, note};
use crate::references;

const RECONNECT_PAUSE: Duration = Duration::from_secs(1);

/// Follow resource events as they are recorded, reconnecting if the server goes away
#[derive(clap::Args)]
pub struct Args {
    /// Continue after this cursor [default: start at the first event]
    #[arg(long, conflicts_with = "cursor_file")]
    cursor: Option<String>,
    /// Continue after the cursor in this file, and keep the file up to date
    #[arg(long, value_name = "FILE")]
    cursor_file: Option<PathBuf>,
    /// With no cursor, skip what has been recorded so far
    #[arg(long)]
    from_now: bool,
    /// Stop on reaching the present, and print the cursor to standard error
    #[arg(long)]
    no_follow: bool,
    /// Only events on this stock line
    #[arg(long, value_name = "KEY")]
    line: Option<String>,
    /// Only events of this item
    #[arg(long, value_name = "KEY")]
    item: Option<String>,
    /// Only events on lines at exactly this location
    #[arg(long, value_name = "KEY")]
    location: Option<String>,
    /// Only events for this requirement
    #[arg(long, value_name = "KEY")]
    requirement: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let filter = |collection, key: &Option<String>| {
            references::reference(collection, key.as_deref().unwrap_or_default())
        };
        let mut request = WatchResourceEventsRequest {
            cursor: self.first_cursor()?,
            from_now: self.from_now,
            resource: filter("managed_resource", &self.line),
            item: filter("resource_item", &self.item),
            location: filter("location", &self.location),
            requirement: filter("required_resource", &self.requirement),
            look_back_entries: 0,
        };
        let client = self.connection.open().await?;
        let rows = self.output.rows(EVENT_HEADER, [30, 36, 20, 16, 7, 10, 10, 0])?;
        let mut told = None;
        while let Err(error) = self.follow(&client, &mut request, &rows).await {
            let passing = |status: &Status| {
                status.code() == Code::Unavailable
                    || (Reason::of(status).is_none() && status.code() != Code::Unimplemented)
            };
            if !error.downcast_ref().is_some_and(passing) {
                return Err(error);
            }
            if told.replace(request.cursor.clone()).as_ref() != Some(&request.cursor) {
                note("the server went away; reconnecting");
            }
            tokio::time::sleep(RECONNECT_PAUSE).await;
        }
        note(format!("cursor: {}", request.cursor));
        Ok(())
    }

    fn first_cursor(&self) -> Result<String> {
        let Some(path) = &self.cursor_file else { return Ok(self.cursor.clone().unwrap_or_default()) };
        match std::fs::read_to_string(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(String::new()),
            text => Ok(text.with_context(|| format!("cannot read {}", path.display()))?.trim().to_owned()),
        }
    }

    async fn follow(
        &self,
        client: &Client,
        request: &mut WatchResourceEventsRequest,
        rows: &Rows<8>,
    ) -> Result<()> {
        let mut stream = client.resource().watch_resource_events(request.clone()).await?.into_inner();
        loop {
            let message = stream.message().await?.ok_or_else(|| Status::unavailable("the stream ended"))?;
            for event in message.events {
                match self.output.format {
                    Format::Jsonl => output::line(json::of("LedgerEvent", &event)?)?,
                    _ => rows.print(event_row(&event))?,
                }
            }
            if let Some(path) = self.cursor_file.as_ref().filter(|_| message.cursor != request.cursor) {
                // Renaming leaves the old cursor or the new, never half of one.
                let scratch = path.with_added_extension("new");
                let saved =
                    std::fs::write(&scratch, &message.cursor).and_then(|()| std::fs::rename(&scratch, path));
                saved.with_context(|| format!("cannot write {}", path.display()))?;
            }
            request.cursor = message.cursor;
            if self.no_follow && message.caught_up {
                return Ok(());
            }
        }
    }
}
