//! A data set that uses every entity and every ledger operation, and ways to compare two.

use std::collections::BTreeMap;

use muster_api::Service;

use super::stock::*;
use super::*;
use crate::every_entity::{Samples, homes, name};
use crate::tasks::{document, equip, needing, release};

impl Muster {
    /// Fills an empty server.
    pub fn filled(self) -> Self {
        let muster = equip(self.catalogued());
        let mut samples = Samples::new(&muster);
        for (table, service) in homes() {
            let sample = samples.sample(table, service, true);
            muster.create(&name(service), json!({table.field_name: sample}));
        }
        muster.add_catalog();
        muster.add_ledger();
        muster.add_work();
        muster
    }

    fn add_catalog(&self) {
        self.cli(&["unit", "box", "9", "EA"]);
        self.create(
            "Catalog",
            json!([
                {"location": {"key": "shelf", "name": "/IGNORE", "description": "", "parent": "location/store"}},
                {"locationRelationship": {"key": "own", "name": "contains", "relating": "location/shelf", "related": "location/store"}},
                {"resourceItem": {"key": "gone", "name": "Archived 😀\n\\X2\\"}},
                {"resourceItem": {"key": "forgotten", "name": "Archived, and needed by nothing"}},
                {"product": {"key": "pump", "name": "Pump"}},
                {"productCategory": {"key": "all", "name": "All"}},
                {"productCategory": {"key": "pumps", "name": "Pumps"}},
                {"productCategoryHierarchy": {"key": "h", "superCategory": "product_category/all", "subCategory": "product_category/pumps"}},
                {"productCategoryAssignment": {"key": "p", "category": "product_category/pumps", "products": ["product/pump"]}},
                {"resourceItemRealization": {"key": "r", "item": "product/pump", "resourceItem": "resource_item/part"}},
                {"resourceItemRealization": {"key": "x", "item": "external/ERP 7", "resourceItem": "resource_item/part"}},
            ]),
        );
        self.add_line("old", json!({"item": "resource_item/gone"}));
        for key in ["gone", "forgotten"] {
            self.change("Catalog", json!({"archive": {"reference": format!("resource_item/{key}")}}));
        }
        self.change("Catalog", json!({"update": {"record": {"product": {"key": "pump", "name": "Насос"}}}}));
    }

    fn add_ledger(&self) {
        self.add_line("a", json!({"allowNegative": true}));
        self.add_line(
            "b",
            json!({"lot": "L 1", "location": "location/shelf", "expireTime": "2100-01-01T00:00:00Z"}),
        );
        for (key, amount) in [("r1", "6 EA"), ("r2", "4 EA"), ("r3", "1 EA")] {
            self.add_requirement(key, amount);
        }
        self.record(&[keyed("a -2 EA 01-05", "early")]);
        self.record(&[keyed("a +4 unit/box 01-01", "in"), plan("b +10 EA 2099-01-01T00:00:00Z", "order")]);
        self.change("Resource", json!({"update": {"record": {"managedResourceByResourceItem": {"key": "a"}}, "updateMask": "allowNegative"}}));
        self.record(&[with(
            keyed("b +12345678901234567.891 EA 02-01", "arrival"),
            json!({"realizes": "resource_event/order"}),
        )]);
        let shares = json!([{"requirement": "required_resource/r1"}, {"requirement": "required_resource/r2", "quantity": quantity("1 EA")}]);
        self.record(&[
            with(keyed("a -3 EA 02-02", "shared"), json!({"requirements": shares})),
            keyed("a -1 EA 02-03", "slip"),
        ]);
        self.cli(&["reverse", "slip"]);
        self.cli(&["transfer", "a", "b", "2", "EA"]);
        self.cli(&["count", "a", "30", "EA", "--time", "2026-03-01"]);
        self.record(&[keyed("a +5 EA 02-20", "late")]);
        self.call("Resource/Allocate", demands(&["r1", "r2", "r3"]));
        self.cli(&["issue", "r2"]);
        self.change("Task", json!({"archive": {"reference": "required_resource/r3"}}));
        eventually(|| {
            members(&self.call("Resource/ListPlans", json!({"allocationsOnly": true}))["plans"]).len() == 1
        });
    }

