//! From a version's records to its document. It has to cope with whatever `Commit` allows.

use std::collections::HashMap;

use muster_api::entities::{RequiredResource, TaskElement};
use muster_api::v1::*;
use muster_api::{Entity, Error, reference};
use muster_procedure::{all_steps, assign_ids, check_size};

use super::{LIST, Spec};

struct Reader<'a> {
    spec: &'a Spec,
    count: usize,
    /// Each element's id. Where the element is used twice, the first use keeps it.
    ids: HashMap<&'a str, String>,
}

impl<'a> Reader<'a> {
    fn advice(&self, reference: &str) -> Option<Advice> {
        let Entity::AdvisoryTaskStep(step) = self.spec.records.get(reference)? else { return None };
        Some(Advice { text: step.step_text.clone(), severity: step.severity })
    }

    fn attach(&self, host: &str, step: &mut Step) {
        for attachment in self.spec.attached.get(host).into_iter().flatten() {
            match attachment {
                Entity::AdvisoryNote(note) => step.notes.extend(self.advice(&note.advisory)),
                Entity::RequiredResourceAssignment(assignment) => step.requires.extend(
                    self.spec.records.get(&assignment.assigned_resource).and_then(|record| {
                        let RequiredResource {
                            name, description, required_quantity: quantity, reused, ..
                        } = RequiredResource::of(record)?;
                        Some(Need {
                            item: record.required_item().unwrap_or_default().to_owned(),
                            quantity,
                            reused,
                            name,
                            description,
                        })
                    }),
                ),
                Entity::TaskElementStateRelationship(TaskElementStateRelationship {
                    state,
                    resulting,
                    ..
                })
                | Entity::TaskMethodStateRelationship(TaskMethodStateRelationship {
                    state, resulting, ..
                }) => {
                    if *resulting { &mut step.resulting_states } else { &mut step.required_states }
                        .push(state.clone());
                }
                _ => {}
            }
        }
    }

    fn each(&mut self, references: &'a [String], depth: usize) -> Result<Vec<Step>, Error> {
        references.iter().map(|reference| self.step(reference, depth)).collect()
    }

    fn list(&mut self, reference: Option<&'a String>, depth: usize) -> Result<Vec<Step>, Error> {
        match reference.map(|reference| (reference, self.spec.records.get(reference))) {
            Some((reference, Some(Entity::TaskElementSequence(list))))
                if list.name == LIST
                    && list.label.is_none()
                    && !self.spec.attached.contains_key(reference) =>
            {
                self.each(&list.elements, depth)
            }
            Some((reference, _)) => Ok(vec![self.step(reference, depth)?]),
            None => Ok(Vec::new()),
        }
    }

