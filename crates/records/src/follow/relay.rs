//! Publishes a service's log on the bus, in order. Every replica does; the bus lets one win each entry.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use muster_bus::{BusError, CloudEvent, Sequence};
use sea_orm::EntityTrait;
use tokio::time::{Instant, sleep};

use super::{Complaint, RETRY_PAUSE};
use crate::cursor::Cursor;
use crate::engine::Core;
use crate::store::bulk;
use crate::store::tables::subscription;
use crate::{Fault, Outcome, Tail};

/// How often an idle relay checks that the bus still has its last entry, and notes its place.
const CHECK_EVERY: Duration = Duration::from_secs(5);

pub async fn run(core: Arc<Core>, first: Cursor) {
    let mut relay = Relay { first, noted: (String::new(), Instant::now()), core };
    let mut complaint = Complaint::default();
    loop {
        if let Err(error) = relay.publish().await {
            if complaint.is_due(&error) {
                tracing::warn!(service = %relay.core.service, %error, "cannot publish; will retry");
            }
            sleep(RETRY_PAUSE).await;
        }
    }
}

struct Relay {
    core: Arc<Core>,
    /// The log's head when this process started.
    first: Cursor,
    /// The place last stored, and when.
    noted: (String, Instant),
}

impl Relay {
    /// Publishes until another replica does, or there has been nothing to publish for a while.
    async fn publish(&mut self) -> Result<(), BusError> {
        let core = self.core.clone();
        let (mut tail, mut sequence) = self.resume().await?;
        loop {
            core.relayed.store(tail.position(), Ordering::Relaxed);
            core.store.in_time(self.note(&tail)).await?;
            if !tail.wait(Instant::now() + CHECK_EVERY).await {
                return Ok(());
            }
            if core.heard.load(Ordering::Relaxed) >= core.log.head().position {
                // Another replica is ahead. Rest until there is an entry that it has not sent.
                let deadline = Instant::now() + CHECK_EVERY;
                while core.heard.load(Ordering::Relaxed) >= core.log.head().position
                    && Instant::now() < deadline
                {
                    core.relayed.store(core.log.head().position, Ordering::Relaxed);
                    Tail::at(core.clone(), core.log.head()).wait(deadline).await;
                }
                core.heard.store(0, Ordering::Relaxed);
                return Ok(());
            }
            for entry in tail.read().await? {
                let event = CloudEvent {
                    source: core.service,
                    position: entry.cursor.position,
                    opening: &entry.opening()?,
                    encoded: entry.body.clone(),
                };
                let Some(next) = core.context.bus.publish(event, sequence).await? else { return Ok(()) };
                sequence = next;
            }
        }
    }

    /// The bus knows best. If it has lost its messages, or has some from before a restore, the
    /// noted place serves, and listeners may see a few entries again.
    async fn resume(&self) -> Result<(Tail, Sequence), BusError> {
        let core = &self.core;
        let (last, sequence) = core.context.bus.last(core.service).await?.unwrap_or_default();
        if !core.context.bus.is_shared() {
            // What came before this process started, its consumers fetch from the log.
            let tail = if last.is_empty() {
                Tail::at(core.clone(), self.first)
            } else {
                Tail::open(core.clone(), &last, false).await?
            };
            return Ok((tail, sequence));
        }
        let place = async {
            match Tail::open(core.clone(), &last, false).await {
                Ok(tail) if !last.is_empty() => return Ok(tail),
                Ok(_) | Err(Fault::Refused(_)) => {}
                Err(fault) => return Err(fault),
            }
            let noted =
                subscription::Entity::find_by_id(core.service.name()).one(core.store.reader()).await?;
            Tail::open(core.clone(), &noted.map(|row| row.cursor).unwrap_or_default(), false).await
        };
        Ok((core.store.in_time(place).await?, sequence))
    }

    async fn note(&mut self, tail: &Tail) -> Outcome<()> {
        if self.noted.1.elapsed() >= CHECK_EVERY
            && self.core.context.bus.is_shared()
            && self.noted.0 != tail.cursor()
        {
            let (db, _) = self.core.store.begin_write().await?;
            bulk::put(
                &db,
                vec![subscription::Model {
                    source: self.core.service.name().to_owned(),
                    cursor: tail.cursor(),
                }],
            )
            .await?;
            db.commit().await?;
            self.noted = (tail.cursor(), Instant::now());
        }
        Ok(())
    }
}
