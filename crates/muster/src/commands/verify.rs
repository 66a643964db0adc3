use anyhow::{Result, bail};
use muster_api::all_pages;
use muster_api::v1::{VerifyFulfilmentRequest, VerifyLedgerRequest};

use crate::connection::Connection;
use crate::output::{self, Output};

/// Small, so that no call runs long and no snapshot stays open.
const PAGE_SIZE: i32 = 50;

/// Recompute every balance and fulfilment from the events, and report any difference
///
/// It is safe to run while writes go on. It exits non-zero if it finds a difference.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let client = self.connection.open().await?;
        let request = VerifyLedgerRequest { page_size: PAGE_SIZE, ..Default::default() };
        let ledger = all_pages!(client.resource(), verify_ledger, request)?;
        let request = VerifyFulfilmentRequest { page_size: PAGE_SIZE, ..Default::default() };
        let fulfilment = all_pages!(client.task(), verify_fulfilment, request)?;
        let checked = format!(
            "{} stock lines, {} events and {} requirements",
            ledger.iter().map(|page| page.line_count).sum::<i64>(),
            ledger.iter().map(|page| page.event_count).sum::<i64>(),
            fulfilment.iter().map(|page| page.requirement_count).sum::<i64>(),
        );
        let differences = ledger
            .into_iter()
            .flat_map(|page| page.differences)
            .chain(fulfilment.into_iter().flat_map(|page| page.differences));
        let rows: Vec<_> =
            differences.map(|difference| [difference.reference, difference.description]).collect();
        let count = rows.len();
        if count == 0 {
            return output::line(format!("no differences in {checked}"));
        }
        self.output.table(["reference", "difference"], rows)?;
        bail!("{count} differences in {checked}")
    }
}
