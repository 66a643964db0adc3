//! Writes a whole data set.

use std::collections::HashMap;
use std::io::Write;

use anyhow::Result;
use muster_api::client::Client;
use muster_api::v1::ExportedChange;

use crate::{Progress, archive, log};

#[derive(Clone, Copy)]
pub enum Format {
    Jsonl,
    Part21(muster_step::Format),
}

/// Returns what was written, and then each thing that was lost, in words. `name` is the file's.
pub async fn export(
    client: &Client,
    format: Format,
    name: &str,
    output: impl Write,
    progress: Progress<'_>,
) -> Result<(String, Vec<String>)> {
    let Format::Part21(format) = format else {
        return Ok((format!("{} changes", archive::write(client, output, progress).await?), Vec::new()));
    };
    let (mut records, mut places) = (Vec::new(), HashMap::new());
    let keep_latest = |service, change: ExportedChange| {
        let Some(entity) = change.record.and_then(|record| record.entity) else { return Ok(()) };
        match *places.entry((service, entity.reference())).or_insert(records.len()) {
            known if known < records.len() => records[known] = (service, entity),
            _ => records.push((service, entity)),
        }
        progress("records", records.len(), None);
        Ok(())
    };
    log::read_consistently(client, keep_latest).await?;
    drop(places);
    let summary = format!("{} records as {format}", records.len());
    Ok((summary, muster_step::write(format, records, name, output)?.lines().collect()))
}
