//! Shedding load, deadlines, and calls that are given up.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use muster_api::Service;
use muster_api::limits::MESSAGE_BYTES;
use muster_api::v1::{CommitRequest, Direction, EventInput, Quantity, RecordEventsRequest};
use sea_orm::{ConnectionTrait, TransactionTrait};
use tonic::Code;

use super::limits::{capped, padded};
use super::*;

/// A request that has been let in, and whose body never comes.
fn hanging(muster: &Muster, headers: &str) -> TcpStream {
    let mut stream = TcpStream::connect(muster.address()).unwrap();
    let head = "POST /muster.v1.CatalogService/List HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: 2";
    write!(stream, "{head}\r\nexpect: 100-continue\r\n{headers}\r\n").unwrap();
    let mut answer = [0; 25];
    stream.read_exact(&mut answer).unwrap();
    assert_eq!(&answer, b"HTTP/1.1 100 Continue\r\n\r\n");
    stream
}

#[test]
fn each_caller_has_its_own_share_of_requests_and_streams() {
    let muster = Guarded::start(&[
        ("MUSTER_MAX_REQUESTS_PER_CALLER", "3"),
        ("MUSTER_MAX_STREAMS_PER_CALLER", "2"),
        ("MIMALLOC_ARENA_RESERVE", "32MiB"),
    ]);
    muster.server.processes[0].cap_memory(limits::MEMORY_CAP);
    let token = muster.token(&["create", "busy", "--role", "read"]);
    let busy = muster.with_token(&token);
    let waiting: Vec<_> =
        (0..3).map(|_| hanging(&muster, &format!("authorization: Bearer {token}\r\n"))).collect();
    let response = busy.post("Catalog/List", "application/json", b"{}");
    assert_eq!((response.status().as_u16(), response.headers()["retry-after"].to_str().unwrap()), (429, "1"));
    let envelope = body_of(response);
    assert!(members(&envelope["details"]).iter().any(|detail| detail["debug"]["retryDelay"] == "1s"));
    assert_eq!(Refusal::of(&envelope).says("3 requests").code, "resource_exhausted");

    let streams = [(); 2].map(|()| busy.stream("Catalog/Watch", json!({})));
    busy.refusal("Task/Watch", json!({})).is("OVERLOADED", "").says("--max-streams-per-caller");
    muster.call("Catalog/List", json!({}));
    drop((waiting, streams));
    eventually(|| {
        busy.try_call("Catalog/List", json!({})).is_ok()
            && busy.post("Task/Watch", "application/json", b"{}").status() == 200
    });
}

#[test]
fn only_so_many_writes_wait() {
    const WAITING: usize = 4096;
    let muster = capped(&[("MUSTER_MAX_REQUESTS_PER_CALLER", "10000")]);
    let shed = grpc(&muster, async |_, _| {
        let db = sea_orm::Database::connect(muster.database("catalog")).await.unwrap();
        let lock = db.begin().await.unwrap();
        lock.execute_unprepared("UPDATE log_head SET position = position").await.unwrap();
        let mut calls = tokio::task::JoinSet::new();
        // The writer holds from 1 to 1,024 besides those that wait, so this is sure to be too many.
        for _ in 0..11 {
            let client = Client::new(
                Endpoint::try_from(format!("http://{}", muster.address())).unwrap().connect_lazy(),
            );
            for client in vec![client; 512] {
                let location = muster_api::v1::Location { name: "x".into(), ..Default::default() };
                calls.spawn(async move {
                    client.commit(Service::Catalog, CommitRequest::creating([location.into()])).await
                });
            }
        }
        let first = calls.join_next().await.unwrap().unwrap().unwrap_err();
        assert_contains(first.message(), "4096 writes are waiting");
        lock.rollback().await.unwrap();
        1 + calls.join_all().await.iter().filter(|answer| answer.is_err()).count()
    });
    assert!(11 * 512 - shed > WAITING, "{shed}");
}

#[test]
fn connections_are_limited() {
    let muster = Muster::embedded(&[("MUSTER_MAX_CONNECTIONS", "4")]);
    let open: Vec<_> = (0..4).map(|_| hanging(&muster, "")).collect();
    let alive = || agent().get(format!("http://{}/healthz", muster.address())).call().is_ok();
    assert!(!alive());
    drop(open);
    eventually(alive);
}

#[test]
fn a_flood_is_shed_while_health_checks_answer_and_memory_stays_under_the_cap() {
    let muster = capped(&[]);
    // Were they all read, these would take twice the cap.
    let body = prost::bytes::Bytes::from(padded(MESSAGE_BYTES));
    let codes = std::thread::scope(|scope| {
        let flood = scope.spawn(|| {
            grpc(&muster, async |client, _| {
                let call = |_| {
                    client.call_encoded("/muster.v1.CatalogService/Get", tonic::Request::new(body.clone()))
                };
                futures_util::future::join_all((0..64).map(call))
                    .await
                    .into_iter()
                    .map(|answer| answer.map_or_else(|status| status.code(), |_| Code::Ok))
                    .collect::<Vec<_>>()
            })
        });
        while !flood.is_finished() {
            assert_eq!(
                [muster.get_page("/healthz").status(), muster.get_page("/readyz").status()],
                [200, 200]
            );
            std::thread::sleep(Duration::from_millis(20));
        }
        flood.join().unwrap()
    });
    let count = |code| codes.iter().filter(|found| **found == code).count();
    assert!(
        count(Code::Ok) > 0
            && count(Code::ResourceExhausted) > 0
            && count(Code::Ok) + count(Code::ResourceExhausted) == 64,
        "{codes:?}"
    );
    muster.get("Catalog", "location/store");
}

#[test]
fn a_deadline_is_honoured_and_a_call_that_is_given_up_is_whole_or_absent() {
    let muster = Muster::embedded(&[]).catalogued();
    let mut answer = [0; 12];
    hanging(&muster, "connect-timeout-ms: 50\r\n").read_exact(&mut answer).unwrap();
    assert_eq!(&answer, b"HTTP/1.1 504");

    muster.add_line("a", json!({}));
    let quantity = Some(Quantity { value: "1".into(), unit: "EA".into() });
    let event = EventInput {
        resource: "managed_resource/a".into(),
        direction: Direction::Increase.into(),
        quantity,
        ..Default::default()
    };
    let request = |round: u32| RecordEventsRequest {
        events: vec![event.clone(); 500],
        request_id: round.to_string(),
        ..Default::default()
    };
    let given_up = grpc(&muster, async |client, _| {
        let mut given_up = 0;
        for round in 0..10 {
            let patience = Duration::from_micros(100 << round << round.min(3));
            given_up += u32::from(
                tokio::time::timeout(patience, client.resource().record_events(request(round)))
                    .await
                    .is_err(),
            );
            assert_eq!(muster.on_hand("a", "").trim_end_matches(" EA").parse::<u32>().unwrap() % 500, 0);
            client.resource().record_events(request(round)).await.unwrap();
        }
        given_up
    });
    assert!(given_up > 0);
    assert_eq!(muster.on_hand("a", ""), "5000 EA");
}
