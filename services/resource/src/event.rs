//! An event in either direction, and its forms on the wire.

use muster_api::entities::ResourceEvent;
use muster_api::v1::{
    DecreasingResourceEvent, Direction, EventReceipt, EventStatus, IncreasingResourceEvent, LedgerEvent,
};
use muster_api::{Entity, time};
use muster_quantity::Decimal;
use muster_records::Outcome;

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
        format!("resource_event/{}", self.fields.key)
    }

    pub fn increases(&self) -> bool {
        self.direction == Direction::Increase
    }

    pub fn is_planned(&self) -> bool {
        self.fields.status == EventStatus::Planned as i32
    }

    pub fn time_ns(&self) -> i64 {
        self.fields.time.as_ref().map_or(0, time::saturating_ns)
    }

    /// How much, in the line's unit. Zero if the event has no quantity.
    pub fn amount(&self) -> Outcome<Decimal> {
        Ok(self
            .fields
            .line_quantity
            .as_ref()
            .map(|quantity| Decimal::parse_sum(&quantity.value))
            .transpose()?
            .unwrap_or_default())
    }

    /// The amount with the direction's sign.
    pub fn change(&self) -> Outcome<Decimal> {
        self.amount().map(|amount| if self.increases() { amount } else { -amount })
    }

    pub fn receipt(self, duplicate: bool) -> EventReceipt {
        let ResourceEvent { key, time, line_quantity, on_hand, .. } = self.fields;
        EventReceipt { key, duplicate, time, quantity: line_quantity, on_hand }
    }
}

impl From<Event> for LedgerEvent {
    fn from(Event { direction, fields }: Event) -> Self {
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
            record_time: fields.audit.and_then(|audit| audit.create_time),
        }
    }
}
