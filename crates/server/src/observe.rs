//! What happens around every call: its span, its metrics, its deadline, and the end of its stream.

use std::time::{Duration, Instant, SystemTime};

use http::{HeaderMap, Response};
use http_body::Frame;
use http_body_util::{BodyExt, StreamBody};
use muster_api::{Error, Reason};
use muster_telemetry::metrics::{self, OpenStream};
use muster_telemetry::trace::{self, Span, SpanKind};
use tokio_util::sync::CancellationToken;
use tonic::body::Body;
use tonic::{Code, Status};

use crate::connect::code_name;
use crate::method::{self, Method};

/// Measures a call when it is dropped, so that one whose caller gave up is counted too.
pub struct Call {
    method: &'static Method,
    role: &'static str,
    span: Span,
    started: Instant,
    deadline: Duration,
    code: Code,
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
        let (role, deadline) = (if forwarded { "forwarded" } else { "served" }, method::deadline(headers));
        Self { method, role, span, started: Instant::now(), deadline, code: Code::Cancelled }
    }

    pub async fn finish(
        mut self,
        answer: impl Future<Output = Result<Response<Body>, Status>>,
        stopping: &CancellationToken,
    ) -> Response<Body> {
        let answer = tokio::time::timeout(self.deadline, self.span.around(answer))
            .await
            .unwrap_or_else(|_| Err(method::late().into()));
        let response = answer.unwrap_or_else(Status::into_http);
        // A call that fails before its first message has its status in the headers.
        self.code =
            response.headers().get("grpc-status").map_or(Code::Ok, |code| Code::from_bytes(code.as_bytes()));
        match (self.code, self.method.streams) {
            (Code::Ok, true) => {
                until(response, stopped(stopping.clone()), OpenStream::new(&self.method.name, self.role))
            }
            (Code::Ok, false) if self.role == "forwarded" => until(response, std::future::pending(), ()),
            _ => response,
        }
    }
}

/// Counts a call that was turned away before it began.
pub fn refused(method: &'static Method, code: Code) {
    metrics::rpc(&method.name, "refused", code_name(code), Duration::ZERO);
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

fn broken_off(why: &str) -> Error {
    Error::new(Reason::Unavailable, format!("{why}; retry, or resume from the last cursor"))
}

pub async fn stopped(stopping: CancellationToken) -> Error {
    stopping.cancelled().await;
    broken_off("the server is stopping")
}

/// Ends a response with the error that `end` comes to, or with `UNAVAILABLE`, which clients retry, if
/// a peer breaks off. `held` lives as long as the response does.
pub fn until(
    response: Response<Body>,
    end: impl Future<Output = Error> + Send + 'static,
    held: impl Send + 'static,
) -> Response<Body> {
    if response.headers().contains_key("grpc-status") {
        return response;
    }
    response.map(|mut body| {
        Body::new(StreamBody::new(async_stream::stream! {
            let (_held, mut end) = (held, std::pin::pin!(end));
            let error = loop {
                let next = tokio::select! {
                    biased;
                    error = &mut end => break error,
                    next = body.frame() => next,
                };
                match next {
                    Some(Ok(frame)) if frame.is_trailers() => {
                        yield Ok(frame);
                        return;
                    }
                    Some(Ok(frame)) => yield Ok(frame),
                    _ => break broken_off("the connection to the service broke"),
                }
            };
            let mut trailers = HeaderMap::new();
            yield Status::from(error).add_header(&mut trailers).map(|()| Frame::trailers(trailers));
        }))
    })
}
