//! Puts records in an order, and a form, in which the services' rules take them.
//!
//! Some are created unfinished and completed once all the rest is there: a version is released, a
//! condition gets its expression, and a stock line its restrictions.

use std::collections::BTreeMap;

use foldhash::HashSet;
use muster_api::entities::{ManagedResource, ResourceEvent};
use muster_api::model::{Access, Field};
use muster_api::v1::{Change, RecordSelector, Update, VersionState, change};
use muster_api::{Entity, Service, time};
use muster_step::{Tally, order};
use prost::Message;
use prost_types::FieldMask;

use super::compare::{Existing, differences, keeper, name_if_nameless};
use super::{Plan, Policy, Records, Request, Wanted, events};
use crate::{Problems, remote};

/// Any value takes two bytes, so this keeps under the limit on values too.
const BYTES_PER_COMMIT: usize = 960_000;

fn create(entity: Entity) -> Change {
    Change { change: Some(change::Change::Create(entity.into())) }
}

fn update(entity: Entity, fields: impl IntoIterator<Item = &'static str>) -> Change {
    let update_mask = Some(FieldMask { paths: fields.into_iter().map(str::to_owned).collect() });
    Change { change: Some(change::Change::Update(Update { record: Some(entity.into()), update_mask })) }
}

/// The record as it is first created.
fn unfinished(entity: &Entity, loosened: &HashSet<String>) -> Entity {
    let mut first = entity.clone();
    *first.head_mut().2 = None;
    match &mut first {
        Entity::Condition(condition) => condition.expression = None,
        Entity::TaskMethodVersion(version) => version.set_state(VersionState::Draft),
        line if loosened.contains(&line.reference()) => {
            let fields = ManagedResource::of(line).unwrap_or_default();
            ManagedResource { allow_negative: true, expire_time: None, ..fields }.write_to(line);
        }
        _ => {}
    }
    first
}

/// The change that completes a record that stands as `first`, if it needs one.
fn finishing(entity: &Entity, first: &Entity) -> Option<Change> {
    let mut last = entity.clone();
    if let Entity::TaskMethodVersion(version) = &mut last {
        // It is superseded when the next is released.
        version.set_state(if matches!(version.state(), VersionState::Released | VersionState::Superseded) {
            VersionState::Released
        } else {
            VersionState::Draft
        });
    }
    let pairs = last.table().fields.iter().zip(last.values().into_iter().zip(first.values()));
    let fields: Vec<_> =
        pairs.filter(|(_, (last, first))| last != first).map(|(field, _)| field.name).collect();
    (!fields.is_empty()).then(|| update(last, fields))
}

struct Requests {
    all: Vec<Request>,
    most_changes: usize,
    /// The size of the last.
    open_bytes: usize,
}

impl Requests {
    /// Adds changes that belong in one commit. With `apart`, that is not the commit of those before.
    fn add(&mut self, service: Service, changes: Vec<(usize, Change)>, apart: bool) -> bool {
        let bytes: usize = changes.iter().map(|(_, change)| change.encoded_len()).sum();
        let has_room = |open: &&mut Request| {
            open.changes.len() + changes.len() <= self.most_changes
                && self.open_bytes + bytes <= BYTES_PER_COMMIT
        };
        let open = self.all.last_mut().filter(|open| !apart && open.service == service).filter(has_room);
        let is_new = open.is_none();
        self.open_bytes = bytes + if is_new { 0 } else { self.open_bytes };
        match open {
            Some(open) => open.changes.extend(changes),
            None => self.all.push(Request { service, changes }),
        }
        is_new
    }
}

