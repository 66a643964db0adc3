//! Callers that ask in turn for availability now, availability in the past, and a page of history.

use std::cell::RefCell;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use futures_util::TryStreamExt;
use futures_util::stream::FuturesUnordered;
use muster_api::time;
use muster_api::v1::{GetAvailabilityRequest, ListHistoryRequest};

use crate::site::{Site, whole};
use crate::timings::Timings;
use crate::{Report, Settings};

const KINDS: [&str; 3] = ["now", "past", "history"];
const PAGE_SIZE: i32 = 20;

/// From the last opening balance to the last event of the first line.
async fn span_ns(site: &Site) -> Result<std::ops::RangeInclusive<i64>> {
    let end = async |line: Option<&String>, newest_first| {
        let request = ListHistoryRequest {
            resource: line.cloned().unwrap_or_default(),
            newest_first,
            page_size: 1,
            ..Default::default()
        };
        let entry = site.client.resource().list_history(request).await?.into_inner().entries.pop();
        entry
            .and_then(|entry| entry.event?.time)
            .map(|time| time::saturating_ns(&time))
            .context("a line has no history")
    };
    let first_ns = end(site.lines.last(), false).await?;
    Ok(first_ns..=first_ns.max(end(site.lines.first(), true).await?))
}

pub async fn run(site: &Site, settings: &Settings) -> Result<Report> {
    let (span_ns, timings, started) =
        (span_ns(site).await?, RefCell::new(KINDS.map(|_| Timings::default())), Instant::now());
    let caller = async |first: usize| {
        for kind in
            (first..).map(|turn| turn % KINDS.len()).take_while(|_| started.elapsed() < settings.duration)
        {
            let (resource, time) =
                (&site.lines[site.pick_line()], Some(time::from_ns(rand::random_range(span_ns.clone()))));
            let sent = Instant::now();
            let balance = if KINDS[kind] == "history" {
                let request = ListHistoryRequest {
                    resource: resource.clone(),
                    // From the later half, so that a short history fills a page as a long one does.
                    end_time: Some(time::from_ns(rand::random_range(
                        span_ns.start().midpoint(*span_ns.end())..=*span_ns.end(),
                    ))),
                    newest_first: true,
                    page_size: PAGE_SIZE,
                    ..Default::default()
                };
                let mut page = site
                    .persist(async || site.client.resource().list_history(request.clone()).await)
                    .await?
                    .into_inner();
                page.entries.pop().and_then(|entry| entry.balance)
            } else {
                let request = GetAvailabilityRequest {
                    resource: resource.clone(),
                    time: time.filter(|_| KINDS[kind] == "past"),
                    ..Default::default()
                };
                site.persist(async || site.client.resource().get_availability(request.clone()).await)
                    .await?
                    .into_inner()
                    .on_hand
            };
            timings.borrow_mut()[kind].add(sent.elapsed(), 1);
            ensure!(whole(balance.as_ref())? > 0, "{resource} has lost its opening balance");
        }
        Ok(())
    };
    (0..settings.callers).map(caller).collect::<FuturesUnordered<_>>().try_collect::<()>().await?;
    let (elapsed, timings) = (started.elapsed(), timings.into_inner());
    let parts =
        KINDS.into_iter().zip(&timings).map(|(kind, timings)| (kind, timings.figures(elapsed))).collect();
    Ok(Report {
        total: timings.into_iter().fold(Timings::default(), Timings::and).figures(elapsed),
        parts,
        retries: 0,
    })
}
