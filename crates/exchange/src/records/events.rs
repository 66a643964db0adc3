//! What it takes for the ledger to accept a history all over again.

use foldhash::{HashMap, HashSet};
use muster_api::entities::{ManagedResource, ResourceEvent};
use muster_api::v1::{DecreasingResourceEvent, EventStatus, IncreasingResourceEvent, Quantity};
use muster_api::{Entity, limits, reference, time};

use super::Wanted;
use crate::remote::digest;

const SECOND_NS: i64 = 1_000_000_000;

/// An event with no time will be given the present.
fn time_ns(event: &ResourceEvent) -> i64 {
    event.time.as_ref().map_or(i64::MAX, time::saturating_ns)
}

fn is_planned(event: &ResourceEvent) -> bool {
    event.status == EventStatus::Planned as i32
}

/// Events, and the links that give them to requirements, which have to keep their order.
pub fn is_ledger_work(entity: &Entity) -> bool {
    ["resource_event", "resource_event_correspondence_relationship"].contains(&entity.table().collection)
}

/// The halves of a transfer.
pub fn belong_together(first: &Entity, second: &Entity) -> bool {
    ResourceEvent::of(first)
        .and_then(|event| event.counterpart)
        .is_some_and(|other| other == second.reference())
}

/// Puts plans first, then actual events by time with increases leading, then all else.
pub fn sort_by_time(all: &mut [Wanted]) {
    all.sort_by_cached_key(|Wanted { entity, .. }| match ResourceEvent::of(entity) {
        Some(event) => {
            let is_late = event.closes.is_some() || event.replaces.is_some() || event.reverses.is_some();
            let pair = event.counterpart.clone().map(|other| other.min(entity.reference()));
            let decreases = matches!(entity, Entity::DecreasingResourceEvent(_)) || pair.is_some();
            (u8::from(!is_planned(&event) || is_late), time_ns(&event), is_late, decreases, pair)
        }
        None => (2, 0, false, false, None),
    });
}

/// Takes each line's quantity, and makes it an event before the line's first.
pub fn take_openings(all: &mut [Wanted], written: Option<jiff::Timestamp>) -> HashMap<String, Entity> {
    let mut firsts: HashMap<String, i64> = HashMap::default();
    for event in
        all.iter().filter_map(|wanted| ResourceEvent::of(&wanted.entity)).filter(|event| !is_planned(event))
    {
        let time_ns = time_ns(&event);
        firsts.entry(event.resource).and_modify(|first| *first = time_ns.min(*first)).or_insert(time_ns);
    }
    let written_ns = written
        .and_then(|written| i64::try_from(written.as_nanosecond()).ok())
        .unwrap_or(i64::MAX)
        .min(time::now_ns());
    let mut openings = HashMap::default();
    for Wanted { entity, .. } in all {
        let Some(mut line) = ManagedResource::of(entity) else { continue };
        let Some(Quantity { value, unit }) = line.quantity.take() else { continue };
        let (resource, mut key) = (entity.reference(), format!("opening/{}", line.key));
        if key.len() > limits::KEY_BYTES {
            key = format!("opening/{}", digest(&[reference::key_of(&resource)]));
        }
        let mut opening = if value.starts_with('-') {
            DecreasingResourceEvent::default().into()
        } else {
            IncreasingResourceEvent::default().into()
        };
        let time = time::from_ns(
            firsts.get(&resource).map_or(written_ns, |first| first.saturating_sub(SECOND_NS).min(written_ns)),
        );
        let quantity = Some(Quantity { value: value.trim_start_matches('-').to_owned(), unit });
        ResourceEvent {
            key,
            name: "opening balance".to_owned(),
            quantity,
            time: Some(time),
            resource: resource.clone(),
            ..Default::default()
        }
        .write_to(&mut opening);
        openings.insert(resource, opening);
        line.write_to(entity);
    }
    openings
}

/// Lines whose present restrictions may not have held all through their history: those on which an
/// increase or a count was backdated, and those that had allocations and can expire.
pub fn lines_to_loosen(all: &[Wanted]) -> HashSet<String> {
    let (mut latest, mut backdated, mut allocated) =
        (HashMap::default(), HashSet::default(), HashSet::default());
    for (entity, event) in
        all.iter().filter_map(|wanted| Some((&wanted.entity, ResourceEvent::of(&wanted.entity)?)))
    {
        let raises = matches!(entity, Entity::IncreasingResourceEvent(_)) || event.counted.is_some();
        let (time_ns, latest_decrease) =
            (time_ns(&event), latest.entry(event.resource.clone()).or_insert(i64::MIN));
        if event.allocation {
            allocated.insert(event.resource);
        } else if !is_planned(&event) && raises && time_ns <= *latest_decrease {
            backdated.insert(event.resource);
        } else if !is_planned(&event) && !raises {
            *latest_decrease = time_ns.max(*latest_decrease);
        }
    }
    let is_restricted = |entity: &&Entity| {
        ManagedResource::of(entity).is_some_and(|line| {
            backdated.contains(&entity.reference())
                || (line.expire_time.is_some() && allocated.contains(&entity.reference()))
        })
    };
    all.iter().map(|wanted| &wanted.entity).filter(is_restricted).map(Entity::reference).collect()
}

/// What the open commit holds. The ledger treats some events differently if they share one.
#[derive(Default)]
pub struct Cuts {
    /// Lines, each with the requirements that stock is held for on it.
    allocations: HashMap<String, HashSet<String>>,
    has_links: bool,
}

impl Cuts {
    pub fn is_due(&self, next: &Entity) -> bool {
        let Some(event) = ResourceEvent::of(next) else { return false };
        let held = self.allocations.get(&event.resource);
        // Only a count may leave less than is held. Allocations are used up oldest first, and links come last.
        (event.counted.is_some() && held.is_some())
            || (event.allocation
                && held.is_some_and(|held| {
                    event.requirements.iter().any(|share| held.contains(&share.requirement))
                }))
            || self.has_links
    }

    pub fn note(&mut self, entity: &Entity) {
        match ResourceEvent::of(entity) {
            Some(event) if event.allocation => self
                .allocations
                .entry(event.resource)
                .or_default()
                .extend(event.requirements.into_iter().map(|share| share.requirement)),
            Some(_) => {}
            None => self.has_links |= is_ledger_work(entity),
        }
    }
}