    fn add_work(&self) {
        release(self, "swap", "2", json!([needing("screw", "6 EA")]));
        self.call("Task/PutTask", document("swap", "3", json!([needing("screw", "8 EA")])));
        self.call("Task/PlanActivity", json!({"key": "WO-1", "task": "task_method/service", "subject": "product/pump", "location": "location/store", "time": day("05-01")}));
        self.create(
            "Condition",
            json!([
                {"condition": {"key": "low", "name": "Low", "expression": "p < 2 bar"}},
                {"conditionParameter": {"key": "low/p", "name": "p", "condition": "condition/low", "valueType": "VALUE_TYPE_QUANTITY", "unit": "BAR"}},
            ]),
        );
        let evidence = json!([{"name": "p", "value": {"quantity": quantity("190 KPA")}}]);
        self.call("Condition/EvaluateCondition", json!({"key": "e", "condition": "condition/low", "subject": "product/pump", "evidence": evidence}));
        let values = [
            json!({"number": "1.5"}),
            json!({"text": ""}),
            json!({"boolean": false}),
            json!({"time": day("01-01")}),
        ];
        let property = |(index, value)| json!({"assignedProperty": {"key": format!("v{index}"), "name": "v", "describedElement": "activity/WO-1", "value": value}});
        self.create("Task", values.into_iter().enumerate().map(property).collect());
    }

    /// Every record, archived or not, by its service, entity and key.
    pub fn everything(&self) -> BTreeMap<String, Value> {
        let mut all = BTreeMap::new();
        for service in Service::ALL.map(name) {
            let mut token = Some(String::new());
            while let Some(asked) = token.take() {
                let page = self.call(
                    &format!("{service}/List"),
                    json!({"showArchived": true, "pageSize": 1000, "pageToken": asked}),
                );
                for (entity, mut fields) in members(&page["records"])
                    .into_iter()
                    .flat_map(|record| record.as_object().unwrap().clone())
                {
                    // It follows the bus, so it may lag.
                    fields["audit"].as_object_mut().unwrap().remove("archivedReferences");
                    all.insert(format!("{service} {entity} {}", text(&fields["key"])), fields);
                }
                token = page["nextPageToken"].as_str().map(str::to_owned);
            }
        }
        all
    }

    /// The balances now and at some earlier times.
    pub fn balances(&self) -> Vec<String> {
        ["2026-01-03", "2026-02-25", "2026-03-06", "2150-01-01"]
            .map(|day| self.cli(&["stock", "--format", "csv", "--at", day]))
            .into()
    }

    /// Returns the file, and what the export said.
    pub fn export(&self, format: &str) -> (String, String) {
        let file = self.file(&format!("export.{format}"), "");
        let output = self.command(&["export", "--format", format, "-o", &file]).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{said}");
        (file, said)
    }

    /// What a client command that succeeds says, on both outputs.
    #[track_caller]
    pub fn cli_and_notes(&self, args: &[&str]) -> String {
        let output = self.command(args).output().unwrap();
        let said = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        assert!(output.status.success(), "{args:?}: {said}");
        said
    }
}

#[track_caller]
pub fn assert_same(left: &BTreeMap<String, Value>, right: &BTreeMap<String, Value>) {
    let differing = left
        .keys()
        .chain(right.keys().filter(|name| !left.contains_key(*name)))
        .filter(|name| left.get(*name) != right.get(*name));
    let shown: Vec<_> = differing
        .map(|name| format!("{name}\n < {}\n > {}", json!(left.get(name)), json!(right.get(name))))
        .collect();
    assert!(shown.is_empty(), "{} records differ:\n{}", shown.len(), shown[..shown.len().min(8)].join("\n"));
}
