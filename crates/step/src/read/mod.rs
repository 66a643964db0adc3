//! Reads instances as records.
//!
//! `graph` loads a file, and `check` holds it against a schema. `annotations` finds the marks, `walk`
//! follows paths, and `records` and `values` put records together. `keys` names them. `conventions`,
//! `categories` and `stock` make sense of what other systems write.

mod annotations;
mod categories;
mod check;
mod conventions;
mod graph;
mod keys;
mod places;
mod records;
mod stock;
mod values;
mod walk;

use std::collections::HashSet;
use std::io::BufRead;

use encoding_rs::Encoding;
use muster_api::Entity;
use muster_part21::{Error, Reader};

use crate::{Format, Tally, marks, order};
use graph::{Graph, Loaded};

/// A record, with the instance that it came from.
pub struct Placed {
    pub entity: Entity,
    pub line: u64,
    pub instance: u64,
}

#[derive(Default)]
pub struct Content {
    /// Its form or its schema, in words.
    pub kind: String,
    pub instance_count: usize,
    /// In the file's order. `audit` says only whether one is archived. A line's `quantity` is its
    /// opening balance: what its events do not account for.
    pub records: Vec<Placed>,
    /// Whether its events stand in the order in which a ledger took them.
    pub in_ledger_order: bool,
    /// When it says that it was written.
    pub time_stamp: Option<jiff::Timestamp>,
    pub problems: Vec<Error>,
    pub left_out: Tally,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strictness {
    /// Only what becomes a record has to be right.
    Records,
    /// Every reference has to resolve, also among instances that are left out.
    Everything,
}

/// `legacy` is the encoding of strings that are not UTF-8, if that is known.
pub fn read(input: impl BufRead, legacy: Option<&'static Encoding>, strictness: Strictness) -> Content {
    let mut reader = Reader::new(input, legacy);
    let header = match reader.header() {
        Ok(header) => header,
        Err(error) => return Content { problems: vec![error], ..Content::default() },
    };
    let names = |prefix: &str| header.schemas.iter().any(|schema| schema.starts_with(prefix));
    let (formats, is_cad) = match (
        names("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM"),
        names("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_MIM"),
    ) {
        (true, _) => (&[Format::Ap239, Format::Ap239Ed1][..], false),
        // Older files name the ARM by the protocol alone.
        _ if header.schemas == ["PRODUCT_LIFE_CYCLE_SUPPORT"] => {
            (&[Format::Ap239Ed1, Format::Ap239][..], false)
        }
        (_, mim) => (&[Format::Mim][..], !mim && !header.schemas.iter().any(|schema| is_module(schema))),
    };
    let mut content = Content::default();
    let loaded = Loaded::read(&mut reader, formats, is_cad, strictness, &mut content.problems);
    let (graph, problems) = check::best_fit(&loaded, formats, is_cad);
    content.problems.extend(problems);
    content.kind = if is_cad { header.schemas.join(", ") } else { graph.form.format.to_string() };
    content.instance_count = loaded.instances.len();
    content.in_ledger_order = header.originating_system.starts_with(marks::SYSTEM);
    let civil = |stamp: &str| jiff::tz::Offset::UTC.to_timestamp(stamp.parse().ok()?).ok();
    content.time_stamp = header.time_stamp.parse().ok().or_else(|| civil(&header.time_stamp));
    if content.problems.is_empty() {
        convert(&graph, &mut content);
    }
    content.problems.sort_by_key(|problem| problem.line);
    content
}

/// Whether a schema is the MIM of one of the five modules.
fn is_module(schema: &str) -> bool {
    let modules = [
        "TASK_SPECIFICATION",
        "RESOURCE_MANAGEMENT",
        "TYPE_OF_PERSON",
        "CONDITION_EVALUATION",
        "PRODUCT_CATEGORIZATION",
    ];
    modules.iter().any(|module| schema.strip_prefix(module).is_some_and(|rest| rest.starts_with("_MIM")))
}

fn convert(graph: &Graph<'_>, content: &mut Content) {
    let mut found = records::Reading::new(graph).all(content);
    keys::assign(&mut found, content);
    let lost: HashSet<_> = found
        .iter()
        .filter(|record| record.left_out)
        .map(|record| record.placed.entity.reference())
        .collect();
    categories::merge(&mut found, &mut content.left_out);
    content.records =
        found.into_iter().filter(|record| !record.left_out).map(|record| record.placed).collect();
    order::prune(&mut content.records, |placed| &mut placed.entity, lost, &mut content.left_out);
    stock::complete(content);
}
