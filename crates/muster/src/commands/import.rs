use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context, Result};
use muster_exchange::Columns;
use muster_exchange::movements::Movements;
use muster_exchange::s1000d::Procedures;

use crate::cli::pair;
use crate::connection::Connection;
use crate::output::{self, note, printable};

/// Load tables of stock movements, and S1000D procedures
///
/// A table is CSV with the columns time, item, location, quantity (signed) and unit, and may have
/// key, name, lot, status and requirement. Rows may come in any order. Missing items, locations and
/// stock lines are created. A file with a fault changes nothing, and importing twice is harmless.
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Check the files and say what would be created, but write nothing
    #[arg(long)]
    dry_run: bool,
    /// Take a field from the column with this header
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = pair)]
    map: Vec<(String, String)>,
    /// Give a field this value in every row
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair)]
    set: Vec<(String, String)>,
    /// Let the stock lines that the import creates go below zero
    #[arg(long)]
    allow_negative: bool,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let (columns, mut movements) = (Columns { mapped: self.map, fixed: self.set }, Movements::default());
        let (mut procedures, mut tables) = (Procedures::default(), 0);
        for path in &self.files {
            let file = path.to_string_lossy();
            let content = std::fs::read(path).with_context(|| format!("cannot read {file}"))?;
            if Procedures::recognises(&content) {
                procedures.read(&file, &content)?;
                continue;
            }
            tables += 1;
            let unused = movements.read(&file, &content, &columns)?;
            if !unused.is_empty() {
                note(format!("{file}: these columns are left out: {}", printable(&unused.join(", "))));
            }
        }
        let client = self.connection.open().await?;
        let plan = movements.plan(&client, self.allow_negative).await?;
        if tables < self.files.len() {
            let procedures = procedures.plan(&client).await?;
            procedures.report.iter().for_each(|line| note(printable(line)));
            if !self.dry_run {
                procedures
                    .write(&client)
                    .await
                    .context("the import stopped part-way; run it again to finish it")?;
            }
            output::line(format!(
                "{} {}",
                if self.dry_run { "would import" } else { "imported" },
                procedures.summary()
            ))?;
            if tables == 0 {
                return Ok(());
            }
        }
        let events = plan.event_count();
        if !self.dry_run {
            let ending = if std::io::stderr().is_terminal() { "\x1b[A" } else { "" };
            let written = plan.write(&client, |done| {
                if done < events {
                    note(format!("{done} of {events} events{ending}"));
                }
            });
            written.await.context("the import stopped part-way; run it again to finish it")?;
        }
        output::line(format!(
            "{} {} items, {} locations, {} stock lines and {events} events; {} events were already recorded",
            if self.dry_run { "would create" } else { "created" },
            plan.items.len(),
            plan.locations.len(),
            plan.lines.len(),
            plan.already_recorded,
        ))
    }
}
