//! The life of a record, and the guarantees of `Commit`.

use crate::harness::*;

fn item(key: &str, name: &str) -> Value {
    json!({"resourceItem": {"key": key, "name": name}})
}

fn archive(reference: &str) -> Value {
    json!({"archive": {"reference": reference}})
}

fn restore(reference: &str) -> Value {
    json!({"restore": {"reference": reference}})
}

#[test]
fn a_commit_is_all_or_nothing_and_a_refusal_uses_up_nothing() {
    let muster = Muster::start();
    let link = json!({"resourceItemRelationship": {"name": "n", "relating": "resource_item/a", "related": "resource_item/b"}});
    let request = |records: &[Value]| json!({"requestId": "r1", "changes": records.iter().map(|r| json!({"create": r})).collect::<Value>()});
    muster
        .refusal("Catalog/Commit", request(&[item("a", "first"), link.clone()]))
        .is("REFERENCE_NOT_FOUND", "changes[1].create.resource_item_relationship.related");
    assert_eq!(muster.call("Catalog/List", json!({}))["records"], Value::Null);
    assert_eq!(
        muster.call("Catalog/Commit", request(&[link, item("a", "second"), item("b", "b")]))["changedCount"],
        3
    );
}

#[test]
fn creating_again_compares_with_what_was_first_sent() {
    let muster = Muster::start();
    let first = json!({"product": {"key": "p", "name": "Pump"}});
    muster.create("Catalog", first.clone());
    muster.change("Catalog", json!({"update": {"record": {"product": {"key": "p", "name": "Big pump"}}}}));
    let again = muster.create("Catalog", first);
    assert_eq!(
        (&again["changedCount"], &again["records"][0]["product"]["name"]),
        (&Value::Null, &json!("Big pump"))
    );

    let refusal = muster
        .refuse_create("Catalog", json!({"product": {"key": "p", "name": "Big pump"}}))
        .is("ALREADY_EXISTS", "product.name");
    assert_eq!(refusal.code, "already_exists");
    muster
        .refuse_create("Catalog", json!({"requirement": {"key": "p", "name": "Pump"}}))
        .is("ALREADY_EXISTS", "")
        .says("as product");
    assert_eq!(muster.create("Catalog", json!([item("i", "i"), item("i", "i")]))["changedCount"], 1);
    muster
        .refuse_create("Catalog", json!([item("j", "j"), item("j", "k")]))
        .is("ALREADY_EXISTS", "changes[1].create.resource_item.name");
}

#[test]
fn a_request_id_gets_the_first_answer_even_after_a_restart() {
    let mut muster = Muster::start();
    let request = json!({"requestId": "r1", "changes": [{"create": item("", "keyless")}]});
    let first = muster.call("Catalog/Commit", request.clone());
    muster.create("Catalog", item("other", "other"));
    muster.restart();
    assert_eq!(muster.call("Catalog/Commit", request), first);
    assert_eq!(inner(&first["records"][0])["audit"]["requestId"], "r1");
    assert_eq!(keys(&muster.call("Catalog/List", json!({}))["records"]).len(), 2);
    muster
        .refusal("Catalog/Commit", json!({"requestId": "r1", "changes": [{"create": item("x", "x")}]}))
        .is("REQUEST_ID_REUSED", "request_id");
}

#[test]
fn validate_only_answers_but_stores_nothing() {
    let muster = Muster::start();
    let request =
        |name, dry| json!({"requestId": "r", "validateOnly": dry, "changes": [{"create": item("a", name)}]});
    assert_eq!(keys(&muster.call("Catalog/Commit", request("dry", true))["records"]), ["a"]);
    assert_eq!(muster.stream("Catalog/Watch", json!({})).catch_up("changes").0, json!([]));
    assert_eq!(muster.call("Catalog/Commit", request("real", false))["changedCount"], 1);
    muster.refusal("Catalog/Commit", request("dry", true)).is("ALREADY_EXISTS", "name");
}