pub fn plan(records: Records, existing: &Existing, notes: &mut Vec<String>) -> Result<Plan, Problems> {
    let Records { all: mut wanted, places, openings } = records;
    let (mut problems, mut tally) = (Problems::default(), Tally::default());
    let loosened = events::lines_to_loosen(&wanted);
    let lapsed = take_lapsed(&mut wanted, &mut tally);
    let mut plan = Plan {
        wanted: Vec::new(),
        requests: Vec::new(),
        lapsed,
        created: BTreeMap::new(),
        updated: 0,
        unchanged: 0,
    };

    // For each record: its first change, and the one that completes it.
    let (mut firsts, mut lasts, mut archiving) =
        (vec![Vec::new(); wanted.len()], vec![None; wanted.len()], vec![false; wanted.len()]);
    for (index, Wanted { service, entity, origin, policy }) in wanted.iter().enumerate() {
        let (name, reference, first) =
            (entity.table().name, entity.reference(), unfinished(entity, &loosened));
        let Some(stored) = existing.get(&(*service, reference.clone())) else {
            (lasts[index], archiving[index]) = (finishing(entity, &first), entity.is_archived());
            // With its line, so that no interruption can come between them.
            for mut new in [Some(first), openings.get(&reference).cloned()].into_iter().flatten() {
                name_if_nameless(&mut new);
                *plan.created.entry(new.table().name).or_default() += 1;
                firsts[index].push((index, create(new)));
            }
            continue;
        };
        let amount = |event: &Entity| ResourceEvent::of(event).map(|event| event.quantity);
        if openings.get(&reference).is_some_and(|opening| {
            existing.get(&(*service, opening.reference())).and_then(amount) != amount(opening)
        }) {
            tally.add(name, "its quantity is left out, because the line exists; record a count instead", 1);
        }
        let is_as_created =
            stored.revision() == 1 && differences(&first, stored).is_some_and(|fields| fields.is_empty());
        lasts[index] = finishing(entity, &first).filter(|_| is_as_created);
        archiving[index] = entity.is_archived() && !stored.is_archived() && stored.revision() <= 2;
        // A version may have been superseded since, or not yet.
        let is_state =
            |field: &&Field| field.name == "state" && matches!(entity, Entity::TaskMethodVersion(_));
        let mut fields = differences(entity, stored);
        fields.iter_mut().for_each(|fields| fields.retain(|field| !is_as_created && !is_state(field)));
        match (fields, policy) {
            (_, Policy::IfMissing) => {}
            (Some(fields), _) if fields.is_empty() => plan.unchanged += 1,
            (None, _) => {
                problems.add(origin, format!("{reference} already exists, as {}", stored.table().name))
            }
            (Some(fields), _)
                if entity.table().history || fields.iter().any(|field| field.access == Access::Immutable) =>
            {
                let field =
                    fields.iter().find(|field| field.access == Access::Immutable).unwrap_or(&fields[0]);
                problems.add(origin, format!("{reference} already exists, with a different {}", field.name));
            }
            (Some(fields), Policy::Update) => {
                plan.updated += 1;
                firsts[index].push((index, update(entity.clone(), fields.iter().map(|field| field.name))));
            }
            (Some(fields), Policy::Keep) => tally.add(
                name,
                format!("exists with a different {}, and is left as it is", fields[0].name),
                1,
            ),
        }
    }
    problems.check()?;
    notes.extend(tally.lines());

    let needs = |index: usize| {
        let targets = order::targets(&wanted[index].entity);
        targets
            .filter_map(|target| places.get(&(keeper(wanted[index].service, &target)?, target)).copied())
            .collect::<Vec<_>>()
    };
    let order = order::dependencies_first(wanted.len(), needs);
    let mut requests =
        Requests { all: Vec::new(), most_changes: remote::commit_size(wanted.len()), open_bytes: 0 };
    add_firsts(&mut requests, &wanted, &order, needs, firsts);

    // A version comes after those that it invokes, and a task's current one after its others.
    let is_version = |index: &usize| matches!(wanted[*index].entity, Entity::TaskMethodVersion(_));
    let is_current = |index: &usize| matches!(&wanted[*index].entity, Entity::TaskMethodVersion(version) if version.state() == VersionState::Released);
    let (mut versions, others): (Vec<_>, Vec<_>) = order.iter().copied().partition(is_version);
    let after_others = |index: usize| {
        let mut needed = needs(index);
        if let (true, Entity::TaskMethodVersion(current)) = (is_current(&index), &wanted[index].entity) {
            let is_sibling = |other: &&usize| matches!(&wanted[**other].entity, Entity::TaskMethodVersion(version) if version.of_task_method == current.of_task_method);
            needed.extend(versions.iter().filter(is_sibling).filter(|other| **other != index));
        }
        needed
    };
    versions = order::dependencies_first(wanted.len(), after_others).into_iter().filter(is_version).collect();
    for (position, (index, change)) in
        others.into_iter().chain(versions).filter_map(|index| Some((index, lasts[index].take()?))).enumerate()
    {
        requests.add(wanted[index].service, vec![(index, change)], position == 0 || is_version(&index));
    }
    for (position, index) in order.into_iter().rev().filter(|index| archiving[*index]).enumerate() {
        let selector = RecordSelector { reference: wanted[index].entity.reference(), etag: String::new() };
        requests.add(
            wanted[index].service,
            vec![(index, Change { change: Some(change::Change::Archive(selector)) })],
            position == 0,
        );
    }
    Ok(Plan { wanted, requests: requests.all, ..plan })
}

