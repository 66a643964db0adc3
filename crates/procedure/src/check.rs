//! Whether a document can be carried out as it is written.

use std::collections::HashSet;

use muster_api::v1::{Step, TaskDocument};
use muster_api::{Error, Reason, quoted};

use crate::shape::check_shape;
use crate::{Shape, check_size, children, shape, timing};

/// How carrying something out can finish. Ending the task is the third way, and needs no flag.
#[derive(Clone, Copy)]
struct Ways {
    goes_on: bool,
    exits: bool,
}

#[derive(Default)]
struct Checker<'a> {
    ids: HashSet<&'a str>,
    count: usize,
    warnings: Vec<String>,
}

/// Returns warnings of what is odd but allowed.
pub fn check(document: &TaskDocument) -> Result<Vec<String>, Error> {
    let mut checker = Checker::default();
    checker.list("steps", &document.steps, 1, false)?;
    timing::check(document)?;
    Ok(checker.warnings)
}

fn invalid(step: &Step, why: &str) -> Error {
    let name = if step.id.is_empty() { "the step".to_owned() } else { format!("step {}", quoted(&step.id)) };
    Error::new(Reason::InvalidTask, format!("{name} {why}"))
}

impl<'a> Checker<'a> {
    fn each(
        &mut self,
        field: &str,
        steps: &'a [Step],
        depth: usize,
        in_loop: bool,
    ) -> Result<Vec<Ways>, Error> {
        steps
            .iter()
            .enumerate()
            .map(|(index, step)| {
                self.step(step, depth, in_loop).map_err(|error| error.at(format!("{field}[{index}]")))
            })
            .collect()
    }

    fn list(&mut self, field: &str, steps: &'a [Step], depth: usize, in_loop: bool) -> Result<Ways, Error> {
        let ways = self.each(field, steps, depth, in_loop)?;
        let last = ways.iter().position(|ways| !ways.goes_on);
        for step in steps.iter().skip(last.map_or(steps.len(), |last| last + 1)).filter(|step| !step.end) {
            self.warnings.push(invalid(step, "can never be reached").message);
        }
        Ok(Ways {
            goes_on: last.is_none(),
            exits: ways.iter().take(last.map_or(steps.len(), |last| last + 1)).any(|ways| ways.exits),
        })
    }

    fn step(&mut self, step: &'a Step, depth: usize, in_loop: bool) -> Result<Ways, Error> {
        self.count += 1;
        check_size(self.count, depth)?;
        check_shape(step)?;
        if step.id.contains(['/', '#']) {
            return Err(
                invalid(step, "has / or # in its id, and those separate the parts of a path").at("id")
            );
        }
        if !step.id.is_empty() && !self.ids.insert(&step.id) {
            return Err(Error::new(
                Reason::DuplicateMember,
                format!("{} is the id of an earlier step", quoted(&step.id)),
            )
            .at("id"));
        }
        let (depth, lists) = (depth + 1, children(step));
        let field = lists.iter().find(|(_, list)| !list.is_empty()).map_or("", |(field, _)| field);
        let any = |all: Vec<Ways>, goes_on: bool| Ways { goes_on, exits: all.iter().any(|ways| ways.exits) };
        Ok(match shape(step) {
            Shape::Steps => self.list("steps", &step.steps, depth, in_loop)?,
            Shape::Concurrent([_]) | Shape::Simultaneous([_]) | Shape::Levels([_]) => {
                return Err(Error::new(Reason::Bounds, "needs at least 2").at(field));
            }
            Shape::Concurrent(members) | Shape::Simultaneous(members) => {
                let all = self.each(field, members, depth, in_loop)?;
                any(all.clone(), all.iter().all(|ways| ways.goes_on))
            }
            Shape::Levels(levels) => {
                let all = self.each(field, levels, depth, in_loop)?;
                any(all.clone(), all.iter().any(|ways| ways.goes_on))
            }
            Shape::Decision(_) => {
                let branches = lists.iter().filter(|(field, list)| {
                    field.starts_with("decision") && !(list.is_empty() && field.ends_with("unknown"))
                });
                let all = branches
                    .map(|(field, list)| self.list(field, list, depth, in_loop))
                    .collect::<Result<Vec<_>, _>>()?;
                any(all.clone(), all.iter().any(|ways| ways.goes_on))
            }
            Shape::Repeat(repeat) => {
                let (has_while, has_until) =
                    (!repeat.while_condition.is_empty(), !repeat.until_condition.is_empty());
                if [repeat.count.is_some(), has_while, has_until].iter().filter(|given| **given).count() > 1
                    || repeat.steps.is_empty()
                {
                    return Err(invalid(
                        step,
                        "needs steps, and at most one of count, while_condition and until_condition",
                    )
                    .at("repeat"));
                }
                let body = self.list("repeat.steps", &repeat.steps, depth, true)?;
                match repeat.count {
                    Some(..0) => return Err(invalid(step, "has a negative count").at("repeat.count")),
                    Some(0) => self
                        .warnings
                        .push(invalid(step, "repeats 0 times, so its steps can never be reached").message),
                    _ => {}
                }
                let can_stop = repeat.count.is_some() || has_until;
                Ways {
                    goes_on: has_while || repeat.count == Some(0) || body.exits || (body.goes_on && can_stop),
                    exits: false,
                }
            }
            Shape::ExitLoop if !in_loop => return Err(invalid(step, "exits a loop, but is in none")),
            Shape::ExitLoop => Ways { goes_on: false, exits: true },
            Shape::End => Ways { goes_on: false, exits: false },
            Shape::Advice(_) | Shape::Invoke(_) | Shape::Start => Ways { goes_on: true, exits: false },
        })
    }
}
