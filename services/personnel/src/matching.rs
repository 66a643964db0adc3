//! Whether somebody is of a type, in three-valued logic. No I/O.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::{HashMap, HashSet, VecDeque};

use jiff::civil::Date;
use muster_api::v1::{
    DefinitionMatch, Experience, Finding, Logical, Profile, PropertyLimit, Quantity, TypeMatch,
};
use muster_api::{Error, Reason, Units, quoted};
use muster_expression::{Type, Value};
use muster_quantity::Measure;

use crate::rulebook::Rulebook;

pub struct Held {
    pub qualification: String,
    pub from: Date,
    pub to: Date,
}

pub struct Matcher<'a> {
    rulebook: &'a Rulebook,
    units: &'a Units,
    profile: &'a Profile,
    held: Vec<Held>,
    date: Date,
    /// Parts may be shared, so each demand for experience is worked out once.
    experience: HashMap<&'a Experience, (Logical, String)>,
}

fn unlisted(complete: bool) -> (Logical, String) {
    if complete {
        (Logical::False, "missing".into())
    } else {
        (Logical::Unknown, "not listed, and the list is not complete".into())
    }
}

/// `start` and all that it leads to.
fn reach<'a, I: Iterator<Item = &'a String>>(
    start: &'a String,
    next: impl Fn(&String) -> I,
) -> HashSet<&'a String> {
    let (mut seen, mut pending) = (HashSet::new(), vec![start]);
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            pending.extend(next(node));
        }
    }
    seen
}

impl<'a> Matcher<'a> {
    pub fn new(
        rulebook: &'a Rulebook,
        units: &'a Units,
        profile: &'a Profile,
        held: Vec<Held>,
        date: Date,
    ) -> Self {
        Self { rulebook, units, profile, held, date, experience: HashMap::new() }
    }

    pub fn type_match(&mut self, reference: &str) -> Result<TypeMatch, Error> {
        let rulebook = self.rulebook;
        let mut pending: VecDeque<_> =
            rulebook.types.get(reference).into_iter().flatten().map(|definition| (definition, "")).collect();
        let (mut seen, mut definitions) = (HashSet::new(), Vec::new());
        while let Some((definition, via)) = pending.pop_front() {
            if !seen.insert(definition) {
                continue;
            }
            // A superseded definition no longer counts, and nor do its alternates.
            let others = rulebook.successors.get(definition).or_else(|| rulebook.alternates.get(definition));
            pending.extend(others.into_iter().flatten().map(|other| (other, definition.as_str())));
            if !rulebook.successors.contains_key(definition) {
                let findings = self.findings(definition)?;
                let result = Logical::all(findings.iter().map(Finding::result)).into();
                definitions.push(DefinitionMatch {
                    definition: definition.clone(),
                    result,
                    findings,
                    via: via.to_owned(),
                });
            }
        }
        Ok(TypeMatch {
            type_of_person: reference.to_owned(),
            result: Logical::any(definitions.iter().map(DefinitionMatch::result)).into(),
            definitions,
        })
    }

    fn findings(&mut self, definition: &str) -> Result<Vec<Finding>, Error> {
        let Some(definition) = self.rulebook.definitions.get(definition) else { return Ok(Vec::new()) };
        let finding = |about: &String, (result, detail): (Logical, String)| Finding {
            about: about.clone(),
            result: result.into(),
            detail,
        };
        let mut findings: Vec<_> = definition
            .qualifications
            .iter()
            .map(|needed| finding(needed, self.qualification(needed)))
            .collect();
        for needed in &definition.experience {
            findings.push(finding(&needed.experience, self.experience(needed)?));
        }
        for limit in &definition.properties {
            findings.push(finding(&limit.name, self.property(limit)?));
        }
        Ok(findings)
    }

    fn qualification(&self, needed: &'a String) -> (Logical, String) {
        let enough = reach(needed, |lower| self.rulebook.higher.get(lower).into_iter().flatten());
        let listed = || self.held.iter().filter(|held| enough.contains(&held.qualification));
        // A profile that lists a qualification is taken to give all of its periods.
        match (
            listed().find(|held| (held.from..=held.to).contains(&self.date)),
            listed().max_by_key(|held| held.to),
        ) {
            (Some(held), _) if held.qualification == *needed => (Logical::True, "held".into()),
            (Some(held), _) => (Logical::True, format!("{} stands for it", held.qualification)),
            (None, Some(held)) if held.to < self.date => {
                (Logical::False, format!("{} was valid to {}", held.qualification, held.to))
            }
            (None, Some(held)) => {
                (Logical::False, format!("{} is valid from {}", held.qualification, held.from))
            }
            (None, None) => unlisted(self.profile.qualifications_complete),
        }
    }

