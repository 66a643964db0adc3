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

    pub fn given(&self) -> Result<Option<TimeZone>> {
        self.timezone.as_ref().map(|_| self.get()).transpose()
    }

    /// An instant. A date or a month stands for its first.
    pub fn start_of(&self, text: Option<&str>) -> Result<Option<prost_types::Timestamp>> {
        text.map(|text| self.instant(text, false)).transpose()
    }

    /// An instant. A date or a month stands for its last.
    pub fn end_of(&self, text: Option<&str>) -> Result<Option<prost_types::Timestamp>> {
        text.map(|text| self.instant(text, true)).transpose()
    }

    fn instant(&self, text: &str, last: bool) -> Result<prost_types::Timestamp> {
        let zone = self.get()?;
        let read = || -> Result<Timestamp, jiff::Error> {
            let (first, length): (Date, _) = match text.len() {
                7 => (format!("{text}-01").parse()?, 1.month()),
                10 => (text.parse()?, 1.day()),
                _ => return text.parse().or_else(|_| zone.to_timestamp(text.parse::<DateTime>()?)),
            };
            let start = |day: Date| zone.to_timestamp(day.to_datetime(Time::midnight()));
            if last { start(first.checked_add(length)?)?.checked_sub(1.nanosecond()) } else { start(first) }
        };
        let instant = read().ok().with_context(|| {
            format!(
                "{text} is not a time before the year 9999; write 2026-03, 2026-03-31 or 2026-03-31T17:00:00Z"
            )
        })?;
        Ok(std::time::SystemTime::from(instant).into())
    }
}
