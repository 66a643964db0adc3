//! RPCs over HTTP and JSON.

use std::io::{BufRead, BufReader, Lines};

use ureq::http::Response;
use ureq::{Agent, Body, BodyReader};

use super::{Muster, PATIENCE, Value, json, members, text};

#[derive(Debug)]
pub struct Refusal {
    pub code: String,
    /// Without its `ERROR_REASON_`.
    pub reason: String,
    pub field: String,
    pub message: String,
    pub metadata: Value,
}

impl Refusal {
    pub fn of(envelope: &Value) -> Self {
        let details = members(&envelope["details"]);
        let info = details
            .iter()
            .find(|detail| detail["type"] == "google.rpc.ErrorInfo")
            .map_or(&Value::Null, |info| &info["debug"]);
        Self {
            code: text(&envelope["code"]),
            reason: text(&info["reason"]).replace("ERROR_REASON_", ""),
            field: text(&info["metadata"]["field"]),
            message: text(&envelope["message"]),
            metadata: info["metadata"].clone(),
        }
    }

    /// Checks the reason, and how the path of the field ends.
    #[track_caller]
    pub fn is(self, reason: &str, field: &str) -> Self {
        assert!(
            self.reason == reason && self.field.ends_with(field),
            "expected {reason} at {field}, got {self:?}"
        );
        self
    }

    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        super::assert_contains(&self.message, part);
        self
    }
}

/// The messages of a stream. It ends if the connection does.
pub struct Stream(Lines<BufReader<BodyReader<'static>>>);

impl Iterator for Stream {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        serde_json::from_str(&self.0.next()?.ok()?).ok()
    }
}

impl Stream {
    /// The members of one field of each message, up to the present, and the cursor there.
    pub fn catch_up(&mut self, field: &str) -> (Value, String) {
        let mut all = Vec::new();
        loop {
            let message = self.next().expect("the stream stays open");
            all.extend(members(&message[field]));
            if message["caughtUp"] == true {
                return (all.into(), text(&message["cursor"]));
            }
        }
    }

    /// Reads on until `count` members of a field have come.
    pub fn gather(&mut self, field: &str, count: usize) -> Value {
        let mut all = Vec::new();
        while all.len() < count {
            all.extend(members(&self.next().expect("the stream stays open")[field]));
        }
        all.into()
    }
}

/// A JSON call, for tests that set headers or expect the connection to fail.
pub fn agent_post(url: &str) -> ureq::RequestBuilder<ureq::typestate::WithBody> {
    agent().post(url).content_type("application/json")
}

pub fn agent() -> Agent {
    Agent::config_builder()
        .http_status_as_error(false)
        .proxy(None)
        .timeout_global(Some(PATIENCE))
        .build()
        .into()
}

pub fn body_of(response: Response<Body>) -> Value {
    serde_json::from_reader(BufReader::new(response.into_body().into_reader())).unwrap()
}

impl Muster {
    pub fn get_page(&self, path: &str) -> Response<Body> {
        agent().get(format!("http://{}{path}", self.address())).call().unwrap()
    }

    pub fn metrics(&self) -> String {
        self.get_page("/metrics").into_body().read_to_string().unwrap()
    }

    /// `method` is such as `Task/Commit`.
    pub fn post(&self, method: &str, content_type: &str, body: &[u8]) -> Response<Body> {
        self.post_to(&format!("/muster.v1.{}", method.replace('/', "Service/")), content_type, body)
    }

    pub fn post_to(&self, path: &str, content_type: &str, body: &[u8]) -> Response<Body> {
        self.post_with(path, &[("content-type", content_type)], body)
    }

    pub fn post_with(&self, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Response<Body> {
        let token = self.token.as_ref().map(|token| format!("Bearer {token}"));
        let headers = headers.iter().copied().chain(token.as_deref().map(|token| ("authorization", token)));
        let request = agent().post(format!("http://{}{path}", self.address()));
        headers.fold(request, |request, (name, value)| request.header(name, value)).send(body).unwrap()
    }

    fn post_json(&self, method: &str, request: &Value) -> Result<Response<Body>, Box<Refusal>> {
        let response = self.post(method, "application/json", request.to_string().as_bytes());
        if response.status() == 200 { Ok(response) } else { Err(Box::new(Refusal::of(&body_of(response)))) }
    }

    pub fn try_call(&self, method: &str, request: Value) -> Result<Value, Box<Refusal>> {
        self.post_json(method, &request).map(body_of)
    }

    #[track_caller]
    pub fn call(&self, method: &str, request: Value) -> Value {
        self.try_call(method, request).unwrap()
    }

    #[track_caller]
    pub fn refusal(&self, method: &str, request: Value) -> Refusal {
        *self.post_json(method, &request).map(drop).unwrap_err()
    }

    #[track_caller]
    pub fn stream(&self, method: &str, request: Value) -> Stream {
        Stream(BufReader::new(self.post_json(method, &request).unwrap().into_body().into_reader()).lines())
    }

    /// Creates records in one commit.
    #[track_caller]
    pub fn create(&self, service: &str, records: Value) -> Value {
        self.call(&format!("{service}/Commit"), creating(records))
    }

    #[track_caller]
    pub fn refuse_create(&self, service: &str, records: Value) -> Refusal {
        self.refusal(&format!("{service}/Commit"), creating(records))
    }

    #[track_caller]
    pub fn change(&self, service: &str, change: Value) -> Value {
        self.call(&format!("{service}/Commit"), json!({"changes": [change]}))
    }

    #[track_caller]
    pub fn refuse_change(&self, service: &str, change: Value) -> Refusal {
        self.refusal(&format!("{service}/Commit"), json!({"changes": [change]}))
    }

    /// A record's entity.
    #[track_caller]
    pub fn get(&self, service: &str, reference: &str) -> Value {
        super::inner(&self.call(&format!("{service}/Get"), json!({"reference": reference}))["record"])
    }
}

fn creating(records: Value) -> Value {
    let records = if records.is_array() { members(&records) } else { vec![records] };
    json!({"changes": records.iter().map(|record| json!({"create": record})).collect::<Value>()})
}
