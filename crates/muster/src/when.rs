//! Times as people type them.

use anyhow::{Context, Result, anyhow};
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

#[derive(clap::Args)]
pub struct Zone {
    /// The zone of dates, and of times that name none: Europe/Paris, or +08:00 [default: the system's]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    timezone: Option<String>,
}

impl Zone {
    pub fn get(&self) -> Result<TimeZone> {
        let Some(name) = &self.timezone else { return Ok(TimeZone::system()) };
        let zone = DateTimeParser::new().parse_time_zone(name);
        zone.map_err(|_| anyhow!("--timezone {name} is not a zone; write one such as Europe/Paris or +08:00"))
    }

    /// An instant. A date or a month stands for its last instant.
    pub fn end_of(&self, text: Option<&str>) -> Result<Option<prost_types::Timestamp>> {
        let Some(text) = text else { return Ok(None) };
        let last_day = match text.len() {
            7 => format!("{text}-01").parse().ok().map(Date::last_of_month),
            10 => text.parse().ok(),
            _ => None,
        };
        let instant = match (last_day, text.parse::<Timestamp>()) {
            (Some(day), _) => self
                .get()?
                .to_timestamp(day.tomorrow()?.to_datetime(Time::midnight()))?
                .checked_sub(1.nanosecond())?,
            (None, Ok(instant)) => instant,
            (None, Err(_)) => {
                let civil = text.parse::<DateTime>().ok();
                self.get()?.to_timestamp(civil.with_context(|| {
                    format!("{text} is not a time; write 2026-03, 2026-03-31 or 2026-03-31T17:00:00Z")
                })?)?
            }
        };
        Ok(Some(std::time::SystemTime::from(instant).into()))
    }
}
