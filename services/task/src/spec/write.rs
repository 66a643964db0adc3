//! From a checked document, in which every step has an id, to records.

use std::collections::HashMap;

use muster_api::entities::{RequiredResource, TaskElement};
use muster_api::v1::*;
use muster_api::{Entity, reference};
use muster_procedure::{Shape, shape};

use super::LIST;
use crate::{TASKS, VERSIONS};

const NAME_CHARS: usize = 80;

pub fn version_key(document: &TaskDocument) -> String {
    format!("{}@{}", document.task, document.version)
}

struct Writer<'a> {
    document: &'a TaskDocument,
    key: String,
    records: Vec<(Entity, String)>,
    /// Each step's element, by its id.
    elements: HashMap<&'a str, String>,
}

impl<'a> Writer<'a> {
    /// A record's entity never changes, so its key says which it is, and an id can change kind.
    fn add(&mut self, entity: impl Into<Entity>, place: &str, path: &str) -> String {
        let mut entity = entity.into();
        *entity.head_mut().0 = format!(
            "{}/{place}:{}",
            self.key,
            entity.table().field_name.trim_start_matches("task_").trim_start_matches("required_resource_")
        );
        let reference = entity.reference();
        self.records.push((entity, path.to_owned()));
        reference
    }

    fn element(
        &mut self,
        entity: impl Into<Entity>,
        (place, path): (&str, &str),
        name: &str,
        fields: TaskElement,
    ) -> String {
        let mut entity = entity.into();
        let name = name.chars().take(NAME_CHARS).collect();
        TaskElement { name, purpose: format!("Part of {}", self.document.task), ..fields }
            .write_to(&mut entity);
        self.add(entity, place, path)
    }

    fn advice(&mut self, advice: &Advice, place: (&str, &str), fields: TaskElement) -> String {
        self.element(
            AdvisoryTaskStep {
                step_text: advice.text.clone(),
                severity: advice.severity,
                ..Default::default()
            },
            place,
            &advice.text,
            fields,
        )
    }

    fn needs(&mut self, needs: &[Need], host: &str, place: &str, path: &str) {
        for (index, need) in needs.iter().enumerate() {
            let (place, path, item) =
                (format!("{place}/{index:04}"), format!("{path}.requires[{index}]"), need.item.clone());
            let mut entity: Entity = match reference::collection(&item) {
                _ if item.is_empty() => RequiredResourceByRequirement::default().into(),
                "resource_item" => {
                    RequiredResourceByResourceItem { resource_item: item, ..Default::default() }.into()
                }
                _ => RequiredResourceByReference { item, ..Default::default() }.into(),
            };
            let name = [&need.name, reference::key_of(&need.item), &need.item]
                .into_iter()
                .find(|name| !name.is_empty())
                .unwrap_or_default()
                .to_owned();
            RequiredResource {
                name,
                description: need.description.clone(),
                required_quantity: need.quantity.clone(),
                reused: need.reused,
                ..Default::default()
            }
            .write_to(&mut entity);
            let assigned_resource = self.add(entity, &place, &path);
            self.add(
                RequiredResourceAssignment { assigned_resource, item: host.to_owned(), ..Default::default() },
                &place,
                &path,
            );
        }
    }

    fn states(&mut self, [required, resulting]: [&[String]; 2], host: &str, place: &str, path: &str) {
        for (field, states, resulting) in
            [("required_states", required, false), ("resulting_states", resulting, true)]
        {
            for (index, state) in states.iter().cloned().enumerate() {
                let entity: Entity = match reference::collection(host) {
                    VERSIONS => TaskMethodStateRelationship {
                        state,
                        task_method: host.to_owned(),
                        resulting,
                        ..Default::default()
                    }
                    .into(),
                    _ => TaskElementStateRelationship {
                        state,
                        task_element: host.to_owned(),
                        resulting,
                        ..Default::default()
                    }
                    .into(),
                };
                self.add(
                    entity,
                    &format!("{place}/{}{index:04}", u8::from(resulting)),
                    &format!("{path}.{field}[{index}]"),
                );
            }
        }
    }

    fn each(&mut self, steps: &'a [Step], path: &str, are_levels: bool) -> Vec<String> {
        steps
            .iter()
            .zip(1..)
            .map(|(step, number)| {
                self.step(step, &format!("{path}[{}]", number - 1), are_levels.then_some(number))
            })
            .collect()
    }

    /// A list of steps as one element.
    fn list(&mut self, steps: &'a [Step], place: &str, path: &str) -> Option<String> {
        let mut elements = self.each(steps, path, false);
        if elements.len() < 2 {
            return elements.pop();
        }
        Some(self.element(
            TaskElementSequence { elements, ..Default::default() },
            (place, path),
            LIST,
            TaskElement::default(),
        ))
    }