#[test]
fn updates_follow_their_mask_and_etag_and_leave_a_history() {
    let muster = Muster::start();
    muster.create("Catalog", json!({"resourceItem": {"key": "a", "name": "one", "description": "text"}}));
    let update = |fields: Value, mask: Option<&str>| json!({"update": {"record": {"resourceItem": fields}, "updateMask": mask}});
    let etag = muster.get("Catalog", "resource_item/a")["etag"].clone();

    muster.change("Catalog", update(json!({"key": "a", "name": "two", "etag": etag}), None));
    assert_eq!(muster.get("Catalog", "resource_item/a")["description"], "text");
    assert_eq!(
        muster
            .refuse_change("Catalog", update(json!({"key": "a", "name": "x", "etag": etag}), None))
            .is("ETAG_MISMATCH", "etag")
            .code,
        "aborted"
    );
    muster.change("Catalog", update(json!({"key": "a", "name": "ignored"}), Some("description")));
    muster.change("Catalog", update(json!({"key": "a", "name": "three"}), Some("*")));
    assert_eq!(
        muster.change("Catalog", update(json!({"key": "a", "name": "three"}), None))["changedCount"],
        Value::Null
    );
    muster.refuse_change("Catalog", update(json!({"key": "a"}), Some("name"))).is("REQUIRED_FIELD", "name");
    muster
        .refuse_change("Catalog", update(json!({"key": "a"}), Some("nmae")))
        .is("INVALID_VALUE", "update_mask")
        .says("did you mean name");
    muster.refuse_change("Catalog", update(json!({"key": "b", "name": "x"}), None)).is("NOT_FOUND", "");

    let (mut history, mut token) = (Vec::new(), Value::Null);
    for _ in 0..2 {
        let page = muster.call(
            "Catalog/ListRevisions",
            json!({"reference": "resource_item/a", "pageSize": 2, "pageToken": token}),
        );
        history.extend(
            members(&page["records"])
                .iter()
                .map(inner)
                .map(|r| format!("{} {}", text(&r["name"]), text(&r["description"]))),
        );
        token = page["nextPageToken"].clone();
    }
    assert_eq!(
        (history, token),
        (["three ", "two ", "two text", "one text"].map(String::from).into(), Value::Null)
    );
}

#[test]
fn archiving_respects_references_in_both_directions() {
    let muster = Muster::start();
    let version = |key| json!({"productVersion": {"key": key, "ofProduct": "product/p"}});
    muster.create("Catalog", json!([{"product": {"key": "p", "name": "p"}}, version("v")]));
    muster
        .refuse_change("Catalog", archive("product/p"))
        .is("STILL_REFERENCED", "archive")
        .says("product_version/v");
    muster.refusal("Catalog/Commit", json!({"changes": [archive("product/p"), archive("product_version/v"), {"create": version("w")}]})).is("ARCHIVED", "of_product");
    muster.call("Catalog/Commit", json!({"changes": [archive("product/p"), archive("product_version/v")]}));

    assert_eq!(muster.get("Catalog", "product/p")["audit"]["archived"], true);
    assert_eq!(muster.call("Catalog/List", json!({}))["records"], Value::Null);
    assert_eq!(keys(&muster.call("Catalog/List", json!({"showArchived": true}))["records"]), ["p", "v"]);
    muster.refuse_create("Catalog", version("w")).is("ARCHIVED", "of_product");
    muster
        .refuse_change("Catalog", json!({"update": {"record": {"product": {"key": "p", "name": "q"}}}}))
        .is("ARCHIVED", "");
    muster.refuse_change("Catalog", restore("product_version/v")).is("ARCHIVED", "of_product");

    muster.change("Catalog", restore("product/p"));
    muster.change("Catalog", restore("product_version/v"));
    let changes = muster.stream("Catalog/Watch", json!({"entities": ["product"]})).catch_up("changes").0;
    assert_eq!(
        each(&changes, "kind"),
        ["CHANGE_KIND_CREATED", "CHANGE_KIND_ARCHIVED", "CHANGE_KIND_RESTORED"]
    );
}

#[test]
fn an_update_moves_a_reference() {
    let muster = Muster::start();
    muster.create(
        "Catalog",
        json!([
        {"product": {"key": "p", "name": "p"}}, {"product": {"key": "q", "name": "q"}},
        {"productVersion": {"key": "v", "ofProduct": "product/p"}}]),
    );
    let moved = json!({"update": {"record": {"productVersion": {"key": "v", "ofProduct": "product/q"}}}});
    muster.call("Catalog/Commit", json!({"changes": [archive("product/p"), moved]}));
    let referrers =
        |reference| keys(&muster.call("Catalog/ListReferrers", json!({"reference": reference}))["records"]);
    assert_eq!((referrers("product/p").len(), referrers("product/q")), (0, vec!["v".to_owned()]));
}

#[test]
fn among_concurrent_writes_one_wins_and_refusals_hurt_nobody() {
    let muster = &Muster::start();
    let winners: usize = std::thread::scope(|scope| {
        let caller = |index: usize| {
            scope.spawn(move || {
                let contested = json!({"changes": [{"create": item("contested", &format!("by {index}"))}]});
                let won = muster
                    .try_call("Catalog/Commit", contested)
                    .map_err(|refusal| refusal.is("ALREADY_EXISTS", "name").code);
                muster.create("Catalog", item(&format!("own-{index}"), "n"));
                usize::from(won.is_ok())
            })
        };
        (0..32).map(caller).collect::<Vec<_>>().into_iter().map(|caller| caller.join().unwrap()).sum()
    });
    assert_eq!(winners, 1);
    assert_eq!(members(&muster.stream("Catalog/Watch", json!({})).catch_up("changes").0).len(), 33);
}
