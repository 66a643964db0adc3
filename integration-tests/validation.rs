//! Writes are checked against the ARM, and the error names the field and the rule.

use muster_api::entities::ALL;
use muster_api::model::Kind;

use crate::every_entity::{Samples, camel, homes, name};
use crate::harness::stock::with;
use crate::harness::*;

#[test]
fn every_mandatory_field_bound_set_and_reference_is_checked() {
    let muster = Muster::start();
    let mut samples = Samples::new(&muster);
    for (table, service) in homes() {
        let good = samples.sample(table, service, true);
        for field in table.fields.iter().filter(|field| !good[camel(field.name)].is_null()) {
            let refuse = |value: Value, reason, index: &str| {
                let record = json!({table.field_name: with(good.clone(), json!({camel(field.name): value}))});
                muster
                    .refuse_create(&name(service), record)
                    .is(reason, &format!("changes[0].create.{}.{}{index}", table.field_name, field.name));
            };
            let given = members(&good[camel(field.name)]);
            match &field.list {
                None if field.required => refuse(Value::Null, "REQUIRED_FIELD", ""),
                Some(bounds) if bounds.min > 0 => refuse(given[1..].into(), "BOUNDS", ""),
                _ => {}
            }
            if field.list.as_ref().is_some_and(|bounds| bounds.unique) {
                refuse(
                    [&given[..], &given[..1]].concat().into(),
                    "DUPLICATE_MEMBER",
                    &format!("[{}]", given.len()),
                );
            }
            let Kind::Reference(target) = field.kind else { continue };
            let refuse_reference = |reference: String, reason| match field.list {
                Some(_) => refuse([&[reference.into()], &given[1..]].concat().into(), reason, "[0]"),
                None => refuse(reference.into(), reason, ""),
            };
            let allowed = ALL
                .iter()
                .find(|other| target.admits(other) && (!field.local || other.is_kept_by(service)))
                .unwrap();
            refuse_reference(format!("{}/absent", allowed.collection), "REFERENCE_NOT_FOUND");
            let other = ALL.iter().find(|other| !target.collections.contains(&other.collection)).unwrap();
            refuse_reference(format!("{}/absent", other.collection), "REFERENCE_TYPE");
            if !target.external {
                refuse_reference("external/thing".into(), "REFERENCE_TYPE");
            }
        }
        let reference = format!("{}/{}", table.collection, text(&good["key"]));
        muster
            .refusal(&format!("{}/Get", name(service)), json!({"reference": reference}))
            .is("NOT_FOUND", "reference");
    }
}

fn step(key: &str) -> Value {
    json!({"key": key, "name": key, "purpose": "test", "stepText": "Do it"})
}

#[test]
fn a_reference_is_checked_by_subtype_within_its_collection() {
    let muster = Muster::start();
    muster.create("Task", json!([{"taskStep": step("plain")}, {"advisoryTaskStep": step("warning")}]));
    let note = |advisory| json!({"advisoryNote": {"advisory": advisory, "appliesTo": "task_element/plain"}});
    muster
        .refuse_create("Task", note("task_element/plain"))
        .is("REFERENCE_TYPE", "advisory")
        .says("takes Advisory_task_step");
    muster.create("Task", note("task_element/warning"));

    muster.create(
        "Catalog",
        json!([
        {"product": {"key": "p", "name": "P"}}, {"productVersion": {"key": "v", "ofProduct": "product/p"}}]),
    );
    muster.create("Task", json!({"requiredResourceByRequirement": {"key": "r", "name": "R"}}));
    let specified = json!({"item": "product_version/v", "resourceRequirement": "required_resource/r"});
    muster
        .refuse_create("Task", json!({"requiredResourceRequirement": specified}))
        .is("REFERENCE_TYPE", "item")
        .says("Requirement_version");
}

#[test]
fn a_list_may_repeat_a_member_and_an_open_select_takes_external_objects() {
    let muster = Muster::start();
    let twice = json!(["task_element/s", "task_element/s"]);
    muster.create(
        "Task",
        json!([
        {"taskElementSequence": {"key": "q", "name": "q", "purpose": "p", "elements": twice}},
        {"taskStep": step("s")},
        {"requiredResourceByReference": {"key": "r", "name": "r", "item": "external/SAP/4711"}}]),
    );
    assert_eq!(muster.get("Task", "task_element/q")["elements"], twice);
    assert_eq!(
        keys(&muster.call("Task/ListReferrers", json!({"reference": "external/SAP/4711"}))["records"]),
        ["r"]
    );
}

#[test]
fn assignments_live_with_the_records_that_they_describe() {
    let muster = Muster::with_catalog();
    let assignment = json!({"identificationAssignment": {"identifier": "1", "role": "NSN", "items": ["resource_item/part"]}});
    muster.refuse_create("Task", assignment.clone()).is("WRONG_SERVICE", "items[0]").says("CatalogService");
    muster.create("Catalog", assignment);
    muster.refusal("Task/Get", json!({"reference": "resource_item/part"})).is("WRONG_SERVICE", "reference");
}

#[test]
fn values_are_checked_and_made_canonical() {
    let muster = Muster::with_catalog();
    let requirement = |value: &str, unit: &str| json!({"requiredResourceByRequirement": {"key": "r", "name": "r", "requiredQuantity": {"value": value, "unit": unit}}});
    for (value, unit, reason, field) in [
        ("1,5", "kg", "INVALID_VALUE", "required_quantity.value"),
        ("-1", "kg", "INVALID_VALUE", "required_quantity.value"),
        ("", "kg", "REQUIRED_FIELD", "required_quantity.value"),
        ("1", "", "REQUIRED_FIELD", "required_quantity.unit"),
        ("1", "KG", "UNKNOWN_UNIT", "required_quantity.unit"),
    ] {
        muster.refuse_create("Task", requirement(value, unit)).is(reason, field);
    }
    muster.create("Task", requirement("01.500", "kg"));
    assert_eq!(shown(&muster.get("Task", "required_resource/r")["requiredQuantity"]), "1.5 KGM");

    muster.create("Condition", json!({"condition": {"key": "c", "name": "c"}}));
    let evaluation = json!({"conditionEvaluation": {"name": "e", "condition": "condition/c", "result": 9}});
    muster.refuse_create("Condition", evaluation).is("INVALID_VALUE", "result").says("LOGICAL_UNKNOWN");
}

#[test]
fn keys_are_normalised_case_sensitive_and_limited() {
    let muster = Muster::start();
    let product = |key: &str| json!({"product": {"key": key, "name": "n"}});
    muster.create("Catalog", json!([product("e\u{301}/A"), product("é/a"), product(&"я".repeat(100))]));
    assert_eq!(muster.get("Catalog", "product/e\u{301}/A")["id"], "é/A");
    assert_eq!(muster.get("Catalog", "product/é/a")["key"], "é/a");
    muster.refuse_create("Catalog", product(&"x".repeat(201))).is("LIMIT_EXCEEDED", "key");
    muster.refuse_create("Catalog", product("a\0b")).is("INVALID_VALUE", "key");
    assert!(!keys(&muster.create("Catalog", product(""))["records"])[0].is_empty());
}
