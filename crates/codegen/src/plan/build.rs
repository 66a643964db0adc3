//! Builds the plan, refusing a mapping that does not fit the EXPRESS.

use anyhow::{Context, Result, ensure};
use heck::ToUpperCamelCase;
use muster_express::{Entity, Model};

use super::{Access, EVERY, Enum, EnumValue, Field, Message, Plan, Record};
use crate::mapping::{EntityMapping, EnumMapping, Mapping};
use crate::numbers::Numbers;

/// Numbers 1 to 3 of every record are `key`, `etag` and `audit`.
const FIRST_RECORD_FIELD: u32 = 4;
const RECORD_HEAD: [&str; 3] = ["key", "etag", "audit"];

pub(super) struct Builder<'a> {
    pub model: &'a Model<'a>,
    pub mapping: &'a Mapping,
    pub numbers: &'a mut Numbers,
    pub plan: Plan,
}

impl Plan {
    pub fn new<'a>(model: &'a Model<'a>, mapping: &'a Mapping, numbers: &'a mut Numbers) -> Result<Self> {
        for name in mapping.collections.values().flatten().chain(mapping.entity.keys()).chain(&mapping.inline)
        {
            let known = model.entity(name).is_some_and(|entity| entity.name.text == *name);
            ensure!(known, "the mapping names `{name}`, which is not an entity");
        }
        let mut builder = Builder { model, mapping, numbers, plan: Plan::default() };
        for (name, values) in &mapping.enums {
            builder.enumeration(name, values);
        }
        for (name, part) in &mapping.part {
            let fields = part
                .add
                .iter()
                .map(|(name, added)| builder.added_field(name, added))
                .collect::<Result<_>>()?;
            let message = builder.message(name.clone(), &part.doc, fields, 1);
            builder.plan.parts.push(message);
            builder.plan.choices.extend(part.one_of.then(|| name.clone()));
        }
        for entity in model.entities() {
            if !model.is_abstract(entity) && !mapping.inline.contains(&entity.name.text) {
                let record = builder
                    .record(entity)
                    .with_context(|| format!("{}: {}", entity.name.position, entity.name))?;
                builder.plan.records.push(record);
            }
        }
        let mut plan = builder.plan;
        plan.retired_records =
            builder.numbers.retired("Record", plan.records.iter().map(|record| record.number));
        plan.services = mapping.collections.keys().filter(|owner| *owner != EVERY).cloned().collect();
        plan.views =
            mapping.entity.iter().filter(|(_, entity)| entity.view).map(|(name, _)| name.clone()).collect();
        Ok(plan)
    }
}

impl<'a> Builder<'a> {
    fn enumeration(&mut self, name: &str, mapping: &EnumMapping) {
        let value = |(value, doc): (&String, &String)| EnumValue {
            name: value.clone(),
            number: self.numbers.number(name, value, 1),
            doc: doc.clone(),
        };
        let values: Vec<_> = mapping.values.iter().map(value).collect();
        let retired = self.numbers.retired(name, values.iter().map(|value| value.number));
        self.plan.enums.push(Enum { name: name.to_owned(), doc: mapping.doc.clone(), values, retired });
    }

    fn message(&mut self, name: String, doc: &str, mut fields: Vec<Field>, first: u32) -> Message {
        for field in &mut fields {
            field.number = self.numbers.number(&name, &field.name, first);
        }
        let retired = self.numbers.retired(&name, fields.iter().map(|field| field.number));
        Message { name, doc: doc.to_owned(), fields, retired }
    }

    fn record(&mut self, entity: &'a Entity) -> Result<Record> {
        let lineage = self.model.lineage(entity)?;
        for Entity { name, rules, derived, inverse, .. } in &lineage {
            let rules_hold = rules.is_empty()
                || self.mapping.entity.get(&name.text).is_some_and(|settings| settings.rules_hold);
            ensure!(
                rules_hold && derived.is_empty() && inverse.is_empty(),
                "WHERE, UNIQUE, DERIVE and INVERSE clauses would not be enforced"
            );
        }
        let lineage: Vec<_> = lineage.iter().map(|entity| entity.name.text.clone()).collect();
        let mapping = self.mapping;
        let owned = |head| {
            mapping.collections.iter().find(|(_, heads)| heads.contains(head)).map(|(owner, _)| (owner, head))
        };
        let (owner, head) =
            lineage.iter().rev().find_map(owned).context("the mapping gives it no collection")?;
        let settings: Vec<_> = lineage.iter().filter_map(|name| mapping.entity.get(name)).collect();

        let mut fields = Vec::new();
        for attribute in self.model.attributes(entity)? {
            fields.push(self.attribute_field(&attribute)?);
        }
        for (name, added) in settings.iter().flat_map(|settings| &settings.add) {
            fields.push(self.added_field(name, added)?);
        }
        for (index, Field { name, .. }) in fields.iter().enumerate() {
            let taken = RECORD_HEAD.contains(&name.as_str())
                || fields[..index].iter().any(|field| field.name == *name);
            ensure!(!taken, "the field name `{name}` is taken");
        }
        for settings in &settings {
            mark(&mut fields, settings)?;
        }
        let name = &entity.name.text;
        Ok(Record {
            entity: name.clone(),
            number: self.numbers.number("Record", &name.to_lowercase(), 1),
            collection: head.to_lowercase(),
            owner: owner.clone(),
            history: settings.iter().any(|settings| settings.history),
            message: self.message(name.to_upper_camel_case(), &entity.remark, fields, FIRST_RECORD_FIELD),
            lineage,
        })
    }
}

fn mark(fields: &mut [Field], settings: &EntityMapping) -> Result<()> {
    let mut each = |names: &[String], set: fn(&mut Field)| {
        names.iter().try_for_each(|name| {
            let field = fields.iter_mut().find(|field| field.name == *name);
            field.map(set).with_context(|| format!("the mapping marks `{name}`, which is not a field"))
        })
    };
    each(&settings.immutable, |field| field.access = Access::Immutable)?;
    each(&settings.output_only, |field| field.access = Access::OutputOnly)?;
    each(&settings.defaulted, |field| field.defaulted = true)?;
    each(&settings.local, |field| field.local = true)
}
