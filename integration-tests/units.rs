//! Custom units, and precision.

use crate::harness::stock::*;
use crate::harness::*;

fn unit(key: &str, factor: &str) -> Value {
    json!({"conversionBasedUnit": {"key": key, "name": key, "conversionFactor": quantity(factor)}})
}

#[test]
fn packs_convert_exactly() {
    let muster = Muster::with_line("H87");
    muster.cli(&["unit", "pack", "8", "pcs"]);
    assert_eq!(muster.cli(&["unit", "box", "9", "pcs", "--item", "part"]), "1 unit/box is 9 H87\n");
    muster.record(&[event("a +1 unit/box"), event("a -9 pcs")]);
    assert_eq!(muster.on_hand("a", ""), "0 H87");
    muster.record(&[event("a +15 pcs")]);
    muster.refuse(&[event("a -2 unit/pack")]).is("INSUFFICIENT_STOCK", "quantity").says("short by 1 H87");
    muster.refuse(&[event("a +1 unit/crate")]).is("REFERENCE_NOT_FOUND", "events[0].quantity.unit");

    muster.add_requirement("r", "1 unit/box");
    muster.record(&[serving("a -4 pcs", "r")]);
    assert_eq!(shown(&muster.fulfilment("r")["outstanding"]), "5 H87");
    muster.cli(&["allocate", "r"]);
    muster.cli(&["issue", "r"]);
    assert_eq!(shown(&muster.fulfilment("r")["issued"]), "1 unit/box");
}

#[test]
fn an_items_unit_measures_no_other_item() {
    let muster = Muster::with_catalog();
    muster.cli(&["unit", "box", "9", "EA", "--item", "part"]);
    muster.create("Catalog", json!({"resourceItem": {"key": "other", "name": "n"}}));
    muster.add_line("a", json!({"item": "resource_item/other"}));
    muster
        .refuse(&[event("a +1 unit/box")])
        .is("INCOMPATIBLE_UNIT", "quantity.unit")
        .says("only resource_item/part");
    let line = json!({"name": "n", "item": "resource_item/other", "unit": "unit/box"});
    muster
        .refuse_create("Resource", json!({"managedResourceByResourceItem": line}))
        .is("INCOMPATIBLE_UNIT", "unit");
    let requirement = json!({"name": "n", "resourceItem": "resource_item/other", "requiredQuantity": quantity("1 unit/box")});
    muster
        .refuse_create("Task", json!({"requiredResourceByResourceItem": requirement}))
        .is("INCOMPATIBLE_UNIT", "required_quantity.unit");
    muster
        .refuse_create("Catalog", unit("pallet", "4 unit/box"))
        .is("INCOMPATIBLE_UNIT", "conversion_factor.unit");
}

#[test]
fn a_units_factor_is_positive_acyclic_and_permanent() {
    let muster = Muster::start();
    muster.create("Catalog", json!([unit("pallet", "40 unit/sack"), unit("sack", "12.5 kg")]));
    assert_eq!(shown(&muster.get("Catalog", "unit/pallet")["standardFactor"]), "500 KGM");
    muster.refuse_create("Catalog", unit("nothing", "0 kg")).is("INVALID_VALUE", "conversion_factor.value");
    muster
        .refuse_create("Catalog", json!([unit("x", "2 unit/y"), unit("y", "2 unit/x")]))
        .is("CYCLE", "conversion_factor.unit");
    muster
        .refuse_change("Catalog", json!({"update": {"record": unit("sack", "25 kg")}}))
        .is("IMMUTABLE", "conversion_factor");
    muster
        .refuse_change("Catalog", json!({"archive": {"reference": "unit/sack"}}))
        .is("STILL_REFERENCED", "");
}

#[test]
fn an_inexact_conversion_needs_a_precision() {
    let muster = Muster::with_catalog();
    muster.create("Catalog", unit("box", "9 EA"));
    muster.add_line("a", json!({"unit": "unit/box"}));
    muster.add_requirement("r", "2 EA");
    muster.record(&[event("a +2 unit/box")]);
    muster
        .refuse(&[event("a -4 EA")])
        .is("INEXACT_CONVERSION", "quantity")
        .says("about 0.444")
        .says("a precision");
    muster.refusal("Resource/Allocate", demands(&["r"])).is("INEXACT_CONVERSION", "demands[0]");

    let precision = |places| json!({"update": {"record": {"managedResourceByResourceItem": {"key": "a", "precision": places}}}});
    muster.refuse_change("Resource", precision(19)).is("INVALID_VALUE", "precision");
    muster.change("Resource", precision(2));
    muster.record(&[keyed("a -5 EA", "rounded")]);
    muster.cli(&["allocate", "r"]);
    assert_eq!(muster.level("a"), "1.44 0.23 1.21");
    muster.refuse(&[event("a +0.01 EA")]).is("INEXACT_CONVERSION", "quantity");
    muster.add_line("b", json!({}));
    assert_contains(&muster.cli_error(&["transfer", "a", "b", "1", "EA"]), "0.11 unit/box is not 1 EA");

    muster.change("Resource", precision(0));
    muster.cli(&["reverse", "rounded"]);
    muster.cli(&["issue", "r"]);
    assert_eq!(muster.level("a"), "1.77 0 1.77");
    muster.verify();
}
