//! What happens around every call: its span, its metrics, its deadline, and the end of its stream.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use http::{HeaderMap, Response};
use http_body::Frame;
use http_body_util::{BodyExt, StreamBody};
use muster_api::{Error, Reason, Service, json};
use muster_telemetry::metrics::{self, OpenStream};
use muster_telemetry::trace::{self, Span, SpanKind};
use tokio_util::sync::CancellationToken;
use tonic::body::Body;
use tonic::{Code, Status};

use crate::connect::code_name;

/// The deadline of a call that names none.
const DEFAULT_DEADLINE: Duration = Duration::from_secs(120);

pub struct Method {
    pub service: Service,
    /// `muster.v1.Service/Method`
    name: String,
    streams: bool,
}

impl Method {
    /// Only known methods are measured, so callers cannot invent labels.
    pub fn at(path: &str) -> Option<&'static Self> {
        static BY_PATH: LazyLock<HashMap<String, Method>> = LazyLock::new(|| {
            let services = Service::ALL.into_iter().filter_map(|service| {
                Some((service, json::pool().get_service_by_name(&service.full_name())?))
            });
            let methods = services.flat_map(|(service, descriptor)| {
                descriptor.methods().map(|method| (service, method)).collect::<Vec<_>>()
            });
            methods
                .map(|(service, method)| {
                    let path = json::path(&method);
                    (
                        path.clone(),
                        Method { service, name: path[1..].to_owned(), streams: method.is_server_streaming() },
                    )
                })
                .collect()
        });
        BY_PATH.get(path)
    }
}

/// Measures a call when it is dropped, so that one whose caller gave up is counted too.
pub struct Call {
    method: &'static Method,
    role: &'static str,
    span: Span,
    started: Instant,
    deadline: Duration,
    code: Code,
}

fn deadline(headers: &HeaderMap) -> Option<Duration> {
    let text = headers.get("grpc-timeout")?.to_str().ok()?;
    let (count, unit) = text.split_at_checked(text.len().checked_sub(1)?)?;
    let nanos: u64 = match unit {
        "H" => 3_600_000_000_000,
        "M" => 60_000_000_000,
        "S" => 1_000_000_000,
        "m" => 1_000_000,
        "u" => 1_000,
        "n" => 1,
        _ => return None,
    };
    Some(Duration::from_nanos(nanos.saturating_mul(count.parse().ok()?)))
}

impl Call {
    /// Takes the caller's trace from `headers`, and leaves this call's span there for a peer.
    pub fn start(method: &'static Method, forwarded: bool, headers: &mut HeaderMap) -> Self {
        let parent = headers
            .get(trace::HEADER)
            .and_then(|value| value.to_str().ok())
            .map_or_else(Span::current, Span::from_traceparent);
        // Consumers open streams all day. Those would drown the traces that matter.
        let span = if method.streams && !parent.is_somewhere() {
            parent
        } else {
            parent.child(method.name.as_str(), SpanKind::Server, SystemTime::now())
        };
        if forwarded && let Some(value) = span.traceparent().and_then(|text| text.parse().ok()) {
            headers.insert(trace::HEADER, value);
        }
        let (role, deadline) =
            (if forwarded { "forwarded" } else { "served" }, deadline(headers).unwrap_or(DEFAULT_DEADLINE));
        Self { method, role, span, started: Instant::now(), deadline, code: Code::Cancelled }
    }

    pub async fn finish(
        mut self,
        answer: impl Future<Output = Result<Response<Body>, Status>>,
        stopping: &CancellationToken,
    ) -> Response<Body> {
        let late = || {
            Error::new(
                Reason::DeadlineExceeded,
                "the deadline passed; a write has happened whole or not at all",
            )
            .into()
        };
        let answer = tokio::time::timeout(self.deadline, self.span.around(answer))
            .await
            .unwrap_or_else(|_| Err(late()));
        let response = answer.unwrap_or_else(Status::into_http);
        // A call that fails before its first message has its status in the headers.
        self.code =
            response.headers().get("grpc-status").map_or(Code::Ok, |code| Code::from_bytes(code.as_bytes()));
        match (self.code, self.method.streams) {
            (Code::Ok, true) => {
                until_stopping(response, stopping.clone(), OpenStream::new(&self.method.name, self.role))
            }
            (Code::Ok, false) if self.role == "forwarded" => {
                until_stopping(response, CancellationToken::new(), ())
            }
            _ => response,
        }
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        let code = code_name(self.code);
        metrics::rpc(&self.method.name, self.role, code, self.started.elapsed());
        if self.span.is_sampled() {
            self.span.set("rpc.system", "grpc");
            self.span.set("rpc.grpc.status_code", self.code as i64);
            if matches!(
                self.code,
                Code::Unknown | Code::DeadlineExceeded | Code::Internal | Code::Unavailable | Code::DataLoss
            ) {
                self.span.fail(code);
            }
        }
    }
}

/// Ends a response with `UNAVAILABLE`, which clients retry, if the server stops or a peer breaks
/// off. `held` lives as long as the response does.
pub fn until_stopping(
    response: Response<Body>,
    stopping: CancellationToken,
    held: impl Send + 'static,
) -> Response<Body> {
    if response.headers().contains_key("grpc-status") {
        return response;
    }
    response.map(|mut body| {
        Body::new(StreamBody::new(async_stream::stream! {
            let _held = held;
            let why = loop {
                match stopping.run_until_cancelled(body.frame()).await {
                    Some(Some(Ok(frame))) if frame.is_trailers() => {
                        yield Ok(frame);
                        return;
                    }
                    Some(Some(Ok(frame))) => yield Ok(frame),
                    Some(_) => break "the connection to the service broke",
                    None => break "the server is stopping",
                }
            };
            let (status, mut trailers) = (Status::from(Error::new(Reason::Unavailable, format!("{why}; retry, or resume from the last cursor"))), HeaderMap::new());
            yield status.add_header(&mut trailers).map(|()| Frame::trailers(trailers));
        }))
    })
}
