//! Follows paths through a file.

use std::cell::{Cell, RefCell};

use foldhash::HashMap;
use muster_part21::Value;

use super::graph::Graph;
use crate::path::{ANY, Condition, POSITION, Path, ROLE, Step};
use crate::schema::Name;

/// What a path leads to.
#[derive(Clone, Copy)]
pub enum End<'a> {
    Instance(usize),
    Simple(&'a Value<'static>),
}

/// Pairs of a target and its referrer, sorted.
type Referrers = Vec<(usize, usize)>;

pub struct Walker<'a> {
    pub graph: &'a Graph<'a>,
    /// The instances of each shape.
    by_shape: Vec<Vec<usize>>,
    referrers: RefCell<HashMap<(Name, Name), Referrers>>,
    /// Instances that are records for certain, and so no helpers.
    pub keyed: Vec<bool>,
    /// Instances that a path has passed through, or whose value was taken.
    pub passed: Vec<Cell<bool>>,
}

impl<'a> End<'a> {
    pub fn instance(self) -> Option<usize> {
        if let Self::Instance(place) = self { Some(place) } else { None }
    }

    pub fn text(self) -> Option<&'a str> {
        if let Self::Simple(value) = self { value.as_str() } else { None }
    }
}

impl<'a> Walker<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let mut by_shape = vec![Vec::new(); graph.shapes.len()];
        graph
            .loaded
            .instances
            .iter()
            .enumerate()
            .for_each(|(place, instance)| by_shape[instance.shape].push(place));
        Self {
            graph,
            by_shape,
            referrers: RefCell::default(),
            keyed: vec![false; graph.len()],
            passed: vec![Cell::new(false); graph.len()],
        }
    }

    /// The instances of an entity and its subtypes, in the file's order.
    pub fn all(&self, entity: &str) -> Vec<usize> {
        let shapes =
            self.graph.shapes.iter().zip(&self.by_shape).filter(|(shape, _)| shape.lineage.contains(&entity));
        let mut all: Vec<_> = shapes.flat_map(|(_, places)| places).copied().collect();
        all.sort_unstable();
        all
    }

    fn referring(&self, target: usize, entity: Name, attribute: Name) -> Vec<usize> {
        let mut known = self.referrers.borrow_mut();
        let pairs = known.entry((entity, attribute)).or_insert_with(|| {
            let targets = |place| {
                self.graph
                    .get(place, attribute)
                    .iter()
                    .filter_map(move |value| Some((self.graph.target(value)?, place)))
            };
            let mut pairs: Referrers = self.all(entity).into_iter().flat_map(targets).collect();
            pairs.sort_unstable();
            pairs
        });
        let from = pairs.partition_point(|(found, _)| *found < target);
        pairs[from..]
            .iter()
            .take_while(|(found, _)| *found == target)
            .map(|(_, referrer)| *referrer)
            .collect()
    }

    /// Where a path leads. With `using`, the helpers on the way count as read.
    pub fn ends(&self, place: usize, path: &Path, using: bool) -> Vec<End<'a>> {
        let mut ends = Vec::new();
        self.add_ends(place, path, using, &mut ends);
        ends
    }

    pub fn add_ends(&self, place: usize, path: &Path, using: bool, ends: &mut Vec<End<'a>>) {
        if self.meets(place, &path.conditions, using) {
            self.descend(place, &path.steps, using, ends);
        }
    }

    pub fn descend(&self, place: usize, steps: &[Step], using: bool, ends: &mut Vec<End<'a>>) {
        let Some((step, rest)) = steps.split_first() else { return ends.push(End::Instance(place)) };
        let mut next = Vec::new();
        if step.inverse {
            next = step
                .entities
                .iter()
                .flat_map(|entity| self.referring(place, entity, step.attribute))
                .collect();
            next.retain(|referrer| rest.is_empty() || !self.keyed[*referrer]);
        }
        for value in if step.inverse { &[] } else { self.graph.get(place, step.attribute) } {
            match self.graph.target(value) {
                Some(target)
                    if step.entities.is_empty()
                        || step.entities.iter().any(|entity| self.graph.is(target, entity)) =>
                {
                    next.push(target)
                }
                None if rest.is_empty() => ends.push(End::Simple(value)),
                _ => {}
            }
        }
        next.retain(|next| self.meets(*next, &step.conditions, false));
        if let Some(position) = step.conditions.iter().find(|condition| condition.texts == [POSITION]) {
            next.sort_by_cached_key(|next| match self.ends(*next, &position.path, false).first() {
                Some(End::Simple(Value::Number(number))) => {
                    number.decimal().and_then(|number| number.parse::<muster_quantity::Decimal>().ok())
                }
                _ => None,
            });
        }
        for next in next {
            let before = ends.len();
            self.descend(next, rest, using, ends);
            if using && ends.len() > before && (!rest.is_empty() || !step.conditions.is_empty()) {
                self.passed[next].set(true);
                self.meets(next, &step.conditions, true);
            }
        }
    }

    pub fn meets(&self, place: usize, conditions: &[Condition], using: bool) -> bool {
        conditions.iter().all(|Condition { path, texts }| {
            let ends = || self.ends(place, path, using);
            match texts[..] {
                [] => !self.ends(place, path, false).is_empty(),
                [ROLE | POSITION] => true,
                _ => {
                    let found: Vec<_> = ends().into_iter().filter_map(End::text).collect();
                    // "Any" is for what a sibling path does not name.
                    let is_other = |text: &&str| ["minimum", "maximum"].contains(text) && texts[0] == "value";
                    texts.iter().any(|text| found.iter().any(|found| found.eq_ignore_ascii_case(text)))
                        || (texts.contains(&ANY) && !found.iter().any(is_other))
                }
            }
        })
    }
}
