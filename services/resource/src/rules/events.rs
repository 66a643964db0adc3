//! Completes each new event, and hands it to the rules for its kind.

use std::collections::HashMap;

use muster_api::entities::ResourceEvent;
use muster_api::v1::{EventStatus, Quantity};
use muster_api::{Error, Reason, Units, limits, time};
use muster_ledger::TIME_RANGE_NS;
use muster_records::Outcome;

use super::Posting;
use super::line::Line;
use crate::event::Event;

/// An event that this request creates.
pub struct NewEvent {
    pub reference: String,
    pub path: String,
    pub event: Event,
    /// Whether its caller gave it a time.
    pub dated: bool,
}

impl Posting<'_> {
    /// The new events with their defaults, each after any that it acts on.
    pub(super) async fn new_events(&mut self) -> Outcome<Vec<NewEvent>> {
        let mut events = Vec::with_capacity(self.draft.iter().size_hint().0);
        for (reference, staged) in self.draft.iter().filter(|(_, staged)| staged.is_new()) {
            if let Some(event) = Event::of(&staged.entity) {
                events.push(NewEvent {
                    dated: event.fields.time.is_some(),
                    event,
                    reference: reference.clone(),
                    path: staged.path.clone(),
                });
            }
        }
        let all = || events.iter().map(|new| &new.event.fields);
        self.open_lines(&all().map(|event| event.resource.as_str()).collect::<Vec<_>>()).await?;
        let units: Vec<_> = all()
            .flat_map(|event| event.quantity.iter().chain(&event.counted))
            .map(|quantity| quantity.unit.as_str())
            .collect();
        self.txn.load_units(&mut self.units, units).await?;

        let now_ns = self.txn.now_ns();
        for NewEvent { path, event, .. } in &mut events {
            // An undated event comes after all that its line holds, even if that came from a faster clock.
            let other_half = event.fields.counterpart.as_ref().and_then(|other| self.event(other).ok());
            let lines =
                [Some(&*event), other_half.as_ref()].into_iter().flatten().map(|half| &half.fields.resource);
            let default_ns =
                lines.map(|line| self.ledger.books.totals(line).latest_ns + 1).fold(now_ns, i64::max);
            check_shape(event).and_then(|()| check_time(event, now_ns)).map_err(|error| error.at(&path))?;
            complete(event, &self.lines[&event.fields.resource], &self.units, default_ns)
                .map_err(|error| error.at(&path))?;
        }
        Ok(in_order_of_dependency(events)?)
    }

    /// Does what an event does to plans, requirements and other events.
    pub(super) async fn take_effect(&mut self, new: &mut NewEvent) -> Outcome<()> {
        self.links.insert(new.reference.clone(), Vec::new());
        match new.event.acts_on().map(|(field, other)| (field, other.to_owned())) {
            Some(("reverses", original)) => self.reverse(new, &original).await?,
            Some(("closes", plan)) => self.close(new, &plan).await.map_err(|fault| fault.at("closes"))?,
            Some(("replaces", plan)) => self.replace(new, &plan).await?,
            Some((_, plan)) => self.realize(new, &plan).await?,
            None if new.event.is_planned() => self.open_plan(new).await?,
            None => {
                let shares = self.share_out(new).await?;
                self.use_allocations(new, shares).await?;
            }
        }
        Ok(())
    }

    /// Lets later events of this request, and links, act on this one.
    pub(super) fn show(&mut self, new: &NewEvent) {
        if let Some(staged) = self.draft.get_mut(&new.reference) {
            staged.entity = new.event.clone().into_entity();
        }
    }

    /// Another event, as this request has left it so far.
    pub(super) fn event(&self, reference: &str) -> Outcome<Event> {
        Ok(Event::of(self.txn.drafted(self.draft, reference)?).ok_or_else(|| Error::not_found(reference))?)
    }
}

