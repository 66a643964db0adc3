//! Short ways to set up and ask about stock.

use super::{Muster, Refusal, Value, json, quantity, shown};

/// `03-05` is noon on 5 March 2026. Anything longer is taken as it is.
pub fn day(text: &str) -> String {
    if text.len() == 5 { format!("2026-{text}T12:00:00Z") } else { text.to_owned() }
}

/// An event from text such as `a -5 EA 03-05`: line, signed amount, unit, and perhaps a day.
pub fn event(text: &str) -> Value {
    let words: Vec<_> = text.split(' ').collect();
    json!({
        "resource": format!("managed_resource/{}", words[0]),
        "direction": if words[1].starts_with('-') { "DIRECTION_DECREASE" } else { "DIRECTION_INCREASE" },
        "quantity": {"value": words[1][1..], "unit": words[2]},
        "time": words.get(3).map(|text| day(text)),
    })
}

/// `base` with more fields.
pub fn with(mut base: Value, fields: Value) -> Value {
    base.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    base
}

pub fn keyed(text: &str, key: &str) -> Value {
    with(event(text), json!({"key": key}))
}

pub fn serving(text: &str, requirement: &str) -> Value {
    with(event(text), json!({"requirement": format!("required_resource/{requirement}")}))
}

pub fn plan(text: &str, key: &str) -> Value {
    with(keyed(text, key), json!({"status": "EVENT_STATUS_PLANNED"}))
}

/// An `Allocate` request.
pub fn demands(requirements: &[&str]) -> Value {
    json!({"demands": requirements.iter().map(|key| json!({"requirement": format!("required_resource/{key}")})).collect::<Value>()})
}

/// The values of some quantity fields, as `5 0 5`.
pub fn values(answer: &Value, fields: &str) -> String {
    fields.split(' ').map(|field| super::text(&answer[field]["value"])).collect::<Vec<_>>().join(" ")
}

impl Muster {
    /// On hand, allocated and available, as `5 0 5`.
    #[track_caller]
    pub fn level(&self, line: &str) -> String {
        values(
            &self.call("Resource/GetAvailability", json!({"resource": format!("managed_resource/{line}")})),
            "onHand allocated available",
        )
    }

    /// A plan's state and what is open, as `OPEN 5`.
    #[track_caller]
    pub fn plan_state(&self, key: &str) -> String {
        let plan = self.get("Resource", &format!("resource_event/{key}"));
        format!(
            "{} {}",
            super::text(&plan["planState"]).replace("PLAN_STATE_", ""),
            values(&plan, "openQuantity")
        )
    }

    /// The relationships between events, as `a reverses b`, sorted. A key that the server made is `*`.
    pub fn relationships(&self) -> Vec<String> {
        let key = |reference: &Value| {
            Some(super::text(reference).replace("resource_event/", ""))
                .filter(|key| key.len() < 36)
                .unwrap_or("*".into())
        };
        let records = super::members(
            &self.call("Resource/List", json!({"entity": "resource_event_relationship"}))["records"],
        );
        let mut all: Vec<_> = records
            .iter()
            .map(super::inner)
            .map(|r| format!("{} {} {}", key(&r["relating"]), super::text(&r["name"]), key(&r["related"])))
            .collect();
        all.sort();
        all
    }

    #[track_caller]
    pub fn verify(&self) {
        super::assert_contains(&self.cli(&["verify"]), "no differences");
    }

    pub fn with_catalog() -> Self {
        Self::start().catalogued()
    }

    /// Adds the item `part` and the location `store`.
    pub fn catalogued(self) -> Self {
        self.create("Catalog", json!([{"resourceItem": {"key": "part", "name": "Part"}}, {"location": {"key": "store", "name": "Store"}}]));
        self
    }

    /// With the stock line `a`.
    pub fn with_line(unit: &str) -> Self {
        let muster = Self::with_catalog();
        muster.add_line("a", json!({"unit": unit}));
        muster
    }

    /// A line of `part` at `store`, in `EA`, unless `fields` say otherwise.
    #[track_caller]
    pub fn add_line(&self, key: &str, fields: Value) {
        let line = json!({"key": key, "name": key, "item": "resource_item/part", "location": "location/store", "unit": "EA"});
        self.create("Resource", json!({"managedResourceByResourceItem": with(line, fields)}));
    }

    /// A requirement for `part`. With no amount, it is "as required".
    #[track_caller]
    pub fn add_requirement(&self, key: &str, amount: &str) {
        let amount = (!amount.is_empty()).then(|| quantity(amount));
        let requirement = json!({"key": key, "name": key, "resourceItem": "resource_item/part", "requiredQuantity": amount});
        self.create("Task", json!({"requiredResourceByResourceItem": requirement}));
    }

    #[track_caller]
    pub fn record(&self, events: &[Value]) -> Value {
        self.call("Resource/RecordEvents", json!({"events": events}))
    }

    #[track_caller]
    pub fn refuse(&self, events: &[Value]) -> Refusal {
        self.refusal("Resource/RecordEvents", json!({"events": events}))
    }

    /// `at` is a [`day`], or empty for the present.
    #[track_caller]
    pub fn on_hand(&self, line: &str, at: &str) -> String {
        let request = json!({"resource": format!("managed_resource/{line}"), "time": (!at.is_empty()).then(|| day(at))});
        shown(&self.call("Resource/GetAvailability", request)["onHand"])
    }

    /// Once every write so far has arrived.
    #[track_caller]
    pub fn fulfilment(&self, requirement: &str) -> Value {
        let cursor =
            &self.call("Resource/List", json!({"entity": "managed_resource", "pageSize": 1}))["cursor"];
        self.call(
            "Task/GetFulfilment",
            json!({"requiredResource": format!("required_resource/{requirement}"), "cursor": cursor}),
        )
    }
}
