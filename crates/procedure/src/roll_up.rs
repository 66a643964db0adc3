//! The least and the most that a task needs. Each version is worked out once, however often invoked.

use std::collections::{BTreeMap, HashMap};

use muster_api::v1::{Need, Quantity, Repeat, RolledUpNeed, Step};
use muster_api::{Error, Units};
use muster_quantity::{Measure, Unit};

use crate::{Library, Shape, all_steps, is_crew, shape};

/// The item, the name if there is no item, and whether it is reused.
type Thing<'a> = (&'a str, &'a str, bool);

#[derive(Clone, Default)]
struct Amount {
    stated: Measure,
    as_required: bool,
    unbounded: bool,
}

/// By the thing's place in the list of things, and its dimension's place in that thing's units.
type Needs = BTreeMap<(usize, usize), Amount>;

/// What is needed on the ways through that go on, that exit a loop, and that end the task.
type Ways = [Option<Needs>; 3];

fn thing(need: &Need) -> Thing<'_> {
    (&need.item, if need.item.is_empty() { &need.name } else { "" }, need.reused || is_crew(&need.item))
}

/// A thing, its first name, and the units that it is stated in, by dimension.
type Known<'a> = (Thing<'a>, &'a str, Vec<Vec<&'a Unit>>);

struct Roller<'a> {
    library: &'a Library,
    units: &'a Units,
    things: &'a [Known<'a>],
    most: bool,
    versions: HashMap<&'a str, Needs>,
}

impl<'a> Roller<'a> {
    /// Both are needed. What is reused adds up only if they are `together`.
    fn both(&self, needs: &mut Needs, more: &Needs, together: bool) {
        for (key, amount) in more {
            let sum = needs.entry(*key).or_default();
            let stated = std::mem::take(&mut sum.stated);
            sum.stated = if self.things[key.0].0.2 && !together {
                stated.max(amount.stated.clone())
            } else {
                stated + amount.stated.clone()
            };
            (sum.as_required, sum.unbounded) =
                (sum.as_required || amount.as_required, sum.unbounded || amount.unbounded);
        }
    }

    fn either(most: bool, a: Option<Needs>, b: Option<Needs>) -> Option<Needs> {
        let (mut a, b) = match (a, b) {
            (Some(a), Some(b)) => (a, b),
            (a, b) => return a.or(b),
        };
        a.retain(|key, _| most || b.contains_key(key));
        for (key, other) in b {
            match a.get_mut(&key) {
                Some(one) if most => {
                    *one = Amount {
                        stated: one.stated.clone().max(other.stated),
                        as_required: one.as_required || other.as_required,
                        unbounded: one.unbounded || other.unbounded,
                    }
                }
                Some(one) => one.stated = one.stated.clone().min(other.stated),
                None if most => drop(a.insert(key, other)),
                None => {}
            }
        }
        Some(a)
    }

    fn any(most: bool, choices: impl IntoIterator<Item = Ways>) -> Ways {
        choices.into_iter().fold(Ways::default(), |[a, b, c], [x, y, z]| {
            [Self::either(most, a, x), Self::either(most, b, y), Self::either(most, c, z)]
        })
    }

    fn then(&self, [on, exited, ended]: Ways, [next, exits, ends]: Ways, together: bool) -> Ways {
        let Some(mut so_far) = on else { return [None, exited, ended] };
        let after = |more: Option<Needs>| {
            more.map(|mut more| {
                self.both(&mut more, &so_far, together);
                more
            })
        };
        let (exited, ended) =
            (Self::either(self.most, exited, after(exits)), Self::either(self.most, ended, after(ends)));
        next.iter().for_each(|next| self.both(&mut so_far, next, together));
        [next.map(|_| so_far), exited, ended]
    }

    fn own(&self, needs: &[Need]) -> Result<Ways, Error> {
        let mut all = Needs::new();
        for need in needs {
            let Ok(place) = self.things.binary_search_by_key(&thing(need), |known| known.0) else { continue };
            let (dimension, amount) = match &need.quantity {
                Some(quantity) => {
                    let dimension = self.units.get(&quantity.unit)?.dimension();
                    let found =
                        self.things[place].2.iter().position(|units| units[0].dimension() == dimension);
                    (
                        found.unwrap_or(0),
                        Amount { stated: self.units.measure(quantity)?, ..Amount::default() },
                    )
                }
                None => (0, Amount { as_required: true, ..Amount::default() }),
            };
            self.both(&mut all, &[((place, dimension), amount)].into(), true);
        }
        Ok([Some(all), None, None])
    }

    fn list(&mut self, steps: &'a [Step], together: bool) -> Result<Ways, Error> {
        steps.iter().try_fold([Some(Needs::new()), None, None], |so_far, step| {
            let next = self.step(step)?;
            Ok(self.then(so_far, next, together))
        })
    }

    /// Members may come in any order, so one that leaves may come first, or after all the rest.
    fn group(&mut self, members: &'a [Step], together: bool) -> Result<Ways, Error> {
        let each = members.iter().map(|member| self.step(member)).collect::<Result<Vec<_>, _>>()?;
        let [_, exits, ends] = Self::any(self.most, each.clone());
        let mut all = Needs::new();
        let goes_on = each.iter().all(|ways| ways[0].is_some());
        for [on, exited, ended] in each {
            let member =
                if self.most { Self::either(true, Self::either(true, on, exited), ended) } else { on };
            self.both(&mut all, &member.unwrap_or_default(), together);
        }
        let leaving = |way: Option<Needs>| way.map(|needs| if self.most { all.clone() } else { needs });
        Ok([goes_on.then(|| all.clone()), leaving(exits), leaving(ends)])
    }

