//! Finding things without knowing their keys.

use crate::harness::stock::*;
use crate::harness::*;

/// One field of every member, fetched a member at a time.
fn paged(muster: &Muster, method: &str, request: Value, list: &str, field: &str) -> Vec<String> {
    let (mut all, mut token) = (Vec::new(), json!(""));
    while !token.is_null() {
        let page = muster.call(method, with(request.clone(), json!({"pageSize": 1, "pageToken": token})));
        assert!(members(&page[list]).len() <= 1);
        all.extend(each(&page[list], field));
        token = page["nextPageToken"].clone();
    }
    all
}

#[test]
fn a_search_finds_every_word_in_any_case_and_takes_it_literally() {
    let muster = Muster::with_catalog();
    let items = [("N-1", "Насос ручной"), ("N-2", "100% cotton_rag"), ("N-3", "Caf\u{e9} ΟΔΟΣΤΡΩΜΑ")];
    muster.create(
        "Catalog",
        items.iter().map(|(key, name)| json!({"resourceItem": {"key": key, "name": name}})).collect(),
    );
    for (key, _) in items {
        muster.add_line(key, json!({"item": format!("resource_item/{key}"), "lot": format!("lot{key}")}));
    }
    muster.add_line("other", json!({}));
    let lines = |search| {
        paged(&muster, "Resource/ListStock", json!({"search": search}), "lines", "resource").join(" ")
    };
    for (search, expected) in [
        ("РУЧН насос", "N-1"),
        ("n-", "N-1 N-2 N-3"),
        ("%", "N-2"),
        ("_", "N-2"),
        ("cafe\u{301} οδος", "N-3"),
        ("насос rag", ""),
    ] {
        let records = muster.call("Catalog/List", json!({"entity": "resource_item", "search": search}));
        assert_eq!(keys(&records["records"]).join(" "), expected, "{search}");
        assert_eq!(lines(search).replace("managed_resource/", ""), expected, "{search}");
    }
    assert_eq!(lines("STORE lotn-2"), "managed_resource/N-2");
    assert_eq!(keys(&muster.call("Resource/List", json!({"search": "PART"}))["records"]), ["other"]);
    for method in ["Catalog/List", "Resource/ListStock"] {
        muster.refusal(method, json!({"search": "x".repeat(201)})).is("LIMIT_EXCEEDED", "search");
        let token = muster.call(method, json!({"search": "n-", "pageSize": 1}))["nextPageToken"].clone();
        muster
            .refusal(method, json!({"search": "n", "pageToken": token}))
            .is("INVALID_PAGE_TOKEN", "page_token");
    }
}

#[test]
fn roots_are_the_live_records_with_no_parent() {
    let muster = Muster::start();
    let link =
        json!({"key": "h", "superCategory": "product_category/a", "subCategory": "product_category/b"});
    let categories = ["a", "b", "c", "d"].map(|key| json!({"productCategory": {"key": key, "name": key}}));
    muster.create(
        "Catalog",
        categories.into_iter().chain([json!({"productCategoryHierarchy": link})]).collect(),
    );
    muster.change("Catalog", json!({"archive": {"reference": "product_category/d"}}));
    let roots =
        || paged(&muster, "Catalog/ListRoots", json!({"collection": "product_category"}), "roots", "name");
    assert_eq!(roots(), ["a", "c"]);
    muster.change("Catalog", json!({"archive": {"reference": "product_category_hierarchy/h"}}));
    assert_eq!(roots(), ["a", "b", "c"]);
    muster.refusal("Catalog/ListRoots", json!({"collection": "product"})).is("INVALID_VALUE", "collection");
}

#[test]
fn a_conditions_evaluations_are_listed_across_subjects() {
    let muster = Muster::start();
    muster.create(
        "Condition",
        ["c", "other"].map(|key| json!({"condition": {"key": key, "name": key}})).into(),
    );
    for (condition, subject, at) in
        [("c", "a", "01-03"), ("c", "b", "01-02"), ("c", "a", "01-01"), ("other", "z", "01-04")]
    {
        let (condition, subject) = (format!("condition/{condition}"), format!("external/{subject}"));
        let evaluation =
            json!({"condition": condition, "subject": subject, "time": day(at), "result": "LOGICAL_TRUE"});
        muster.call("Condition/RecordEvaluation", evaluation);
    }
    let subjects = |latest| {
        let request = json!({"condition": "condition/c", "latestOnly": latest});
        paged(&muster, "Condition/ListEvaluations", request, "evaluations", "subject")
    };
    assert_eq!(subjects(false), ["external/a", "external/b", "external/a"]);
    assert_eq!(subjects(true), ["external/a", "external/b"]);
    muster.refusal("Condition/ListEvaluations", json!({})).is("REQUIRED_FIELD", "subject");
}

#[test]
fn a_stream_can_begin_with_recent_events() {
    let muster = Muster::with_line("EA");
    for key in ["1", "2", "3"] {
        muster.record(&[keyed("a +1 EA", key)]);
    }
    for (look_back_entries, expected) in [(0, ""), (2, "2 3"), (4, "1 2 3"), (u32::MAX, "1 2 3")] {
        let mut stream = muster.stream(
            "Resource/WatchResourceEvents",
            json!({"fromNow": true, "lookBackEntries": look_back_entries}),
        );
        assert_eq!(each(&stream.catch_up("events").0, "key").join(" "), expected);
    }
    muster
        .refusal("Resource/WatchResourceEvents", json!({"lookBackEntries": 1}))
        .is("INVALID_VALUE", "look_back_entries");
}
