//! Paging and filters.

use crate::harness::stock::{event, with};
use crate::harness::*;

#[test]
fn pages_cover_everything_once_and_watch_continues_without_a_gap() {
    let muster = Muster::start();
    let product = |key: &str| json!({"product": {"key": key, "name": "n"}});
    let all: Vec<_> = (0..300).map(|number| format!("k{number:03}")).collect();
    muster.create("Catalog", all.iter().map(|key| product(key)).collect());
    let (mut seen, mut page) = (Vec::new(), json!({}));
    for round in 0..2 {
        page = muster.call(
            "Catalog/List",
            json!({"entity": "product", "pageSize": 150, "pageToken": page["nextPageToken"]}),
        );
        seen.extend(keys(&page["records"]));
        muster.create("Catalog", product(&format!("behind-{round}")));
    }
    assert_eq!((seen, &page["nextPageToken"]), (all, &Value::Null));
    let later = muster.stream("Catalog/Watch", json!({"cursor": page["cursor"]})).catch_up("changes").0;
    assert_eq!(
        keys(&members(&later).iter().map(|change| change["record"].clone()).collect()),
        ["behind-0", "behind-1"]
    );
}

#[test]
fn a_page_token_fits_only_its_own_query() {
    let muster = Muster::with_catalog();
    let token = muster.call("Catalog/List", json!({"pageSize": 1}))["nextPageToken"].clone();
    assert_eq!(keys(&muster.call("Catalog/List", json!({"pageToken": token}))["records"]), ["part"]);
    for request in [json!({"entity": "location", "pageToken": token}), json!({"pageToken": "nonsense"})] {
        muster.refusal("Catalog/List", request).is("INVALID_PAGE_TOKEN", "page_token");
    }
    muster.refusal("Catalog/List", json!({"pageSize": -1})).is("INVALID_VALUE", "page_size");
}

#[test]
fn filters_match_fields_of_every_kind() {
    let muster = Muster::with_line("EA");
    muster.add_line("b", json!({"unit": "kg", "allowNegative": true, "lot": "L' OR 1=1"}));
    muster.add_requirement("r", "5 EA");
    muster.record(&[
        with(event("a +5 EA 03-01"), json!({"key": "in"})),
        with(event("a -1 EA 03-02"), json!({"key": "out", "requirement": "required_resource/r"})),
        with(event("b -2 kg 03-02"), json!({"key": "plan", "status": "EVENT_STATUS_PLANNED"})),
    ]);
    for (entity, filter, expected) in [
        ("Resource_event", json!({"resource": "managed_resource/a"}), "in out"),
        ("decreasingResourceEvent", json!({}), "out plan"),
        ("resource_event", json!({"status": "EVENT_STATUS_PLANNED"}), "plan"),
        ("resource_event", json!({"time": "2026-03-02T13:00:00+01:00", "name": "decrease"}), "out plan"),
        ("resource_event", json!({"requirements": "required_resource/r"}), "out"),
        ("resource_event", json!({"requirements": ""}), "in plan"),
        ("managed_resource", json!({"quantity": "4.0 ea"}), "a"),
        ("managed_resource", json!({"unit": "kg", "item": "resource_item/part"}), "b"),
        ("managed_resource", json!({"allowNegative": "false"}), "a"),
        ("", json!({"lot": "L' OR 1=1"}), "b"),
    ] {
        let page = muster.call("Resource/List", json!({"entity": entity, "filter": filter}));
        assert_eq!(keys(&page["records"]).join(" "), expected, "{filter}");
    }
    muster
        .refusal("Resource/List", json!({"entity": "resource_evnt"}))
        .is("INVALID_VALUE", "entity")
        .says("did you mean resource_event");
    muster
        .refusal("Resource/List", json!({"filter": {"colour": "red"}}))
        .is("INVALID_VALUE", "filter[\"colour\"]");
    muster.refusal("Resource/List", json!({"entity": "product"})).is("WRONG_SERVICE", "entity");
}

#[test]
fn batch_get_says_what_is_missing() {
    let muster = Muster::with_catalog();
    let answer = muster.call(
        "Catalog/BatchGet",
        json!({"references": ["resource_item/part", "product/none", "location/store"]}),
    );
    assert_eq!(
        (keys(&answer["records"]).join(" "), &answer["missing"]),
        ("part store".into(), &json!(["product/none"]))
    );
    muster
        .refusal("Catalog/BatchGet", json!({"references": vec!["product/p"; 1001]}))
        .is("LIMIT_EXCEEDED", "references");
}
