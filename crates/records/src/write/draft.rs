//! What one request would do to records. No I/O.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use muster_api::model::{Access, EntityType, Field};
use muster_api::v1::{Audit, ChangeKind};
use muster_api::{Entity, Error, Reason, Value, quoted, time};

use super::Terms;
use super::intent::{Action, Intent, check_size};
use super::txn::Stored;
use crate::{Outcome, store};

/// Records by reference, in the order in which the request named them.
#[derive(Default)]
pub struct Draft(pub(super) IndexMap<String, Staged, foldhash::fast::RandomState>);

pub struct Staged {
    /// The record as it will be.
    pub entity: Entity,
    /// `Unspecified` if the request names the record but leaves it as it is.
    pub kind: ChangeKind,
    /// Where it stands in the request, for errors.
    pub path: String,
    pub(super) before: Option<Arc<Stored>>,
    pub(super) sent: Vec<u8>,
}

/// Keys that sort by time keep the indexes compact.
pub fn new_key() -> String {
    uuid::Uuid::now_v7().to_string()
}

impl Staged {
    pub fn before(&self) -> Option<&Entity> {
        self.before.as_ref().map(|stored| &stored.entity)
    }

    pub fn is_changed(&self) -> bool {
        self.kind != ChangeKind::Unspecified
    }

    pub fn is_new(&self) -> bool {
        self.kind == ChangeKind::Created
    }

    /// Whether it will be archived once the request is applied.
    pub fn is_archived(&self) -> bool {
        self.kind == ChangeKind::Archived || (self.kind != ChangeKind::Restored && self.entity.is_archived())
    }

    pub(super) fn unchanged(stored: Arc<Stored>, path: &str) -> Self {
        let (entity, sent) = (stored.entity.clone(), stored.sent.clone());
        Self { entity, kind: ChangeKind::Unspecified, path: path.to_owned(), before: Some(stored), sent }
    }
}

impl Draft {
    pub fn get(&self, reference: &str) -> Option<&Staged> {
        self.0.get(reference)
    }

    pub fn get_mut(&mut self, reference: &str) -> Option<&mut Staged> {
        self.0.get_mut(reference)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &Staged)> {
        self.0.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&String, &mut Staged)> {
        self.0.iter_mut()
    }

    /// Adds a record that a rule derives, under a new key, and returns its reference.
    /// The rule answers for its content and its references.
    pub fn derive(&mut self, entity: impl Into<Entity>, path: &str) -> String {
        let mut entity = entity.into();
        *entity.head_mut().0 = new_key();
        let reference = entity.reference();
        let staged = Staged {
            entity,
            kind: ChangeKind::Created,
            path: path.to_owned(),
            before: None,
            sent: Vec::new(),
        };
        self.0.insert(reference.clone(), staged);
        reference
    }

    pub(super) fn stage(&mut self, intent: &Intent, stored: Option<Arc<Stored>>) -> Outcome<()> {
        let Intent { path, reference, action, .. } = intent;
        let staged = match (action, self.0.get(reference), stored) {
            (Action::Create(sent), Some(earlier), _) if !earlier.sent.is_empty() => {
                return check_same(&earlier.sent, sent).map_err(|fault| fault.at(path));
            }
            (_, Some(earlier), _) => {
                let message = format!(
                    "{reference} is also changed by {}; a commit changes a record once",
                    earlier.path
                );
                return Err(Error::new(Reason::DuplicateMember, message).at(path).into());
            }
            (Action::Create(sent), None, Some(stored)) => {
                check_same(&stored.sent, sent).map_err(|fault| fault.at(path))?;
                Staged::unchanged(stored, path)
            }
            (Action::Create(sent) | Action::Put(sent), None, None) => {
                let mut entity = (**sent).clone();
                default_id(&mut entity);
                Staged {
                    entity,
                    kind: ChangeKind::Created,
                    path: path.clone(),
                    before: None,
                    sent: sent.to_bytes(),
                }
            }
            (_, None, None) => return Err(Error::not_found(reference).at(path).into()),
            (_, None, Some(stored)) => {
                alter(intent, Staged::unchanged(stored, path)).map_err(|error| error.at(path))?
            }
        };
        self.0.insert(reference.clone(), staged);
        Ok(())
    }

