//! Whether a task's constraints can all hold, together with the order that its structure gives.
//!
//! Each element has a start and an end, and each rule says that one instant is at least so long
//! after another. They can all hold unless some form a cycle of positive length.

use std::collections::HashMap;

use muster_api::v1::{Quantity, Step, TaskDocument};
use muster_api::{Error, Reason, quoted};
use muster_quantity::{Decimal, Unit};

use crate::{Shape, children, shape};

/// `to` is at least `length` after `from`. A length is seconds, and then a count of steps, each of
/// which takes some time, however little.
struct Rule {
    from: usize,
    to: usize,
    length: (Decimal, i64),
    constraint: Option<usize>,
}

/// The decisions and levels that an element lies in, each with the branch.
type Branches = Vec<(usize, usize)>;

#[derive(Default)]
struct Network<'a> {
    instants: usize,
    rules: Vec<Rule>,
    /// Each element's start, which its end follows, its branches, and the starts of the loops that it is in.
    elements: HashMap<&'a str, (usize, Branches, Vec<usize>)>,
    loops: Vec<usize>,
}

impl<'a> Network<'a> {
    fn follow(&mut self, from: usize, to: usize, steps: i64) {
        self.rules.push(Rule { from, to, length: (Decimal::ZERO, steps), constraint: None });
    }

    /// Adds an element that starts no sooner than `after`, and returns its start.
    fn add(&mut self, step: &'a Step, after: usize, branches: &mut Branches) -> usize {
        let start = self.instants;
        self.instants += 2;
        self.follow(after, start, 0);
        self.elements.insert(&step.id, (start, branches.clone(), self.loops.clone()));
        let (kind, outer_loops) = (shape(step), self.loops.len());
        self.loops.extend(matches!(kind, Shape::Repeat(_)).then_some(start));
        let (chooses, mut branch) = (matches!(kind, Shape::Decision(_) | Shape::Levels(_)), 0);
        for (_, list) in children(step) {
            let mut previous = start;
            branch += 1;
            for child in list {
                branch += usize::from(matches!(kind, Shape::Levels(_)));
                branches.extend(chooses.then_some((start, branch)));
                let child = self.add(child, previous, branches);
                branches.truncate(branches.len() - usize::from(chooses));
                self.follow(child + 1, start + 1, 0);
                match kind {
                    Shape::Simultaneous(_) => self.follow(child, start, 0),
                    Shape::Concurrent(_) | Shape::Levels(_) => {}
                    _ => previous = child + 1,
                }
            }
        }
        self.loops.truncate(outer_loops);
        self.follow(start, start + 1, 1);
        start
    }

    /// The constraints on a cycle of positive length, if there is one (Bellman and Ford).
    fn conflict(&self) -> Option<Vec<usize>> {
        let mut earliest = vec![(Decimal::ZERO, 0); self.instants];
        let mut because: Vec<Option<&Rule>> = vec![None; self.instants];
        loop {
            let mut moved = None;
            for rule in &self.rules {
                let bound = (earliest[rule.from].0 + rule.length.0, earliest[rule.from].1 + rule.length.1);
                if bound > earliest[rule.to] {
                    (earliest[rule.to], because[rule.to], moved) = (bound, Some(rule), Some(rule.to));
                }
            }
            // A chain of reasons that is longer than the network has gone round a cycle.
            let reasons = |instant: usize| std::iter::successors(because[instant], |rule| because[rule.from]);
            if let Some(on_cycle) = reasons(moved?).nth(self.instants) {
                let mut constraints: Vec<_> =
                    reasons(on_cycle.from).take(self.instants).filter_map(|rule| rule.constraint).collect();
                constraints.sort_unstable();
                constraints.dedup();
                return Some(constraints);
            }
        }
    }
}

fn seconds(wait: &Quantity) -> Result<Decimal, Error> {
    let second: &Unit = Quantity::standard_unit("SEC")?;
    let seconds = Quantity::standard_unit(&wait.unit)
        .map_err(|error| error.at("unit"))?
        .convert(wait.amount()?, second)?;
    if seconds.is_negative() { Err(Error::invalid("may not be negative").at("value")) } else { Ok(seconds) }
}

pub fn check(document: &TaskDocument) -> Result<(), Error> {
    if document.constraints.is_empty() {
        return Ok(());
    }
    let mut network = Network { instants: 1, ..Network::default() };
    document.steps.iter().fold(0, |previous, step| network.add(step, previous, &mut Vec::new()) + 1);
    for (index, constraint) in document.constraints.iter().enumerate() {
        let at = |error: Error, field| error.at(field).at(format!("constraints[{index}]"));
        let find = |id: &str, field| {
            let found = network.elements.get(id).filter(|_| !id.is_empty()).cloned();
            found.ok_or_else(|| {
                at(Error::new(Reason::InvalidTask, format!("the task has no step {}", quoted(id))), field)
            })
        };
        let wait = |wait: &Option<Quantity>, field| {
            wait.as_ref().map(seconds).transpose().map_err(|error| at(error, field))
        };
        let ((before, first, its_loops), (after, second, shared)) =
            (find(&constraint.before, "before")?, find(&constraint.after, "after")?);
        let (minimum, maximum) = (
            wait(&constraint.minimum_wait, "minimum_wait")?,
            wait(&constraint.maximum_wait, "maximum_wait")?,
        );
        // Elements in different branches are never both done.
        if first.iter().zip(&second).any(|(a, b)| a.0 == b.0 && a.1 != b.1) {
            continue;
        }
        network.rules.push(Rule {
            from: before + 1,
            to: after,
            length: (minimum.unwrap_or_default(), 0),
            constraint: Some(index),
        });
        // From outside a loop, an element in it is over only when the loop is.
        network.rules.extend(its_loops.iter().find(|start| !shared.contains(start)).map(|start| Rule {
            from: start + 1,
            to: after,
            length: (Decimal::ZERO, 0),
            constraint: Some(index),
        }));
        network.rules.extend(maximum.map(|maximum| Rule {
            from: after,
            to: before + 1,
            length: (-maximum, 0),
            constraint: Some(index),
        }));
    }
    let Some(conflict) = network.conflict() else { return Ok(()) };
    let named: Vec<_> = conflict
        .iter()
        .map(|index| &document.constraints[*index])
        .map(|one| format!("{} before {}", quoted(&one.before), quoted(&one.after)))
        .collect();
    let error = Error::new(
        Reason::InvalidTask,
        format!("these constraints cannot all hold with the order of the steps: {}", named.join(", ")),
    );
    Err(error.at(format!("constraints[{}]", conflict.last().unwrap_or(&0))))
}
