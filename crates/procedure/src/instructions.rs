//! A version as numbered lines, for Markdown and for comparing.

use std::collections::HashMap;

use muster_api::reference;
use muster_api::v1::*;
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use crate::shape::at_level;
use crate::{Shape, shape};

/// What people call the records that a document refers to.
#[derive(Default)]
pub struct Names(pub HashMap<String, String>);

impl Names {
    pub(crate) fn of<'a>(&'a self, reference: &'a str) -> &'a str {
        self.0.get(reference).map_or(reference, String::as_str)
    }

    /// What a step says for itself, without what lies within it.
    pub(crate) fn headline(&self, step: &Step) -> String {
        match shape(step) {
            Shape::Steps if step.text.is_empty() => "Do the following.".into(),
            Shape::Steps => step.text.clone(),
            Shape::Advice(advice) => advised(advice),
            Shape::Concurrent(_) => "Do these in any order.".into(),
            Shape::Simultaneous(_) => "Do these at the same moment.".into(),
            Shape::Decision(decision) => format!("Check: {}", self.of(&decision.condition)),
            Shape::Repeat(Repeat { count: Some(count), .. }) => format!("Repeat {count} times."),
            Shape::Repeat(repeat) if !repeat.while_condition.is_empty() => {
                format!("Repeat while: {}", self.of(&repeat.while_condition))
            }
            Shape::Repeat(repeat) if !repeat.until_condition.is_empty() => {
                format!("Repeat until: {}", self.of(&repeat.until_condition))
            }
            Shape::Repeat(_) => "Repeat.".into(),
            Shape::Invoke(task) => format!("Do the task: {}", self.of(task)),
            Shape::Levels(_) => "At one of these levels of detail:".into(),
            Shape::ExitLoop => "Stop repeating.".into(),
            Shape::Start => "Start.".into(),
            Shape::End => "The task ends here.".into(),
        }
    }
}

fn advised(advice: &Advice) -> String {
    let word = match advice.severity() {
        Severity::Warning => "WARNING",
        Severity::Caution => "CAUTION",
        _ => "NOTE",
    };
    format!("{word}: {}", advice.text)
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Title,
    Heading,
    Step,
    Advice,
    Fact,
}

struct Line {
    style: Style,
    /// The number of the step that it belongs to.
    number: String,
    text: String,
}

struct Writer<'a> {
    names: &'a Names,
    document: &'a TaskDocument,
    /// `None` writes every level.
    level: Option<i32>,
    lines: Vec<Line>,
}

impl Writer<'_> {
    fn push(&mut self, style: Style, number: &str, text: String) {
        self.lines.push(Line { style, number: number.to_owned(), text });
    }

    fn facts(&self, needs: &[Need], groups: &[(&str, &[String])]) -> Vec<String> {
        let needs = needs.iter().map(|need| {
            let amount = need.quantity.as_ref().map_or("as required".to_owned(), Quantity::to_string);
            let details =
                [reference::key_of(&need.item), need.description(), if need.reused { "reused" } else { "" }];
            let details: Vec<_> =
                details.into_iter().filter(|detail| !["", &need.name].contains(detail)).collect();
            format!(
                "Needs {}: {amount}{}",
                need.name,
                if details.is_empty() { String::new() } else { format!(" ({})", details.join("; ")) }
            )
        });
        needs
            .chain(groups.iter().flat_map(|(label, references)| {
                references.iter().map(move |reference| format!("{label}: {}", self.names.of(reference)))
            }))
            .collect()
    }

    fn section(&mut self, heading: &str, facts: Vec<String>) {
        self.lines.extend((!facts.is_empty()).then(|| Line {
            style: Style::Heading,
            number: String::new(),
            text: heading.to_owned(),
        }));
        facts.into_iter().for_each(|fact| self.push(Style::Fact, "", fact));
    }

    /// `count` is how many steps have been numbered under `above` so far.
    fn steps(&mut self, steps: &[Step], above: &str, count: &mut usize) {
        for step in steps {
            let chosen =
                self.level.filter(|_| !step.levels.is_empty()).map(|level| at_level(&step.levels, level));
            let is_numbered = chosen.is_none() && step.advice.is_none();
            *count += usize::from(is_numbered);
            let number = format!("{above}{}", *count + usize::from(!is_numbered));
            step.notes
                .iter()
                .chain(&step.advice)
                .for_each(|advice| self.push(Style::Advice, &number, advised(advice)));
            if is_numbered {
                self.push(Style::Step, &number, self.names.headline(step));
            }
            let constraints =
                self.document.constraints.iter().filter(|constraint| constraint.after == step.id).map(
                    |constraint| {
                        let waits =
                            [("at least", &constraint.minimum_wait), ("at most", &constraint.maximum_wait)];
                        let waits: String = waits
                            .iter()
                            .filter_map(|(words, wait)| Some(format!(", waiting {words} {}", wait.as_ref()?)))
                            .collect();
                        let before = crate::all_steps(&self.document.steps)
                            .into_iter()
                            .find(|other| other.id == constraint.before);
                        format!(
                            "Only after \"{}\"{waits}",
                            before.map(|before| self.names.headline(before)).unwrap_or_default()
                        )
                    },
                );
            let facts = self.facts(
                &step.requires,
                &[("Needs the state", &step.required_states), ("Brings about", &step.resulting_states)],
            );
            facts
                .into_iter()
                .chain(constraints.collect::<Vec<_>>())
                .for_each(|fact| self.push(Style::Fact, &number, fact));
            let (inner, mut inner_count) = (format!("{number}."), 0);
            match (chosen, &step.decision) {
                (Some(level), _) => self.steps(level, above, count),
                (None, Some(decision)) => {
                    let branches = [
                        ("If true:", &decision.when_true),
                        ("If false:", &decision.when_false),
                        ("If not known:", &decision.when_unknown),
                    ];
                    for (index, (words, branch)) in
                        branches.into_iter().filter(|(_, branch)| !branch.is_empty()).enumerate()
                    {
                        self.push(Style::Step, &format!("{inner}{}", index + 1), words.into());
                        self.steps(branch, &format!("{inner}{}.", index + 1), &mut 0);
                    }
                }
                (None, None) => crate::children(step)
                    .into_iter()
                    .for_each(|(_, list)| self.steps(list, &inner, &mut inner_count)),
            }
        }
    }
}

