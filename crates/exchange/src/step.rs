//! From a Part 21 file to records that are wanted.

use std::collections::{BTreeMap, HashMap};
use std::io::BufRead;
use std::sync::Arc;

use muster_api::{Entity, Service, Value, reference};
use muster_step::{Placed, Strictness};

use crate::records::{Origin, Policy, Records, Wanted};
use crate::{Options, Problems};

/// Returns what the file is, in words.
pub fn read(
    file: &str,
    input: impl BufRead,
    options: &Options,
    records: &mut Records,
    notes: &mut Vec<String>,
    problems: &mut Problems,
) -> String {
    let strictness = if options.strict { Strictness::Everything } else { Strictness::Records };
    let (mut content, file) =
        (muster_step::read(input, options.table.encoding, strictness), Arc::<str>::from(file));
    for problem in &content.problems {
        problems.add(
            Origin { file: file.clone(), line: problem.line, instance: problem.instance },
            &problem.message,
        );
    }
    if content.problems.is_empty() && content.records.is_empty() && content.instance_count > 0 {
        notes.push(format!("{file} holds nothing that Muster keeps"));
    }
    notes.extend(content.left_out.lines().map(|line| format!("{file}: {line}")));
    let summary =
        format!("{}, {} instances, {} records", content.kind, content.instance_count, content.records.len());

    // What describes a record is kept beside it, so its targets have to be placed first.
    content.records.sort_by_key(|placed| describes_depth(&placed.entity));
    let (mut homes, mut wanted) = (HashMap::new(), Vec::with_capacity(content.records.len()));
    for Placed { entity, line, instance } in content.records {
        for (service, entity) in place(entity, &homes) {
            if entity.table().owner.is_none() {
                homes.insert(entity.reference(), service);
            }
            let origin = Origin { file: file.clone(), line, instance: Some(instance) };
            wanted.push(Wanted { service, entity, origin, policy: Policy::Keep });
        }
    }
    records.add_file(wanted, content.in_ledger_order, content.time_stamp, problems);
    summary
}

fn describes_depth(entity: &Entity) -> u8 {
    match entity {
        Entity::AssignedProperty(_) => 1,
        Entity::IdentificationAssignment(_) => 2,
        Entity::ClassificationAssignment(_) => 3,
        _ => 0,
    }
}

/// The service that keeps a record. An assignment to records of several becomes one for each.
fn place(entity: Entity, homes: &HashMap<String, Service>) -> Vec<(Service, Entity)> {
    let table = entity.table();
    let (None, Some(local)) = (table.owner, table.fields.iter().position(|field| field.local)) else {
        return table.owner.map(|owner| (owner, entity)).into_iter().collect();
    };
    let home = |target: &Value| match target {
        Value::Text(target) => {
            reference::table(target).and_then(|table| table.owner).or(homes.get(target).copied())
        }
        _ => None,
    };
    let values = entity.values();
    let Value::List(targets) = &values[local] else {
        return vec![(home(&values[local]).unwrap_or(Service::Catalog), entity)];
    };
    let fallback = targets.iter().find_map(home).unwrap_or(Service::Catalog);
    let mut by_service: BTreeMap<_, Vec<_>> = BTreeMap::new();
    targets.iter().for_each(|target| {
        by_service.entry(home(target).unwrap_or(fallback)).or_default().push(target.clone())
    });
    let part = |(service, targets)| {
        let (mut entity, mut values) = (entity.clone(), values.clone());
        values[local] = Value::List(targets);
        entity.set_values(values);
        (service, entity)
    };
    by_service.into_iter().map(part).collect()
}