    /// Gives each changed record its next revision.
    pub(super) fn stamp(&mut self, now_ns: i64, terms: &Terms) {
        let now = Some(time::from_ns(now_ns));
        for staged in self.0.values_mut().filter(|staged| staged.is_changed()) {
            let before = staged.before().and_then(Entity::audit);
            let next = Audit {
                revision: before.map_or(0, |audit| audit.revision) + 1,
                create_time: before.map_or(now, |audit| audit.create_time),
                update_time: now,
                archived: staged.is_archived(),
                request_id: terms.request_id.clone(),
                archived_references: Vec::new(),
                caller: terms.caller.to_string(),
            };
            let (_, etag, audit) = staged.entity.head_mut();
            *etag = next.revision.to_string();
            *audit = Some(next);
        }
    }
}

fn default_id(entity: &mut Entity) {
    if let Some(place) = entity.table().fields.iter().position(|field| field.defaulted && field.name == "id")
    {
        let key = Value::Text(entity.key().to_owned());
        entity.change_values(|values| {
            if values[place] == Value::Absent {
                values[place] = key;
            }
        });
    }
}

fn equal(field: &Field, a: &Value, b: &Value) -> bool {
    match (&field.list, a, b) {
        (Some(bounds), Value::List(a), Value::List(b)) if !bounds.ordered => {
            a.iter().collect::<HashSet<_>>() == b.iter().collect()
        }
        _ => a == b,
    }
}

fn first_difference(a: &Entity, b: &Entity) -> Option<&'static Field> {
    let mut pairs = a.table().fields.iter().zip(a.values().into_iter().zip(b.values()));
    pairs.find(|(field, (a, b))| !equal(field, a, b)).map(|(field, _)| field)
}

fn check_same(first: &[u8], again: &Entity) -> Outcome<()> {
    let exists = |how: String| {
        Error::new(Reason::AlreadyExists, format!("{} already exists, {how}", again.reference()))
    };
    if first.is_empty() {
        return Err(exists("and was made by the server".into()).at("key").into());
    }
    let first = store::decode(first)?;
    if first.table().name != again.table().name {
        return Err(exists(format!("as {}", first.table().field_name)).into());
    }
    match first_difference(&first, again) {
        Some(field) => {
            Err(exists(format!("and was first sent with a different {}", field.name)).at(field.name).into())
        }
        None => Ok(()),
    }
}

fn alter(intent: &Intent, mut staged: Staged) -> Result<Staged, Error> {
    let (reference, entity) = (&intent.reference, &mut staged.entity);
    if entity.table().history {
        let message = format!(
            "{reference} is history, and can be neither changed nor archived; record a correction instead"
        );
        return Err(Error::new(Reason::Immutable, message));
    }
    if !intent.etag.is_empty() && intent.etag != entity.etag() {
        let message =
            format!("{reference} has changed since {} was its etag; read it again", quoted(&intent.etag));
        return Err(Error::new(Reason::EtagMismatch, message).at("etag"));
    }
    staged.kind = match &intent.action {
        Action::Archive if !entity.is_archived() => ChangeKind::Archived,
        Action::Restore if entity.is_archived() => ChangeKind::Restored,
        Action::Put(wanted) => {
            let (table, archived) = (wanted.table(), entity.is_archived());
            let settable = wanted
                .values()
                .into_iter()
                .enumerate()
                .filter(|(place, _)| table.fields[*place].access != Access::OutputOnly);
            match update(entity, table, &settable.collect::<Vec<_>>())? {
                _ if archived => ChangeKind::Restored,
                true => ChangeKind::Updated,
                false => ChangeKind::Unspecified,
            }
        }
        Action::Update(..) if entity.is_archived() => {
            return Err(Error::new(Reason::Archived, format!("{reference} is archived; restore it first")));
        }
        Action::Update(table, changes) if update(entity, table, changes)? => ChangeKind::Updated,
        _ => ChangeKind::Unspecified,
    };
    Ok(staged)
}

/// Returns whether anything changed.
fn update(entity: &mut Entity, table: &EntityType, changes: &[(usize, Value)]) -> Result<bool, Error> {
    let reference = entity.reference();
    if entity.table().name != table.name {
        let message = format!(
            "{reference} was created as {}, and cannot become {}",
            entity.table().field_name,
            table.field_name
        );
        return Err(Error::new(Reason::Immutable, message));
    }
    let (before, mut values) = (entity.clone(), entity.values());
    for (place, value) in changes {
        let field = &table.fields[*place];
        if equal(field, &values[*place], value) {
            continue;
        }
        if field.access == Access::Immutable {
            let message = format!("cannot change once {reference} exists, because its history depends on it");
            return Err(Error::new(Reason::Immutable, message).at(field.name));
        }
        values[*place] = value.clone();
    }
    entity.set_values(values);
    default_id(entity);
    check_size(entity)?;
    Ok(*entity != before)
}
