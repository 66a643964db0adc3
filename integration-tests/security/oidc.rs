//! Tokens from a mock issuer.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm, EncodingKey, Header};

use super::*;
use crate::harness::stock::with;

const LIST: &str = "Catalog/List";

struct Key(&'static str, EncodingKey);

impl Key {
    fn new(id: &'static str) -> Self {
        let pair = rcgen::KeyPair::generate_for(&rcgen::PKCS_ECDSA_P256_SHA256).unwrap();
        Self(id, EncodingKey::from_ec_der(&pair.serialize_der()))
    }

    fn public(&self) -> Value {
        with(json!(Jwk::from_encoding_key(&self.1, Algorithm::ES256).unwrap()), json!({"kid": self.0}))
    }

    fn sign(&self, claims: &Value) -> String {
        jsonwebtoken::encode(
            &Header { kid: (!self.0.is_empty()).then(|| self.0.into()), ..Header::new(Algorithm::ES256) },
            claims,
            &self.1,
        )
        .unwrap()
    }
}

/// With no keys, it answers with an error.
struct Issuer {
    url: String,
    keys: Arc<Mutex<Vec<Value>>>,
}

impl Issuer {
    fn start() -> (Self, Muster) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let issuer = Self { url: format!("http://{}", listener.local_addr().unwrap()), keys: Arc::default() };
        let (url, keys) = (issuer.url.clone(), issuer.keys.clone());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head: Vec<_> = BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .collect();
                let keys = keys.lock().unwrap().clone();
                let status = if keys.is_empty() { 500 } else { 200 };
                let asks_for_keys = head.first().is_some_and(|line| line.contains("/keys"));
                let body = if asks_for_keys {
                    json!({"keys": keys})
                } else {
                    json!({"issuer": url, "jwks_uri": format!("{url}/keys")})
                };
                drop(write!(
                    stream,
                    "HTTP/1.1 {status} X\r\ncache-control: max-age=1\r\nconnection: close\r\n\r\n{body}"
                ));
            }
        });
        let variables = [
            ("MUSTER_OIDC_ISSUER", &*issuer.url),
            ("MUSTER_OIDC_AUDIENCE", "muster"),
            ("MUSTER_OIDC_ROLES_CLAIM", "access.roles"),
        ];
        let muster = Muster::embedded(&variables);
        (issuer, muster)
    }

    fn publish(&self, keys: &[&Key]) {
        *self.keys.lock().unwrap() =
            keys.iter().map(|key| key.public()).chain([json!({"kty": "unheard-of"})]).collect();
    }

    fn claims(&self, changes: Value) -> Value {
        let roles = json!({"roles": ["catalog:write", "payroll", "peer"]});
        with(
            json!({"iss": self.url, "aud": ["other", "muster"], "sub": "ann", "exp": now() + 3600, "access": roles}),
            changes,
        )
    }
}

fn now() -> i64 {
    jiff::Timestamp::now().as_second()
}

#[test]
fn only_a_token_that_is_right_in_every_way_is_accepted() {
    let ((issuer, muster), key) = (Issuer::start(), Key::new("1"));
    let good = issuer.claims(json!({}));
    let ann = muster.with_token(&key.sign(&good));
    ann.refusal(LIST, json!({})).is("UNAVAILABLE", "");
    issuer.publish(&[&key]);
    assert_eq!(
        ann.with_token(&key.sign(&good)).catalogued().get("Catalog", "location/store")["audit"]["caller"],
        "oidc:ann"
    );
    ann.refusal("Task/List", json!({})).is("PERMISSION_DENIED", "");

    let part = |value: Value| BASE64.encode(value.to_string());
    let signed: Vec<_> = key.sign(&good).split('.').map(str::to_owned).collect();
    let shared_secret = EncodingKey::from_secret(key.public().to_string().as_bytes()).unwrap();
    let mut no_end = good.clone();
    no_end.as_object_mut().unwrap().remove("exp");
    for (token, why) in [
        (key.sign(&issuer.claims(json!({"exp": now() - 1}))), "expired"),
        (key.sign(&issuer.claims(json!({"exp": now() - 3600}))), "expired"),
        (key.sign(&issuer.claims(json!({"exp": "never"}))), "token"),
        (key.sign(&no_end), "lacks the claim exp"),
        (key.sign(&issuer.claims(json!({"nbf": now() + 3600}))), "not valid yet"),
        (key.sign(&issuer.claims(json!({"aud": "other"}))), "another audience"),
        (key.sign(&issuer.claims(json!({"iss": "https://other.example"}))), "another issuer"),
        (Key::new("1").sign(&good), "not signed by"),
        (Key::new("2").sign(&good), "not signed by"),
        (format!("{}.{}.", part(json!({"alg": "none"})), signed[1]), "not signed by"),
        (format!("{}.{}.", signed[0], signed[1]), "not signed by"),
        (
            format!("{}.{}.{}", signed[0], part(issuer.claims(json!({"sub": "root"}))), signed[2]),
            "not signed by",
        ),
        (
            jsonwebtoken::encode(
                &Header { kid: Some("1".into()), ..Header::new(Algorithm::HS256) },
                &good,
                &shared_secret,
            )
            .unwrap(),
            "not signed by",
        ),
        ("a.b.c".to_owned(), "malformed"),
    ] {
        muster.with_token(&token).refusal(LIST, json!({})).is("UNAUTHENTICATED", "").says(why);
    }
}

#[test]
fn keys_rotate_and_streams_end_with_their_token_or_its_key() {
    let ((issuer, muster), old, new) = (Issuer::start(), Key::new("old"), Key::new("new"));
    issuer.publish(&[&old]);
    let caller = |key: &Key, changes| muster.with_token(&key.sign(&issuer.claims(changes)));
    let (lasting, brief) = (
        caller(&old, json!({})).stream("Catalog/Watch", json!({})),
        caller(&old, json!({"exp": now() + 5})).stream("Catalog/Watch", json!({})),
    );
    issuer.publish(&[&old, &new]);
    caller(&new, json!({})).call(LIST, json!({}));
    let nameless = Key::new("");
    issuer.publish(&[&old, &new, &nameless]);
    caller(&nameless, json!({})).call(LIST, json!({}));
    // An issuer that does not answer holds no call past its deadline.
    let hold = issuer.keys.lock().unwrap();
    let headers = [("content-type", "application/json"), ("connect-timeout-ms", "50")];
    let late =
        caller(&Key::new("unknown"), json!({})).post_with("/muster.v1.CatalogService/List", &headers, b"{}");
    assert_eq!(late.status(), 504);
    drop(hold);
    ending(brief).says("expired");
    issuer.publish(&[&new]);
    ending(lasting).says("withdrawn");
    caller(&old, json!({})).refusal(LIST, json!({})).is("UNAUTHENTICATED", "");

    issuer.keys.lock().unwrap().clear();
    eventually(|| {
        caller(&new, json!({})).try_call(LIST, json!({})).is_ok()
            && muster.processes[0].said().contains("stay in use")
    });
    let clear = ["serve", "--oidc-issuer", "http://issuer.invalid", "--oidc-audience", "muster"];
    assert_contains(&Process::refusal(&clear), "https://");
}
