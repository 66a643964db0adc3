//! What a page of another site can do through a user's browser.

use super::*;

const COMMIT: &str = "/muster.v1.CatalogService/Commit";
const JSON: (&str, &str) = ("content-type", "application/json");
const CREATE: &[u8] = br#"{"changes": [{"create": {"location": {"name": "x"}}}]}"#;

#[test]
fn another_origin_or_host_name_can_neither_read_nor_write() {
    let muster = Muster::embedded(&[("MUSTER_ALLOW_ORIGIN", "https://mes.example")]);
    let own = format!("http://{}", muster.address());
    for headers in [
        &[JSON, ("origin", "https://evil.example")][..],
        &[JSON, ("origin", "null")],
        &[JSON, ("origin", "http://127.0.0.1:1")],
        &[JSON, ("origin", "https://mes.example.evil.example")],
        &[
            JSON,
            ("host", "evil.example"),
            ("origin", "http://evil.example"),
            ("sec-fetch-site", "same-origin"),
        ],
        &[JSON, ("host", "localhost.evil.example")],
        &[("content-type", "application/grpc-web"), ("origin", "https://evil.example")],
    ] {
        let response = muster.post_with(COMMIT, headers, CREATE);
        assert!(
            response.status() == 403 && !response.headers().contains_key("access-control-allow-origin"),
            "{headers:?}"
        );
    }
    // What a form can send needs no permission from the browser.
    assert_eq!(muster.post_with(COMMIT, &[("content-type", "text/plain")], CREATE).status(), 415);
    assert_eq!(
        agent().get(format!("{own}/metrics")).header("host", "evil.example").call().unwrap().status(),
        403
    );
    assert!(muster.everything().is_empty());

    for header in
        [("origin", &*own), ("host", "localhost:7410"), ("host", "[::1]"), ("origin", "https://mes.example")]
    {
        assert_eq!(muster.post_with(COMMIT, &[JSON, header], CREATE).status(), 200, "{header:?}");
    }
    let preflight =
        |origin| agent().options(format!("{own}{COMMIT}")).header("origin", origin).call().unwrap();
    assert_eq!(
        preflight("https://mes.example").headers()["access-control-allow-origin"],
        "https://mes.example"
    );
    assert_eq!(preflight("https://evil.example").status(), 403);
}
