//! Builds one record's instance, and the helpers that its paths pass through.

use muster_api::Service;
use muster_part21::{Number, Value};

use super::file::{File, Named, Values};
use crate::marks;
use crate::path::{Condition, POSITION, Path, ROLE, Step};
use crate::schema::{Attribute, EntityType, Name};

/// References from here on name a node of the builder, not an instance of the file.
const LOCAL: u64 = 1 << 62;

struct Node {
    entity: &'static EntityType,
    values: Values,
    /// Whether something refers to this very node, so that an equal one will not do.
    distinct: bool,
    id: Option<u64>,
    /// The node that it was reached from against a reference, and how.
    reached: Option<(usize, &'static Step)>,
}

/// Where a path ends: an attribute of a node.
#[derive(Clone, Copy)]
pub struct Slot {
    pub node: usize,
    pub step: &'static Step,
}

pub struct Builder<'f, 'a> {
    pub file: &'f mut File<'a>,
    pub service: Service,
    nodes: Vec<Node>,
    /// The attributes that have been set, for taking back a path that cannot be finished.
    undo: Vec<(usize, usize)>,
    /// References that are to be added to other records' instances.
    additions: Vec<(u64, Name, u64)>,
    /// What `$` and `#` stand for.
    pub role: String,
    pub position: usize,
}

pub fn local(node: usize) -> Value<'static> {
    Value::Reference(LOCAL + node as u64)
}

fn as_local(value: &Value<'_>) -> Option<usize> {
    if let Value::Reference(id) = value { id.checked_sub(LOCAL).map(|node| node as usize) } else { None }
}

impl<'f, 'a> Builder<'f, 'a> {
    /// Node 0 is `root`.
    pub fn new(file: &'f mut File<'a>, service: Service, root: Named) -> Self {
        let mut builder = Self {
            file,
            service,
            nodes: Vec::new(),
            undo: Vec::new(),
            additions: Vec::new(),
            role: String::new(),
            position: 0,
        };
        builder.node(root.entity);
        builder.nodes[0].id = Some(root.id);
        builder
    }

    fn node(&mut self, entity: &'static EntityType) -> usize {
        self.nodes.push(Node {
            entity,
            values: entity
                .attributes
                .iter()
                .map(|attribute| if attribute.derived { Value::Derived } else { Value::Unset })
                .collect(),
            distinct: false,
            id: None,
            reached: None,
        });
        self.nodes.len() - 1
    }

