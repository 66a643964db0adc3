//! Works out every ancestor of some nodes. No I/O.

use std::collections::{BTreeMap, HashMap};

use muster_api::{Error, Reason, limits};

#[derive(Clone, Copy, PartialEq)]
pub struct Distance {
    pub shortest: i64,
    pub longest: i64,
}

pub type Ancestry = BTreeMap<String, Distance>;

/// A refusal, and the nodes that it concerns.
type Refusal = Box<(Error, Vec<String>)>;

/// Adds the ancestry of each node in `parents` to `known`, which has that of all other parents.
pub fn ancestry(
    parents: &BTreeMap<&str, Vec<&str>>,
    mut known: HashMap<String, Ancestry>,
) -> Result<HashMap<String, Ancestry>, Refusal> {
    for node in parents.keys() {
        visit(node, parents, &mut known, &mut Vec::new())?;
    }
    Ok(known)
}

fn too_deep(node: &str, trail: &[&str]) -> Refusal {
    let error =
        Error::new(Reason::LimitExceeded, format!("{node} would be more than {} levels deep", limits::DEPTH));
    Box::new((error, trail.iter().chain([&node]).map(|node| (*node).to_owned()).collect()))
}

/// `trail` is the way up to `node`, and never longer than the limit on depth.
fn visit<'a>(
    node: &'a str,
    parents: &BTreeMap<&str, Vec<&'a str>>,
    known: &mut HashMap<String, Ancestry>,
    trail: &mut Vec<&'a str>,
) -> Result<(), Refusal> {
    let Some(own_parents) = parents.get(node).filter(|_| !known.contains_key(node)) else { return Ok(()) };
    if let Some(start) = trail.iter().position(|earlier| *earlier == node) {
        let cycle: Vec<_> =
            trail[start..].iter().chain([&node]).rev().map(|node| (*node).to_owned()).collect();
        return Err(
            (Error::new(Reason::Cycle, format!("would make a cycle: {}", cycle.join(" > "))), cycle).into()
        );
    }
    if trail.len() == limits::DEPTH {
        return Err(too_deep(trail[0], trail));
    }
    let mut ancestry = Ancestry::new();
    for parent in own_parents {
        trail.push(node);
        visit(parent, parents, known, trail)?;
        trail.pop();
        let above = known
            .get(*parent)
            .into_iter()
            .flatten()
            .map(|(ancestor, distance)| (ancestor.as_str(), *distance));
        for (ancestor, distance) in above.chain([(*parent, Distance { shortest: 0, longest: 0 })]) {
            let way = Distance { shortest: distance.shortest + 1, longest: distance.longest + 1 };
            let best = ancestry.entry(ancestor.to_owned()).or_insert(way);
            *best = Distance {
                shortest: best.shortest.min(way.shortest),
                longest: best.longest.max(way.longest),
            };
        }
    }
    if ancestry.values().any(|distance| distance.longest >= limits::DEPTH as i64) {
        return Err(too_deep(node, trail));
    }
    known.insert(node.to_owned(), ancestry);
    Ok(())
}
