//! Decides which instances are records, and reads their fields.

use std::cell::{OnceCell, RefCell};

use foldhash::HashMap;
use muster_api::model::{Access, Field, Kind};
use muster_api::v1::Audit;
use muster_api::{Entity, Value as Given};
use muster_part21::Value;

use super::annotations::Annotations;
use super::graph::Graph;
use super::keys::{self, Found};
use super::walk::{End, Walker};
use super::{Content, Placed};
use crate::mapping::{Embedded, Mapping};
use crate::{Tally, marks};

/// For mandatory text that a file withholds.
const UNKNOWN: &str = "unknown";

pub struct Reading<'a> {
    pub graph: &'a Graph<'a>,
    pub walker: Walker<'a>,
    pub annotations: Annotations<'a>,
    /// For each instance that may be a record.
    pub mappings: Vec<Option<&'static Mapping>>,
    /// The instances that the fields of the record being read refer to.
    pub wanted: RefCell<Vec<usize>>,
    twins: OnceCell<HashMap<&'a Value<'static>, usize>>,
}

/// How many records have chosen among the same instances, by the first of those.
type Turns = HashMap<(&'static str, usize), usize>;

impl<'a> Reading<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let mut walker = Walker::new(graph);
        let annotations = Annotations::find(&mut walker);
        let mut reading = Self {
            graph,
            walker,
            annotations,
            mappings: Vec::new(),
            wanted: RefCell::default(),
            twins: OnceCell::new(),
        };
        let choices = |shape: &super::graph::Shape| {
            let mut choices: Vec<_> = graph
                .form
                .mappings
                .all
                .iter()
                .filter(|mapping| shape.lineage.contains(&mapping.entity.name))
                .collect();
            choices.sort_by_key(|mapping| std::cmp::Reverse(mapping.entity.lineage.len()));
            choices
        };
        let choices: Vec<_> = graph.shapes.iter().map(choices).collect();
        let instances = graph.loaded.instances.iter().enumerate();
        reading.mappings =
            instances.map(|(place, instance)| reading.choose(place, &choices[instance.shape])).collect();
        reading
    }

    /// Measures that have a unit, by their value.
    pub fn twins(&self) -> &HashMap<&'a Value<'static>, usize> {
        let with_value = |measure| Some((self.graph.get(measure, "value_component").first()?, measure));
        self.twins
            .get_or_init(|| self.walker.all("measure_with_unit").into_iter().filter_map(with_value).collect())
    }

    fn choose(&self, place: usize, choices: &[&'static Mapping]) -> Option<&'static Mapping> {
        let is_mark = self.walker.passed[place].get() && !self.walker.keyed[place];
        if choices.is_empty() || is_mark || self.annotations.mark(place, marks::STANDS_FOR).is_some() {
            return None;
        }
        let passes = |mapping: &Mapping, using| {
            mapping.tests.iter().all(|test| !self.walker.ends(place, test, using).is_empty())
        };
        let chosen = match self.annotations.mark(place, marks::ENTITY) {
            Some(name) => choices.iter().find(|mapping| mapping.table.name == name),
            None => choices.iter().find(|mapping| mapping.copied_name.is_none() && passes(mapping, false)),
        };
        chosen
            .copied()
            .filter(|mapping| mapping.table.collection != "unit" || self.standard_unit(place).is_none())
            .inspect(|mapping| {
                passes(mapping, true);
            })
    }

    /// Every record, with its references still naming instances.
    pub fn all(self, content: &mut Content) -> Vec<Found> {
        let (mut turns, mut read, mut wanted) = (
            Turns::default(),
            Vec::with_capacity(self.mappings.iter().flatten().count()),
            vec![Vec::new(); self.graph.len()],
        );
        for (place, mapping) in
            self.mappings.iter().enumerate().filter_map(|(place, mapping)| Some((place, (*mapping)?)))
        {
            read.push((place, self.record(place, mapping, &mut turns)));
            wanted[place] = self.wanted.take();
        }
        // What only helped to say another's field is no record, unless a record refers to it.
        let mut waiting: Vec<_> = read
            .iter()
            .map(|(place, _)| *place)
            .filter(|place| self.walker.keyed[*place] || !self.walker.passed[*place].get())
            .collect();
        let mut is_record = vec![false; self.graph.len()];
        while let Some(place) = waiting.pop() {
            is_record[place] = true;
            waiting.append(&mut wanted[place]);
        }
        read.retain(|(place, _)| is_record[*place]);
        let mut found = Vec::with_capacity(read.len());
        for (place, record) in read {
            self.walker.passed[place].set(true);
            match record {
                Ok(record) => found.push(record),
                Err(why) => content.problems.push(self.graph.problem(place, why)),
            }
        }
        for record in found.iter().filter(|record| record.left_out) {
            let derived =
                record.place.is_some_and(|place| self.annotations.mark(place, marks::DERIVED).is_some());
            let why = if derived {
                "made again by the ledger"
            } else {
                "left out, because it refers to what Muster does not keep"
            };
            content.left_out.add(record.placed.entity.table().name, why, 1);
        }
        let implied: Vec<_> = found.iter().flat_map(|record| self.implied(record)).collect();
        found.extend(implied);
        self.count_unread(&mut content.left_out);
        found
    }

    fn record(&self, place: usize, mapping: &'static Mapping, turns: &mut Turns) -> Result<Found, String> {
        let (table, mut entity) = (mapping.table, (mapping.table.empty)());
        let (mut values, mut left_out) =
            (Vec::with_capacity(table.fields.len()), self.annotations.mark(place, marks::DERIVED).is_some());
        for (index, field) in table.fields.iter().enumerate() {
            let value = self
                .field(place, mapping, index, turns)
                .map_err(|why| format!("{}.{}: {why}", table.name, field.name))?;
            values.push(value);
        }
        let text = |name: &str| {
            table.fields.iter().zip(&values).find_map(|(field, value)| match value {
                Given::Text(text) if field.name == name && !text.trim().is_empty() => Some(text.clone()),
                _ => None,
            })
        };
        let (marked, name) = (self.annotations.mark(place, marks::KEY), text("name"));
        let attribute = || self.graph.text(place, "id").filter(|id| marks::is_plain(id.trim()));
        let id = text("id").or_else(|| {
            marked.is_none().then(|| attribute().or_else(|| self.identifier(place)))?.map(str::to_owned)
        });
        for (field, value) in table.fields.iter().zip(&mut values) {
            let is_blank = marked.is_none()
                && matches!((&field.kind, &*value), (Kind::Text, Given::Text(text)) if text.trim().is_empty());
            if is_blank || *value == Given::Absent {
                *value = match field.kind {
                    Kind::Text if field.required && field.name == "name" => {
                        Given::Text(id.clone().unwrap_or(UNKNOWN.to_owned()))
                    }
                    Kind::Text if field.required => Given::Text(UNKNOWN.to_owned()),
                    // The mapping lets a line be its own item.
                    Kind::Reference(_)
                        if field.name == "item" && table.name == "Managed_resource_by_resource_item" =>
                    {
                        Given::Text(keys::implied_item(place))
                    }
                    _ => Given::Absent,
                };
                left_out |=
                    field.required && *value == Given::Absent && matches!(field.kind, Kind::Reference(_));
            }
        }
        entity.set_values(values);
        *entity.head_mut().0 = marked.unwrap_or_default().to_owned();
        *entity.head_mut().2 = self
            .annotations
            .mark(place, marks::ARCHIVED)
            .map(|_| Audit { archived: true, ..Audit::default() });
        Ok(Found { left_out, id, name, ..self.found(place, Some(place), entity) })
    }

    /// A record that comes from the instance at `from`, and is the one at `place` if it has one.
    pub fn found(&self, from: usize, place: Option<usize>, entity: Entity) -> Found {
        let instance = &self.graph.loaded.instances[from];
        let keyed = !entity.key().is_empty();
        let alias = place.map(keys::pending).unwrap_or_default();
        Found {
            placed: Placed { entity, line: instance.line, instance: instance.id },
            place,
            alias,
            keyed,
            id: None,
            name: None,
            left_out: false,
        }
    }

    fn field(
        &self,
        place: usize,
        mapping: &'static Mapping,
        index: usize,
        turns: &mut Turns,
    ) -> Result<Given, String> {
        let field: &'static Field = &mapping.table.fields[index];
        let mut ends = Vec::new();
        mapping.paths(index).for_each(|path| self.walker.add_ends(place, path, true, &mut ends));
        let mut values = Vec::new();
        for mark in self.annotations.marks(place, field.name).filter(|_| field.access != Access::OutputOnly) {
            ends.clear();
            values.push(match mark {
                End::Instance(date) => self.time(date)?,
                text => text
                    .text()
                    .and_then(|text| marks::from_text(field, text))
                    .ok_or("its mark is no value of it")?,
            });
        }
        ends.retain(|end| end.instance() != Some(place));
        if field.list.is_none() && ends.len() > 1 {
            // Records before other instances, and a measure with a unit before one without.
            let is_plain = |end: &End<'_>| {
                end.instance().is_some_and(|end| {
                    self.graph.is(end, "representation") || self.graph.is(end, "value_representation_item")
                })
            };
            ends.sort_by_key(is_plain);
            // Several records with the same way to several others are paired in the file's order.
            if let (Some(first), true) = (
                ends[0].instance(),
                mapping
                    .paths(index)
                    .any(|path| path.steps.len() > 1 && path.steps.last().is_some_and(|step| step.inverse)),
            ) {
                let through = self.graph.follow(place, "definition").unwrap_or(first);
                let turn =
                    turns.entry((mapping.table.name, through)).and_modify(|turn| *turn += 1).or_default();
                let turn = *turn % ends.len();
                ends.rotate_left(turn);
            }
        }
        for end in ends {
            match self.value(place, field, end)? {
                Some(value) if field.list.is_none() => return Ok(value),
                value => values.extend(value),
            }
        }
        if values.is_empty() {
            values.extend(self.by_convention(place, field)?);
        }
        if field.list.as_ref().is_some_and(|bounds| bounds.unique) {
            let mut seen = std::collections::HashSet::new();
            values.retain(|value| seen.insert(value.clone()));
        }
        Ok(if field.list.is_some() && !values.is_empty() {
            Given::List(values)
        } else {
            values.into_iter().next().unwrap_or_default()
        })
    }

    /// The records that have no instance, but follow from this one's.
    fn implied(&self, record: &Found) -> Vec<Found> {
        let Some(place) = record.place else { return Vec::new() };
        let hosted =
            self.graph.form.mappings.embedded.iter().filter(|embedded| self.graph.is(place, embedded.host));
        let mut implied: Vec<_> = hosted.flat_map(|embedded| self.embedded(place, embedded)).collect();
        match &record.placed.entity {
            Entity::ManagedResourceByResourceItem(line) if line.item == keys::implied_item(place) => {
                let item = muster_api::v1::ResourceItem { name: line.name.clone(), ..Default::default() };
                implied.push(Found {
                    alias: line.item.clone(),
                    name: Some(line.name.clone()),
                    ..self.found(place, None, item.into())
                });
            }
            Entity::ProductCategory(_) => implied.extend(self.category_members(place)),
            _ => {}
        }
        implied
    }

    fn embedded(&self, host: usize, embedded: &'static Embedded) -> Vec<Found> {
        let mut keys = self.annotations.marks(host, embedded.attribute).filter_map(End::text);
        let members =
            self.graph.get(host, embedded.attribute).iter().filter_map(|member| self.graph.target(member));
        let record = |member| {
            let (mut entity, mut values) =
                ((embedded.table.empty)(), vec![Given::Absent; embedded.table.fields.len()]);
            *entity.head_mut().0 = keys.next().unwrap_or_default().to_owned();
            values[embedded.host_field] = Given::Text(keys::pending(host));
            values[embedded.member_field] =
                Given::Text(self.reference(&embedded.table.fields[embedded.member_field], member)?);
            entity.set_values(values);
            Some(self.found(host, None, entity))
        };
        members.filter_map(record).collect()
    }

    /// What records and helpers refer to has been read with them, unless its entity is unknown.
    fn count_unread(&self, tally: &mut Tally) {
        let (graph, passed) = (self.graph, &self.walker.passed);
        let is_read = |place: &usize| {
            passed[*place].get() || self.annotations.mark(*place, marks::STANDS_FOR).is_some()
        };
        let mut waiting: Vec<_> = (0..graph.len()).filter(is_read).collect();
        while let Some(place) = waiting.pop() {
            passed[place].set(true);
            for target in graph.loaded.instances[place]
                .values
                .iter()
                .flat_map(Value::members)
                .filter_map(|value| graph.target(value))
            {
                if !graph.shape(target).lineage.is_empty() && !passed[target].replace(true) {
                    waiting.push(target);
                }
            }
        }
        let mut counts = vec![0; graph.shapes.len()];
        graph
            .loaded
            .instances
            .iter()
            .zip(passed)
            .for_each(|(instance, passed)| counts[instance.shape] += usize::from(!passed.get()));
        graph.shapes.iter().zip(counts).for_each(|(shape, count)| tally.add(&shape.name, "left out", count));
    }
}