/// Which of an event's fields go together.
fn check_shape(event: &Event) -> Result<(), Error> {
    let (fields, planned) = (&event.fields, event.is_planned());
    let ResourceEvent { realizes, replaces, closes, reverses, counterpart, counted, allocation, .. } = fields;
    let acts = [realizes, replaces, closes, reverses].into_iter().flatten().count();
    let bare =
        fields.quantity.is_none() && fields.requirements.is_empty() && counterpart.is_none() && !allocation;
    let whole_to_one = matches!(&fields.requirements[..], [share] if share.quantity.is_none());
    let broken = [
        ("", acts > 1, "takes only one of realizes, replaces, closes and reverses"),
        ("realizes", realizes.is_some() && planned, "is only for an actual event"),
        ("reverses", reverses.is_some() && planned, "is only for an actual event; close a plan instead"),
        (
            "requirements",
            reverses.is_some() && !fields.requirements.is_empty(),
            "of a reversal are those of the event that it undoes",
        ),
        ("replaces", replaces.is_some() && !planned, "is only for a planned event"),
        (
            "closes",
            closes.is_some() && !(planned && bare),
            "is only for a planned event with no quantity and no requirements",
        ),
        (
            "counted",
            counted.is_some() && (planned || !bare || acts > 0),
            "is only for an actual event with no quantity and no links",
        ),
        (
            "allocation",
            *allocation && (!planned || event.increases() || counterpart.is_some()),
            "is only for a planned decrease",
        ),
        (
            "requirements",
            *allocation && !whole_to_one,
            "of an allocation are one requirement, with no quantity of its own",
        ),
        ("expire_time", fields.expire_time.is_some() && !allocation, "is only for an allocation"),
    ];
    broken
        .into_iter()
        .find(|(_, broken, _)| *broken)
        .map_or(Ok(()), |(field, _, rule)| Err(Error::invalid(rule).at(field)))
}

fn check_time(event: &Event, now_ns: i64) -> Result<(), Error> {
    let Some(time) = event.fields.time else { return Ok(()) };
    if !TIME_RANGE_NS.contains(&event.time_ns()) {
        return Err(Error::invalid(format!("{time} is not within the years 1700 to 2199")).at("time"));
    }
    if !event.is_planned() && event.time_ns() > now_ns + limits::FUTURE_TOLERANCE_NS {
        let message =
            format!("{time} is in the future; check the time zone, or record it as EVENT_STATUS_PLANNED");
        return Err(Error::invalid(message).at("time"));
    }
    Ok(())
}

pub fn complete(event: &mut Event, line: &Line, units: &Units, default_ns: i64) -> Result<(), Error> {
    if event.fields.name.is_empty() {
        event.fields.name = event.default_name().to_owned();
    }
    let fields = &mut event.fields;
    if fields.status == EventStatus::Unspecified as i32 {
        fields.status = EventStatus::Actual.into();
    }
    fields.time.get_or_insert(time::from_ns(default_ns));
    let in_line = |quantity: &Option<Quantity>, field| {
        let amount =
            quantity.as_ref().map(|quantity| line.convert(quantity, units).map_err(|error| error.at(field)));
        amount.transpose().map(|amount| amount.map(|amount| line.quantity(amount)))
    };
    fields.counted = in_line(&fields.counted, "counted")?;
    // A reversal takes its amount from the original, whatever the line's precision is by now.
    if fields.reverses.is_none() {
        fields.line_quantity = in_line(&fields.quantity, "quantity")?;
    }
    fields.item.clone_from(&line.fields.item);
    fields.location.clone_from(&line.fields.location);
    Ok(())
}

fn in_order_of_dependency(events: Vec<NewEvent>) -> Result<Vec<NewEvent>, Error> {
    if events.iter().all(|new| new.event.acts_on().is_none()) {
        return Ok(events);
    }
    let places: HashMap<_, _> =
        events.iter().enumerate().map(|(place, new)| (new.reference.clone(), place)).collect();
    let mut waiting: Vec<_> = events.into_iter().map(Some).collect();
    let (mut ordered, mut round_of) = (Vec::new(), vec![usize::MAX; waiting.len()]);
    for round in 0..waiting.len() {
        let (mut chain, mut next) = (Vec::<NewEvent>::new(), Some(round));
        while let Some(place) = next {
            let Some(new) = waiting[place].take() else {
                if let Some(last) = chain.last().filter(|_| round_of[place] == round) {
                    return Err(Error::new(
                        Reason::Cycle,
                        format!("{} acts on an event that leads back to it", last.reference),
                    )
                    .at(&last.path));
                }
                break;
            };
            round_of[place] = round;
            next = new.event.acts_on().and_then(|(_, other)| places.get(other)).copied();
            chain.push(new);
        }
        ordered.extend(chain.into_iter().rev());
    }
    Ok(ordered)
}
