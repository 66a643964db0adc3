//! Cycles and depth among records that lead to each other. It keeps its own stack, so a chain of
//! any length is safe.

use std::collections::HashMap;

use muster_api::{Error, Reason};

/// What each record leads to.
pub type Edges = HashMap<String, Vec<String>>;

/// Checks all that can be reached from `starts`. A refusal comes with the records on its path.
pub fn check<'a>(
    edges: &'a Edges,
    starts: impl IntoIterator<Item = &'a str>,
    max_depth: usize,
) -> Result<(), Box<(Error, Vec<&'a str>)>> {
    // How many levels lie at and below each record that is done.
    let mut heights: HashMap<&str, usize> = HashMap::new();
    let next_of = |node: &str| edges.get(node).map_or(&[][..], Vec::as_slice);
    for start in starts {
        let mut path = vec![(start, next_of(start).iter())];
        let mut on_path = std::collections::HashSet::from([start]);
        while let Some((node, rest)) = path.last_mut() {
            let node = *node;
            match rest.find(|next| !heights.contains_key(next.as_str())) {
                Some(next) if on_path.insert(next) => path.push((next, next_of(next).iter())),
                Some(next) => {
                    let cycle: Vec<_> = path
                        .iter()
                        .map(|(node, _)| *node)
                        .skip_while(|node| node != next)
                        .chain([next.as_str()])
                        .collect();
                    return Err(Box::new((
                        Error::new(Reason::Cycle, format!("would make a cycle: {}", cycle.join(" > "))),
                        cycle,
                    )));
                }
                None => {
                    let height = 1 + next_of(node)
                        .iter()
                        .filter_map(|next| heights.get(next.as_str()))
                        .max()
                        .unwrap_or(&0);
                    if height > max_depth {
                        let error = Error::new(
                            Reason::LimitExceeded,
                            format!("{start} would be more than {max_depth} levels deep"),
                        );
                        return Err(Box::new((error, path.iter().map(|(node, _)| *node).collect())));
                    }
                    heights.insert(node, height);
                    on_path.remove(node);
                    path.pop();
                }
            }
        }
    }
    Ok(())
}