    fn step(&mut self, step: &'a Step, path: &str, detail_level: Option<i64>) -> String {
        let (id, fields) = (
            step.id.as_str(),
            TaskElement { label: Some(step.id.clone()), detail_level, ..TaskElement::default() },
        );
        let inner = |field: &str| {
            (
                format!("{id}/{}", field.rsplit(['.', '_']).next().unwrap_or_default()),
                format!("{path}.{field}"),
            )
        };
        let instruction = || TaskStep { step_text: step.text.clone(), ..Default::default() };
        let entity: Entity = match shape(step) {
            Shape::Steps if step.steps.is_empty() => instruction().into(),
            Shape::Steps => {
                // A sequence needs two elements, so a lone substep follows a start that means nothing.
                let head = match (step.text.is_empty(), step.steps.len()) {
                    (false, _) => {
                        Some(self.element(instruction(), (id, path), &step.text, TaskElement::default()))
                    }
                    (true, 1) => {
                        Some(self.element(StartTask::default(), (id, path), id, TaskElement::default()))
                    }
                    (true, _) => None,
                };
                let (headed, rest) = (head.is_some(), self.each(&step.steps, &inner("steps").1, false));
                TaskElementSequence {
                    elements: head.into_iter().chain(rest).collect(),
                    headed,
                    ..Default::default()
                }
                .into()
            }
            Shape::Advice(advice) => AdvisoryTaskStep {
                step_text: advice.text.clone(),
                severity: advice.severity,
                ..Default::default()
            }
            .into(),
            Shape::Concurrent(members) => ConcurrentElements {
                elements: self.each(members, &inner("concurrent").1, false),
                ..Default::default()
            }
            .into(),
            Shape::Simultaneous(members) => SimultaneousElements {
                elements: self.each(members, &inner("simultaneous").1, false),
                ..Default::default()
            }
            .into(),
            Shape::Levels(levels) => TaskElementLevels {
                alternatives: self.each(levels, &inner("levels").1, true),
                ..Default::default()
            }
            .into(),
            Shape::Decision(decision) => {
                let branches = [
                    ("decision.when_true", &decision.when_true),
                    ("decision.when_false", &decision.when_false),
                    ("decision.when_unknown", &decision.when_unknown),
                ];
                let [true_case_element, false_case_element, unknown_case_element] =
                    branches.map(|(field, steps)| self.list(steps, &inner(field).0, &inner(field).1));
                DecisionPoint {
                    condition: decision.condition.clone(),
                    true_case_element,
                    false_case_element,
                    unknown_case_element,
                    ..Default::default()
                }
                .into()
            }
            Shape::Repeat(Repeat { count, while_condition, until_condition, steps }) => {
                let repeated_element =
                    self.list(steps, &inner("repeat.steps").0, &inner("repeat.steps").1).unwrap_or_default();
                match (count, while_condition.is_empty(), until_condition.is_empty()) {
                    (Some(_), ..) => {
                        RepeatCount { repeated_element, count: *count, ..Default::default() }.into()
                    }
                    (_, false, _) => RepeatWhile {
                        repeated_element,
                        condition: while_condition.clone(),
                        ..Default::default()
                    }
                    .into(),
                    (.., false) => RepeatUntil {
                        repeated_element,
                        condition: until_condition.clone(),
                        ..Default::default()
                    }
                    .into(),
                    _ => LoopingElement { repeated_element, ..Default::default() }.into(),
                }
            }
            Shape::Invoke(task) => {
                TaskInvocation { task_method: task.to_owned(), ..Default::default() }.into()
            }
            Shape::ExitLoop => ExitLoop::default().into(),
            Shape::Start => StartTask::default().into(),
            Shape::End => EndTask::default().into(),
        };
        let element =
            self.element(entity, (id, path), if step.text.is_empty() { id } else { &step.text }, fields);
        for (index, note) in step.notes.iter().enumerate() {
            let (place, path) = (format!("{id}/{index:04}"), format!("{path}.notes[{index}]"));
            let advisory = self.advice(note, (&place, &path), TaskElement::default());
            self.add(
                AdvisoryNote { advisory, applies_to: element.clone(), ..Default::default() },
                &place,
                &path,
            );
        }
        self.needs(&step.requires, &element, id, path);
        self.states([&step.required_states, &step.resulting_states], &element, id, path);
        self.elements.insert(id, element.clone());
        element
    }
}

/// The version's record and then all that belong to it, each with the path that it came from.
pub fn records(document: &TaskDocument) -> Vec<(Entity, String)> {
    let mut writer =
        Writer { document, key: version_key(document), records: Vec::new(), elements: HashMap::new() };
    let reference = format!("{VERSIONS}/{}", writer.key);
    let content = writer.list(&document.steps, "", "document.steps");
    let notes = document.notes.iter().enumerate();
    let advice = notes
        .map(|(index, note)| {
            writer.advice(
                note,
                (&format!("/{index:04}"), &format!("document.notes[{index}]")),
                TaskElement::default(),
            )
        })
        .collect();
    writer.needs(&document.requires, &reference, "", "document");
    writer.states([&document.required_states, &document.resulting_states], &reference, "", "document");
    for (index, Constraint { before, after, minimum_wait, maximum_wait }) in
        document.constraints.iter().cloned().enumerate()
    {
        let [relating_method, related_method] =
            [before, after].map(|id| writer.elements.get(id.as_str()).cloned().unwrap_or_default());
        let constraint = ElementConstraint {
            name: "precedes".into(),
            relating_method,
            related_method,
            applies_in: Some(reference.clone()),
            minimum_wait,
            maximum_wait,
            ..Default::default()
        };
        writer.add(constraint, &format!("{index:04}"), &format!("document.constraints[{index}]"));
    }
    let TaskDocument { name, description, purpose, state, preconditions, postconditions, .. } =
        document.clone();
    let of_task_method = format!("{TASKS}/{}", document.task);
    let version = TaskMethodVersion {
        key: writer.key,
        name,
        description,
        purpose,
        content,
        of_task_method,
        state,
        advice,
        preconditions,
        postconditions,
        ..Default::default()
    };
    [(version.into(), "document".to_owned())].into_iter().chain(writer.records).collect()
}