    fn step(&mut self, reference: &'a String, depth: usize) -> Result<Step, Error> {
        self.count += 1;
        check_size(self.count, depth)?;
        let entity = self.spec.records.get(reference).ok_or_else(|| Error::not_found(reference))?;
        let (mut step, depth) = (Step::default(), depth + 1);
        let mut repeat =
            |body, repeat: Repeat| self.list(Some(body), depth).map(|steps| Some(Repeat { steps, ..repeat }));
        match entity {
            Entity::LoopingElement(found) => {
                step.repeat = repeat(&found.repeated_element, Repeat::default())?
            }
            Entity::RepeatCount(found) => {
                step.repeat =
                    repeat(&found.repeated_element, Repeat { count: found.count, ..Repeat::default() })?
            }
            Entity::RepeatWhile(found) => {
                step.repeat = repeat(
                    &found.repeated_element,
                    Repeat { while_condition: found.condition.clone(), ..Repeat::default() },
                )?
            }
            Entity::RepeatUntil(found) => {
                step.repeat = repeat(
                    &found.repeated_element,
                    Repeat { until_condition: found.condition.clone(), ..Repeat::default() },
                )?
            }
            Entity::TaskStep(found) => step.text.clone_from(&found.step_text),
            Entity::AdvisoryTaskStep(_) => step.advice = self.advice(reference),
            Entity::TaskElementSequence(found) => match (
                found.headed,
                found
                    .elements
                    .split_first()
                    .and_then(|(head, rest)| Some((head, self.spec.records.get(head)?, rest))),
            ) {
                (true, Some((head, Entity::TaskStep(heading), rest))) => {
                    (step.text, step.steps) = (heading.step_text.clone(), self.each(rest, depth)?);
                    self.attach(head, &mut step);
                }
                (true, Some((_, Entity::StartTask(_), rest))) => step.steps = self.each(rest, depth)?,
                _ => step.steps = self.each(&found.elements, depth)?,
            },
            Entity::ConcurrentElements(found) => step.concurrent = self.each(&found.elements, depth)?,
            Entity::SimultaneousElements(found) => step.simultaneous = self.each(&found.elements, depth)?,
            Entity::TaskElementLevels(found) => {
                let mut levels: Vec<_> = found.alternatives.iter().collect();
                levels.sort_by_key(|level| {
                    self.spec
                        .records
                        .get(*level)
                        .and_then(TaskElement::of)
                        .and_then(|element| element.detail_level)
                });
                step.levels =
                    levels.into_iter().map(|level| self.step(level, depth)).collect::<Result<_, _>>()?;
            }
            Entity::DecisionPoint(found) => {
                let [when_true, when_false, when_unknown] =
                    [&found.true_case_element, &found.false_case_element, &found.unknown_case_element]
                        .map(|branch| self.list(branch.as_ref(), depth));
                step.decision = Some(Decision {
                    condition: found.condition.clone(),
                    when_true: when_true?,
                    when_false: when_false?,
                    when_unknown: when_unknown?,
                });
            }
            Entity::TaskInvocation(found) => step.invoke.clone_from(&found.task_method),
            Entity::ExitLoop(_) => step.exit_loop = true,
            Entity::EndTask(_) => step.end = true,
            _ => step.start = true,
        }
        step.id = TaskElement::of(entity)
            .and_then(|element| element.label)
            .unwrap_or_else(|| entity.key().replace(['/', '#'], "-"));
        self.ids.insert(reference, step.id.clone());
        self.attach(reference, &mut step);
        Ok(step)
    }
}

pub fn document(spec: &Spec) -> Result<TaskDocument, Error> {
    let (version, mut reader) = (&spec.version, Reader { spec, count: 0, ids: HashMap::new() });
    let mut steps = reader.list(version.content.as_ref(), 1)?;
    assign_ids(&mut steps);
    let mut whole = Step {
        notes: version.advice.iter().filter_map(|advice| reader.advice(advice)).collect(),
        ..Step::default()
    };
    reader.attach(&spec.reference, &mut whole);

    let mut constraints: Vec<_> = spec
        .records
        .values()
        .filter_map(|record| if let Entity::ElementConstraint(found) = record { Some(found) } else { None })
        .collect();
    constraints.retain(|found| {
        found
            .applies_in
            .as_ref()
            .is_none_or(|context| spec.records.contains_key(context) || reference::table(context).is_none())
    });
    constraints.sort_by_key(|found| &found.key);
    let known: std::collections::HashSet<_> = all_steps(&steps).iter().map(|step| step.id.clone()).collect();
    let id = |element: &String| reader.ids.get(element.as_str()).filter(|id| known.contains(*id)).cloned();
    let constraints = constraints.into_iter().filter_map(|found| {
        let (minimum_wait, maximum_wait) = (found.minimum_wait.clone(), found.maximum_wait.clone());
        Some(Constraint {
            before: id(&found.relating_method)?,
            after: id(&found.related_method)?,
            minimum_wait,
            maximum_wait,
        })
    });
    let task = reference::key_of(&version.of_task_method).to_owned();
    Ok(TaskDocument {
        version: version.key.strip_prefix(&format!("{task}@")).unwrap_or(&version.key).to_owned(),
        task,
        name: version.name.clone(),
        description: version.description.clone(),
        purpose: version.purpose.clone(),
        state: version.state,
        objectives: Vec::new(),
        preconditions: version.preconditions.clone(),
        postconditions: version.postconditions.clone(),
        notes: whole.notes,
        requires: whole.requires,
        required_states: whole.required_states,
        resulting_states: whole.resulting_states,
        constraints: constraints.collect(),
        steps,
    })
}
