//! What the records of one file share: instance names, helpers, and what they add to each other.

use std::collections::{HashMap, HashSet};

use muster_api::entities::ResourceEvent;
use muster_api::{Entity, Service, Value as Field, reference};
use muster_part21::Value;

use crate::form::Form;
use crate::mapping::Mapping;
use crate::schema::{EntityType, Name};

/// Equal helpers are written once, as long as they are remembered.
const REMEMBERED_HELPERS: usize = 100_000;

pub type Values = Vec<Value<'static>>;

/// An instance that has its name.
#[derive(Clone, Copy)]
pub struct Named {
    pub id: u64,
    pub entity: &'static EntityType,
}

pub struct File<'a> {
    pub form: Form,
    pub records: &'a [(Service, Entity)],
    /// For each record, unless it is embedded in another.
    pub mappings: Vec<Option<&'static Mapping>>,
    /// By reference, with the service for entities that every service keeps.
    places: HashMap<(Option<Service>, String), usize>,
    last_id: u64,
    helpers: HashMap<(Name, Values), u64>,
    pub stand_ins: HashMap<(Name, String), u64>,
    /// Members that others have added to an attribute of an instance that is not written yet.
    pub added: HashMap<(u64, Name), Vec<u64>>,
    pub ready: Vec<(u64, Name, Values)>,
}

impl<'a> File<'a> {
    pub fn new(form: Form, records: &'a [(Service, Entity)]) -> Self {
        let key = |(service, entity): &(Service, Entity)| {
            (entity.table().owner.is_none().then_some(*service), entity.reference())
        };
        let choices = |entity: &'a Entity| {
            form.mappings.all.iter().filter(|mapping| mapping.table.name == entity.table().name)
        };
        let mut file = Self {
            form,
            records,
            mappings: records.iter().map(|(_, entity)| choices(entity).next()).collect(),
            places: records.iter().map(key).zip(0..).collect(),
            last_id: records.len() as u64,
            helpers: HashMap::new(),
            stand_ins: HashMap::new(),
            added: HashMap::new(),
            ready: Vec::new(),
        };
        // What these become depends on what they describe.
        for (place, (service, entity)) in
            records.iter().enumerate().filter(|(_, (_, entity))| entity.table().owner.is_none())
        {
            if let Some(fitting) =
                choices(entity).find(|mapping| file.needs_no_stand_in(mapping, *service, entity))
            {
                file.mappings[place] = Some(fitting);
            }
        }
        file
    }

    fn needs_no_stand_in(&self, mapping: &Mapping, service: Service, entity: &Entity) -> bool {
        let values = entity.values();
        mapping.fields.iter().all(|(place, path)| match (&values[*place], &path.steps[..]) {
            (Field::Text(target), [step]) if mapping.table.fields[*place].local => {
                let (slot, target) = (mapping.entity.attribute(step.attribute), self.find(service, target));
                slot.zip(target).is_some_and(|((_, slot), target)| {
                    self.form.schema.admits(slot.ty, &target.entity.lineage)
                })
            }
            _ => true,
        })
    }

    /// The records' places, with those last that others add members to.
    pub fn order(&self) -> Vec<usize> {
        let mappings = self.form.mappings;
        let last_steps =
            mappings.all.iter().flat_map(|mapping| &mapping.fields).filter_map(|(_, path)| path.steps.last());
        let hosts = last_steps.filter(|step| step.inverse).flat_map(|step| step.entities.clone());
        let hosts: HashSet<_> = hosts.chain(mappings.embedded.iter().map(|embedded| embedded.host)).collect();
        let mut order = Vec::from_iter(0..self.records.len());
        order.sort_by_cached_key(|place| {
            self.mappings[*place]
                .is_some_and(|mapping| mapping.entity.lineage.iter().any(|name| hosts.contains(name)))
        });
        order
    }

    fn place(&self, from: Service, target: &str) -> Option<usize> {
        self.places
            .get(&(reference::table(target)?.owner.is_none().then_some(from), target.to_owned()))
            .copied()
    }

    pub fn record(&self, from: Service, target: &str) -> Option<&'a Entity> {
        self.place(from, target).map(|place| &self.records[place].1)
    }

    /// The instance of the record that a record of the service `from` refers to.
    pub fn find(&self, from: Service, target: &str) -> Option<Named> {
        self.named(self.place(from, target)?)
    }

    pub fn named(&self, place: usize) -> Option<Named> {
        Some(Named { id: place as u64 + 1, entity: self.mappings[place]?.entity })
    }

    pub fn next_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    /// The name of an instance that is nothing but its values.
    pub fn helper(&mut self, entity: Name, values: Values) -> u64 {
        let content = (entity, values);
        if let Some(id) = self.helpers.get(&content) {
            return *id;
        }
        if self.helpers.len() >= REMEMBERED_HELPERS {
            self.helpers.clear();
        }
        let id = self.next_id();
        self.ready.push((id, entity, content.1.clone()));
        self.helpers.insert(content, id);
        id
    }

    /// Whether the ledger made the record from an event's fields.
    pub fn is_derived(&self, entity: &Entity) -> bool {
        match entity {
            Entity::ResourceEventRelationship(link) => {
                muster_ledger::relationships::ALL.contains(&link.name.as_str())
            }
            Entity::ResourceEventCorrespondenceRelationship(link) => {
                let event = self.record(Service::Resource, &link.relating).and_then(ResourceEvent::of);
                event.is_some_and(|event| {
                    event.requirements.iter().any(|share| share.requirement == link.related)
                })
            }
            other => ResourceEvent::of(other).is_some_and(|event| event.corrects.is_some()),
        }
    }
}
