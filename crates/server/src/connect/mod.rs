//! The Connect protocol: any RPC as a plain HTTP POST. Each becomes a gRPC call inside the process,
//! so it meets the same code as one that came as gRPC.

mod error;

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use http::{HeaderMap, Method, StatusCode, header};
use muster_api::client::Client;
use muster_api::{Error, Reason, json, limits};
use muster_telemetry::trace;
use prost_reflect::MethodDescriptor;
use tonic::{Status, Streaming};

pub use error::code_name;

const ENVELOPE_BYTES: usize = 5;
const END_OF_STREAM: u8 = 2;

#[derive(Clone, Copy)]
struct Format {
    is_json: bool,
    /// Whether each message has a flag byte and a length before it.
    enveloped: bool,
    /// The response's content type.
    content_type: &'static str,
}

impl Format {
    fn of(headers: &HeaderMap, streams: bool) -> Option<Self> {
        let given =
            headers.get(header::CONTENT_TYPE)?.to_str().ok()?.split(';').next()?.trim().to_ascii_lowercase();
        let (is_json, enveloped, content_type) = match (given.as_str(), streams) {
            ("application/json", false) => (true, false, "application/json"),
            ("application/proto", false) => (false, false, "application/proto"),
            ("application/connect+json", true) => (true, true, "application/connect+json"),
            ("application/connect+proto", true) => (false, true, "application/connect+proto"),
            // Not part of Connect: a line of JSON per message, which curl and a shell can follow.
            ("application/json", true) => (true, false, "application/x-ndjson"),
            _ => return None,
        };
        Some(Self { is_json, enveloped, content_type })
    }

    fn encode(self, method: &MethodDescriptor, message: Bytes) -> Result<Bytes, Status> {
        Ok(if self.is_json {
            json::from_binary(method.output(), &message)?.to_string().into()
        } else {
            message
        })
    }

    fn frame(self, flags: u8, message: &[u8]) -> Bytes {
        let length = u32::try_from(message.len()).unwrap_or(u32::MAX).to_be_bytes();
        if self.enveloped { [&[flags], &length[..], message].concat() } else { [message, b"\n"].concat() }
            .into()
    }
}

pub async fn call(client: &Client, request: Request) -> Response {
    let method = match json::method(request.uri().path()) {
        Ok(method) => method,
        Err(error) => return error::response(Some(StatusCode::NOT_FOUND), &error.into()),
    };
    let refusal = |code, message: &str| {
        error::response(Some(code), &Error::new(Reason::MalformedRequest, message).into())
    };
    if request.method() != Method::POST {
        return (
            [(header::ALLOW, "POST")],
            refusal(StatusCode::METHOD_NOT_ALLOWED, "call methods with POST"),
        )
            .into_response();
    }
    let Some(format) = Format::of(request.headers(), method.is_server_streaming()) else {
        return refusal(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "send the header `Content-Type: application/json`",
        );
    };
    let body = match (start(client, &method, format, request).await, method.is_server_streaming()) {
        (Ok(answers), false) => {
            only(answers).await.and_then(|answer| format.encode(&method, answer)).map(Body::from)
        }
        (Err(status), _) if !format.enveloped => Err(status),
        (answers, _) => Ok(stream(method, format, answers)),
    };
    match body {
        Ok(body) => ([(header::CONTENT_TYPE, format.content_type)], body).into_response(),
        Err(status) => error::response(None, &status),
    }
}

async fn start(
    client: &Client,
    method: &MethodDescriptor,
    format: Format,
    request: Request,
) -> Result<Streaming<Bytes>, Status> {
    let (head, body) = request.into_parts();
    let malformed = |message| Error::new(Reason::MalformedRequest, message);
    if head.headers.get(header::CONTENT_ENCODING).is_some_and(|encoding| encoding != "identity") {
        return Err(malformed("send the body uncompressed").into());
    }
    let mut message = axum::body::to_bytes(body, limits::MESSAGE_BYTES).await.map_err(|_| {
        Error::new(
            Reason::LimitExceeded,
            format!("the body was cut off, or is over the limit of {} bytes", limits::MESSAGE_BYTES),
        )
    })?;
    if format.enveloped {
        let length = message.len().checked_sub(ENVELOPE_BYTES).and_then(|length| u32::try_from(length).ok());
        if !length.is_some_and(|length| message[0] == 0 && message[1..ENVELOPE_BYTES] == length.to_be_bytes())
        {
            return Err(malformed("the body has to be one uncompressed message in an envelope").into());
        }
        message = message.slice(ENVELOPE_BYTES..);
    }
    if format.is_json {
        message = json::to_binary(method.input(), if message.is_empty() { b"{}" } else { &message })?.into();
    }
    let mut request = tonic::Request::new(message);
    let header = |name: &str| head.headers.get(name).and_then(|value| value.to_str().ok());
    if let Some(parent) = header(trace::HEADER).and_then(|text| text.parse().ok()) {
        request.metadata_mut().insert(trace::HEADER, parent);
    }
    if let Some(timeout_ms) = header("connect-timeout-ms").and_then(|text| text.parse::<u32>().ok()) {
        request.set_timeout(std::time::Duration::from_millis(timeout_ms.into()));
    }
    client.call_encoded(&json::path(method), request).await
}

async fn only(mut answers: Streaming<Bytes>) -> Result<Bytes, Status> {
    let answer = answers.message().await?.ok_or_else(|| Status::internal("the answer was empty"))?;
    answers.trailers().await?;
    Ok(answer)
}

fn stream(method: MethodDescriptor, format: Format, answers: Result<Streaming<Bytes>, Status>) -> Body {
    let messages = async_stream::try_stream! {
        let mut answers = answers?;
        while let Some(answer) = answers.message().await? {
            yield format.encode(&method, answer)?;
        }
    };
    Body::from_stream(async_stream::stream! {
        let mut end = serde_json::json!({});
        for await message in messages {
            match message {
                Ok(message) => yield Ok::<_, Infallible>(format.frame(0, &message)),
                Err(status) => end["error"] = error::envelope(&status),
            }
        }
        yield Ok(format.frame(END_OF_STREAM, end.to_string().as_bytes()));
    })
}
