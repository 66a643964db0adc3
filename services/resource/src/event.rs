//! An event in either direction, and its forms on the wire.

use muster_api::entities::ResourceEvent;
use muster_api::v1::{
    Contribution, DecreasingResourceEvent, Direction, EventReceipt, EventStatus, IncreasingResourceEvent,
    LedgerEvent, PlanState, Quantity,
};
use muster_api::{Entity, Error, Service, reference, time};
use muster_ledger::Movement;
use muster_quantity::Decimal;
use muster_records::{Intent, Outcome};

use crate::EVENTS;
use crate::rules::Line;
use crate::store::plans::{NEVER, Plan};

#[derive(Clone)]
pub struct Event {
    pub direction: Direction,
    pub fields: ResourceEvent,
}

impl Event {
    pub fn of(entity: &Entity) -> Option<Self> {
        let increases = matches!(entity, Entity::IncreasingResourceEvent(_));
        let direction = if increases { Direction::Increase } else { Direction::Decrease };
        Some(Self { direction, fields: ResourceEvent::of(entity)? })
    }

    pub fn into_entity(self) -> Entity {
        let mut entity = match self.direction {
            Direction::Increase => IncreasingResourceEvent::default().into(),
            _ => DecreasingResourceEvent::default().into(),
        };
        self.fields.write_to(&mut entity);
        entity
    }

    pub fn reference(&self) -> String {
        reference::join(EVENTS, &self.fields.key)
    }

    pub fn increases(&self) -> bool {
        self.direction == Direction::Increase
    }

    pub fn is_planned(&self) -> bool {
        self.fields.status == EventStatus::Planned as i32
    }

    /// Whether it is an actual event that names no other.
    pub fn is_plain(&self) -> bool {
        !self.is_planned() && self.acts_on().is_none() && self.fields.counterpart.is_none()
    }

    pub fn time_ns(&self) -> i64 {
        self.fields.time.as_ref().map_or(0, time::saturating_ns)
    }

    /// How much, in the line's unit. Zero if the event has no quantity.
    pub fn amount(&self) -> Outcome<Decimal> {
        Ok(Quantity::total(self.fields.line_quantity.as_ref())?)
    }

    /// The amount with the direction's sign.
    pub fn change(&self) -> Outcome<Decimal> {
        self.amount().map(|amount| if self.increases() { amount } else { -amount })
    }

    /// For a count or its correction, whose direction and quantity the ledger works out.
    pub fn set_change(&mut self, change: Decimal, line: &Line) {
        self.direction = if change.is_negative() { Direction::Decrease } else { Direction::Increase };
        self.fields.quantity = Some(line.quantity(change.abs()));
        self.fields.line_quantity.clone_from(&self.fields.quantity);
    }

    /// The plan that a planned event opens.
    pub fn plan(&self, record_ns: i64) -> Outcome<Plan> {
        let fields = &self.fields;
        let held_for = fields.requirements.first().filter(|_| fields.allocation);
        Ok(Plan {
            event: self.reference(),
            line: fields.resource.clone(),
            item: fields.item.clone(),
            time_ns: self.time_ns(),
            record_ns,
            increases: self.increases(),
            amount: self.amount()?,
            realized: Decimal::ZERO,
            state: PlanState::Open,
            requirement: held_for.map(|share| share.requirement.clone()).unwrap_or_default(),
            requirement_revision: fields.requirement_revision.unwrap_or_default(),
            due_ns: fields.expire_time.as_ref().map_or(NEVER, time::saturating_ns),
        })
    }

    /// An actual event, for its line's timeline.
    pub fn movement(&self) -> Outcome<Movement> {
        let counted = self.fields.counted.as_ref().map(Quantity::amount).transpose()?;
        Ok(Movement { time_ns: self.time_ns(), event: self.reference(), change: self.change()?, counted })
    }

    pub fn show_plan(&mut self, plan: &Plan) {
        self.fields.plan_state = plan.state.into();
        self.fields.open_quantity =
            self.fields.line_quantity.as_ref().map(|planned| Quantity::new(plan.open(), &planned.unit));
    }

    pub fn has_lapsed_by(&self, time_ns: i64) -> bool {
        self.fields.expire_time.is_some_and(|expiry| time::saturating_ns(&expiry) <= time_ns)
    }

    /// The event that this one realizes, replaces, closes or reverses, after the field that says so.
    pub fn acts_on(&self) -> Option<(&'static str, &str)> {
        let ResourceEvent { realizes, replaces, closes, reverses, .. } = &self.fields;
        let fields =
            [("realizes", realizes), ("replaces", replaces), ("closes", closes), ("reverses", reverses)];
        fields.into_iter().find_map(|(field, other)| Some((field, other.as_deref()?)))
    }

    pub fn default_name(&self) -> &'static str {
        match &self.fields {
            fields if fields.reverses.is_some() => "reversal",
            fields if fields.counterpart.is_some() => "transfer",
            fields if fields.counted.is_some() => "count",
            fields if fields.corrects.is_some() => "count correction",
            fields if fields.closes.is_some() => "closing",
            fields if fields.allocation => "allocation",
            _ if self.increases() => "increase",
            _ => "decrease",
        }
    }

    /// What it does for a requirement that it serves.
    pub fn contribution(&self) -> Contribution {
        match (self.is_planned(), self.fields.reverses.is_some(), self.increases()) {
            _ if self.fields.allocation => Contribution::Allocated,
            (true, _, true) => Contribution::Incoming,
            (true, _, false) => Contribution::Planned,
            (false, true, true) => Contribution::IssueReversed,
            (false, true, false) => Contribution::ReceiptReversed,
            (false, false, true) => Contribution::Received,
            (false, false, false) => Contribution::Issued,
        }
    }

    /// The wish to create this event. `path` is where errors point.
    pub fn intent(self, path: String) -> Result<Intent, Error> {
        Intent::create(Service::Resource, self.into_entity(), path)
    }

    /// Copies no more of the event than the receipt has.
    pub fn receipt(entity: &Entity, duplicate: bool) -> Option<EventReceipt> {
        use Entity::{DecreasingResourceEvent as Decrease, IncreasingResourceEvent as Increase};
        let (Increase(IncreasingResourceEvent { key, time, line_quantity, on_hand, .. })
        | Decrease(DecreasingResourceEvent { key, time, line_quantity, on_hand, .. })) = entity
        else {
            return None;
        };
        Some(EventReceipt {
            key: key.clone(),
            duplicate,
            time: *time,
            quantity: line_quantity.clone(),
            on_hand: on_hand.clone(),
        })
    }
}

impl From<Event> for LedgerEvent {
    fn from(Event { direction, fields }: Event) -> Self {
        let audit = fields.audit.unwrap_or_default();
        Self {
            key: fields.key,
            resource: fields.resource,
            direction: direction.into(),
            quantity: fields.line_quantity,
            time: fields.time,
            status: fields.status,
            name: fields.name,
            description: fields.description,
            requirements: fields.requirements,
            item: fields.item,
            location: fields.location.unwrap_or_default(),
            on_hand: fields.on_hand,
            realizes: fields.realizes,
            replaces: fields.replaces,
            closes: fields.closes,
            reverses: fields.reverses,
            counterpart: fields.counterpart,
            counted: fields.counted,
            corrects: fields.corrects,
            allocation: fields.allocation,
            expire_time: fields.expire_time,
            record_time: audit.create_time,
            caller: audit.caller,
            request_id: audit.request_id,
        }
    }
}
