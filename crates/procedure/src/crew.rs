//! Who is needed at once, and whether some people can fill those places.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use muster_api::v1::{Need, Step};
use muster_api::{Error, Units};
use muster_quantity::Measure;

use crate::{Library, Shape, children, is_crew, shape};

/// How many of each type of person are needed at one moment.
pub type Crew<'a> = BTreeMap<&'a str, usize>;

/// Beyond this many different crews, one that covers them all stands in for them.
const MAX_CREWS: usize = 64;

struct Finder<'a> {
    library: &'a Library,
    units: &'a Units,
    versions: HashMap<&'a str, BTreeSet<Crew<'a>>>,
}

fn merged<'a>(crews: impl IntoIterator<Item = Crew<'a>>, combine: fn(usize, usize) -> usize) -> Crew<'a> {
    let mut all = Crew::new();
    for (person, count) in crews.into_iter().flatten() {
        let so_far = all.entry(person).or_insert(0);
        *so_far = combine(*so_far, count);
    }
    all
}

fn bounded(crews: BTreeSet<Crew<'_>>) -> BTreeSet<Crew<'_>> {
    if crews.len() > MAX_CREWS { [merged(crews, usize::max)].into() } else { crews }
}

impl<'a> Finder<'a> {
    fn head_count(&self, need: &Need) -> Result<usize, Error> {
        let Some(quantity) = &need.quantity else { return Ok(1) };
        let whole = Measure::rounded_up_in(&self.units.measure(quantity)?, self.units.get("EA")?, 0);
        // Hours of work and the like say nothing of how many, so one will do.
        let is_count = self.units.get(&quantity.unit)?.check_compatible(self.units.get("EA")?).is_ok();
        Ok(if is_count {
            whole.and_then(|count| count.to_string().parse().ok()).unwrap_or(usize::MAX)
        } else {
            1
        })
    }

    fn within(
        &mut self,
        needs: &'a [Need],
        steps: impl Iterator<Item = &'a Step>,
        together: bool,
    ) -> Result<BTreeSet<Crew<'a>>, Error> {
        let mut crews = BTreeSet::from([Crew::new()]);
        for step in steps {
            let more = self.step(step)?;
            let pairs = || {
                crews.iter().flat_map(|a| {
                    more.iter().map(move |b| merged([a.clone(), b.clone()], usize::saturating_add))
                })
            };
            crews = bounded(if together { pairs().collect() } else { &crews | &more });
        }
        let own = needs
            .iter()
            .filter(|need| is_crew(&need.item))
            .map(|need| Ok(Crew::from([(need.item.as_str(), self.head_count(need)?)])));
        let own = merged(own.collect::<Result<Vec<_>, Error>>()?, usize::saturating_add);
        // Those that a whole needs are there throughout, and can do its parts.
        Ok(crews.into_iter().map(|crew| merged([crew, own.clone()], usize::max)).collect())
    }

    fn step(&mut self, step: &'a Step) -> Result<BTreeSet<Crew<'a>>, Error> {
        let steps = children(step).into_iter().flat_map(|(_, list)| list);
        let own = self.within(&step.requires, steps, matches!(shape(step), Shape::Simultaneous(_)))?;
        let Shape::Invoke(task) = shape(step) else { return Ok(own) };
        Ok(self
            .version(task)?
            .into_iter()
            .map(|crew| merged(own.iter().cloned().chain([crew]), usize::max))
            .collect())
    }

    fn version(&mut self, reference: &str) -> Result<BTreeSet<Crew<'a>>, Error> {
        let (version, document) = self.library.get(reference)?;
        if !self.versions.contains_key(version) {
            let crews = self.within(&document.requires, document.steps.iter(), false)?;
            self.versions.insert(version, crews);
        }
        Ok(self.versions[version].clone())
    }
}

/// The crews that a task can call for, one at a time.
pub fn crews<'a>(library: &'a Library, units: &'a Units) -> Result<BTreeSet<Crew<'a>>, Error> {
    Finder { library, units, versions: HashMap::new() }.version(&library.root)
}

/// How many places of each type stay empty when as many as possible are filled, nobody filling two.
pub fn fill<'a>(crew: &Crew<'a>, people: usize, fits: impl Fn(usize, &str) -> bool) -> Crew<'a> {
    /// Finds somebody for a place, moving others to other places if need be.
    fn seat<'a>(
        kind: &'a str,
        seats: &mut [Option<&'a str>],
        tried: &mut [bool],
        fits: &impl Fn(usize, &str) -> bool,
    ) -> bool {
        for person in (0..seats.len()).filter(|person| fits(*person, kind)) {
            if !std::mem::replace(&mut tried[person], true)
                && seats[person].is_none_or(|other| seat(other, seats, tried, fits))
            {
                seats[person] = Some(kind);
                return true;
            }
        }
        false
    }
    let mut seats = vec![None; people];
    let empty = crew.iter().map(|(kind, count)| {
        (
            *kind,
            count
                - (0..*count).take_while(|_| seat(kind, &mut seats, &mut vec![false; people], &fits)).count(),
        )
    });
    empty.filter(|(_, empty)| *empty > 0).collect()
}
