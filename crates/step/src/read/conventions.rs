//! How other PLCS systems say things: `/IGNORE` in an attribute, and its value in an assignment.

use muster_api::Value;
use muster_api::model::{Field, Kind};
use muster_api::v1::EventStatus;

use super::annotations::Annotation;
use super::records::Reading;
use crate::marks;

const IGNORE: &str = "/IGNORE";

/// Whether a name has a word, and does not deny it.
fn says(name: &str, word: &str) -> bool {
    let has = |word| name.split(|c: char| !c.is_alphabetic()).any(|found| found == word);
    has(word) && !["not", "non", "un"].into_iter().any(has)
}

impl<'a> Reading<'a> {
    /// The name of an assignment's class, which PLCS may give only as the last part of a URN.
    fn class_name(&self, classification: &Annotation<'a>) -> Option<&'a str> {
        let class = self.graph.follow(classification.assignment, "assigned_class");
        let id = || self.graph.text(class?, "id").filter(|id| marks::is_plain(id))?.rsplit([':', '#']).next();
        classification.value.text().filter(|name| marks::is_plain(name)).or_else(id)
    }

    /// What an assignment means: its role and its classes, in lower case.
    fn meaning(&self, annotation: &Annotation<'a>) -> String {
        let classes = self
            .annotations
            .others(annotation.assignment, "classification")
            .filter_map(|class| self.class_name(class));
        classes.chain([annotation.role]).collect::<Vec<_>>().join(" ").to_lowercase()
    }

    /// Counts an assignment as read, with its class and those of its own classifications.
    fn take(&self, annotation: &Annotation<'a>) {
        for taken in self.annotations.others(annotation.assignment, "classification").chain([annotation]) {
            let class = self.graph.follow(taken.assignment, "assigned_class");
            class.into_iter().chain([taken.assignment]).for_each(|place| self.walker.passed[place].set(true));
        }
    }

    /// One that several instances share identifies none of them.
    fn identification(&self, place: usize, name: bool) -> Option<(&Annotation<'a>, &'a str)> {
        let all = self.annotations.others(place, "identification");
        let mut wanted = all.filter(|found| {
            self.meaning(found).contains("name") == name
                && (name || self.graph.get(found.assignment, "items").len() == 1)
        });
        wanted.find_map(|found| Some((found, found.value.text().filter(|text| marks::is_plain(text))?)))
    }

    /// The identifier of an instance that has no key. It is a record too unless an attribute defers to it.
    pub fn identifier(&self, place: usize) -> Option<&'a str> {
        let (found, identifier) = self.identification(place, false)?;
        if found.role == IGNORE {
            self.take(found);
        }
        Some(identifier)
    }

    /// The text of an attribute, or of the assignment that it defers to.
    pub fn deferred(&self, place: usize, attribute: &str, text: &'a str) -> Option<&'a str> {
        if text != IGNORE || self.walker.keyed[place] {
            return Some(text).filter(|text| marks::is_plain(text));
        }
        let by_class = || {
            self.annotations
                .others(place, "classification")
                .find_map(|class| Some((class, self.class_name(class)?)))
        };
        let (found, text) = match attribute {
            "id" => self.identification(place, false)?,
            "name" => self.identification(place, true).or_else(by_class)?,
            "role" | "purpose" => by_class()?,
            _ => return None,
        };
        self.take(found);
        Some(text)
    }

    /// A typed field of an instance that has no marks: a time from its date, or a status from its class.
    pub fn by_convention(&self, place: usize, field: &Field) -> Result<Option<Value>, String> {
        let dates = || self.annotations.others(place, "date");
        match (&field.kind, field.name) {
            _ if self.walker.keyed[place] => Ok(None),
            (Kind::Time, "time") => {
                let Some(date) = dates().min_by_key(|date| says(&self.meaning(date), "planned")) else {
                    return Ok(None);
                };
                self.take(date);
                date.value.instance().map(|date| self.time(date)).transpose()
            }
            (_, "status") => {
                let named = |word: &str| {
                    let mut classes = self.annotations.others(place, "classification");
                    let class = classes.find(|class| {
                        self.class_name(class).is_some_and(|name| says(&name.to_lowercase(), word))
                    });
                    class.inspect(|class| self.take(class)).is_some()
                };
                let only_planned_dates =
                    dates().next().is_some() && dates().all(|date| says(&self.meaning(date), "planned"));
                Ok((!named("actual") && (named("planned") || only_planned_dates))
                    .then_some(Value::Enum(EventStatus::Planned.into())))
            }
            _ => Ok(None),
        }
    }
}
