//! The identification, classification and date assignments on each instance.

use super::walk::{End, Walker};
use crate::marks;

pub struct Annotation<'a> {
    /// `identification`, `classification` or `date`.
    pub kind: &'static str,
    pub assignment: usize,
    /// For a mark, without its prefix.
    pub role: &'a str,
    pub value: End<'a>,
}

#[derive(Default)]
pub struct Annotations<'a> {
    marks: ByPlace<'a>,
    others: ByPlace<'a>,
}

/// Each instance's annotations side by side, in the order in which instances are read.
#[derive(Default)]
struct ByPlace<'a> {
    all: Vec<(usize, Annotation<'a>)>,
    /// Where each instance's begin, once they are sorted.
    starts: Vec<usize>,
}

impl<'a> ByPlace<'a> {
    fn sort(&mut self, places: usize) {
        self.all.sort_by_key(|(place, _)| *place);
        for (index, (place, _)) in self.all.iter().enumerate() {
            self.starts.resize(place + 1, index);
        }
        self.starts.resize(places + 1, self.all.len());
    }

    fn of(&self, place: usize) -> impl Iterator<Item = &Annotation<'a>> {
        self.all[self.starts[place]..self.starts[place + 1]].iter().map(|(_, annotation)| annotation)
    }
}

impl<'a> Annotations<'a> {
    /// Also tells the walker which instances have keys, and that marks are no records.
    pub fn find(walker: &mut Walker<'a>) -> Self {
        let (mut found, graph) = (Self::default(), walker.graph);
        for kind in ["identification", "classification", "date"] {
            let Some((first, rest)) =
                graph.form.mappings.marks.get(kind).and_then(|path| path.steps.split_first())
            else {
                continue;
            };
            // Others' classes and dates may be of any subtype, or a date with no time.
            let rest: Vec<_> =
                rest.iter().map(|step| crate::path::Step { entities: Vec::new(), ..step.clone() }).collect();
            for assignment in first.entities.iter().flat_map(|entity| walker.all(entity)).collect::<Vec<_>>()
            {
                let role = first
                    .conditions
                    .iter()
                    .flat_map(|role| walker.ends(assignment, &role.path, false))
                    .find_map(End::text);
                let mark = role.and_then(|role| role.strip_prefix(marks::PREFIX));
                let mut values = Vec::new();
                walker.descend(assignment, &rest, mark.is_some(), &mut values);
                walker.passed[assignment].set(mark.is_some());
                let Some(value) = values.first().copied() else { continue };
                for item in
                    graph.get(assignment, first.attribute).iter().filter_map(|item| graph.target(item))
                {
                    walker.keyed[item] |= mark == Some(marks::KEY);
                    let list = if mark.is_some() { &mut found.marks } else { &mut found.others };
                    let role = mark.or(role).unwrap_or_default();
                    list.all.push((item, Annotation { kind, assignment, role, value }));
                }
            }
        }
        found.marks.sort(graph.len());
        found.others.sort(graph.len());
        found
    }

    /// The values of an instance's marks of one name, in the file's order.
    pub fn marks(&self, place: usize, name: &'a str) -> impl Iterator<Item = End<'a>> {
        self.marks.of(place).filter(move |mark| mark.role == name).map(|mark| mark.value)
    }

    pub fn mark(&self, place: usize, name: &'a str) -> Option<&'a str> {
        self.marks(place, name).find_map(End::text)
    }

    /// Those of one kind that are no marks.
    pub fn others(&self, place: usize, kind: &'static str) -> impl Iterator<Item = &Annotation<'a>> {
        self.others.of(place).filter(move |other| other.kind == kind)
    }
}
