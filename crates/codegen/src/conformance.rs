//! Compares the model with ISO's own listings. `make conformance` runs these.

use std::path::PathBuf;

use muster_express::{AggregateKind, Entity, Model, Schema, Type, Underlying};

use crate::tests::root;
use crate::{files_below, read_schemas};

/// The five modules, with the entities that ISO added to their listings after the editions followed here.
const MODULES: [(&str, &[&str]); 5] = [
    ("Task_specification_arm", &[]),
    ("Resource_management_arm", &[]),
    ("Type_of_person_arm", &[]),
    ("Condition_evaluation_arm", &["Condition_evaluation_relationship"]),
    ("Product_categorization_arm", &["Product_category_assignment"]),
];
const WHOLE_SUPPORTING_MODULES: [&str; 4] =
    ["Task_element_arm", "Required_resource_arm", "Resource_item_arm", "Condition_arm"];

fn listings() -> PathBuf {
    PathBuf::from(std::env::var_os("MUSTER_CORPUS").expect("MUSTER_CORPUS names the corpus"))
        .join("data/express")
}

fn ours_and_isos() -> (Vec<Schema>, Vec<Schema>) {
    let mut isos = read_schemas(&listings().join("modules")).unwrap();
    isos.retain(|schema| schema.name.text.to_lowercase().ends_with("_arm"));
    (read_schemas(&root().join("proto/arm")).unwrap(), isos)
}

