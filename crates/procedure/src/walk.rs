//! Where a run of a task stands. It is worked out afresh from what the caller says has happened.

use std::collections::{HashMap, HashSet};

use muster_api::v1::*;
use muster_api::{Error, Reason, quoted};

use crate::shape::at_level;
use crate::{Library, Shape, all_steps, shape};

/// Bounds a walk through loops and invocations that ask for nothing to be done.
const MAX_VISITS: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Flow {
    Done,
    Waiting,
    Exited,
    Ended,
}

#[derive(Clone)]
struct Scope<'a> {
    /// The start of a path here: within the version, and then within each loop in it.
    prefixes: Vec<String>,
    constraints: std::rc::Rc<HashMap<&'a str, Vec<&'a Constraint>>>,
    /// What the next step inherits from the elements that it begins.
    lead: NextStep,
}

struct Walker<'a> {
    library: &'a Library,
    level: i32,
    done: HashSet<&'a str>,
    answers: HashMap<&'a str, Logical>,
    /// The paths of elements that are over or were passed by, which is what constraints wait for.
    over: HashSet<String>,
    /// The paths that this pass found done or answered.
    used: HashSet<String>,
    /// The advice that this pass has come by. What follows `read` has not come with a step that is done.
    advice: Vec<&'a [Advice]>,
    read: usize,
    steps_done: usize,
    blocked: bool,
    visits: usize,
    out: WalkTaskResponse,
}

impl<'a> Walker<'a> {
    fn version(&mut self, reference: &str, prefix: String, lead: NextStep) -> Result<Flow, Error> {
        let (_, document) = self.library.get(reference)?;
        let mut constraints: HashMap<_, Vec<_>> = HashMap::new();
        document.constraints.iter().for_each(|constraint| {
            constraints.entry(constraint.after.as_str()).or_default().push(constraint)
        });
        self.advice.push(&document.notes);
        let flow = self.list(
            &document.steps,
            &Scope { prefixes: vec![prefix], constraints: constraints.into(), lead },
        )?;
        Ok(if flow == Flow::Waiting { flow } else { Flow::Done })
    }

    fn list(&mut self, steps: &'a [Step], scope: &Scope<'a>) -> Result<Flow, Error> {
        let mut scope = scope.clone();
        for step in steps {
            let before = self.steps_done;
            match self.step(step, &scope)? {
                Flow::Done if self.steps_done > before => {
                    scope.lead =
                        NextStep { simultaneous_group: scope.lead.simultaneous_group, ..NextStep::default() }
                }
                Flow::Done => {}
                other => return Ok(other),
            }
        }
        Ok(Flow::Done)
    }

    fn pass_by(&mut self, steps: &[Step], scope: &Scope<'a>) {
        if let Some(prefix) = scope.prefixes.last().filter(|_| !scope.constraints.is_empty()) {
            self.over.extend(all_steps(steps).into_iter().map(|step| format!("{prefix}{}", step.id)));
        }
    }

    /// The answer at a path, if it is one that lets the run go on.
    fn ask(&mut self, at: String, condition: &str, unknown_will_do: bool) -> Option<Logical> {
        let answer = self.answers.get(at.as_str()).copied();
        self.used.extend(answer.map(|_| at.clone()));
        let answer =
            answer.filter(|answer| matches!(answer, Logical::True | Logical::False) || unknown_will_do);
        self.out.awaited.extend(answer.is_none().then(|| AwaitedCondition {
            path: at,
            condition: condition.to_owned(),
            condition_revision: 0,
        }));
        answer
    }

    fn step(&mut self, step: &'a Step, outer: &Scope<'a>) -> Result<Flow, Error> {
        self.visits += 1;
        if self.visits > MAX_VISITS {
            return Err(Error::new(
                Reason::LimitExceeded,
                format!(
                    "the run passes more than {MAX_VISITS} elements; a loop may have nothing to do in it"
                ),
            ));
        }
        let mut scope = outer.clone();
        for constraint in outer.constraints.get(step.id.as_str()).into_iter().flatten() {
            if !scope
                .prefixes
                .iter()
                .any(|prefix| self.over.contains(&format!("{prefix}{}", constraint.before)))
            {
                self.blocked = true;
                return Ok(Flow::Waiting);
            }
            scope.lead.constraints.push((*constraint).clone());
        }
        self.advice.extend([&step.notes, step.advice.as_slice()].into_iter().filter(|some| !some.is_empty()));
        let path = format!("{}{}", scope.prefixes.last().map_or("", String::as_str), step.id);
        let flow = match shape(step) {
            Shape::Steps if step.text.is_empty() => self.list(&step.steps, &scope)?,
            Shape::Steps if self.done.contains(path.as_str()) => {
                self.used.insert(path);
                (self.read, self.steps_done) = (self.advice.len(), self.steps_done + 1);
                scope.lead =
                    NextStep { simultaneous_group: scope.lead.simultaneous_group, ..NextStep::default() };
                self.list(&step.steps, &scope)?
            }
            Shape::Steps => {
                // A loop may come by the same advice many times.
                let mut seen = HashSet::new();
                let unread = self.advice[self.read..].iter().filter(|some| seen.insert(some.as_ptr()));
                let notes = unread.flat_map(|some| some.iter().cloned()).collect();
                self.out.next.push(NextStep { path, text: step.text.clone(), notes, ..scope.lead });
                Flow::Waiting
            }
            Shape::Concurrent(members) => self.group(members, &scope)?,
            Shape::Simultaneous(members) => {
                scope.lead.simultaneous_group = path;
                self.group(members, &scope)?
            }
            Shape::Decision(Decision { condition, when_true, when_false, when_unknown }) => {
                match self.ask(path, condition, !when_unknown.is_empty()) {
                    None => Flow::Waiting,
                    Some(answer) => self.branch(
                        [when_true, when_false, when_unknown].map(Vec::as_slice).into(),
                        [Logical::True, Logical::False]
                            .iter()
                            .position(|known| *known == answer)
                            .unwrap_or(2),
                        &scope,
                    )?,
                }
            }
            Shape::Levels(levels) => {
                let chosen = levels.iter().position(|level| {
                    at_level(levels, self.level).first().is_some_and(|chosen| std::ptr::eq(level, chosen))
                });
                self.branch(levels.chunks(1).collect(), chosen.unwrap_or(0), &scope)?
            }
            Shape::Repeat(repeat) => self.repeat(repeat, &path, scope)?,
            Shape::Invoke(task) => self.version(task, format!("{path}/"), scope.lead)?,
            Shape::ExitLoop => Flow::Exited,
            Shape::End => Flow::Ended,
            Shape::Advice(_) | Shape::Start => Flow::Done,
        };
        if flow != Flow::Waiting {
            self.pass_by(std::slice::from_ref(step), outer);
        }
        Ok(flow)
    }

