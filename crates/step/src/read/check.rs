//! Holds instances against a schema.

use muster_part21::{Error, Value};

use super::graph::{Graph, Loaded};
use crate::Format;
use crate::schema::Attribute;

/// The editions have one schema name, so the one is taken that the file has the fewest quarrels with.
pub fn best_fit<'a>(loaded: &'a Loaded, formats: &[Format], is_cad: bool) -> (Graph<'a>, Vec<Error>) {
    let fit = |format: Format| {
        let graph = Graph::new(loaded, format.form());
        let problems = problems(&graph, is_cad);
        let is_stranger = |place: &usize| {
            graph.shape(*place).lineage.is_empty() && loaded.shapes[loaded.instances[*place].shape].1
        };
        ((0..graph.len()).filter(is_stranger).count() + problems.len(), graph, problems)
    };
    let mut best = fit(formats[0]);
    for format in &formats[1..] {
        if best.0 > 0 {
            best = std::cmp::min_by_key(best, fit(*format), |(quarrels, ..)| *quarrels);
        }
    }
    (best.1, best.2)
}

fn problems(graph: &Graph<'_>, is_cad: bool) -> Vec<Error> {
    let mut problems = Vec::new();
    for (place, instance) in graph.loaded.instances.iter().enumerate() {
        let shape = graph.shape(place);
        if let Some(fault) = &shape.fault {
            problems.push(graph.problem(place, fault));
            continue;
        }
        // CAD systems leave out names, and write categories with no products.
        for (offset, attribute) in shape.attributes.iter().filter(|_| !is_cad) {
            if let Err(why) = check(graph, attribute, &instance.values[*offset]) {
                problems.push(graph.problem(place, format!("{}.{} {why}", shape.name, attribute.name)));
            }
        }
    }
    problems
}

fn check(graph: &Graph<'_>, attribute: &Attribute, value: &Value<'_>) -> Result<(), String> {
    match (value, attribute.least) {
        (Value::Unset, _) if !attribute.optional => Err("is mandatory".to_owned()),
        (Value::Unset | Value::Derived, _) => Ok(()),
        (Value::List(members), Some(least)) if members.len() < least => {
            Err(format!("needs at least {least}, but has {}", members.len()))
        }
        (Value::List(members), Some(_)) => {
            members.iter().try_for_each(|member| single(graph, attribute.ty, member))
        }
        (_, Some(_)) => Err("has to be a list".to_owned()),
        (_, None) => single(graph, attribute.ty, value),
    }
}

fn single(graph: &Graph<'_>, ty: &str, value: &Value<'_>) -> Result<(), String> {
    let schema = graph.form.schema;
    let fits = match (ty, value) {
        ("string", Value::String(_)) | ("real" | "number", Value::Number(_)) => true,
        ("enumeration", Value::Enumeration(_)) | ("typed", Value::Typed(_)) => true,
        ("integer", Value::Number(number)) => number.is_integer(),
        ("boolean", Value::Enumeration(truth)) => ["T", "F"].contains(&&**truth),
        ("logical", Value::Enumeration(truth)) => ["T", "F", "U"].contains(&&**truth),
        (_, Value::Reference(id)) if schema.is_reference(ty) => {
            // An entity that is not known here may be a subtype of the right one.
            let known = graph
                .target(value)
                .map(|target| graph.shape(target))
                .filter(|shape| !shape.lineage.is_empty());
            return match known.filter(|shape| !schema.admits(ty, &shape.lineage)) {
                Some(shape) => Err(format!("takes {ty}, but #{id} is {}", shape.name)),
                None => Ok(()),
            };
        }
        _ => false,
    };
    match ty {
        _ if fits => Ok(()),
        "typed" => Err("takes a number with its type, such as COUNT_MEASURE(2.)".to_owned()),
        _ => Err(format!("takes {ty}")),
    }
}
