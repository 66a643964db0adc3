//! A service's two ends of the bus: the relay of its own log, and a consumer of each log it needs.

mod consumer;
mod lookup;
mod relay;
mod replicas;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use muster_api::entities::ALL;
use muster_api::model::{EntityType, Field, Kind};
use muster_api::{Error, Reason, Service, Units, time};
use muster_bus::{Bus, BusError};
use muster_telemetry::metrics;
use tokio::sync::{Notify, watch};

use crate::cursor::Cursor;
use crate::engine::Core;
use crate::rules::Hooks;
use crate::{Engine, Outcome, Rules};

const RETRY_PAUSE: Duration = Duration::from_millis(500);
const COMPLAIN_EVERY: Duration = Duration::from_secs(30);
const MEASURE_EVERY: Duration = Duration::from_millis(500);
const WAIT_FOR_CURSOR: Duration = Duration::from_secs(10);
const WAIT_FOR_ANNOUNCED: Duration = Duration::from_secs(2);

/// What a service takes from the others' logs.
pub(crate) struct Sources(BTreeMap<Service, Source>);

#[derive(Default)]
struct Source {
    /// The entities that are copied into the index.
    indexed: Vec<&'static EntityType>,
    /// The entities that the rules consume.
    followed: Vec<&'static EntityType>,
    /// How far the log has been applied. `None` until the owner has confirmed the stored cursor.
    applied: watch::Sender<Option<Cursor>>,
    /// Told when a call begins to wait for `applied`.
    awaited: Notify,
    /// When all that was known of the log had last been applied.
    confirmed_ns: AtomicI64,
    /// Failures that the metrics have not counted yet.
    failures: AtomicU64,
}

fn may_refer_to(fields: &[Field], entity: &EntityType) -> bool {
    fields.iter().any(|field| match field.kind {
        Kind::Reference(target) => !field.local && target.admits(entity),
        Kind::Quantity | Kind::Unit => entity.collection == Units::COLLECTION,
        Kind::Part(fields) | Kind::Choice(fields) => may_refer_to(fields, entity),
        _ => false,
    })
}

impl Sources {
    pub fn of(hooks: &Hooks) -> Self {
        let mut sources: BTreeMap<Service, Source> = BTreeMap::new();
        let own: Vec<_> = ALL.iter().filter(|entity| entity.is_kept_by(hooks.service)).collect();
        for entity in ALL {
            let Some(owner) = entity.owner.filter(|owner| *owner != hooks.service) else { continue };
            // History is large, seldom referred to and never archived, so its owner is asked instead.
            if !entity.history && own.iter().any(|own| may_refer_to(own.fields, entity)) {
                sources.entry(owner).or_default().indexed.push(entity);
            }
            if hooks.follows.iter().any(|followed| followed.name == entity.name) {
                sources.entry(owner).or_default().followed.push(entity);
            }
        }
        Self(sources)
    }

    /// How far each log has been applied. The index stays the same while this does.
    pub fn applied(&self) -> Vec<Option<Cursor>> {
        self.0.values().map(|source| *source.applied.borrow()).collect()
    }

    /// The services whose logs have been applied as far as the bus knows them to go.
    pub fn current(&self, bus: &dyn Bus) -> Vec<Service> {
        let current = self
            .0
            .iter()
            .filter(|(service, source)| has_reached(&source.applied.borrow(), bus.announced(**service)));
        current.map(|(service, _)| *service).collect()
    }
}

fn has_reached(applied: &Option<Cursor>, position: i64) -> bool {
    applied.is_some_and(|applied| applied.position >= position)
}

/// Keeps a failure that repeats from filling the server's log.
#[derive(Default)]
struct Complaint(Option<(String, Instant)>);

impl Complaint {
    fn is_due(&mut self, error: &BusError) -> bool {
        let due = self
            .0
            .as_ref()
            .is_none_or(|(said, when)| *said != error.to_string() || when.elapsed() > COMPLAIN_EVERY);
        if due {
            self.0 = Some((error.to_string(), Instant::now()));
        }
        due
    }
}

pub(crate) fn start(core: &Arc<Core>) {
    let stopping = || core.context.stopping.clone();
    tokio::spawn(stopping().run_until_cancelled_owned(relay::run(core.clone(), core.log.head())));
    tokio::spawn(stopping().run_until_cancelled_owned(measure(core.clone())));
    if core.context.bus.is_shared() {
        tokio::spawn(stopping().run_until_cancelled_owned(replicas::run(core.clone())));
    }
    for (service, source) in &core.sources.0 {
        source.confirmed_ns.store(time::now_ns(), Ordering::Relaxed);
        tokio::spawn(stopping().run_until_cancelled_owned(consumer::run(core.clone(), *service)));
    }
}

/// A task of its own, so that lag is reported while the relay or a consumer is stuck.
async fn measure(core: Arc<Core>) {
    loop {
        tokio::time::sleep(MEASURE_EVERY).await;
        metrics::relay_lag(
            core.service.name(),
            (core.log.head().position - core.relayed.load(Ordering::Relaxed)).max(0),
        );
        for (service, source) in &core.sources.0 {
            let lag = Duration::from_nanos(
                (time::now_ns() - source.confirmed_ns.load(Ordering::Relaxed)).try_into().unwrap_or(0),
            );
            metrics::consumer(
                core.service.name(),
                service.name(),
                lag,
                source.failures.swap(0, Ordering::Relaxed),
            );
        }
    }
}

impl<R: Rules> Engine<R> {
    /// Waits until a write to `source` has been applied here.
    ///
    /// With no cursor, it waits briefly for what the bus has announced, and never fails.
    pub async fn wait_for(&self, source: Service, cursor: &str) -> Outcome<()> {
        let Some(followed) = self.core.sources.0.get(&source) else { return Ok(()) };
        let mut applied = followed.applied.subscribe();
        followed.awaited.notify_waiters();
        if cursor.is_empty() {
            let announced = self.context().bus.announced(source);
            let _ = tokio::time::timeout(
                WAIT_FOR_ANNOUNCED,
                applied.wait_for(|applied| announced == 0 || has_reached(applied, announced)),
            )
            .await;
            return Ok(());
        }
        let wanted: Cursor = cursor.parse()?;
        if wanted.log_id == self.core.log.head().log_id {
            return Ok(());
        }
        let settled = |applied: &Option<Cursor>| {
            applied
                .is_some_and(|applied| applied.log_id != wanted.log_id || applied.position >= wanted.position)
        };
        let reached = tokio::time::timeout(WAIT_FOR_CURSOR, applied.wait_for(settled)).await;
        let error = match reached.ok().and_then(|applied| *applied.ok()?) {
            Some(applied) if applied.log_id == wanted.log_id => return Ok(()),
            Some(_) => Error::new(Reason::UnknownCursor, format!("is not from this cluster's {source}")),
            None => {
                Error::new(Reason::NotArrived, format!("that write has not arrived from {source} yet; retry"))
            }
        };
        Err(error.at("cursor").into())
    }
}