    fn branch(
        &mut self,
        mut branches: Vec<&'a [Step]>,
        taken: usize,
        scope: &Scope<'a>,
    ) -> Result<Flow, Error> {
        let taken = branches.remove(taken);
        branches.into_iter().for_each(|other| self.pass_by(other, scope));
        self.list(taken, scope)
    }

    /// A member that leaves takes the whole group with it.
    fn group(&mut self, members: &'a [Step], scope: &Scope<'a>) -> Result<Flow, Error> {
        let (next, awaited, mut flow) = (self.out.next.len(), self.out.awaited.len(), Flow::Done);
        // Each member starts with the advice before the group, and what it leaves unread comes after.
        let (read, start, steps_done, mut left) = (self.read, self.advice.len(), self.steps_done, Vec::new());
        for member in members {
            flow = Some(self.step(member, scope)?).filter(|other| *other > flow).unwrap_or(flow);
            left.extend(self.advice.drain(start..).skip(self.read.saturating_sub(start)));
            self.read = read;
        }
        self.read = if self.steps_done > steps_done { start } else { read };
        self.advice.extend(left);
        if flow > Flow::Waiting {
            self.out.next.truncate(next);
            self.out.awaited.truncate(awaited);
        }
        Ok(flow)
    }

    fn repeat(&mut self, repeat: &'a Repeat, path: &str, mut scope: Scope<'a>) -> Result<Flow, Error> {
        for round in 1..=repeat.count.unwrap_or(i64::MAX) {
            let at = format!("{path}#{round}");
            if !repeat.while_condition.is_empty() {
                match self.ask(at.clone(), &repeat.while_condition, false) {
                    None => return Ok(Flow::Waiting),
                    Some(Logical::False) => break,
                    Some(_) => {}
                }
            }
            scope.prefixes.push(format!("{at}/"));
            match self.list(&repeat.steps, &scope)? {
                Flow::Done => {
                    scope.prefixes.pop();
                    scope.lead.constraints.clear();
                }
                Flow::Exited => break,
                other => return Ok(other),
            }
            if !repeat.until_condition.is_empty() {
                match self.ask(at, &repeat.until_condition, false) {
                    None => return Ok(Flow::Waiting),
                    Some(Logical::True) => break,
                    Some(_) => {}
                }
            }
        }
        Ok(Flow::Done)
    }
}

pub fn walk<'a>(library: &'a Library, request: &'a WalkTaskRequest) -> Result<WalkTaskResponse, Error> {
    let (done, answers) = (
        request.done.iter().map(String::as_str).collect(),
        request.answers.iter().map(|answer| (answer.path.as_str(), answer.result())).collect(),
    );
    let (over, used, advice, out) = Default::default();
    let mut walker = Walker {
        library,
        level: request.detail_level,
        done,
        answers,
        over,
        used,
        advice,
        read: 0,
        steps_done: 0,
        blocked: false,
        visits: 0,
        out,
    };
    // A constraint may wait for an element that comes later in the document, which takes another pass.
    loop {
        let known = walker.over.len();
        (walker.out, walker.used, walker.advice, walker.read, walker.blocked) = Default::default();
        walker.out.ended = walker.version(&library.root, String::new(), NextStep::default())? == Flow::Done;
        if !walker.blocked || walker.over.len() == known {
            break;
        }
    }
    let done = request.done.iter().enumerate().map(|(index, path)| (format!("done[{index}]"), path));
    let mut claimed = done.chain(
        request
            .answers
            .iter()
            .enumerate()
            .map(|(index, answer)| (format!("answers[{index}].path"), &answer.path)),
    );
    match claimed.find(|(_, path)| !walker.used.contains(*path)) {
        Some((field, path)) => Err(Error::invalid(format!(
            "the run has not come to {}, or the task has no such place",
            quoted(path)
        ))
        .at(field)),
        None => Ok(walker.out),
    }
}
