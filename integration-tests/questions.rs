//! Availability over items, places and time, and history.

use crate::harness::stock::*;
use crate::harness::*;

fn place(key: &str, parent: &str) -> Value {
    json!({"location": {"key": key, "name": key, "parent": (!parent.is_empty()).then(|| format!("location/{parent}"))}})
}

#[test]
fn an_item_rolls_up_the_location_tree() {
    let muster = Muster::with_line("EA");
    muster.create("Catalog", json!([place("bin", "aisle"), place("aisle", "store"), place("van", "")]));
    muster.add_line("b", json!({"location": "location/bin", "unit": "DZN"}));
    muster.add_line(
        "c",
        json!({"location": "location/aisle", "serialNumber": "S1", "expireTime": "2026-04-01T00:00:00Z"}),
    );
    muster.add_line("d", json!({"location": "location/van"}));
    muster.record(&[
        event("a +5 EA 03-01"),
        event("b +2 DZN 03-01"),
        event("c +1 EA 03-02"),
        event("d +100 EA 03-02"),
    ]);
    let table = |flags: &[&str]| {
        muster
            .cli(&[&["availability", "--item", "part", "--format", "csv"], flags].concat())
            .lines()
            .skip(1)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        table(&[]),
        "(all),,130,0,130,EA store,,30,0,30,EA aisle,store,25,0,25,EA bin,aisle,24,0,24,EA van,,100,0,100,EA"
    );
    assert_eq!(
        table(&["--location", "aisle", "--at", "2026-03-01", "--unit", "PR"]),
        "(all),,12,0,12,PR aisle,store,12,0,12,PR bin,aisle,12,0,12,PR"
    );
    assert_eq!(
        values(&muster.call("Resource/GetAvailability", json!({"item": "resource_item/part"})), "expired"),
        "1"
    );
    assert!(
        muster
            .cli(&["stock", "--location", "aisle", "--format", "csv"])
            .ends_with("available\npart,aisle,S1,EA,1,0,1\npart,bin,,DZN,2,0,2\n")
    );

    muster.change("Catalog", json!({"update": {"record": place("bin", "van")}}));
    eventually(|| table(&["--location", "van"]).starts_with("(all),,124,"));
    muster.refusal("Resource/GetAvailability", json!({"item": "resource_item/typo"})).is("NOT_FOUND", "item");
    muster.add_line("by-weight", json!({"unit": "KGM"}));
    muster
        .refusal("Resource/GetAvailability", json!({"item": "resource_item/part"}))
        .is("INCOMPATIBLE_UNIT", "")
        .says("by-weight");
}

#[test]
fn locations_form_no_cycle_even_from_two_halves() {
    let muster = &Muster::start();
    muster.create("Catalog", json!([place("All", ""), place("A", "All"), place("B", "A")]));
    let put = |key: &str, parent: &str| json!({"changes": [{"update": {"record": place(key, parent)}}]});
    muster
        .refusal("Catalog/Commit", put("All", "B"))
        .is("CYCLE", "location.parent")
        .says("location/A > location/B > location/All > location/A");
    muster.refusal("Catalog/Commit", put("A", "A")).is("CYCLE", "parent");
    muster.call("Catalog/Commit", put("B", "All"));
    muster.call("Catalog/Commit", put("A", "B"));
    for round in 0..10 {
        let [x, y] = &["x", "y"].map(|key| format!("{key}{round}"));
        muster.create("Catalog", json!([place(x, ""), place(y, "")]));
        let accepted = std::thread::scope(|scope| {
            [(x, y), (y, x)]
                .map(|(key, parent)| {
                    scope.spawn(move || muster.try_call("Catalog/Commit", put(key, parent)).is_ok())
                })
                .map(|caller| caller.join().unwrap())
        });
        assert_ne!(accepted[0], accepted[1]);
    }
    let chain = |levels: usize| {
        (0..levels)
            .map(|level| {
                place(
                    &format!("n{level}"),
                    &if level == 0 { String::new() } else { format!("n{}", level - 1) },
                )
            })
            .collect()
    };
    muster.refuse_create("Catalog", chain(65)).is("LIMIT_EXCEEDED", "parent");
    muster.create("Catalog", chain(64));
    muster.refusal("Catalog/Commit", put("n0", "All")).is("LIMIT_EXCEEDED", "parent");
}

#[test]
fn what_was_believed_on_a_day_can_be_asked() {
    let muster = Muster::with_line("EA");
    muster.add_requirement("r", "2 EA");
    muster.record(&[event("a +10 EA 03-01")]);
    let then = text(&muster.call("Resource/Allocate", demands(&["r"]))["events"][0]["recordTime"]);
    muster.record(&[event("a -3 EA 03-05")]);
    muster.cli(&["release", "r"]);
    let ask = |flags: &[&str]| {
        muster
            .cli(&[&["stock", "--format", "csv"], flags].concat())
            .lines()
            .nth(1)
            .unwrap()
            .replace("part,store,,EA,", "")
    };
    assert_eq!([ask(&["--known-at", &then]), ask(&["--at", &then]), ask(&[])], ["10,2,8", "7,2,5", "7,0,7"]);
    assert_eq!(
        [ask(&["--at", "2026-03-06", "--known-at", &then]), ask(&["--known-at", "2026-03-06"])],
        ["10,0,10", "0,0,0"]
    );
}

#[test]
fn history_has_a_running_balance_and_pages_both_ways() {
    let muster = Muster::with_line("EA");
    muster.record(&[
        keyed("a +10 EA 03-01", "1"),
        keyed("a -3 EA 03-09", "3"),
        keyed("a -1 EA 03-09", "4"),
        plan("a +9 EA 03-02", "plan"),
    ]);
    muster.record(&[keyed("a +5 EA 03-05", "2")]);
    for (newest_first, expected) in [(false, "1:10 2:15 3:12 4:11"), (true, "4:11 3:12 2:15 1:10")] {
        let (mut seen, mut page) = (Vec::new(), json!({}));
        for _ in 0..4 {
            page = muster.call("Resource/ListHistory", json!({"resource": "managed_resource/a", "newestFirst": newest_first, "pageSize": 1, "pageToken": page["nextPageToken"]}));
            seen.push(format!(
                "{}:{}",
                text(&page["entries"][0]["event"]["key"]),
                values(&page["entries"][0], "balance")
            ));
        }
        assert_eq!((seen.join(" ").as_str(), &page["nextPageToken"]), (expected, &Value::Null));
    }
    let printed =
        muster.cli(&["history", "a", "--from", "2026-03-05", "--until", "2026-03-05", "--format", "csv"]);
    assert!(
        printed.lines().count() == 2 && printed.contains("\n2026-03-05T12:00:00Z,2,increase,5,15,EA,20"),
        "{printed}"
    );
}
