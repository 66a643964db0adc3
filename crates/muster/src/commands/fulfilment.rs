use anyhow::Result;
use muster_api::v1::{GetFulfilmentRequest, GetFulfilmentResponse, WatchFulfilmentRequest};

use crate::cells::{key, unit, value};
use crate::connection::Connection;
use crate::output::Output;
use crate::references;

const HEADER: [&str; 7] =
    ["requirement", "required", "issued", "allocated", "incoming", "outstanding", "unit"];

/// Show how far requirements are met
#[derive(clap::Args)]
pub struct Args {
    /// The keys of requirements, or of jobs
    #[arg(value_name = "REQUIREMENT", required = true)]
    requirements: Vec<String>,
    /// Keep printing the figures as they change
    #[arg(long)]
    follow: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let client = self.connection.open().await?;
        let required_resources = references::requirements(&client, &self.requirements).await?;
        let mut client = client.task();
        if self.follow {
            let mut stream =
                client.watch_fulfilment(WatchFulfilmentRequest { required_resources }).await?.into_inner();
            let rows = self.output.rows(HEADER, [24, 10, 10, 10, 10, 11, 0])?;
            while let Some(message) = stream.message().await? {
                message.updates.into_iter().try_for_each(|update| {
                    rows.print(row(&update.required_resource, &update.fulfilment.unwrap_or_default()))
                })?;
            }
            return Ok(());
        }
        let mut rows = Vec::new();
        for reference in required_resources {
            let request = GetFulfilmentRequest {
                required_resource: reference.clone(),
                page_size: 1,
                ..Default::default()
            };
            rows.push(row(&reference, client.get_fulfilment(request).await?.get_ref()));
        }
        self.output.table(HEADER, rows)
    }
}

fn row(reference: &str, met: &GetFulfilmentResponse) -> [String; 7] {
    [
        key(reference),
        value(&met.required),
        value(&met.issued),
        value(&met.allocated),
        value(&met.incoming),
        value(&met.outstanding),
        unit(&met.issued),
    ]
}
