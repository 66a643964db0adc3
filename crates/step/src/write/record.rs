//! Writes one record: each field by its path, or failing that, as a mark.

use muster_api::entities::ResourceEvent;
use muster_api::model::{Access, Field, Kind};
use muster_api::{Entity, Service, Value as Given};
use muster_part21::Value;

use super::builder::Builder;
use super::file::File;
use crate::mapping::Mapping;
use crate::path::Path;
use crate::{Format, Tally, marks};

pub fn write(file: &mut File<'_>, place: usize, losses: &mut Tally) {
    let (service, entity) = &file.records[place];
    let (Some(mapping), Some(named)) = (file.mappings[place], file.named(place)) else {
        return embed(file, *service, entity, losses);
    };
    let (table, values, derived) = (entity.table(), entity.values(), file.is_derived(entity));
    let mut builder = Builder::new(file, *service, named);
    for test in &mapping.tests {
        builder.meet(0, &test.conditions).and_then(|node| builder.walk(node, &test.steps, false));
    }
    let mut places: Vec<_> = mapping.fields.iter().map(|(place, _)| *place).collect();
    places.dedup();
    let unmapped = |place: &usize| {
        mapping.paths(*place).next().is_none() && table.fields[*place].access != Access::OutputOnly
    };
    places.extend((0..values.len()).filter(unmapped));
    for place in places.into_iter().filter(|place| values[*place] != Given::Absent) {
        let field = &table.fields[place];
        if !write_field(&mut builder, mapping, place, &values[place]) {
            losses.add(table.name, format!("the field {}", field.name), 1);
        }
    }
    repeat_for_readers(&mut builder, mapping, entity, &values);

    let labels = [
        (marks::ENTITY, table.name, mapping.needs_mark),
        (marks::ARCHIVED, marks::TRUE, entity.is_archived()),
        (marks::DERIVED, marks::TRUE, derived),
    ];
    for (name, text, _) in labels.into_iter().filter(|(.., wanted)| *wanted) {
        losses.add(table.name, format!("the mark {name}"), usize::from(!builder.mark(name, text, true)));
    }
    losses.add(table.name, "the key", usize::from(!builder.mark(marks::KEY, entity.key(), false)));
    losses.add(
        table.name,
        "made by the ledger, which will make it again under another key",
        usize::from(derived),
    );
    if ResourceEvent::of(entity).is_some_and(|event| event.counted.is_some()) {
        losses.add(table.name, "a count's difference, which will be worked out again", 1);
    }
    builder.finish(true);
}

fn write_field(
    builder: &mut Builder<'_, '_>,
    mapping: &'static Mapping,
    place: usize,
    value: &Given,
) -> bool {
    let field = &mapping.table.fields[place];
    let members = if let Given::List(members) = value { &members[..] } else { std::slice::from_ref(value) };
    let mut exact = true;
    let by_path = mapping.paths(place).any(|path| {
        builder.attempt(|builder| {
            members.iter().enumerate().try_for_each(|(position, member)| {
                builder.position = position;
                exact &= follow(builder, path, field, member)?;
                Some(())
            })
        })
    });
    (by_path && exact) || members.iter().all(|member| mark(builder, field, member))
}

/// Returns whether the path alone will give the value back.
fn follow(builder: &mut Builder<'_, '_>, path: &'static Path, field: &Field, value: &Given) -> Option<bool> {
    if let (true, Given::Text(target)) = (path.steps.last()?.inverse, value) {
        return builder.add_to(builder.file.find(builder.service, target)?, path, field.list.is_some());
    }
    let slot = builder.slot(0, path, field.list.is_some())?;
    builder.put(slot, field, value).map(|()| true)
}

fn mark(builder: &mut Builder<'_, '_>, field: &Field, value: &Given) -> bool {
    let label = matches!(field.kind, Kind::Flag | Kind::Boolean | Kind::Enum(_));
    matches!(value, Given::Time(time) if builder.mark_time(field.name, time))
        || marks::to_text(field, value).is_some_and(|text| builder.mark(field.name, &text, label))
}

/// Fills attributes that are no field of the record, but that other systems will look at.
fn repeat_for_readers(
    builder: &mut Builder<'_, '_>,
    mapping: &'static Mapping,
    entity: &Entity,
    values: &[Given],
) {
    if let Some((place, path)) = &mapping.copied_name
        && let Given::Text(target) = &values[*place]
        && let Some(Entity::ProductCategory(category)) = builder.file.record(builder.service, target)
    {
        builder.slot(0, path, false).and_then(|slot| {
            builder.set(slot.node, slot.step.attribute, Value::string(category.name.clone()))
        });
    }
    if builder.file.form.format == Format::Mim {
        if mapping.table.field("id").is_none() {
            builder.set(0, "id", Value::string(entity.key().to_owned()));
        }
        if let Entity::ConversionBasedUnit(unit) = entity {
            unit.standard_factor.as_ref().and_then(|factor| builder.dimensions(0, &factor.unit));
        }
    }
}

/// Adds a record that has no instance to its host's aggregate, and its key to the host's marks.
fn embed(file: &mut File<'_>, service: Service, entity: &Entity, losses: &mut Tally) {
    let (table, values) = (entity.table(), entity.values());
    let mut embed = || {
        let embedded =
            file.form.mappings.embedded.iter().find(|embedded| embedded.table.name == table.name)?;
        let (Given::Text(host), Given::Text(member)) =
            (&values[embedded.host_field], &values[embedded.member_field])
        else {
            return None;
        };
        let (host, found) = (file.find(service, host)?, file.find(service, member));
        let ty = host.entity.attribute(embedded.attribute)?.1.ty;
        let admitted = found.filter(|found| file.form.schema.admits(ty, &found.entity.lineage));
        let mut builder = Builder::new(file, service, host);
        let member = admitted.map(|found| found.id).or_else(|| builder.stand_in(ty, member))?;
        let members = builder.file.added.entry((host.id, embedded.attribute)).or_default();
        (!members.contains(&member) && !entity.is_archived()).then(|| members.push(member))?;
        builder.mark(embedded.attribute, entity.key(), false);
        builder.finish(false);
        Some(())
    };
    losses.add(
        table.name,
        "left out, because it repeats another or is archived",
        usize::from(embed().is_none()),
    );
}
