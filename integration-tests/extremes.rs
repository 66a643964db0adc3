//! Seeded, malformed and extreme requests to every RPC. None may cause a panic or `INTERNAL`, and
//! each gets the same answer as on SQLite.

use muster_api::json::pool;
use prost_reflect::{FieldDescriptor, Kind, MessageDescriptor};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::harness::stock::*;
use crate::harness::*;
use crate::tasks::equip;

const ODD_TEXTS: &[&str] = &[
    "",
    " ",
    "\0",
    "a\0b",
    "%_\\",
    "'; --",
    "e\u{301}",
    "\u{202e}😀",
    "/",
    "location/",
    "location/\0",
    "external/x",
    "unit/none",
    "cAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA",
];
const NUMBERS: &[&str] = &[
    "1",
    "1",
    "2.5",
    "0",
    "-1",
    "99999999999999999999.999999999999999999",
    "0.000000000000000001",
    "1e9",
    "100000000000000000000",
    "NaN",
];
const TIMES: &[&str] = &[
    "2026-03-01T00:00:00Z",
    "2026-03-02T00:00:00Z",
    "0001-01-01T00:00:00Z",
    "9999-12-31T23:59:59.999999999Z",
    "1677-09-21T00:12:43Z",
    "1700-01-01T00:00:00Z",
    "1969-12-31T23:59:59.5Z",
    "2199-12-31T23:59:59Z",
    "2262-04-11T23:47:17Z",
];
const INTEGERS: &[i64] = &[1, 2, 0, -1, 19, i32::MAX as i64, i32::MIN as i64, i64::MAX, i64::MIN];

/// Parts of fields' names, each with values that get past the first checks.
const LIKELY: &[(&str, &[&str])] = &[
    ("unit", &["EA", "EA", "EA", "kg", "MIL", "CEL", "unit/box"]),
    ("requirement", &["required_resource/r"]),
    ("required_resource", &["required_resource/r"]),
    ("item", &["resource_item/part", "type_of_person/fitter"]),
    ("resource", &["managed_resource/a", "managed_resource/b"]),
    ("from", &["managed_resource/a", "task_method_version/swap@1"]),
    ("to", &["managed_resource/b", "task_method_version/service@1"]),
    ("location", &["location/store"]),
    ("condition", &["condition/safe"]),
    ("subject", &["location/store", "external/x"]),
    ("task", &["task_method/service", "task_method_version/swap@1", "activity/job"]),
    ("activity", &["activity/job"]),
    ("person", &["type_of_person/fitter"]),
    ("event", &["resource_event/in"]),
    ("plan", &["resource_event/order"]),
    ("realizes", &["resource_event/order"]),
    ("entit", &["location", "resource_event", "task_element", "condition"]),
    (
        "",
        &[
            "location/store",
            "managed_resource/a",
            "task_method/service",
            "condition/safe",
            "type_of_person/fitter",
            "name",
            "k1",
            "k2",
            "k3",
        ],
    ),
];

struct Maker(StdRng);

impl Maker {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    fn message(&mut self, message: &MessageDescriptor, depth: u32) -> Value {
        let mut fields: Vec<_> = message
            .fields()
            .filter(|field| field.containing_oneof().is_none_or(|choice| choice.is_synthetic()))
            .collect();
        let is_seldom = |field: &FieldDescriptor| {
            field.supports_presence()
                || ["page_token", "cursor", "etag", "request_id"].contains(&field.name())
        };
        fields.retain(|field| {
            depth == 0 && field.is_list()
                || message.name() == "Quantity"
                || self.0.random_ratio(if is_seldom(field) { 3 } else { 7 }, 10 + 2 * depth * depth / 3)
        });
        for choice in message.oneofs().filter(|choice| !choice.is_synthetic() && depth < 6) {
            fields.extend(choice.fields().nth(self.0.random_range(0..choice.fields().len())));
        }
        let mut object = json!({});
        for field in fields {
            object[field.json_name()] = match (field.is_map(), field.is_list()) {
                (true, _) => {
                    json!({self.pick(&["name", "key", "resource", "time", "\0"]): self.pick(&[ODD_TEXTS, TIMES].concat())})
                }
                (_, true) => (0..self.0.random_range(1..3)).map(|_| self.value(&field, depth)).collect(),
                _ => self.value(&field, depth),
            };
        }
        object
    }

