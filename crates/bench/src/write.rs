//! Callers that each write again as soon as they have their answer.

use std::time::Instant;

use anyhow::Result;
use futures_util::TryStreamExt;
use futures_util::stream::FuturesUnordered;

use crate::site::Site;
use crate::timings::Timings;
use crate::{Report, Settings, Workload};

pub async fn run(site: &Site, settings: &Settings) -> Result<Report> {
    let (size, started) =
        (if settings.workload == Workload::Batch { settings.batch_size } else { 1 }, Instant::now());
    let caller = async |_| {
        let mut timings = Timings::default();
        while started.elapsed() < settings.duration && settings.events.is_none_or(|most| site.made() < most) {
            let (movements, sent) =
                (Vec::from_iter((0..size).map(|_| site.movement(site.requirements.len()))), Instant::now());
            site.record(&movements).await?;
            timings.add(sent.elapsed(), size);
        }
        anyhow::Ok(timings)
    };
    let timings: Vec<_> =
        (0..settings.callers).map(caller).collect::<FuturesUnordered<_>>().try_collect().await?;
    let total = timings.into_iter().fold(Timings::default(), Timings::and).figures(started.elapsed());
    Ok(Report { total, parts: Vec::new(), retries: 0 })
}
