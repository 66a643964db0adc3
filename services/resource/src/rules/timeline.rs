//! Places actual events on their lines' timelines, and guards what is on hand and what is held.

use std::collections::{BTreeMap, HashMap};

use muster_api::entities::ResourceEvent;
use muster_api::v1::Direction;
use muster_api::{Error, Reason};
use muster_ledger::{Movement, Posted};
use muster_quantity::Decimal;
use muster_records::Outcome;

use super::Posting;
use super::events::{self, NewEvent};
use super::relationships::{COMPENSATES, CORRECTS};
use crate::event::Event;

impl Posting<'_> {
    /// Gives counts their quantity, and adds the events that keep earlier counts true.
    /// `tightened` lines are checked from their first event on.
    pub(super) async fn post(
        &mut self,
        events: &mut Vec<NewEvent>,
        tightened: Vec<(String, String)>,
    ) -> Outcome<()> {
        let mut by_line: BTreeMap<String, Vec<Movement>> =
            tightened.iter().map(|(line, _)| (line.clone(), Vec::new())).collect();
        self.effects.patches.reserve(self.lines.len());
        let mut counts = HashMap::new();
        for (place, NewEvent { reference, event, .. }) in
            events.iter().enumerate().filter(|(_, new)| !new.event.is_planned())
        {
            let movement = event.movement()?;
            counts.extend(movement.counted.map(|_| (reference.clone(), place)));
            by_line.entry(event.fields.resource.clone()).or_default().push(movement);
        }
        for (line, movements) in by_line {
            let tightening = tightened.iter().find(|(tightened, _)| *tightened == line).map(|(_, path)| path);
            let earliest =
                movements.iter().map(|movement| movement.time_ns).min().filter(|_| tightening.is_none());
            let mut patch = self
                .ledger
                .books
                .post(self.txn.db(), &line, earliest.unwrap_or(i64::MIN), movements, muster_ledger::post)
                .await?;
            if let Some(shortfall) =
                patch.posted.shortfall.as_ref().filter(|_| !self.lines[&line].fields.allow_negative)
            {
                let field = if counts.contains_key(&shortfall.event) { "counted" } else { "quantity" };
                let error = self.lines[&line].short(shortfall);
                return Err(match self.draft.get(&shortfall.event) {
                    Some(blamed) => error.at(field).at(&blamed.path),
                    None => error.at(tightening.map_or("", String::as_str)),
                }
                .into());
            }
            for entry in patch.posted.entries.iter().filter(|entry| entry.counted.is_some()) {
                if let Some(place) = counts.get(&entry.event) {
                    events[*place].event.set_change(entry.change, &self.lines[&line]);
                }
            }
            events.extend(self.corrections(&line, &mut patch.posted)?);
            self.effects.patches.insert(line, patch);
        }
        Ok(())
    }

    fn corrections(&mut self, line: &str, posted: &mut Posted) -> Result<Vec<NewEvent>, Error> {
        let mut added = Vec::new();
        for correction in &posted.corrections {
            let entry = &mut posted.entries[correction.index];
            let fields = ResourceEvent {
                resource: line.to_owned(),
                corrects: Some(correction.count.clone()),
                ..ResourceEvent::default()
            };
            let mut event = Event { direction: Direction::Increase, fields };
            events::complete(&mut event, &self.lines[line], &self.units, entry.time_ns)?;
            event.set_change(entry.change, &self.lines[line]);
            entry.event = self.draft.derive(event.clone().into_entity(), "");
            event.fields.key = muster_api::reference::key_of(&entry.event).to_owned();
            self.relate(CORRECTS, &entry.event, &correction.count, None);
            for cause in &correction.causes {
                self.relate(COMPENSATES, &entry.event, cause, None);
            }
            added.push(NewEvent { reference: entry.event.clone(), path: String::new(), event, dated: true });
        }
        Ok(added)
    }

    /// Only a count may leave less on hand than is held, because it is the truth.
    pub(super) fn check_holds(&self, events: &[NewEvent]) -> Outcome<()> {
        let mut by_line: BTreeMap<&str, (Decimal, Option<&NewEvent>)> = BTreeMap::new();
        for new in events.iter().filter(|new| self.allocated(&new.event.fields.resource).is_positive()) {
            let (event, (moved, blamed)) =
                (&new.event, by_line.entry(&new.event.fields.resource).or_default());
            let is_movement =
                !event.is_planned() && event.fields.counted.is_none() && event.fields.corrects.is_none();
            *moved += if is_movement { event.change()? } else { Decimal::ZERO };
            if event.fields.allocation || (is_movement && !event.increases()) {
                *blamed = Some(new);
            }
        }
        for (reference, (moved, blamed)) in by_line {
            let (before, allocated, line) =
                (self.ledger.books.totals(reference), self.allocated(reference), &self.lines[reference]);
            let available = self.on_hand(reference) - allocated;
            let takes = available < before.available() && moved < allocated - before.allocated;
            if let Some(blamed) = blamed.filter(|_| takes && available.is_negative()) {
                let reason = if blamed.event.fields.allocation {
                    Reason::InsufficientStock
                } else {
                    Reason::StockHeld
                };
                let why =
                    format!(", because {} of it would be held for requirements", line.quantity(allocated));
                return Err(line.lacking(reason, -available, &why).at("quantity").at(&blamed.path).into());
            }
        }
        Ok(())
    }
}