fn lines(document: &TaskDocument, names: &Names, level: Option<i32>) -> Vec<Line> {
    let mut writer = Writer { names, document, level, lines: Vec::new() };
    writer.push(Style::Title, "", document.name.clone());
    let purpose = Some(&document.purpose)
        .filter(|purpose| **purpose != document.name)
        .map(|purpose| format!("Purpose: {purpose}"));
    let objectives =
        document.objectives.iter().map(|objective| format!("Objective: {}", objective.description));
    writer.section("About", document.description.iter().cloned().chain(purpose).chain(objectives).collect());
    writer.section(
        "Before you start",
        writer.facts(
            &document.requires,
            &[("Make sure", &document.preconditions), ("Needs the state", &document.required_states)],
        ),
    );
    writer.push(Style::Heading, "", "Procedure".into());
    document.notes.iter().for_each(|advice| writer.push(Style::Advice, "", advised(advice)));
    writer.steps(&document.steps, "", &mut 0);
    writer.section(
        "Afterwards",
        writer.facts(
            &[],
            &[("Make sure", &document.postconditions), ("Brings about", &document.resulting_states)],
        ),
    );
    writer.lines
}

/// Users' text stays text: nothing in it can be markup, or start a block of its own.
fn escaped(text: &str) -> String {
    let line = |line: &str| {
        let (line, mut out) = (line.trim(), String::new());
        let marker = line.find(|c: char| !c.is_ascii_digit());
        for (index, c) in line.char_indices().filter(|(_, c)| !c.is_control()) {
            out.extend(
                ("\\`*_[]<>&#|~$".contains(c) || (Some(index) == marker && "-+=.)".contains(c)))
                    .then_some('\\')
                    .into_iter()
                    .chain([c]),
            );
        }
        out
    };
    text.lines().map(line).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\\\n")
}

pub fn markdown(document: &TaskDocument, names: &Names, level: i32) -> String {
    let state = document.state().as_str_name().trim_start_matches("VERSION_STATE_").to_lowercase();
    let (mut out, mut previous) = (String::new(), Style::Title);
    for Line { style, number, text } in lines(document, names, Some(level)) {
        out += if out.is_empty() || (style, previous) == (Style::Fact, Style::Fact) { "" } else { "\n" };
        out += &match style {
            Style::Title => format!(
                "# {}\n\nVersion {} ({state})\n",
                escaped(&text.replace('\n', " ")),
                escaped(&document.version)
            ),
            Style::Heading => format!("## {text}\n"),
            Style::Step => format!("**{number}** {}\n", escaped(&text)),
            Style::Advice => format!("> {}\n", escaped(&text).replace('\n', "\n> ")),
            Style::Fact => format!("- {}\n", escaped(&text).replace('\n', "\n  ")),
        };
        previous = style;
    }
    out
}

/// Lines are compared by their text and depth, so that renumbering is no difference.
pub fn compare(old: &TaskDocument, new: &TaskDocument) -> Vec<TaskDifference> {
    let [old, new] = [old, new].map(|document| {
        lines(document, &Names::default(), None)
            .into_iter()
            .filter(|line| line.style != Style::Heading)
            .collect::<Vec<_>>()
    });
    let [old_keys, new_keys] = [&old, &new].map(|lines| {
        lines.iter().map(|line| (line.number.matches('.').count(), &line.text)).collect::<Vec<_>>()
    });
    let mut differences = Vec::new();
    for operation in capture_diff_slices(Algorithm::Patience, &old_keys, &new_keys) {
        for change in
            operation.iter_changes(&old_keys, &new_keys).filter(|change| change.tag() != ChangeTag::Equal)
        {
            let line =
                change.new_index().map(|index| &new[index]).or(change.old_index().map(|index| &old[index]));
            differences.extend(line.map(|line| TaskDifference {
                added: change.tag() == ChangeTag::Insert,
                step: line.number.clone(),
                text: line.text.clone(),
            }));
        }
    }
    differences
}
