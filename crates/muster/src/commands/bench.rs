use std::time::Duration;

use anyhow::{Result, ensure};
use clap::builder::RangedU64ValueParser;
use muster_bench::{Figures, Settings, Workload};
use serde_json::{Value, json};

use crate::connection::Connection;
use crate::output::{self, Format, Output, note};
use crate::parse::one_of;

const WORKLOADS: &[(&str, Workload)] = &[
    ("spread", Workload::Spread),
    ("hot", Workload::Hot),
    ("batch", Workload::Batch),
    ("read", Workload::Read),
    ("watch", Workload::Watch),
];

/// Measure a server under load, and check its ledger afterwards
///
/// It makes an item, stock lines and requirements whose keys start with bench-, and touches no others.
/// Nothing is ever erased, so they stay. A tenth of its events serve a requirement.
#[derive(clap::Args)]
pub struct Args {
    /// One event to a call over all lines or on one, batches, reads, or writes timed to their subscribers
    #[arg(long, default_value = "spread", value_parser = one_of(WORKLOADS))]
    workload: Workload,
    /// How long to go on
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = within(1, 86_400))]
    seconds: usize,
    /// Calls under way at once [default: 64, or 4 for batch]
    #[arg(long, value_name = "N", value_parser = within(1, 10_000))]
    callers: Option<usize>,
    /// Stock lines
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = within(1, 1_000_000))]
    lines: usize,
    /// Events in a batch
    #[arg(long, value_name = "N", default_value_t = 1_000, value_parser = within(1, 10_000))]
    batch_size: usize,
    /// Stop early once this many events are written
    #[arg(long, value_name = "N")]
    events: Option<usize>,
    /// Send a tenth of the work to one line
    #[arg(long)]
    skew: bool,
    /// For watch: events a second
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    rate: u32,
    /// For watch: streams of events
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = within(1, 100_000))]
    subscribers: usize,
    /// For watch: how many of them read nothing
    #[arg(long, value_name = "N", default_value_t = 0)]
    stalled: usize,
    /// Go on with the records of the run that had this name [default: new ones]
    #[arg(long, value_name = "NAME")]
    run: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "table", value_parser = one_of(&[("table", false), ("json", true)]), action = clap::ArgAction::Set)]
    format: bool,
    #[command(flatten)]
    connection: Connection,
}

fn within(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

fn columns(Figures { count, per_second, p50, p99 }: Figures) -> [(&'static str, String); 4] {
    let milliseconds = |took: Duration| format!("{}.{:03}", took.as_millis(), took.as_micros() % 1_000);
    [
        ("count", count.to_string()),
        ("per_second", per_second.to_string()),
        ("p50_ms", milliseconds(p50)),
        ("p99_ms", milliseconds(p99)),
    ]
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let Self { workload, lines, batch_size, events, skew, rate, subscribers, stalled, .. } = self;
        ensure!(stalled < subscribers, "--stalled has to be less than --subscribers");
        let name = self.run.unwrap_or_else(|| format!("{:x}", muster_api::time::now_ns() / 1_000_000));
        let (duration, callers) = (
            Duration::from_secs(self.seconds as u64),
            self.callers.unwrap_or(if workload == Workload::Batch { 4 } else { 64 }),
        );
        let settings = Settings {
            workload,
            duration,
            name,
            callers,
            lines,
            batch_size,
            events,
            skew,
            rate,
            subscribers,
            stalled,
        };
        // On one thread, calls that are ready together share a write to the socket.
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let load = move || {
            let report =
                runtime.block_on(muster_bench::run(&settings, async || self.connection.open().await));
            report.map(|report| (report, settings))
        };
        let (report, settings) = tokio::task::spawn_blocking(load).await??;
        let word = WORKLOADS.iter().find(|(_, known)| *known == workload).map_or("", |(word, _)| word);
        if !self.format {
            note(format!(
                "run {}: the ledger is as the acknowledged events make it; {} calls were retried",
                settings.name, report.retries
            ));
            let row = |(name, figures): (&str, _)| {
                let [count, per_second, p50, p99] = columns(figures).map(|(_, text)| text);
                [name.to_owned(), count, per_second, p50, p99]
            };
            let rows = [(word, report.total)].into_iter().chain(report.parts).map(row);
            return Output { format: Format::Table }
                .table(["work", "count", "per_second", "p50_ms", "p99_ms"], rows);
        }
        let numbers =
            |figures| columns(figures).map(|(name, text)| (name, text.parse::<Value>().unwrap_or_default()));
        let mut result = json!({"workload": word, "run": settings.name, "retries": report.retries});
        numbers(report.total).into_iter().for_each(|(name, number)| result[name] = number);
        report
            .parts
            .into_iter()
            .for_each(|(name, figures)| result[name] = numbers(figures).into_iter().collect());
        output::line(result)
    }
}