/// Records that need no event come first, then the events in their own order, then the rest. Among
/// the others, each service goes as far as it can before the next has its turn.
fn add_firsts(
    requests: &mut Requests,
    wanted: &[Wanted],
    order: &[usize],
    needs: impl Fn(usize) -> Vec<usize>,
    mut firsts: Vec<Vec<(usize, Change)>>,
) {
    const EVENTS: u8 = 1;
    let mut stages = vec![(0, 0); wanted.len()];
    for index in order.iter().copied() {
        let after = |needed: usize| match stages[needed] {
            (EVENTS, _) => (EVENTS + 1, 0),
            (stage, turn) => (stage, turn + usize::from(wanted[needed].service != wanted[index].service)),
        };
        let stage = if events::is_ledger_work(&wanted[index].entity) {
            (EVENTS, 0)
        } else {
            needs(index).into_iter().map(after).max().unwrap_or_default()
        };
        stages[index] = stage;
    }
    let mut order: Vec<_> = order.iter().copied().filter(|index| !firsts[*index].is_empty()).collect();
    order.sort_by_key(|index| {
        (stages[*index], wanted[*index].service, (stages[*index].0 == EVENTS).then_some(*index))
    });
    let mut cuts = events::Cuts::default();
    for group in order.chunk_by(|a, b| events::belong_together(&wanted[*a].entity, &wanted[*b].entity)) {
        let entities = || group.iter().map(|index| &wanted[*index].entity);
        let apart = entities().any(|entity| cuts.is_due(entity));
        if requests.add(
            wanted[group[0]].service,
            group.iter().flat_map(|index| std::mem::take(&mut firsts[*index])).collect(),
            apart,
        ) {
            cuts = events::Cuts::default();
        }
        entities().for_each(|entity| cuts.note(entity));
    }
}

/// Takes the time off allocations that have lapsed, and returns them.
fn take_lapsed(wanted: &mut [Wanted], tally: &mut Tally) -> Vec<String> {
    // Planning and writing take time too.
    const MARGIN_NS: i64 = 60 * 1_000_000_000;
    let (now_ns, mut lapsed) = (time::now_ns(), Vec::new());
    for Wanted { entity, .. } in wanted {
        if let Some(event) = ResourceEvent::of(entity).filter(|event| {
            event.expire_time.is_some_and(|end| time::saturating_ns(&end) < now_ns + MARGIN_NS)
        }) {
            ResourceEvent { expire_time: None, ..event }.write_to(entity);
            tally.add(
                entity.table().name,
                "an allocation that has lapsed is closed, without its expire_time",
                1,
            );
            lapsed.push(entity.reference());
        }
    }
    lapsed
}
