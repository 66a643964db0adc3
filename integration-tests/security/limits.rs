//! Each limit of docs/limits.md, just under and just over, on a server whose memory is capped.

use std::io::Write;

use muster_api::limits::*;
use muster_api::v1::{GetRequest, RecordEventsRequest};
use prost::Message;

use super::*;
use crate::harness::stock::*;
use crate::tasks::document;

/// The limit of the Helm chart's pods.
pub const MEMORY_CAP: u64 = 1 << 30;

pub fn capped(variables: &[(&str, &str)]) -> Muster {
    // Each thread's stack, and what the allocator reserves, count against the cap, used or not.
    let muster = Muster::embedded(
        &[variables, &[("TOKIO_WORKER_THREADS", "2"), ("MIMALLOC_ARENA_RESERVE", "32MiB")]].concat(),
    );
    muster.processes[0].cap_memory(MEMORY_CAP);
    muster.catalogued()
}

/// `request` makes one of a given size. The refusal has to name the limit.
#[track_caller]
fn assert_limit(muster: &Muster, method: &str, limit: usize, request: impl Fn(usize) -> Value) {
    muster.refusal(method, request(limit + 1)).says(&limit.to_string());
    muster.call(method, request(limit));
}

fn creating(records: impl IntoIterator<Item = Value>) -> Value {
    json!({"validateOnly": true, "changes": records.into_iter().map(|record| json!({"create": record})).collect::<Value>()})
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

/// A request of this size, most of which is a field that the server does not know.
pub fn padded(size: usize) -> Vec<u8> {
    let mut bytes = GetRequest { reference: "location/store".into() }.encode_to_vec();
    bytes.push(15 << 3 | 2);
    prost::encode_length_delimiter(size - bytes.len() - 4, &mut bytes).unwrap();
    bytes.resize(size, 0);
    bytes
}

#[test]
fn message_size_also_after_decompression() {
    let muster = capped(&[]);
    const GET: &str = "/muster.v1.CatalogService/Get";
    for (size, fits) in [(MESSAGE_BYTES, true), (MESSAGE_BYTES + 1, false)] {
        let (plain, expected) = (
            padded(size),
            (!fits).then(|| format!("the message is over the limit of {MESSAGE_BYTES} bytes")),
        );
        let packed = gzip(&plain);
        let response = muster.post_with(
            GET,
            &[("content-type", "application/proto"), ("content-encoding", "gzip")],
            &packed,
        );
        assert_eq!((response.status() != 200).then(|| text(&body_of(response)["message"])), expected);
        let framed = [&[1], &(packed.len() as u32).to_be_bytes()[..], &packed].concat();
        let response = muster.post_with(
            GET,
            &[("content-type", "application/grpc-web"), ("grpc-encoding", "gzip")],
            &framed,
        );
        assert_eq!(response.headers().contains_key("grpc-status"), !fits);
        let refusal = grpc(&muster, async |client, _| {
            client.call_encoded(GET, tonic::Request::new(plain.into())).await.err()
        });
        assert_eq!(refusal.map(|status| status.message().to_owned()), expected);
    }
    let bomb = muster.post_with(
        GET,
        &[("content-type", "application/json"), ("content-encoding", "gzip")],
        &gzip(&vec![b' '; 2 * MESSAGE_BYTES]),
    );
    Refusal::of(&body_of(bomb)).is("LIMIT_EXCEEDED", "");
}

#[test]
fn batches_values_and_pages() {
    let muster = capped(&[]);
    muster.add_line("a", json!({}));
    assert_limit(
        &muster,
        "Resource/RecordEvents",
        BATCH,
        |count| json!({"events": vec![event("a +1 EA"); count]}),
    );
    assert_limit(
        &muster,
        "Catalog/BatchGet",
        PAGE,
        |count| json!({"references": vec!["location/store"; count]}),
    );
    for asked in [PAGE, PAGE + 1] {
        assert_eq!(members(&muster.call("Resource/List", json!({"pageSize": asked}))["records"]).len(), PAGE);
    }
    let refusal = |values: usize| {
        let event = muster_api::v1::EventInput {
            requirements: vec![Default::default(); values - 1],
            ..Default::default()
        };
        let request = RecordEventsRequest { events: vec![event], ..Default::default() };
        Refusal::of(&body_of(muster.post(
            "Resource/RecordEvents",
            "application/proto",
            &request.encode_to_vec(),
        )))
    };
    refusal(VALUES).is("REQUIRED_FIELD", "direction");
    refusal(VALUES + 1).says(&VALUES.to_string());
}

#[test]
fn texts_digits_and_records() {
    let muster = capped(&[]);
    let location = |fields| creating([json!({"location": with(json!({"name": "x"}), fields)})]);
    assert_limit(&muster, "Catalog/Commit", TEXT_BYTES, |size| location(json!({"name": "x".repeat(size)})));
    assert_limit(&muster, "Catalog/Commit", KEY_BYTES, |size| location(json!({"key": "x".repeat(size)})));
    assert_limit(&muster, "Catalog/Commit", KEY_BYTES, |size| {
        with(location(json!({})), json!({"requestId": "x".repeat(size)}))
    });
    muster.add_line("a", json!({}));
    let amount = |digits: String| json!({"events": [event(&format!("a +{digits} EA"))]});
    assert_limit(&muster, "Resource/RecordEvents", 20, |count| amount("9".repeat(count)));
    assert_limit(&muster, "Resource/RecordEvents", 18, |count| amount(format!("0.{}", "9".repeat(count))));
    let items: Vec<_> = (0..9_200).map(|index| format!("external/{index:0100}")).collect();
    let assignment = |identifier: String| muster_api::v1::IdentificationAssignment {
        key: "k".into(),
        identifier,
        role: "r".into(),
        items: items.clone(),
        ..Default::default()
    };
    let spare = RECORD_BYTES + 17_000 - muster_api::Entity::from(assignment("x".repeat(17_000))).byte_count();
    assert_limit(&muster, "Catalog/Commit", RECORD_BYTES, |size| {
        creating([
            json!({"identificationAssignment": {"key": "k", "role": "r", "items": items, "identifier": "x".repeat(spare + size - RECORD_BYTES)}}),
        ])
    });
}

#[test]
fn times_and_the_bytes_of_an_answer() {
    let muster = capped(&[]);
    muster.add_line("a", json!({}));
    let plan =
        |time: &str| with(event(&format!("a +1 EA {time}")), json!({"status": "EVENT_STATUS_PLANNED"}));
    muster.record(&["1700-01-01T00:00:00Z", "2199-12-31T23:59:59Z"].map(plan));
    for time in ["1699-12-31T23:59:59Z", "2200-01-01T00:00:00Z"] {
        muster.refuse(&[plan(time)]).says("1700 to 2199");
    }

    // With its key and its audit, each is a little over its text.
    let large = |key: usize| json!({"product": {"key": key.to_string(), "name": "x".repeat(TEXT_BYTES)}});
    muster.create("Catalog", (0..40).map(large).collect());
    let page = muster.call("Catalog/List", json!({"entity": "product"}));
    assert_eq!(members(&page["records"]).len(), PAGE_BYTES / TEXT_BYTES);
    let asking = |count: usize| json!({"references": vec!["product/0"; count]});
    let too_many = MESSAGE_BYTES / TEXT_BYTES;
    muster.refusal("Catalog/BatchGet", asking(too_many)).says(&MESSAGE_BYTES.to_string());
    let request = muster_api::v1::BatchGetRequest { references: vec!["product/0".into(); too_many - 1] };
    assert_eq!(muster.post("Catalog/BatchGet", "application/proto", &request.encode_to_vec()).status(), 200);
}

#[test]
fn nesting_and_expressions() {
    let muster = capped(&[]);
    let level = |level: usize| json!({"location": {"key": format!("n{level}"), "name": "n", "parent": level.checked_sub(1).map(|above| format!("location/n{above}"))}});
    assert_limit(&muster, "Catalog/Commit", DEPTH, |levels| creating((0..levels).map(level)));
    let condition =
        |expression: String| creating([json!({"condition": {"name": "c", "expression": expression}})]);
    assert_limit(&muster, "Condition/Commit", 4096, |size| condition(format!("{:size$}", "true")));
    assert_limit(&muster, "Condition/Commit", 32, |depth| {
        condition(format!("{}true{}", "(".repeat(depth), ")".repeat(depth)))
    });
    // The `or` is a term too.
    assert_limit(&muster, "Condition/Commit", 500, |terms| condition(vec!["true"; terms - 1].join(" or ")));
    let chained = |index: usize| json!({"condition": {"key": index.to_string(), "name": "c", "expression": index.checked_sub(1).map(|last| format!("condition(\"{last}\")"))}});
    assert_limit(&muster, "Condition/Commit", 16, |length| creating((0..length).map(chained)));
    muster.create("Condition", json!({"condition": {"key": "c", "name": "c"}}));
    assert_limit(
        &muster,
        "Condition/RecordEvaluation",
        1_000,
        |count| json!({"condition": "condition/c", "subject": "location/store", "result": "LOGICAL_TRUE", "evidence": (0..count).map(|index| json!({"name": format!("e{index}")})).collect::<Value>()}),
    );
    let nested = |levels: usize| {
        (1..levels).fold(json!([{"text": "x"}]), |inner, _| json!([{"text": "x", "steps": inner}]))
    };
    assert_limit(&muster, "Task/PutTask", 24, |levels| document("deep", "1", nested(levels)));
    let deep_json = format!("{}{}", "{\"changes\":[".repeat(100_000), "]}".repeat(100_000));
    assert_eq!(muster.post("Catalog/Commit", "application/json", deep_json.as_bytes()).status(), 400);
}

#[test]
fn the_size_of_a_task_and_of_what_it_leads_to() {
    let muster = capped(&[]);
    let reference = |entity: &str, key: usize| format!("{entity}/{key}");
    // A step that is used many times counts each time, so few records make a large task.
    let large = |elements: usize| {
        let list = |key: &str, members: Vec<&str>| json!({"taskElementSequence": {"key": key, "purpose": "p", "name": key, "elements": members}});
        let (hundreds, ones) = ((elements - 1) / 100, (elements - 1) % 100);
        creating([
            json!({"taskStep": {"key": "s", "purpose": "p", "name": "s", "stepText": "x"}}),
            list("100", vec!["task_element/s"; 99]),
            list("all", [vec!["task_element/100"; hundreds], vec!["task_element/s"; ones]].concat()),
            json!({"taskMethod": {"key": "t", "purpose": "p", "name": "t"}}),
            json!({"taskMethodVersion": {"key": "t@1", "purpose": "p", "name": "1", "ofTaskMethod": "task_method/t", "content": "task_element/all"}}),
        ])
    };
    assert_limit(&muster, "Task/Commit", 50_000, large);

    let versions = (0..1_000).flat_map(|key| {
        let version = json!({"key": key.to_string(), "purpose": "p", "name": "1", "ofTaskMethod": reference("task_method", key), "content": "task_element/s"});
        [json!({"taskMethod": {"key": key.to_string(), "purpose": "p", "name": "t"}}), json!({"taskMethodVersion": version})]
    });
    muster.create(
        "Task",
        versions
            .chain([json!({"taskStep": {"key": "s", "purpose": "p", "name": "s", "stepText": "x"}})])
            .collect(),
    );
    assert_limit(&muster, "Task/RollUpTask", 1_000, |versions| {
        let steps = (1..versions).map(|key| json!({"invoke": reference("task_method_version", key - 1)}));
        muster.call("Task/PutTask", document("wide", "1", steps.collect()));
        json!({"task": "task_method_version/wide@1"})
    });
    let chain = |length: usize| {
        creating((0..length).flat_map(|level| {
            let (key, next) = (format!("c{level}"), format!("task_method_version/c{}", level + 1));
            let last = level + 1 == length;
            let content = if last { "task_element/s".to_owned() } else { format!("task_element/{key}") };
            let version = json!({"key": key, "purpose": "p", "name": "1", "ofTaskMethod": format!("task_method/{key}"), "content": content});
            let invocation = (!last).then(|| json!({"taskInvocation": {"key": key, "purpose": "p", "name": "i", "taskMethod": next}}));
            [json!({"taskMethod": {"key": key, "purpose": "p", "name": "t"}}), json!({"taskMethodVersion": version})].into_iter().chain(invocation)
        }))
    };
    assert_limit(&muster, "Task/Commit", 32, chain);
}

#[test]
fn conditions_and_clauses_in_one_evaluation() {
    let muster = capped(&[]);
    let condition = |key: String, expression: String| json!({"condition": {"key": key, "name": "c", "expression": expression}});
    let ten_clauses = ["true"; 10].join(" and ");
    muster.create("Condition", (0..100).map(|key| condition(key.to_string(), ten_clauses.clone())).collect());
    let naming = |count: usize| {
        let named: Vec<_> = (1..count).map(|key| format!("condition(\"{}\")", key - 1)).collect();
        muster.create("Condition", condition(format!("of-{count}"), named.join(" and ")));
        json!({"condition": format!("condition/of-{count}"), "subject": "location/store"})
    };
    assert_limit(&muster, "Condition/EvaluateCondition", 100, naming);
    let clauses = |count| {
        members(&muster.call("Condition/EvaluateCondition", naming(count))["evaluation"]["explanation"]).len()
    };
    assert!((900..1_000).contains(&clauses(80)), "{}", clauses(80));
    assert_eq!(clauses(99), 1_000);
}

#[test]
fn the_size_of_an_import_also_unpacked() {
    let muster = Muster::at(next_address());
    let refusal = |file: &str, size: usize| {
        let output = muster.command(&["validate", file, "--max-size", &size.to_string()]).output().unwrap();
        (!output.status.success()).then(|| String::from_utf8(output.stdout).unwrap())
    };
    for content in ["item,name\na,b\n", include_str!("../files/plcs.stp")] {
        let file = muster.file("f", content);
        assert_eq!(refusal(&file, content.len()), None);
        assert_contains(&refusal(&file, content.len() - 1).unwrap(), "--max-size");
    }
    let book = crate::files::workbook("", &[("name='s'", &[&["item", "name"], &["a", &"b".repeat(60_000)]])]);
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&book)).unwrap();
    let unpacked = (0..archive.len()).map(|index| archive.by_index(index).unwrap().size() as usize).sum();
    let file = muster.file("w.xlsx", &book);
    assert_eq!(refusal(&file, unpacked), None);
    assert_contains(&refusal(&file, unpacked - 1).unwrap(), "unpacks to more than");
}
