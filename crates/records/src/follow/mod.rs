//! A service's two ends of the bus: the relay of its own log, and a consumer of each log it needs.

mod consumer;
mod lookup;
mod relay;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use muster_api::entities::ALL;
use muster_api::model::{EntityType, Field, Kind};
use muster_api::{Error, Reason, Service, Units};
use muster_bus::Bus;
use tokio::sync::watch;

use crate::cursor::Cursor;
use crate::engine::Core;
use crate::{Engine, Outcome, Rules};

const RETRY_PAUSE: Duration = Duration::from_millis(500);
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
}

fn may_refer_to(fields: &[Field], entity: &EntityType) -> bool {
    fields.iter().any(|field| match field.kind {
        Kind::Reference(target) => !field.local && target.admits(entity),
        Kind::Quantity | Kind::Unit => entity.collection == Units::COLLECTION,
        Kind::Part(fields) => may_refer_to(fields, entity),
        _ => false,
    })
}

impl Sources {
    pub fn of<R: Rules>() -> Self {
        let mut sources: BTreeMap<Service, Source> = BTreeMap::new();
        let own: Vec<_> = ALL.iter().filter(|entity| entity.is_kept_by(R::SERVICE)).collect();
        for entity in ALL {
            let Some(owner) = entity.owner.filter(|owner| *owner != R::SERVICE) else { continue };
            // History is large, seldom referred to and never archived, so its owner is asked instead.
            if !entity.history && own.iter().any(|own| may_refer_to(own.fields, entity)) {
                sources.entry(owner).or_default().indexed.push(entity);
            }
            if R::FOLLOWS.iter().any(|followed| followed.name == entity.name) {
                sources.entry(owner).or_default().followed.push(entity);
            }
        }
        Self(sources)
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

pub(crate) fn start<R: Rules>(core: &Arc<Core>, head: Cursor) {
    let stopping = &core.context.stopping;
    tokio::spawn(stopping.clone().run_until_cancelled_owned(relay::run(core.clone(), head)));
    for source in core.sources.0.keys() {
        tokio::spawn(stopping.clone().run_until_cancelled_owned(consumer::run::<R>(core.clone(), *source)));
    }
}

impl<R: Rules> Engine<R> {
    /// Waits until a write to `source` has been applied here.
    ///
    /// With no cursor, it waits briefly for what the bus has announced, and never fails.
    pub async fn wait_for(&self, source: Service, cursor: &str) -> Outcome<()> {
        let Some(mut applied) = self.core.sources.0.get(&source).map(|source| source.applied.subscribe())
        else {
            return Ok(());
        };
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
