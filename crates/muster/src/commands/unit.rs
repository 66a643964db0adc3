use anyhow::Result;
use muster_api::v1::ConversionBasedUnit;
use muster_api::{Entity, Service};

use crate::connection::Connection;
use crate::flags::{Amount, Terms};
use crate::output;
use crate::references;

/// Define a custom unit, which quantities then name as unit/KEY
#[derive(clap::Args)]
pub struct Args {
    /// The unit's key
    key: String,
    #[command(flatten)]
    factor: Amount,
    /// What people call it [default: the key]
    #[arg(long)]
    name: Option<String>,
    /// The only item that it measures
    #[arg(long, value_name = "KEY")]
    item: Option<String>,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let unit = ConversionBasedUnit {
            name: self.name.unwrap_or_else(|| self.key.clone()),
            key: self.key,
            conversion_factor: self.factor.into(),
            item: self.item.as_deref().map(references::item),
            ..ConversionBasedUnit::default()
        };
        let answer = self
            .connection
            .open()
            .await?
            .commit(Service::Catalog, self.terms.creating([Entity::from(unit)]))
            .await?;
        for entity in answer.records.into_iter().filter_map(|record| record.entity) {
            if let Entity::ConversionBasedUnit(unit) = &entity {
                output::line(format!(
                    "1 {} is {}",
                    entity.reference(),
                    unit.standard_factor.clone().unwrap_or_default()
                ))?;
            }
        }
        Ok(())
    }
}
