//! The lossless export: every service's change log, a JSON object to a line.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use muster_api::client::Client;
use muster_api::v1::ExportedChange;
use muster_api::{Service, json, limits, time};
use prost::{Message, Name};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Problems, Progress, log};

const VERSION_FIELD: &str = "musterExport";
const VERSION: u64 = 1;
/// A record and what was first sent, with every character escaped.
const LINE_BYTES: usize = 16 * limits::RECORD_BYTES;

fn hexadecimal(hash: Sha256) -> String {
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Returns the number of changes.
pub async fn write(client: &Client, mut output: impl Write, progress: Progress<'_>) -> Result<usize> {
    let (mut hash, mut count) = (Sha256::new(), 0);
    let mut line = |object: Value| {
        let text = object.to_string();
        hash.update(&text);
        writeln!(output, "{text}")
    };
    let id = format!("{:032x}", rand::random::<u128>());
    line(json!({VERSION_FIELD: VERSION, "id": id, "time": time::from_ns(time::now_ns()).to_string()}))?;
    let each = |service: Service, change| {
        count += 1;
        progress("changes", count, None);
        Ok(line(json!({"service": service.name(), "change": json::of(ExportedChange::NAME, &change)?}))?)
    };
    log::read_consistently(client, each).await?;
    writeln!(output, "{}", json!({"changeCount": count, "sha256": hexadecimal(hash)}))?;
    output.flush()?;
    Ok(count)
}

/// An export that has been checked. It is read again to be written, so its size does not matter.
pub struct Archive {
    path: PathBuf,
    id: String,
    pub change_count: usize,
}

/// The lines of a file, with their numbers.
fn lines(path: &PathBuf) -> Result<impl Iterator<Item = Result<(usize, String)>>> {
    let mut input = BufReader::new(File::open(path)?);
    let next = move |number| {
        let mut line = String::new();
        let length = input
            .by_ref()
            .take(LINE_BYTES as u64)
            .read_line(&mut line)
            .with_context(|| format!("cannot read line {number}"))?;
        ensure!(length < LINE_BYTES, "line {number} is longer than {LINE_BYTES} bytes");
        Ok((length > 0).then(|| (number, line.trim_start_matches('\u{feff}').trim().to_owned())))
    };
    Ok((1..)
        .map(next)
        .map_while(Result::transpose)
        .filter(|line| !line.as_ref().is_ok_and(|(_, text)| text.is_empty())))
}

/// The service that a line is for, and its change as JSON. This spares parsing the lines of others.
fn split(line: &str) -> Option<(Service, &str)> {
    let (name, change) =
        line.strip_prefix(r#"{"service":""#)?.strip_suffix('}')?.split_once(r#"","change":"#)?;
    Some((Service::ALL.into_iter().find(|service| service.name() == name)?, change))
}

fn parse(change: &str) -> Result<ExportedChange> {
    let message = json::pool().get_message_by_name(&ExportedChange::full_name()).context("no descriptor")?;
    Ok(ExportedChange::decode(&*json::to_binary(message, change.as_bytes())?)?)
}

impl Archive {
    pub fn recognises(start: &[u8]) -> bool {
        String::from_utf8_lossy(start).trim_start_matches('\u{feff}').trim_start().starts_with('{')
    }

    pub fn open(path: PathBuf, problems: &mut Problems) -> Result<Self> {
        let (file, mut lines) = (path.display().to_string(), lines(&path)?);
        let (_, first) = lines.next().ok_or_else(|| anyhow!("it is empty"))??;
        let header: Value = serde_json::from_str(&first).unwrap_or_default();
        match header[VERSION_FIELD].as_u64() {
            Some(VERSION) => {}
            Some(newer) => bail!("it is in version {newer} of the format, from a newer release of Muster"),
            None => bail!("it is JSON, but not from `muster export --format jsonl`"),
        }
        let (mut hash, mut change_count, mut end) = (Sha256::new().chain_update(&first), 0, None);
        for line in lines {
            let (number, text) = line?;
            let mut problem = |what: &dyn std::fmt::Display| problems.add(format!("{file}:{number}"), what);
            if end.is_some() {
                problem(&"stands after the end of the export");
            } else if let Some((_, change)) = split(&text) {
                hash.update(&text);
                change_count += 1;
                if let Err(error) = parse(change) {
                    problem(&error);
                }
            } else {
                end = serde_json::from_str::<Value>(&text).ok().filter(|last| last["sha256"].is_string());
                if end.is_none() {
                    problem(&"is not a line of an export");
                }
            }
        }
        match end {
            None => problems.add(&file, "is cut short: its last line, with the checksum, is missing"),
            Some(end) if end["sha256"] != hexadecimal(hash) => {
                problems.add(&file, "has been changed since it was exported: its checksum differs")
            }
            Some(_) => {}
        }
        Ok(Self { path, id: header["id"].as_str().unwrap_or_default().to_owned(), change_count })
    }

    /// Checks that the server can take it, and returns how many of its changes the server has.
    pub async fn plan(&self, client: &Client) -> Result<usize> {
        let mut known = 0;
        for service in Service::ALL {
            known += log::Writer::new(client, service, &self.id).begin(true).await?;
        }
        Ok(usize::try_from(known)?)
    }

    pub async fn write(&self, client: &Client, progress: Progress<'_>) -> Result<()> {
        let mut writers = Service::ALL.map(|service| log::Writer::new(client, service, &self.id));
        for writer in &writers {
            writer.begin(false).await?;
        }
        let mut done = 0;
        // The ledger goes first, so that it has its allocations when it hears of archived requirements.
        for ledger in [true, false] {
            for line in lines(&self.path)? {
                if let Some((service, change)) =
                    split(&line?.1).filter(|(service, _)| (*service == Service::Resource) == ledger)
                {
                    writers[service as usize].push(parse(change)?).await?;
                    done += 1;
                    progress("changes", done, Some(self.change_count));
                }
            }
            for writer in &mut writers {
                writer.flush().await?;
            }
        }
        for writer in writers {
            writer.finish().await?;
        }
        Ok(())
    }
}