    pub fn attribute(&self, node: usize, name: &str) -> Option<&'static Attribute> {
        self.nodes[node].entity.attribute(name).map(|(_, attribute)| attribute)
    }

    fn get(&self, node: usize, name: &str) -> &[Value<'static>] {
        self.nodes[node]
            .entity
            .attribute(name)
            .map_or(&[], |(place, _)| self.nodes[node].values[place].members())
    }

    /// Sets an attribute, or adds a member to it. Fails if it has another value.
    pub fn set(&mut self, node: usize, name: &str, value: Value<'static>) -> Option<()> {
        let Node { entity, values, .. } = &mut self.nodes[node];
        entity.attribute(name)?;
        // An entity can inherit two attributes of one name.
        for (place, attribute) in
            entity.attributes.iter().enumerate().filter(|(_, attribute)| attribute.name == name)
        {
            match (&mut values[place], attribute.least) {
                (Value::List(members), _) => members.push(value.clone()),
                (unset @ Value::Unset, Some(_)) => *unset = Value::List(vec![value.clone()]),
                (unset @ Value::Unset, None) => *unset = value.clone(),
                (same, _) if *same == value => continue,
                _ => return None,
            }
            self.undo.push((node, place));
        }
        Some(())
    }

    /// Does all of `work`, or if that fails, none of it.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (nodes, changes, additions) = (self.nodes.len(), self.undo.len(), self.additions.len());
        if work(self).is_some() {
            return true;
        }
        for (node, place) in self.undo.drain(changes..).rev() {
            match &mut self.nodes[node].values[place] {
                Value::List(members) if members.len() > 1 => drop(members.pop()),
                other => *other = Value::Unset,
            }
        }
        self.nodes.truncate(nodes);
        self.additions.truncate(additions);
        false
    }

    /// A new helper in an attribute, of this entity or else of the attribute's type.
    pub fn child(&mut self, node: usize, name: &str, entity: Option<&str>) -> Option<usize> {
        let (schema, ty) = (self.file.form.schema, self.attribute(node, name)?.ty);
        let child = self
            .node(schema.entity(entity.unwrap_or(ty)).filter(|entity| schema.admits(ty, &entity.lineage))?);
        self.set(node, name, local(child))?;
        Some(child)
    }

    /// Makes the helpers along `steps`, using those that are there. With `fresh`, the first that refers
    /// back is new, as each member of a list needs.
    pub fn walk(&mut self, mut node: usize, steps: &'static [Step], mut fresh: bool) -> Option<usize> {
        for step in steps {
            let wanted = step.entities.first().copied();
            let is_wanted = |helper: &usize| wanted.is_none_or(|name| self.nodes[*helper].entity.is(name));
            let known = match step.inverse {
                true if std::mem::take(&mut fresh) => None,
                true => self.nodes.iter().position(|other| other.reached == Some((node, step))),
                false => self.get(node, step.attribute).iter().filter_map(as_local).find(is_wanted),
            };
            node = match known {
                Some(known) if step.inverse => known,
                Some(known) => self.meet(known, &step.conditions)?,
                None if step.inverse => {
                    let referrer = self.node(self.file.form.schema.entity(wanted?)?);
                    let ty = self.attribute(referrer, step.attribute)?.ty;
                    self.file.form.schema.admits(ty, &self.nodes[node].entity.lineage).then_some(())?;
                    self.set(referrer, step.attribute, local(node))?;
                    (self.nodes[node].distinct, self.nodes[referrer].distinct) = (true, true);
                    self.nodes[referrer].reached = Some((node, step));
                    self.meet(referrer, &step.conditions)?
                }
                None => {
                    let child = self.child(node, step.attribute, wanted)?;
                    self.meet(child, &step.conditions)?
                }
            };
        }
        Some(node)
    }

    pub fn meet(&mut self, node: usize, conditions: &'static [Condition]) -> Option<usize> {
        for Condition { path, texts } in conditions {
            let value = match texts.first() {
                None => continue,
                Some(&ROLE) => Value::string(self.role.clone()),
                Some(&POSITION) => Value::Number(Number::integer(self.position as i64 + 1)),
                Some(text) => Value::string(*text),
            };
            let slot = self.slot(node, path, false)?;
            self.set(slot.node, slot.step.attribute, value)?;
        }
        Some(node)
    }

    /// Walks all but the last step.
    pub fn slot(&mut self, node: usize, path: &'static Path, fresh: bool) -> Option<Slot> {
        let (step, before) = path.steps.split_last()?;
        Some(Slot { node: self.walk(node, before, fresh)?, step })
    }

    /// Ends a path that leads against a reference of `target`. Returns whether the path tells
    /// `target` from others, which it does not if it leads through another record.
    pub fn add_to(&mut self, target: Named, path: &'static Path, fresh: bool) -> Option<bool> {
        let (last, before) = path.steps.split_last()?;
        let shared = match before {
            [only] if !only.inverse => self.get(0, only.attribute).first().cloned(),
            _ => None,
        };
        let (member, exact) = match shared {
            Some(shared) => (shared, false),
            None => {
                let node = self.walk(0, before, fresh)?;
                self.nodes[node].distinct = true;
                (local(node), true)
            }
        };
        let Value::Reference(member) = member else { return None };
        let is_taken = target.entity.attribute(last.attribute)?.1.least.is_none()
            && self.file.added.contains_key(&(target.id, last.attribute));
        (!is_taken).then(|| self.additions.push((target.id, last.attribute, member))).map(|()| exact)
    }

    /// An instance that an attribute of this type can name in place of `reference`.
    pub fn stand_in(&mut self, ty: &str, reference: &str) -> Option<u64> {
        let form = self.file.form;
        let listed = form
            .mappings
            .stand_ins
            .iter()
            .copied()
            .find(|(entity, _)| form.schema.admits(ty, &entity.lineage));
        let (entity, link) = listed.or(form.schema.entity(ty).map(|entity| (entity, None)))?;
        if let Some(id) = self.file.stand_ins.get(&(entity.name, reference.to_owned())) {
            return Some(*id);
        }
        let (id, target) = (self.file.next_id(), self.file.find(self.service, reference));
        let mut other = Builder::new(self.file, self.service, Named { id, entity });
        other.mark(marks::STANDS_FOR, reference, false).then_some(())?;
        if !reference.is_empty() {
            for name in ["id", "name"] {
                other.set(0, name, Value::string(reference.to_owned()));
            }
        }
        if let Some((link, target)) = link.and_then(|link| other.attribute(0, link)).zip(target)
            && form.schema.admits(link.ty, &target.entity.lineage)
        {
            other.set(0, link.name, Value::Reference(target.id));
        }
        other.file.stand_ins.insert((entity.name, reference.to_owned()), id);
        other.finish(true);
        Some(id)
    }

    /// A value for a mandatory attribute that no path has set.
    fn filler(&mut self, attribute: &Attribute) -> Value<'static> {
        let form = self.file.form;
        let is_record =
            |entity: &EntityType| form.mappings.all.iter().any(|mapping| entity.is(mapping.entity.name));
        let single = match (attribute.ty, form.schema.entity(attribute.ty)) {
            _ if attribute.least == Some(0) => return Value::List(Vec::new()),
            ("string", _) => Value::string(form.mappings.filler),
            ("integer" | "number", _) => Value::Number(Number::integer(1)),
            ("real", _) => Value::Number(Number::real("0")),
            ("boolean", _) => Value::Enumeration("F".into()),
            (_, Some(entity)) if !is_record(entity) => {
                let node = self.node(entity);
                Value::Reference(self.name(node))
            }
            (ty, _) => self.stand_in(ty, "").map_or(Value::Unset, Value::Reference),
        };
        if attribute.least.is_some() { Value::List(vec![single]) } else { single }
    }

    fn resolve(&mut self, value: &mut Value<'static>) {
        match (as_local(value), value) {
            (Some(node), value) => *value = Value::Reference(self.name(node)),
            (_, Value::List(members)) => members.iter_mut().for_each(|member| self.resolve(member)),
            _ => {}
        }
    }

    fn completed(&mut self, node: usize) -> Values {
        let (entity, mut values) = (self.nodes[node].entity, std::mem::take(&mut self.nodes[node].values));
        for (attribute, value) in entity.attributes.iter().zip(&mut values) {
            self.resolve(value);
            if *value == Value::Unset && !attribute.optional {
                *value = self.filler(attribute);
            }
        }
        values
    }

    fn name(&mut self, node: usize) -> u64 {
        if let Some(id) = self.nodes[node].id {
            return id;
        }
        let values = self.completed(node);
        let id = self.file.helper(self.nodes[node].entity.name, values);
        *self.nodes[node].id.insert(id)
    }

    /// Hands the instances to the file. Without `root`, node 0 is left to another builder.
    pub fn finish(mut self, root: bool) {
        let distinct: Vec<_> = (1..self.nodes.len()).filter(|node| self.nodes[*node].distinct).collect();
        for node in &distinct {
            self.nodes[*node].id = Some(self.file.next_id());
        }
        for (target, attribute, member) in std::mem::take(&mut self.additions) {
            let member = as_local(&Value::Reference(member)).map_or(member, |node| self.name(node));
            self.file.added.entry((target, attribute)).or_default().push(member);
        }
        let (id, entity) = (self.name(0), self.nodes[0].entity);
        for attribute in entity.attributes.iter().filter(|_| root) {
            let (members, mut seen) =
                (self.file.added.remove(&(id, attribute.name)), std::collections::HashSet::new());
            for member in members.into_iter().flatten().filter(|member| seen.insert(*member)) {
                self.set(0, attribute.name, Value::Reference(member));
            }
        }
        for node in root.then_some(0).into_iter().chain(distinct) {
            let (id, values) = (self.name(node), self.completed(node));
            self.file.ready.push((id, self.nodes[node].entity.name, values));
        }
    }
}