    fn value(&mut self, field: &FieldDescriptor, depth: u32) -> Value {
        match field.kind() {
            Kind::String if ["value", "number"].contains(&field.name()) => self.pick(NUMBERS).into(),
            Kind::String if self.0.random_ratio(1, 6) => self.pick(ODD_TEXTS).into(),
            Kind::String if self.0.random_ratio(1, 40) => "x".repeat(self.pick(&[200, 201, 70_000])).into(),
            Kind::String => {
                self.pick(LIKELY.iter().find(|(part, _)| field.name().contains(part)).unwrap().1).into()
            }
            Kind::Bool => self.0.random_bool(0.3).into(),
            Kind::Enum(known) => self.0.random_range(0..=known.values().len()).into(),
            Kind::Message(inner) if inner.name() == "Timestamp" => self.pick(TIMES).into(),
            Kind::Message(inner) if inner.name() == "FieldMask" => {
                self.pick(&["name", "unit", "nothing"]).into()
            }
            Kind::Message(inner) => self.message(&inner, depth + 1),
            Kind::Int64 => self.pick(INTEGERS).to_string().into(),
            _ => self.pick(&INTEGERS[..7]).into(),
        }
    }
}

fn prepared(muster: Muster) -> Muster {
    let muster = equip(muster.catalogued());
    muster.cli(&["unit", "box", "99999999999999999999", "MIL"]);
    muster.add_line("a", json!({"allowNegative": true}));
    muster.add_line("b", json!({}));
    muster.add_requirement("r", "5 EA");
    muster.record(&[keyed("a +100 EA 01-01", "in"), plan("a +5 EA 06-01", "order")]);
    muster.call("Task/PlanActivity", json!({"key": "job", "task": "task_method/swap"}));
    muster
}

/// The reason and field of a refusal, or nothing.
#[track_caller]
fn outcome(muster: &Muster, path: &str, content_type: &str, body: &[u8]) -> String {
    let response = muster.post_to(path, content_type, body);
    if response.status() == 200 {
        return String::new();
    }
    let refusal = Refusal::of(&body_of(response));
    let is_clear = !["", "INTERNAL", "UNAVAILABLE"].contains(&refusal.reason.as_str());
    assert!(is_clear, "{path} {}: {refusal:?}", String::from_utf8_lossy(&body[..body.len().min(2_000)]));
    format!("{} {}", refusal.reason, refusal.field)
}

#[test]
fn no_request_causes_a_panic_or_an_internal_error() {
    let rounds: u64 =
        std::env::var("MUSTER_TEST_ROUNDS").map_or(12, |rounds| rounds.parse::<u64>().unwrap() / 20);
    let muster = prepared(Muster::start());
    let on_sqlite = std::env::var_os(BACKENDS).map(|_| prepared(Muster::embedded(&[])));
    let (mut sent, mut accepted) = (0, 0);
    for seed in 0..rounds {
        let mut maker = Maker(StdRng::seed_from_u64(seed));
        for method in pool().services().flat_map(|service| service.methods().collect::<Vec<_>>()) {
            let (path, request) =
                (muster_api::json::path(&method), maker.message(&method.input(), 0).to_string());
            let mut bodies = vec![("application/json", request.clone().into_bytes())];
            // What JSON cannot say: a byte changed, or the end cut off.
            if let (Ok(mut binary), false) = (
                muster_api::json::to_binary(method.input(), request.as_bytes()),
                method.is_server_streaming(),
            ) {
                let at = maker.0.random_range(0..=binary.len());
                binary.splice(
                    at..if maker.0.random_bool(0.2) { binary.len() } else { (at + 1).min(binary.len()) },
                    [maker.0.random()],
                );
                bodies.push(("application/proto", binary));
            }
            for (content_type, body) in bodies {
                let answer = outcome(&muster, &path, content_type, &body);
                on_sqlite.iter().for_each(|other| {
                    assert_eq!(outcome(other, &path, content_type, &body), answer, "{path} {request}")
                });
                (sent, accepted) = (sent + 1, accepted + u32::from(answer.is_empty()));
            }
        }
    }
    assert!(accepted * 20 > sent, "only {accepted} of {sent} got past the checks");
    assert!(muster.processes.iter().all(|process| !process.said().contains("panicked")));
    muster.verify();
}

#[test]
fn nul_characters_extreme_dates_and_huge_numbers_are_kept_exactly() {
    let muster = Muster::with_line("EA");
    let (most, odd) = (NUMBERS[5], "a\0b");
    for time in ["1700-01-01T00:00:00Z", "1969-12-31T23:59:59.999999999Z"] {
        muster.record(&[with(event(&format!("a +{most} EA {time}")), json!({"key": time, "name": odd}))]);
    }
    let balances = [TIMES[2], TIMES[5], TIMES[3]].map(|time| muster.on_hand("a", time));
    assert_eq!(balances, ["0 EA", &format!("{most} EA"), "199999999999999999999.999999999999999998 EA"]);
    assert_eq!(members(&muster.call("Resource/List", json!({"entity": "resource_event", "filter": {"name": odd}}))["records"]).len(), 2);
    muster.refuse(&[keyed("a +1 EA", odd)]).is("INVALID_VALUE", "key");
    muster.refuse(&[event("a +1 EA 1699-12-31T23:59:59Z")]).is("INVALID_VALUE", "time");
    muster.add_line("old", json!({"expireTime": TIMES[2]}));
    assert_eq!(muster.get("Resource", "managed_resource/old")["expireTime"], TIMES[2]);
}