    /// `None` is any number of rounds.
    fn rounds(&self, round: &Option<Needs>, count: Option<i64>) -> Ways {
        let mut needs = round.clone().filter(|_| count != Some(0)).unwrap_or_default();
        for (_, amount) in needs.iter_mut().filter(|(key, _)| !self.things[key.0].0.2) {
            amount.unbounded |= count.is_none() && (amount.stated.is_positive() || amount.as_required);
            amount.stated = amount.stated.times(count.unwrap_or(1));
        }
        [Some(needs), None, None]
    }

    fn repeat(&mut self, repeat: &'a Repeat) -> Result<Ways, Error> {
        let [round, exits, ends] =
            if repeat.count == Some(0) { Ways::default() } else { self.list(&repeat.steps, false)? };
        let (has_while, has_until) = (!repeat.while_condition.is_empty(), !repeat.until_condition.is_empty());
        let whole = if self.most { repeat.count } else { repeat.count.or(Some(i64::from(has_until))) };
        let can_stop = has_while
            || repeat.count == Some(0)
            || (round.is_some() && (has_until || repeat.count.is_some()));
        let [stopped, ..] = if can_stop { self.rounds(&round, whole) } else { Ways::default() };
        let before_leaving =
            self.rounds(&round, if self.most { repeat.count.map(|count| count - 1) } else { Some(0) });
        let [_, exited, ended] = self.then(before_leaving, [None, exits, ends], false);
        let on = Self::either(self.most, stopped, exited);
        // A loop that nothing leaves still needs what its rounds do.
        let endless = (on.is_none() && ended.is_none())
            .then(|| self.rounds(&round, Some(1).filter(|_| !self.most))[0].take())
            .flatten();
        Ok([on, None, ended.or(endless)])
    }

    fn step(&mut self, step: &'a Step) -> Result<Ways, Error> {
        let nothing = || Some(Needs::new());
        let inner = match shape(step) {
            Shape::Steps | Shape::Advice(_) | Shape::Start => self.list(&step.steps, false)?,
            Shape::Concurrent(members) => self.group(members, self.most)?,
            Shape::Simultaneous(members) => self.group(members, true)?,
            Shape::Decision(decision) => {
                let branches = [&decision.when_true, &decision.when_false]
                    .into_iter()
                    .chain(Some(&decision.when_unknown).filter(|steps| !steps.is_empty()));
                let branches =
                    branches.map(|steps| self.list(steps, false)).collect::<Result<Vec<_>, _>>()?;
                Self::any(self.most, branches)
            }
            Shape::Repeat(repeat) => self.repeat(repeat)?,
            Shape::Invoke(task) => [Some(self.version(task)?), None, None],
            // Levels tell the same work, and a brief one may leave out what it needs.
            Shape::Levels(levels) => {
                Self::any(true, levels.iter().map(|level| self.step(level)).collect::<Result<Vec<_>, _>>()?)
            }
            Shape::ExitLoop => [None, nothing(), None],
            Shape::End => [None, None, nothing()],
        };
        Ok(self.then(self.own(&step.requires)?, inner, false))
    }

    fn version(&mut self, reference: &str) -> Result<Needs, Error> {
        let (version, document) = self.library.get(reference)?;
        if !self.versions.contains_key(version) {
            let steps = self.list(&document.steps, false)?;
            let [on, _, ended] = self.then(self.own(&document.requires)?, steps, false);
            self.versions.insert(version, Self::either(self.most, on, ended).unwrap_or_default());
        }
        Ok(self.versions[version].clone())
    }
}

impl Library {
    /// Every need of every version, in a fixed order.
    pub fn needs(&self) -> Vec<&Need> {
        let mut documents: Vec<_> = self.documents.iter().collect();
        documents.sort_by_key(|(version, _)| (**version != self.root, *version));
        documents
            .into_iter()
            .flat_map(|(_, document)| {
                document
                    .requires
                    .iter()
                    .chain(all_steps(&document.steps).into_iter().flat_map(|step| &step.requires))
            })
            .collect()
    }
}

pub fn roll_up(library: &Library, units: &Units) -> Result<Vec<RolledUpNeed>, Error> {
    let mut things: BTreeMap<Thing<'_>, Known<'_>> = BTreeMap::new();
    for need in library.needs() {
        let (_, _, dimensions) = things.entry(thing(need)).or_insert((thing(need), &need.name, Vec::new()));
        if let Some(unit) = need.quantity.as_ref().map(|quantity| units.get(&quantity.unit)).transpose()? {
            match dimensions.iter_mut().find(|known| known[0].dimension() == unit.dimension()) {
                Some(known) => known.extend((!known.contains(&unit)).then_some(unit)),
                None => dimensions.push(vec![unit]),
            }
        }
    }
    let things: Vec<_> = things.into_values().collect();
    let roll = |most| {
        Roller { library, units, things: &things, most, versions: HashMap::new() }.version(&library.root)
    };
    let (least, mut all) = (roll(false)?, Vec::new());
    for (key, most) in roll(true)? {
        let ((item, _, reused), name, dimensions) = &things[key.0];
        let least = least.get(&key).map(|amount| amount.stated.clone()).unwrap_or_default();
        let stated = dimensions.get(key.1).filter(|_| most.stated.is_positive() || !most.as_required);
        let unit = stated.and_then(|known| Measure::best_unit([&least, &most.stated].into_iter(), known));
        all.push(RolledUpNeed {
            item: (*item).to_owned(),
            name: (*name).to_owned(),
            reused: *reused,
            least: unit.map(|unit| Quantity::of(&least, unit)).transpose()?,
            most: unit
                .filter(|_| !most.unbounded)
                .map(|unit| Quantity::of(&most.stated, unit))
                .transpose()?,
            as_required: most.as_required,
            unbounded: most.unbounded,
        });
    }
    Ok(all)
}
