//! Commands that ask about stock.

use anyhow::Result;
use muster_api::all_pages;
use muster_api::v1::{
    GetAvailabilityRequest, GetProjectionRequest, ListHistoryRequest, ListStockRequest, StockLevel,
};

use crate::cells::{self, key, time, unit, value};
use crate::flags::{Common, Scope};
use crate::output::note;
use crate::references;

#[derive(clap::Args)]
pub struct When {
    /// The instant to ask about; a date or a month means its end [default: now]
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// Count only what had been recorded by then
    #[arg(long, value_name = "TIME")]
    known_at: Option<String>,
}

/// Show what is in stock, by item, location and lot
#[derive(clap::Args)]
pub struct Stock {
    #[command(flatten)]
    when: When,
    /// Only this item
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    item: String,
    /// Only at or under this location
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    location: String,
    /// Only items in this product category, or under it
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    category: String,
    /// Only lines with these words in their lot, or in a key or name
    #[arg(long, value_name = "WORDS", default_value = "", hide_default_value = true)]
    search: String,
    #[command(flatten)]
    common: Common,
}

impl Stock {
    pub async fn run(self) -> Result<()> {
        let Common { zone, output, connection } = &self.common;
        let (time, known_time) =
            (zone.end_of(self.when.at.as_deref())?, zone.end_of(self.when.known_at.as_deref())?);
        let client = connection.open().await?;
        let request = ListStockRequest {
            category: references::reference("product_category", &self.category),
            item: references::item(&self.item),
            location: references::location(&self.location),
            search: self.search,
            time,
            known_time,
            ..Default::default()
        };
        let pages = all_pages!(client.resource(), list_stock, request)?;
        let mut rows: Vec<_> = pages.into_iter().flat_map(|page| page.lines).map(stock_row).collect();
        rows.sort();
        output.table(["item", "location", "lot", "unit", "on_hand", "allocated", "available"], rows)
    }
}

fn stock_row(level: StockLevel) -> [String; 7] {
    let item = level.item.strip_prefix("resource_item/").unwrap_or(&level.item).to_owned();
    let lot = if level.lot.is_empty() { level.serial_number } else { level.lot };
    [
        item,
        key(&level.location),
        lot,
        unit(&level.on_hand),
        value(&level.on_hand),
        value(&level.allocated),
        value(&level.available),
    ]
}

/// Sum up a stock line, or an item with a subtotal for each location
#[derive(clap::Args)]
pub struct Availability {
    #[command(flatten)]
    scope: Scope,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    common: Common,
}

impl Availability {
    pub async fn run(self) -> Result<()> {
        let (Scope { line, item, location, unit: asked }, Common { zone, output, connection }) =
            (self.scope, self.common);
        let (time, known_time) =
            (zone.end_of(self.when.at.as_deref())?, zone.end_of(self.when.known_at.as_deref())?);
        let (resource, item, location) =
            (references::line(&line), references::item(&item), references::location(&location));
        let request = GetAvailabilityRequest { resource, item, location, unit: asked, time, known_time };
        let all = connection.open().await?.resource().get_availability(request).await?.into_inner();
        for (quantity, what) in
            [(&all.short, "of what is allocated is not there"), (&all.expired, "has expired")]
        {
            quantity
                .iter()
                .filter(|quantity| quantity.value != "0")
                .for_each(|quantity| note(format!("{quantity} {what}")));
        }
        let total = [
            "(all)".to_owned(),
            String::new(),
            value(&all.on_hand),
            value(&all.allocated),
            value(&all.available),
            unit(&all.on_hand),
        ];
        let parts = all.locations.iter().map(|at| {
            [
                key(&at.location),
                key(&at.parent),
                value(&at.on_hand),
                value(&at.allocated),
                value(&at.available),
                unit(&at.on_hand),
            ]
        });
        output.table(
            ["location", "parent", "on_hand", "allocated", "available", "unit"],
            [total].into_iter().chain(parts),
        )
    }
}

/// Show where the open plans will take the stock, and the first shortfall
#[derive(clap::Args)]
pub struct Projection {
    #[command(flatten)]
    scope: Scope,
    /// The last instant to include; a date or a month means its end
    #[arg(long, value_name = "TIME")]
    until: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl Projection {
    pub async fn run(self) -> Result<()> {
        let (Scope { line, item, location, unit: asked }, Common { zone, output, connection }) =
            (self.scope, self.common);
        let (resource, item, location) =
            (references::line(&line), references::item(&item), references::location(&location));
        let request = GetProjectionRequest {
            resource,
            item,
            location,
            unit: asked,
            end_time: zone.end_of(self.until.as_deref())?,
            ..Default::default()
        };
        let client = connection.open().await?;
        let pages = all_pages!(client.resource(), get_projection, request)?;
        let first = pages.first().cloned().unwrap_or_default();
        let start = [
            "".into(),
            "".into(),
            "".into(),
            "on hand".into(),
            "".into(),
            value(&first.on_hand),
            unit(&first.on_hand),
        ];
        let steps = pages.into_iter().flat_map(|page| page.steps);
        let rows = steps.map(|step| {
            [
                time(step.time),
                key(&step.event),
                key(&step.resource),
                step.name,
                value(&step.change),
                value(&step.projected),
                unit(&step.change),
            ]
        });
        output.table(
            ["time", "key", "resource", "name", "change", "projected", "unit"],
            [start].into_iter().chain(rows),
        )?;
        if let Some(shortfall) = first.first_shortfall {
            note(format!(
                "first shortfall: {} at {}",
                shortfall.quantity.unwrap_or_default(),
                time(shortfall.time)
            ));
        }
        Ok(())
    }
}

/// Show a stock line's actual events, with the running balance
#[derive(clap::Args)]
pub struct History {
    /// The stock line's key
    line: String,
    /// The first instant to include; a date or a month means its start
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// The last instant to include; a date or a month means its end
    #[arg(long, value_name = "TIME")]
    until: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl History {
    pub async fn run(self) -> Result<()> {
        let Common { zone, output, connection } = &self.common;
        let (start_time, end_time) =
            (zone.start_of(self.from.as_deref())?, zone.end_of(self.until.as_deref())?);
        let client = connection.open().await?;
        let request = ListHistoryRequest {
            resource: references::line(&self.line),
            start_time,
            end_time,
            ..Default::default()
        };
        let pages = all_pages!(client.resource(), list_history, request)?;
        let rows = pages.into_iter().flat_map(|page| page.entries).map(|entry| {
            let event = entry.event.unwrap_or_default();
            let change = cells::signed(&event, &event.quantity);
            [
                time(event.time),
                event.key,
                event.name,
                change,
                value(&entry.balance),
                unit(&entry.balance),
                time(event.record_time),
            ]
        });
        output.table(["time", "key", "name", "change", "balance", "unit", "recorded"], rows)
    }
}