/// Everything that an entity's instances depend on, a line each.
fn describe<'a>(model: &Model<'a>, entity: &'a Entity) -> Vec<String> {
    let mut lines =
        vec![format!("abstract: {}", model.is_abstract(entity)), format!("rules: {:?}", entity.rules)];
    lines.extend(entity.supertypes.iter().map(|name| format!("supertype: {name}")));
    lines.extend(
        entity.derived.iter().chain(&entity.inverse).map(|attribute| format!("computed: {}", attribute.name)),
    );
    let attributes = model.attributes(entity).unwrap();
    lines.extend(
        attributes.iter().map(|a| {
            format!("{}.{} as {}: optional {} {}", a.origin.0, a.origin.1, a.name, a.optional, a.ty)
        }),
    );
    lines
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_every_listing_parses_with_all_its_entities() {
    let paths = files_below(&listings(), "exp").unwrap();
    assert!(paths.len() > 100);
    for path in paths {
        let source = crate::read(&path).unwrap();
        let schemas =
            muster_express::parse(&path.to_string_lossy(), &source).unwrap_or_else(|error| panic!("{error}"));
        let parsed: usize = schemas.iter().map(|schema| schema.entities.len()).sum();
        assert_eq!(parsed, source.matches("END_ENTITY").count(), "{}", path.display());
        if path.parent() == Some(&listings()) {
            Model::new(&schemas).check().unwrap_or_else(|error| panic!("{error}"));
        }
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_each_entity_is_as_iso_lists_it() {
    let (ours, isos) = ours_and_isos();
    let (our_model, iso_model) = (Model::new(&ours), Model::new(&isos));
    for schema in ours.iter().filter(|schema| !schema.name.is("Muster_arm")) {
        let listed = isos.iter().find(|listed| listed.name.is(&schema.name.text)).expect(&schema.name.text);
        for entity in &schema.entities {
            let theirs = listed
                .entities
                .iter()
                .find(|theirs| theirs.name.text == entity.name.text)
                .expect(&entity.name.text);
            assert_eq!(describe(&our_model, entity), describe(&iso_model, theirs), "{}", entity.name);
        }
        for (name, select) in
            schema.types.iter().filter_map(|ty| Some((&ty.name, our_model.select(&ty.name.text)?)))
        {
            let theirs = iso_model.select(&name.text).expect(&name.text);
            assert_eq!(select.extensible, theirs.extensible, "{name}");
            assert!(
                select.items.iter().all(|item| theirs.items.iter().any(|other| other.is(&item.text))),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_no_entity_of_the_standards_is_missing() {
    let (ours, isos) = ours_and_isos();
    let model = Model::new(&ours);
    let names = |module: &str| {
        let schema = isos.iter().find(|schema| schema.name.is(module)).unwrap();
        schema.entities.iter().map(|entity| entity.name.text.as_str()).collect::<Vec<_>>()
    };
    let core: Vec<_> = MODULES
        .iter()
        .flat_map(|(module, later)| names(module).into_iter().filter(|name| !later.contains(name)))
        .collect();
    assert_eq!(core.len(), 36);
    for name in core.into_iter().chain(WHOLE_SUPPORTING_MODULES.into_iter().flat_map(names)) {
        assert!(model.entity(name).is_some(), "{name} is missing");
    }
}

/// A type as the forms' `.schema` files spell it.
fn spelt(model: &Model<'_>, schema: &Schema, ty: &Type) -> String {
    let Type::Named(name) = ty else {
        let Type::Aggregate(aggregate) = ty else { return ty.to_string().to_lowercase() };
        let kind =
            if matches!(aggregate.kind, AggregateKind::List | AggregateKind::Array) { "list" } else { "set" };
        return format!("{kind}{} {}", aggregate.lower, spelt(model, schema, &aggregate.element));
    };
    match schema
        .types
        .iter()
        .find(|declared| declared.name.is(&name.text))
        .map(|declared| &declared.underlying)
    {
        Some(Underlying::Type(ty)) => spelt(model, schema, ty),
        Some(Underlying::Enumeration(_)) => "enumeration".into(),
        Some(Underlying::Select(_)) if model.members(&name.text).is_empty() => "typed".into(),
        _ => name.text.to_lowercase(),
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_the_forms_of_part_21_agree_with_the_long_forms() {
    for (form, long_form) in [("ap239", "arm"), ("ap239-ed1", "ed1-arm"), ("mim", "mim")] {
        let text = std::fs::read(listings().join(format!("ap239-{long_form}.exp"))).unwrap();
        let schemas = muster_express::parse(long_form, &String::from_utf8_lossy(&text)).unwrap();
        let (model, ours) = (
            Model::new(&schemas),
            crate::read(&root().join(format!("crates/step/forms/{form}.schema"))).unwrap(),
        );
        let lines = || {
            ours.lines()
                .filter_map(|line| Some((line, line.split_once(' ')?.0, line.split([' ', ':']).nth(1)?)))
        };
        let known: Vec<_> = lines()
            .filter(|(_, kind, _)| ["entity", "abstract"].contains(kind))
            .map(|(.., name)| name)
            .collect();
        assert!(known.len() > 100);
        for (line, kind, name) in lines().filter(|(_, kind, _)| !["#", "extra"].contains(kind)) {
            let theirs = if kind == "select" {
                let members = model.members(name).into_iter().map(|member| member.name.text.to_lowercase());
                format!(
                    "select {name}:{}",
                    members
                        .filter(|member| known.contains(&&**member))
                        .map(|member| format!(" {member}"))
                        .collect::<String>()
                )
            } else if kind == "derived" {
                let inherited = model
                    .entity(name)
                    .unwrap()
                    .derived
                    .iter()
                    .filter(|attribute| attribute.redeclares.is_some());
                format!(
                    "derived {name}:{}",
                    inherited.map(|attribute| format!(" {}", attribute.name)).collect::<String>()
                )
            } else {
                let entity = model.entity(name).unwrap();
                let own = entity.explicit.iter().filter(|attribute| attribute.redeclares.is_none());
                let own = own.map(|own| {
                    format!(
                        " {} {}{}",
                        own.name,
                        if own.optional { "?" } else { "" },
                        spelt(&model, &schemas[0], &own.ty)
                    )
                });
                let supertypes: String =
                    entity.supertypes.iter().map(|supertype| format!(" {supertype}")).collect();
                format!(
                    "{} {name}{supertypes}:{}",
                    if entity.is_abstract { "abstract" } else { "entity" },
                    own.collect::<Vec<_>>().join(",")
                )
            };
            assert_eq!(line, theirs.to_lowercase(), "{form}");
        }
    }
}
