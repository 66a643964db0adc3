//! Which kind of element a step of a document is, and what lies within it.

use std::collections::HashSet;

use muster_api::v1::{Advice, Decision, Repeat, Step};
use muster_api::{Error, Reason};

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// An instruction, substeps, or both.
    Steps,
    Advice(&'a Advice),
    Concurrent(&'a [Step]),
    Simultaneous(&'a [Step]),
    Decision(&'a Decision),
    Repeat(&'a Repeat),
    Invoke(&'a str),
    Levels(&'a [Step]),
    ExitLoop,
    Start,
    End,
}

fn shapes(step: &Step) -> impl Iterator<Item = Shape<'_>> {
    let all = [
        (!step.text.is_empty() || !step.steps.is_empty()).then_some(Shape::Steps),
        step.advice.as_ref().map(Shape::Advice),
        (!step.concurrent.is_empty()).then_some(Shape::Concurrent(&step.concurrent)),
        (!step.simultaneous.is_empty()).then_some(Shape::Simultaneous(&step.simultaneous)),
        step.decision.as_ref().map(Shape::Decision),
        step.repeat.as_ref().map(Shape::Repeat),
        (!step.invoke.is_empty()).then_some(Shape::Invoke(&step.invoke)),
        (!step.levels.is_empty()).then_some(Shape::Levels(&step.levels)),
        step.exit_loop.then_some(Shape::ExitLoop),
        step.start.then_some(Shape::Start),
        step.end.then_some(Shape::End),
    ];
    all.into_iter().flatten()
}

pub fn shape(step: &Step) -> Shape<'_> {
    shapes(step).next().unwrap_or(Shape::Steps)
}

pub(crate) fn check_shape(step: &Step) -> Result<(), Error> {
    let kinds = "text or steps, advice, concurrent, simultaneous, decision, repeat, invoke, levels, exit_loop, start, end";
    match shapes(step).count() {
        0 => Err(Error::new(Reason::RequiredField, format!("needs one of: {kinds}"))),
        1 => Ok(()),
        _ => Err(Error::invalid(format!("takes only one of: {kinds}"))),
    }
}

macro_rules! lists {
    ($step:ident, $($borrow:tt)+) => {{
        let mut lists = vec![("steps", $($borrow)+ $step.steps), ("concurrent", $($borrow)+ $step.concurrent), ("simultaneous", $($borrow)+ $step.simultaneous), ("levels", $($borrow)+ $step.levels)];
        if let Some(Decision { when_true, when_false, when_unknown, .. }) = $($borrow)+ $step.decision {
            lists.extend([("decision.when_true", when_true), ("decision.when_false", when_false), ("decision.when_unknown", when_unknown)]);
        }
        if let Some(Repeat { steps, .. }) = $($borrow)+ $step.repeat {
            lists.push(("repeat.steps", steps));
        }
        lists
    }};
}

/// The lists of steps directly within a step, each with its field.
pub fn children(step: &Step) -> Vec<(&'static str, &Vec<Step>)> {
    lists!(step, &)
}

pub fn children_mut(step: &mut Step) -> Vec<(&'static str, &mut Vec<Step>)> {
    lists!(step, &mut)
}

/// Some steps and all within them, in the order of the document.
pub fn all_steps(steps: &[Step]) -> Vec<&Step> {
    let (mut all, mut pending) = (Vec::new(), steps.iter().rev().collect::<Vec<_>>());
    while let Some(step) = pending.pop() {
        all.push(step);
        pending.extend(children(step).into_iter().flat_map(|(_, list)| list).rev());
    }
    all
}

/// Gives each step with no id, or with one that an earlier step has, an id of its own.
pub fn assign_ids(steps: &mut [Step]) {
    fn assign(steps: Vec<&mut Step>, above: &str, given: &HashSet<String>, used: &mut HashSet<String>) {
        for (index, step) in steps.into_iter().enumerate() {
            let place = format!("{above}{}", index + 1);
            if step.id.is_empty() || used.contains(&step.id) {
                step.id.clone_from(&place);
                while given.contains(&step.id) {
                    step.id.push('a');
                }
            }
            used.insert(step.id.clone());
            assign(
                children_mut(step).into_iter().flat_map(|(_, list)| list).collect(),
                &format!("{place}."),
                given,
                used,
            );
        }
    }
    let given = all_steps(steps).iter().map(|step| step.id.clone()).collect();
    assign(steps.iter_mut().collect(), "", &given, &mut HashSet::new());
}

/// The level that is asked for, or the nearest there is. 0 asks for the most detailed.
pub(crate) fn at_level(levels: &[Step], level: i32) -> &[Step] {
    let count = usize::try_from(level)
        .ok()
        .filter(|level| *level > 0)
        .map_or(levels.len(), |level| level.min(levels.len()));
    &levels[count.saturating_sub(1)..count]
}
