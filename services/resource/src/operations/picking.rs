//! Chooses which stock to hold for which requirement. No I/O.

use std::collections::HashMap;

use muster_api::{Error, Reason};
use muster_quantity::{Decimal, Measure};

use crate::rules::Line;

/// How a line stands to a requirement's item.
#[derive(Clone, Copy, PartialEq)]
pub enum Tier {
    Preferred,
    Own,
    Alternative,
}

pub struct Need<'a> {
    pub amount: Measure,
    /// The lines that could serve, in the order in which to empty them.
    pub candidates: Vec<(Tier, &'a Line)>,
}

#[derive(Default)]
pub struct Picks<'a> {
    /// The place of a need, a line, and how much of it.
    pub holds: Vec<(usize, &'a Line, Decimal)>,
    /// What each need still lacks.
    pub lacking: Vec<Measure>,
}

impl Picks<'_> {
    fn short_count(&self) -> usize {
        self.lacking.iter().filter(|lacking| lacking.is_positive()).count()
    }
}

/// A refusal comes with the place of its need.
pub fn pick<'a>(needs: &[Need<'a>], available: &HashMap<&str, Decimal>) -> Result<Picks<'a>, (usize, Error)> {
    let first = in_tiers(needs, available.clone(), [Tier::Preferred, Tier::Own, Tier::Alternative])?;
    if first.short_count() == 0 {
        return Ok(first);
    }
    // One requirement's preference may have taken what another has no substitute for.
    let second = in_tiers(needs, available.clone(), [Tier::Own, Tier::Preferred, Tier::Alternative])?;
    Ok(if second.short_count() < first.short_count() { second } else { first })
}

fn in_tiers<'a>(
    needs: &[Need<'a>],
    mut available: HashMap<&str, Decimal>,
    tiers: [Tier; 3],
) -> Result<Picks<'a>, (usize, Error)> {
    let mut picks =
        Picks { holds: Vec::new(), lacking: needs.iter().map(|need| need.amount.clone()).collect() };
    for tier in tiers {
        for (place, need) in needs.iter().enumerate() {
            let mut inexact = None;
            for (_, line) in need.candidates.iter().filter(|(own, _)| *own == tier) {
                let lacking = &mut picks.lacking[place];
                let Some(free) = available
                    .get_mut(line.reference.as_str())
                    .filter(|free| free.is_positive() && lacking.is_positive())
                else {
                    continue;
                };
                let Some(amount) = amount_from(line, *free, lacking) else {
                    inexact = Some(line);
                    continue;
                };
                *free -= amount;
                *lacking -= Measure::new(amount, &line.unit);
                picks.holds.push((place, line, amount));
            }
            if let Some(line) = inexact.filter(|_| picks.lacking[place].is_positive()) {
                let message = format!(
                    "what is needed is not an exact decimal in {}; give {} a precision, or ask for another quantity",
                    line.unit, line.reference
                );
                return Err((place, Error::new(Reason::InexactConversion, message)));
            }
        }
    }
    Ok(picks)
}

/// A line with a precision rounds up, so that the need is covered.
fn amount_from(line: &Line, free: Decimal, lacking: &Measure) -> Option<Decimal> {
    if *lacking >= Measure::new(free, &line.unit) {
        return Some(free);
    }
    match line.precision() {
        Some(places) => lacking.rounded_up_in(&line.unit, places).map(|amount| amount.min(free)),
        None => lacking.exactly_in(&line.unit),
    }
}
