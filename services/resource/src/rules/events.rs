//! Completes new events, and places the actual ones on their lines' timelines.

use std::collections::BTreeMap;

use muster_api::v1::EventStatus;
use muster_api::{Error, time};
use muster_ledger::{FUTURE_TOLERANCE_NS, Movement, TIME_RANGE_NS};
use muster_records::Outcome;

use super::Posting;
use super::line::Line;
use crate::event::Event;

/// An event that this request creates.
pub struct NewEvent {
    pub reference: String,
    pub path: String,
    pub event: Event,
}

impl Posting<'_> {
    pub(super) async fn complete_events(&mut self) -> Outcome<Vec<NewEvent>> {
        let new = self.draft.iter().filter(|(_, staged)| staged.is_new());
        let mut events: Vec<_> = new
            .filter_map(|(reference, staged)| {
                Some(NewEvent {
                    event: Event::of(&staged.entity)?,
                    reference: reference.clone(),
                    path: staged.path.clone(),
                })
            })
            .collect();
        let lines: Vec<_> = events.iter().map(|new| new.event.fields.resource.as_str()).collect();
        self.open_lines(&lines).await?;

        // An undated event comes after all that its lines hold, even if that came from a faster clock.
        let now_ns = self.txn.now_ns();
        let undated = events.iter().filter(|new| new.event.fields.time.is_none());
        let default_ns = undated
            .map(|new| self.ledger.books.totals(&new.event.fields.resource).latest_ns + 1)
            .fold(now_ns, i64::max);
        for NewEvent { path, event, .. } in &mut events {
            check_time(event, now_ns).map_err(|error| error.at("time").at(&path))?;
            complete(event, &self.lines[&event.fields.resource], default_ns)
                .map_err(|error| error.at(&path))?;
        }
        Ok(events)
    }

    /// `tightened` lines are checked from their first event on.
    pub(super) async fn post(
        &mut self,
        events: &[NewEvent],
        tightened: Vec<(String, String)>,
    ) -> Outcome<()> {
        let mut by_line: BTreeMap<&str, Vec<Movement>> =
            tightened.iter().map(|(line, _)| (line.as_str(), Vec::new())).collect();
        for NewEvent { reference, event, .. } in events.iter().filter(|new| !new.event.is_planned()) {
            let movement =
                Movement { time_ns: event.time_ns(), event: reference.clone(), change: event.change()? };
            by_line.entry(&event.fields.resource).or_default().push(movement);
        }
        for (line, movements) in by_line {
            let tightening = tightened.iter().find(|(tightened, _)| tightened == line).map(|(_, path)| path);
            let earliest =
                movements.iter().map(|movement| movement.time_ns).min().filter(|_| tightening.is_none());
            let patch = self
                .ledger
                .books
                .post(self.txn.db(), line, earliest.unwrap_or(i64::MIN), movements, self.txn.now_ns())
                .await?;
            if let Some(shortfall) =
                patch.posted.shortfall.as_ref().filter(|_| !self.lines[line].fields.allow_negative)
            {
                let blamed =
                    self.draft.get(&shortfall.event).map(|staged| format!("{}.quantity", staged.path));
                return Err(self.lines[line]
                    .short(shortfall)
                    .at(blamed.or(tightening.cloned()).unwrap_or_default())
                    .into());
            }
            self.effects.patches.insert(line.to_owned(), patch);
        }
        Ok(())
    }

    pub(super) fn write_back(&mut self, NewEvent { reference, mut event, .. }: NewEvent) {
        let line = &event.fields.resource;
        event.fields.on_hand = Some(self.lines[line].quantity(self.on_hand(line)));
        if let Some(staged) = self.draft.get_mut(&reference) {
            staged.entity = event.into_entity();
        }
    }
}

fn check_time(event: &Event, now_ns: i64) -> Result<(), Error> {
    let Some(time) = event.fields.time else { return Ok(()) };
    if !TIME_RANGE_NS.contains(&event.time_ns()) {
        return Err(Error::invalid(format!("{time} is not within the years 1700 to 2199")));
    }
    if !event.is_planned() && event.time_ns() > now_ns + FUTURE_TOLERANCE_NS {
        return Err(Error::invalid(format!(
            "{time} is in the future; check the time zone, or record it as EVENT_STATUS_PLANNED"
        )));
    }
    Ok(())
}

fn complete(event: &mut Event, line: &Line, default_ns: i64) -> Result<(), Error> {
    let default_name = if event.increases() { "increase" } else { "decrease" };
    let fields = &mut event.fields;
    if fields.name.is_empty() {
        fields.name = default_name.to_owned();
    }
    if fields.status == EventStatus::Unspecified as i32 {
        fields.status = EventStatus::Actual.into();
    }
    fields.time.get_or_insert(time::from_ns(default_ns));
    let amount = fields
        .quantity
        .as_ref()
        .map(|quantity| line.convert(quantity))
        .transpose()
        .map_err(|error| error.at("quantity"))?;
    fields.line_quantity = amount.map(|amount| line.quantity(amount));
    fields.item.clone_from(&line.fields.item);
    fields.location.clone_from(&line.fields.location);
    Ok(())
}
