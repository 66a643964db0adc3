//! Loads a server through its public API, on records of its own, and checks the ledger afterwards.

mod read;
mod site;
mod timings;
mod watch;
mod write;

use std::time::Duration;

use anyhow::Result;
use muster_api::client::Client;

pub use timings::Figures;

use site::Site;

#[derive(Clone, Copy, PartialEq)]
pub enum Workload {
    /// One event to a call, over all lines.
    Spread,
    /// The same on one line.
    Hot,
    Batch,
    /// Availability now and in the past, and a page of history.
    Read,
    /// Writes at a steady rate, timed to their arrival at subscribers and in fulfilment.
    Watch,
}

pub struct Settings {
    pub workload: Workload,
    pub duration: Duration,
    /// Names the records. A run with the name of an earlier one goes on from where that ended.
    pub name: String,
    pub callers: usize,
    pub lines: usize,
    pub batch_size: usize,
    /// Stop early once this many events are written.
    pub events: Option<usize>,
    /// Whether a tenth of the work goes to the first line.
    pub skew: bool,
    pub rate: u32,
    pub subscribers: usize,
    /// How many of the subscribers read nothing.
    pub stalled: usize,
}

pub struct Report {
    pub total: Figures,
    /// Its parts, by name.
    pub parts: Vec<(&'static str, Figures)>,
    /// Calls that were turned away or lost, and sent again.
    pub retries: usize,
}

/// `connect` opens another connection. It fails if the ledger is not what the acknowledged writes make it.
pub async fn run(settings: &Settings, connect: impl AsyncFn() -> Result<Client>) -> Result<Report> {
    let site = Site::prepare(connect().await?, settings).await?;
    let before = site.state().await?;
    let report = match settings.workload {
        Workload::Read => read::run(&site, settings).await?,
        Workload::Watch => watch::run(&site, settings, connect).await?,
        _ => write::run(&site, settings).await?,
    };
    site.check(before).await?;
    Ok(Report { retries: site.retries(), ..report })
}
