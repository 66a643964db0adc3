//! What the one port speaks.

use std::io::Read;

use muster_api::v1::{GetRequest, GetResponse};
use prost::Message;

use crate::harness::*;

fn enveloped(message: &[u8]) -> Vec<u8> {
    [&[0], &(message.len() as u32).to_be_bytes()[..], message].concat()
}

/// The flags and the message of the next envelope.
fn open(reader: &mut impl Read) -> (u8, Vec<u8>) {
    let mut head = [0; 5];
    reader.read_exact(&mut head).unwrap();
    let mut message = vec![0; u32::from_be_bytes(head[1..].try_into().unwrap()) as usize];
    reader.read_exact(&mut message).unwrap();
    (head[0], message)
}

#[test]
fn grpc_web_and_binary_connect_ignore_unknown_fields() {
    let muster = Muster::with_catalog();
    let from_a_newer_client =
        [GetRequest { reference: "location/store".into() }.encode_to_vec(), vec![0x78, 1]].concat();
    let key =
        |bytes: &[u8]| GetResponse::decode(bytes).unwrap().record.unwrap().entity.unwrap().key().to_owned();

    let mut web = muster
        .post("Catalog/Get", "application/grpc-web+proto", &enveloped(&from_a_newer_client))
        .into_body()
        .into_reader();
    assert_eq!(key(&open(&mut web).1), "store");
    assert_contains(&String::from_utf8(open(&mut web).1).unwrap(), "grpc-status:0");
    assert_eq!(
        key(&muster
            .post("Catalog/Get", "application/proto", &from_a_newer_client)
            .into_body()
            .read_to_vec()
            .unwrap()),
        "store"
    );
}

#[test]
fn connect_streams_come_in_envelopes() {
    let muster = Muster::with_catalog();
    let first = |request: &[u8]| {
        let (flags, message) = open(
            &mut muster
                .post("Catalog/Watch", "application/connect+json", &enveloped(request))
                .into_body()
                .into_reader(),
        );
        (flags, serde_json::from_slice::<Value>(&message).unwrap())
    };
    let (flags, message) = first(b"{}");
    assert_eq!((flags, members(&message["changes"]).len()), (0, 2));
    let (flags, end) = first(br#"{"cursor": "x"}"#);
    assert_eq!((flags, &end["error"]["code"]), (2, &json!("invalid_argument")));
}

#[test]
fn bad_json_is_refused_with_its_place() {
    let muster = Muster::start();
    muster
        .refuse_create("Catalog", json!({"product": {"nmae": "x"}}))
        .is("MALFORMED_REQUEST", "changes[0].create.product")
        .says("nmae");
    muster
        .refuse_create("Catalog", json!({"taskMethod": {}}))
        .is("MALFORMED_REQUEST", "create")
        .says("taskMethod");
    muster
        .refusal("Resource/RecordEvents", json!({"events": [{"quantity": {"value": 1.5}}]}))
        .is("MALFORMED_REQUEST", "events[0].quantity.value");
    for (method, content_type, body, status) in [
        ("Catalog/List", "application/json; charset=utf-8", "", 200),
        ("Catalog/List", "application/json", "{} {}", 400),
        ("Catalog/List", "application/json", &"[".repeat(100_000), 400),
        ("Catalog/List", "text/plain", "{}", 415),
        ("Catalog/Erase", "application/json", "{}", 404),
        ("Catalog/Get", "application/json", r#"{"reference": "product/x"}"#, 404),
    ] {
        assert_eq!(
            muster.post(method, content_type, body.as_bytes()).status(),
            status,
            "{method} {content_type}"
        );
    }
    assert_eq!(muster.get_page("/muster.v1.CatalogService/List").status(), 405);
}

#[test]
fn health_is_served_over_http_and_grpc() {
    let muster = Muster::start();
    assert_eq!(["/healthz", "/readyz"].map(|path| muster.get_page(path).status()), [200, 200]);
    let request = enveloped(&[b"\x0a\x15", &b"muster.v1.TaskService"[..]].concat());
    let mut answer = muster
        .post_to("/grpc.health.v1.Health/Check", "application/grpc-web", &request)
        .into_body()
        .into_reader();
    assert_eq!(open(&mut answer), (0, vec![0x08, 1]), "status: SERVING");
}

#[test]
fn a_field_given_twice_is_refused() {
    let muster = Muster::start();
    for body in [
        r#"{"pageSize": 1, "pageSize": 2}"#,
        r#"{"page_size": 1, "pageSize": 2}"#,
        r#"{"filter": {"name": "a", "name": "b"}}"#,
    ] {
        assert_contains(
            &muster
                .post("Catalog/List", "application/json", body.as_bytes())
                .into_body()
                .read_to_string()
                .unwrap(),
            "is given twice",
        );
    }
}

#[test]
fn a_small_request_cannot_demand_much_memory() {
    let muster = Muster::start();
    let shares = b"\x52\x00".repeat(500_001);
    let mut one_event = vec![0x0a];
    prost::encode_length_delimiter(shares.len(), &mut one_event).unwrap();
    for (method, content_type, body, limit) in [
        ("Task/Commit", "application/proto", b"\x0a\x00".repeat(250_000), "more than 10000 members"),
        (
            "Resource/RecordEvents",
            "application/proto",
            [one_event, shares].concat(),
            "more than 500000 values",
        ),
        (
            "Task/Commit",
            "application/json",
            format!(r#"{{"changes": [{}{{}}]}}"#, "{},".repeat(500_000)).into(),
            "more than 500000 values",
        ),
        ("Task/Commit", "application/proto", vec![0x0a, 0x7f], "ERROR_REASON_MALFORMED_REQUEST"),
    ] {
        assert_contains(
            &muster.post(method, content_type, &body).into_body().read_to_string().unwrap(),
            limit,
        );
    }
    muster.create("Catalog", json!({"location": {"key": "big", "name": "x".repeat(65_000)}}));
    muster
        .refusal("Catalog/BatchGet", json!({"references": vec!["location/big"; 1000]}))
        .is("LIMIT_EXCEEDED", "references");
}
