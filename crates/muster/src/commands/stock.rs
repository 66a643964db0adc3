use anyhow::Result;
use muster_api::limits;
use muster_api::v1::{ListStockRequest, Quantity, StockLevel};

use crate::cli::reference;
use crate::connection::Connection;
use crate::output::Output;
use crate::when::Zone;

/// Show what is in stock, by item, location and lot
#[derive(clap::Args)]
#[command(after_help = "Example:\n  muster stock --at 2026-03-31 --format csv")]
pub struct Args {
    /// The instant to ask about; a date or a month means its end [default: now]
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// Only this item
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    item: String,
    /// Only this location
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    location: String,
    #[command(flatten)]
    zone: Zone,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let mut request = ListStockRequest {
            item: reference("resource_item", &self.item),
            location: reference("location", &self.location),
            time: self.zone.end_of(self.at.as_deref())?,
            page_size: limits::PAGE as i32,
            ..ListStockRequest::default()
        };
        let (mut client, mut rows) = (self.connection.open().await?.resource(), Vec::new());
        loop {
            let page = client.list_stock(request.clone()).await?.into_inner();
            rows.extend(page.lines.into_iter().map(row));
            request.page_token = page.next_page_token;
            if request.page_token.is_empty() {
                break;
            }
        }
        rows.sort();
        self.output.table(["item", "location", "lot", "unit", "on_hand", "allocated", "available"], rows)
    }
}

fn row(level: StockLevel) -> [String; 7] {
    let key = |reference: &str, prefix| reference.strip_prefix(prefix).unwrap_or(reference).to_owned();
    let value = |quantity: Option<Quantity>| quantity.unwrap_or_default().value;
    let Quantity { value: on_hand, unit } = level.on_hand.unwrap_or_default();
    [
        key(&level.item, "resource_item/"),
        key(&level.location, "location/"),
        level.lot,
        unit,
        on_hand,
        value(level.allocated),
        value(level.available),
    ]
}
