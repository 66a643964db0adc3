//! Product categories and classes.

use crate::harness::stock::*;
use crate::harness::*;

pub fn under(child: &str, parent: &str) -> Value {
    json!({"productCategoryHierarchy": {"key": format!("{parent}>{child}"), "superCategory": format!("product_category/{parent}"), "subCategory": format!("product_category/{child}")}})
}

pub fn categories(keys: &str) -> Value {
    keys.split(' ').map(|key| json!({"productCategory": {"key": key, "name": key}})).collect()
}

pub fn listing(category: &str, products: &[&str]) -> Value {
    let products: Vec<_> = products.iter().map(|key| format!("product/{key}")).collect();
    json!({"productCategoryAssignment": {"key": category, "category": format!("product_category/{category}"), "products": products}})
}

/// All > A > B and All > C > B, with the product p in B and q in C.
fn diamond() -> Muster {
    let muster = Muster::with_line("EA");
    muster.create("Catalog", categories("All A B C"));
    muster.create(
        "Catalog",
        json!([{"product": {"key": "p", "name": "p"}}, {"product": {"key": "q", "name": "q"}}]),
    );
    muster.create(
        "Catalog",
        json!([
            under("A", "All"),
            under("B", "A"),
            under("C", "All"),
            under("B", "C"),
            listing("B", &["p"]),
            listing("C", &["p", "q"])
        ]),
    );
    muster
}

fn shown_for(muster: &Muster, flags: &[&str]) -> String {
    let printed = muster.cli(&[&["category", "--format", "csv"], flags].concat());
    printed
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
        .map(|cells| format!("{}:{}{}", &cells[0][..1], cells[1], cells[3]))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_category_may_have_several_parents() {
    let muster = diamond();
    assert_eq!(shown_for(&muster, &["All"]), "d:A1 d:B2 d:C1 p:p2 p:q2");
    assert_eq!(shown_for(&muster, &["B"]), "a:A1 a:All2 a:C1 p:p1");
    assert_eq!(shown_for(&muster, &["A", "--direct"]), "a:All1 d:B1");
    let is_a = |ancestor: &str| {
        muster.call("Catalog/IsA", json!({"references": ["product_category/B", "product/p", "product/q"], "ancestor": format!("product_category/{ancestor}")}))["matching"].clone()
    };
    assert_eq!(is_a("A"), json!(["product_category/B", "product/p"]));

    muster.change("Catalog", json!({"archive": {"reference": "product_category_hierarchy/A>B"}}));
    muster.change("Catalog", json!({"update": {"record": listing("C", &["p"])}}));
    assert_eq!((is_a("A"), shown_for(&muster, &["All"])), (Value::Null, "d:A1 d:B2 d:C1 p:p2".into()));
    let page = |token: &Value| {
        muster.call(
            "Catalog/ListDescendants",
            json!({"reference": "product_category/All", "pageSize": 2, "pageToken": token}),
        )
    };
    assert_eq!(each(&page(&page(&Value::Null)["nextPageToken"])["descendants"], "name"), ["C"]);
}

#[test]
fn categories_form_no_cycle_even_from_two_halves() {
    let muster = &diamond();
    muster
        .refuse_create("Catalog", under("All", "B"))
        .is("CYCLE", "super_category")
        .says("product_category/B > product_category/All");
    for round in 0..10 {
        let [x, y] = &["x", "y"].map(|key| format!("{key}{round}"));
        muster.create("Catalog", categories(&format!("{x} {y}")));
        let add = |link| muster.try_call("Catalog/Commit", json!({"changes": [{"create": link}]})).is_ok();
        let accepted = std::thread::scope(|scope| {
            [under(x, y), under(y, x)]
                .map(|link| scope.spawn(move || add(link)))
                .map(|caller| caller.join().unwrap())
        });
        assert_ne!(accepted[0], accepted[1]);
    }
}

#[test]
fn stock_is_filtered_and_totalled_by_category() {
    let muster = diamond();
    muster.create(
        "Catalog",
        json!({"resourceItemRealization": {"item": "product/p", "resourceItem": "resource_item/part"}}),
    );
    muster.add_line("b", json!({"unit": "DZN", "lot": "2"}));
    muster.create(
        "Resource",
        json!({"managedResourceByReference": {"key": "q", "name": "q", "item": "product/q", "unit": "kg"}}),
    );
    muster.record(&[event("a +1 EA"), event("b +2 DZN"), event("q +0.5 kg")]);
    assert_eq!(
        muster.cli(&["category", "All", "--stock", "--format", "csv"]),
        "lines,on_hand,allocated,available,unit\n2,25,0,25,EA\n1,0.5,0,0.5,KGM\n"
    );
    assert_eq!(
        muster.cli(&["stock", "--category", "A", "--format", "csv"]).lines().skip(1).collect::<Vec<_>>(),
        ["part,store,,EA,1,0,1", "part,store,2,DZN,2,0,2"]
    );
    muster
        .refusal("Resource/ListStock", json!({"category": "product_category/typo"}))
        .is("NOT_FOUND", "category");
}

#[test]
fn any_list_is_filtered_by_class_with_its_subclasses() {
    let muster = Muster::start();
    muster.create("Catalog", json!([{"class": {"key": "hazard", "name": "n"}}, {"class": {"key": "hot", "name": "n", "parent": "class/hazard"}}]));
    let all: Vec<_> = (0..300).map(|number| format!("{number:03}")).collect();
    muster.create(
        "Task",
        all.iter().map(|key| json!({"taskMethod": {"key": key, "name": "n", "purpose": "p"}})).collect(),
    );
    for (class, keys) in [("hazard", &all[..1]), ("hot", &all[100..])] {
        let items: Vec<_> = keys.iter().map(|key| format!("task_method/{key}")).collect();
        muster.create(
            "Task",
            json!({"classificationAssignment": {"assignedClass": format!("class/{class}"), "items": items}}),
        );
    }
    let list = |class: &str, token: &Value| {
        muster.call("Task/List", json!({"entity": "task_method", "class": format!("class/{class}"), "pageSize": 150, "pageToken": token}))
    };
    let first = list("hazard", &Value::Null);
    assert_eq!(
        [keys(&first["records"]), keys(&list("hazard", &first["nextPageToken"])["records"])].concat(),
        [&all[..1], &all[100..]].concat()
    );
    assert_eq!(
        muster.cli(&["list", "task_method", "--class", "hot", "--format", "jsonl"]).lines().count(),
        200
    );
    muster.refusal("Task/List", json!({"class": "class/typo"})).is("NOT_FOUND", "class");
    muster
        .refuse_change(
            "Catalog",
            json!({"update": {"record": {"class": {"key": "hazard", "parent": "class/hot"}}}}),
        )
        .is("CYCLE", "parent");
}
