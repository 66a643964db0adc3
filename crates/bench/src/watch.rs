//! Writes at a steady rate, and times each from its start to its arrival.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use futures_util::stream::FuturesUnordered;
use futures_util::{StreamExt, TryStreamExt, stream};
use muster_api::client::Client;
use muster_api::v1::{WatchFulfilmentRequest, WatchResourceEventsRequest, WatchResourceEventsResponse};
use tonic::Streaming;

use crate::site::{Site, whole};
use crate::timings::Timings;
use crate::{Report, Settings};

const SUBSCRIBERS_PER_CONNECTION: usize = 50;
const WRITES_UNDER_WAY: usize = 256;
/// For the last events to arrive.
const PATIENCE: Duration = Duration::from_secs(60);

pub async fn run(
    site: &Site,
    settings: &Settings,
    connect: impl AsyncFn() -> Result<Client>,
) -> Result<Report> {
    let count = (settings.duration.as_millis() * u128::from(settings.rate) / 1_000) as usize;
    let (mut readers, mut stalled, mut client) = (Vec::new(), Vec::new(), site.client.clone());
    for index in 0..settings.subscribers {
        // A stalled reader has a connection of its own, or it would use up the window of the others.
        if index <= settings.stalled || index.is_multiple_of(SUBSCRIBERS_PER_CONNECTION) {
            client = connect().await?;
        }
        let request =
            WatchResourceEventsRequest { item: site.item.clone(), from_now: true, ..Default::default() };
        let mut events = client.resource().watch_resource_events(request).await?.into_inner();
        events.message().await?;
        if index < settings.stalled { &mut stalled } else { &mut readers }.push(events);
    }
    let request = WatchFulfilmentRequest { required_resources: site.requirements[..1].to_vec() };
    let mut updates = site.client.task().watch_fulfilment(request).await?.into_inner();
    let mut issued = async || {
        let update = updates.message().await?.context("the stream of fulfilment ended")?.updates.pop();
        update.and_then(|update| update.fulfilment).map(|figures| whole(figures.issued.as_ref())).transpose()
    };
    let issued_before = issued().await?.unwrap_or_default();

    let started = Instant::now();
    let due = |number: usize| started + Duration::from_secs(number as u64) / settings.rate;
    let (begun, [writes, arrivals, fulfilled]) =
        (RefCell::new(Vec::with_capacity(count)), [(); 3].map(|()| RefCell::new(Timings::default())));
    let write = async |movement| {
        let sent = Instant::now();
        begun.borrow_mut().push(sent);
        site.record(&[movement]).await?;
        writes.borrow_mut().add(sent.elapsed(), 1);
        anyhow::Ok(())
    };
    let paced =
        stream::iter(0..count).then(async |number| tokio::time::sleep_until(due(number).into()).await);
    let written = Cell::new(Duration::ZERO);
    let writing = async {
        paced.map(Ok).try_for_each_concurrent(WRITES_UNDER_WAY, |()| write(site.movement(1))).await?;
        written.set(started.elapsed());
        anyhow::Ok(())
    };
    let follow = async |mut events: Streaming<WatchResourceEventsResponse>| {
        let mut seen = vec![false; count];
        let mut left = count;
        while left > 0 {
            let message = events.message().await?.context("a subscriber's stream ended")?;
            for number in message.events.iter().filter_map(|event| site.number(&event.key)) {
                ensure!(!std::mem::replace(&mut seen[number], true), "a subscriber got an event twice");
                arrivals.borrow_mut().add(begun.borrow()[number].elapsed(), 1);
                left -= 1;
            }
        }
        Ok(())
    };
    // Fulfilment gives only a total, so its nth unit is timed from the nth issue to start.
    let fulfilment = async {
        let mut issues = (0..count).step_by(10).zip(issued_before + 1..).peekable();
        while issues.peek().is_some() {
            let Some(total) = issued().await? else { continue };
            while let Some((number, _)) = issues.next_if(|(_, nth)| *nth <= total) {
                fulfilled
                    .borrow_mut()
                    .add(begun.borrow().get(number).context("more was issued than was sent")?.elapsed(), 1);
            }
        }
        anyhow::Ok(())
    };
    let following = readers.into_iter().map(follow).collect::<FuturesUnordered<_>>().try_collect::<()>();
    let all = tokio::time::timeout(settings.duration + PATIENCE, async {
        tokio::try_join!(writing, following, fulfilment)
    });
    all.await.context("some events never arrived")??;
    let [writes, arrivals, fulfilled] =
        [writes, arrivals, fulfilled].map(|timings| timings.into_inner().figures(written.get()));
    let total = crate::Figures { count: writes.count, per_second: writes.per_second, ..arrivals };
    Ok(Report {
        total,
        parts: vec![("write", writes), ("arrival", arrivals), ("fulfilment", fulfilled)],
        retries: 0,
    })
}
