//! One change that a caller asks for, checked as far as it can be without the store.

use muster_api::model::{self, Access, EntityType};
use muster_api::v1::{self, Change, Record, RecordSelector, change};
use muster_api::{Entity, Error, Reason, Service, Value, limits, quoted, reference, validate};

pub struct Intent {
    /// Where it stands in the request, for errors.
    pub(super) path: String,
    pub(super) reference: String,
    /// The etag that the record must have, or empty.
    pub(super) etag: String,
    pub(super) action: Action,
}

pub(super) enum Action {
    Create(Box<Entity>),
    /// New values, by their place in the table.
    Update(&'static EntityType, Vec<(usize, Value)>),
    /// Create it, or make it live and like this.
    Put(Box<Entity>),
    Archive,
    Restore,
}

impl Intent {
    pub fn reference(&self) -> &str {
        &self.reference
    }

    /// The record itself, and those that it will refer to.
    pub fn wanted(&self) -> impl Iterator<Item = &str> {
        let targets = match &self.action {
            Action::Create(entity) | Action::Put(entity) => entity.targets(),
            _ => Vec::new(),
        };
        targets.into_iter().chain([self.reference.as_str()])
    }

    pub fn create(service: Service, mut entity: Entity, path: String) -> Result<Self, Error> {
        canonicalise(service, &mut entity).map_err(|error| error.at(&path))?;
        Ok(Self {
            path,
            reference: entity.reference(),
            etag: String::new(),
            action: Action::Create(Box::new(entity)),
        })
    }

    /// Makes the record be like this, whether it exists or not, and whether it is archived or not.
    pub fn put(service: Service, entity: Entity, path: String) -> Result<Self, Error> {
        let mut intent = Self::create(service, entity, path)?;
        if let Action::Create(entity) = intent.action {
            intent.action = Action::Put(entity);
        }
        Ok(intent)
    }

    pub fn archive(reference: String, path: String) -> Self {
        Self { path, reference, etag: String::new(), action: Action::Archive }
    }

    /// Sets output-only fields of a record to be created, as only a service's own RPCs may.
    #[must_use]
    pub fn with_output(mut self, set: impl FnOnce(&mut Entity)) -> Self {
        if let Action::Create(entity) = &mut self.action {
            set(entity);
        }
        self
    }

    pub(super) fn parse(service: Service, change: Change, path: String) -> Result<Self, Error> {
        match change.change {
            Some(change::Change::Create(record)) => {
                let entity = entity(service, Some(record)).map_err(|error| error.at("create").at(&path))?;
                let path = format!("{path}.create.{}", entity.table().field_name);
                Self::create(service, entity, path)
            }
            Some(change::Change::Update(update)) => Self::update(service, update, format!("{path}.update")),
            Some(change::Change::Archive(selector)) => {
                Self::select(service, selector, Action::Archive, format!("{path}.archive"))
            }
            Some(change::Change::Restore(selector)) => {
                Self::select(service, selector, Action::Restore, format!("{path}.restore"))
            }
            None => {
                Err(Error::new(Reason::RequiredField, "needs one of create, update, archive and restore")
                    .at(path))
            }
        }
    }

    fn select(
        service: Service,
        selector: RecordSelector,
        action: Action,
        path: String,
    ) -> Result<Self, Error> {
        let reference =
            own_reference(service, &selector.reference).map_err(|error| error.at("reference").at(&path))?;
        Ok(Self { path, reference, etag: selector.etag, action })
    }

    fn update(service: Service, update: v1::Update, path: String) -> Result<Self, Error> {
        let entity = entity(service, update.record).map_err(|error| error.at("record").at(&path))?;
        let (table, mut values) = (entity.table(), entity.values());
        let mask = update.update_mask.unwrap_or_default().paths;
        let places = masked(table, &values, &mask).map_err(|error| error.at("update_mask").at(&path))?;
        let path = format!("{path}.record.{}", table.field_name);
        let key = reference::key(entity.key()).map_err(|error| error.at("key").at(&path))?;
        let mut changes = Vec::new();
        for place in places {
            let mut value = std::mem::take(&mut values[place]);
            validate::field(service, &table.fields[place], &mut value).map_err(|error| error.at(&path))?;
            changes.push((place, value));
        }
        let (reference, etag) = (format!("{}/{key}", table.collection), entity.etag().to_owned());
        Ok(Self { path, reference, etag, action: Action::Update(table, changes) })
    }
}

/// Checks a reference to a record that `service` would keep.
pub(crate) fn own_reference(service: Service, text: &str) -> Result<String, Error> {
    let reference = reference::parse(text)?;
    let table = reference::table(&reference)
        .ok_or_else(|| Error::invalid("an external object has no record here"))?;
    table.check_kept_by(service)?;
    Ok(reference)
}

pub(super) fn entity(service: Service, record: Option<Record>) -> Result<Entity, Error> {
    let missing =
        || Error::new(Reason::RequiredField, format!("needs a record of an entity that {service} keeps"));
    let entity = record.and_then(|record| record.entity).ok_or_else(missing)?;
    entity.table().check_kept_by(service)?;
    Ok(entity)
}

fn output_only(name: &str) -> Error {
    Error::invalid(format!("{name} is worked out by the server, and cannot be set"))
}

fn canonicalise(service: Service, entity: &mut Entity) -> Result<(), Error> {
    let (key, etag, audit) = entity.head_mut();
    *key = if key.is_empty() {
        super::draft::new_key()
    } else {
        reference::key(key).map_err(|error| error.at("key"))?
    };
    (*etag, *audit) = Default::default();
    let fields = entity.table().fields;
    entity.change_values(|values| {
        fields.iter().zip(values).try_for_each(|(field, value)| {
            // Ignoring it would let somebody believe that they had set an opening balance.
            if field.access == Access::OutputOnly && *value != Value::Absent {
                return Err(output_only(field.name).at(field.name));
            }
            validate::field(service, field, value)
        })
    })?;
    check_size(entity)
}

pub(super) fn check_size(entity: &Entity) -> Result<(), Error> {
    match entity.byte_count() {
        0..=limits::RECORD_BYTES => Ok(()),
        size => Err(Error::new(
            Reason::LimitExceeded,
            format!("is {size} bytes, and a record's limit is {}", limits::RECORD_BYTES),
        )),
    }
}

/// The places of the fields that an update sets.
fn masked(table: &EntityType, values: &[Value], mask: &[String]) -> Result<Vec<usize>, Error> {
    let settable = (0..values.len()).filter(|place| table.fields[*place].access != Access::OutputOnly);
    let named = |name: &String| match table.field(name) {
        Some((_, field)) if field.access == Access::OutputOnly => Err(output_only(field.name)),
        Some((place, _)) => Ok(place),
        None => {
            let advice = model::suggestion(name, table.fields.iter().map(|field| field.name));
            Err(Error::invalid(format!(
                "{} has no field {} to update{advice}",
                table.field_name,
                quoted(name)
            )))
        }
    };
    let mut places = match mask {
        [] => settable.filter(|place| values[*place] != Value::Absent).collect(),
        [all] if all == "*" => settable.collect(),
        names => names.iter().map(named).collect::<Result<Vec<_>, _>>()?,
    };
    places.sort_unstable();
    places.dedup();
    Ok(places)
}