    /// Experience of a compound kind is met by listing that kind, or by meeting each of its parts.
    fn experience(&mut self, needed: &'a Experience) -> Result<(Logical, String), Error> {
        if let Some(known) = self.experience.get(needed) {
            return Ok(known.clone());
        }
        let (rulebook, kind) = (self.rulebook, &needed.experience);
        let mut found = self.amount(&HashSet::from([kind]), needed.amount.as_ref())?;
        if let Some(parts) = rulebook.parts.get(kind).filter(|_| found.0 != Logical::True) {
            let all_kinds = reach(kind, |whole| {
                rulebook.parts.get(whole).into_iter().flatten().map(|part| &part.experience)
            });
            let mut checks = vec![self.amount(&all_kinds, needed.amount.as_ref())?];
            for part in parts {
                checks.push(
                    self.experience(part)
                        .map(|(result, detail)| (result, format!("{}: {detail}", part.experience)))?,
                );
            }
            let result = Logical::all(checks.iter().map(|(result, _)| *result));
            let decisive = checks.into_iter().find(|(found, _)| *found == result).map(|(_, detail)| detail);
            // Somebody who is described by the parts is judged by them.
            let by_parts = !self.profile.experience.iter().any(|entry| entry.experience == *kind);
            if by_parts || result != Logical::False {
                found = (result, decisive.unwrap_or_default());
            }
        }
        self.experience.insert(needed, found.clone());
        Ok(found)
    }

    fn amount(&self, kinds: &HashSet<&String>, least: Option<&Quantity>) -> Result<(Logical, String), Error> {
        let listed: Vec<_> = self
            .profile
            .experience
            .iter()
            .enumerate()
            .filter(|(_, entry)| kinds.contains(&entry.experience))
            .collect();
        let Some(least) = least.filter(|_| !listed.is_empty()) else {
            return Ok(if listed.is_empty() {
                unlisted(self.profile.experience_complete)
            } else {
                (Logical::True, "listed".into())
            });
        };
        let (unit, mut total, mut is_exact) = (self.units.get(&least.unit)?, Measure::default(), true);
        for (index, entry) in &listed {
            let Some(amount) = &entry.amount else {
                is_exact = false;
                continue;
            };
            match self.units.get(&amount.unit)?.check_compatible(unit) {
                Ok(()) => total += self.units.measure(amount)?,
                // The parts of a compound may be measured in different things.
                Err(_) if kinds.len() > 1 => {}
                Err(error) => {
                    return Err(Error::from(error).at(format!("profile.experience[{index}].amount")));
                }
            }
        }
        let shown = Quantity::new(total.rounded_in(unit, 2).unwrap_or_default(), unit);
        let unlisted_parts = !self.profile.experience_complete
            && kinds.iter().any(|kind| {
                !self.rulebook.parts.contains_key(*kind)
                    && listed.iter().all(|(_, entry)| entry.experience != **kind)
            });
        Ok(match total >= self.units.measure(least)? {
            true => (Logical::True, format!("{shown}, and {least} is needed")),
            false if is_exact && !unlisted_parts => {
                (Logical::False, format!("{shown}, but {least} is needed"))
            }
            false => (Logical::Unknown, format!("only {shown} is known, and {least} is needed")),
        })
    }

    fn property(&self, limit: &PropertyLimit) -> Result<(Logical, String), Error> {
        let listed = self.profile.properties.iter().enumerate().find_map(|(index, property)| {
            Some((index, property.value.as_ref().filter(|_| property.name == limit.name)?))
        });
        let Some((index, given)) = listed else { return Ok(unlisted(self.profile.properties_complete)) };
        let (value, ty) = (Value::of(given, self.units)?, Type::of(given, self.units)?);
        let tests = [
            (&limit.value, "", Equal..=Equal),
            (&limit.minimum, "at least ", Equal..=Greater),
            (&limit.maximum, "at most ", Less..=Equal),
        ];
        for (bound, words, allowed) in tests {
            let Some(bound) = bound else { continue };
            if !ty.agrees_with(Type::of(bound, self.units)?) {
                let message = format!("is {ty}, but {} has to be {words}{bound}", quoted(&limit.name));
                return Err(Error::new(Reason::IncompatibleUnit, message)
                    .at(format!("profile.properties[{index}].value")));
            }
            if !value
                .partial_cmp(&Value::of(bound, self.units)?)
                .is_some_and(|order| allowed.contains(&order))
            {
                return Ok((Logical::False, format!("{given}, but {words}{bound} is needed")));
            }
        }
        Ok((Logical::True, given.to_string()))
    }
}
