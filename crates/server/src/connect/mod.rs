//! The Connect protocol: any RPC as a plain HTTP POST. Each becomes a gRPC call inside the process,
//! so it meets the same code as one that came as gRPC.

mod error;

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use http::request::Parts;
use http::{HeaderMap, StatusCode, header};
use muster_api::{Error, Reason, client, json, limits};
use tonic::Status;

use crate::gate::{self, Answer, FRAME_BYTES, Gate};
use crate::method::Method;
pub use error::{code_name, response as refusal};

const END_OF_STREAM: u8 = 2;
/// What a byte of JSON can come to while it is parsed, and the most that a request's values can.
const MEMORY_PER_JSON_BYTE: usize = 30;
const MEMORY_OF_JSON: usize = 300 * limits::VALUES;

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

    async fn encode(self, method: &'static Method, message: Bytes) -> Result<Bytes, Error> {
        if !self.is_json {
            return Ok(message);
        }
        gate::apart(message.len(), move || {
            Ok(json::from_binary(method.descriptor.output(), &message)?.to_string().into())
        })
        .await
    }

    fn frame(self, flags: u8, message: &[u8]) -> Bytes {
        if self.enveloped { gate::frame(flags, message) } else { [message, b"\n"].concat().into() }
    }
}

pub async fn call(gate: &Gate, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let found = Method::at(head.uri.path()).map_or_else(
        || json::method(head.uri.path()).map(|found| Method::at(&json::path(&found))),
        |method| Ok(Some(method)),
    );
    let method = match found {
        Ok(Some(method)) => method,
        other => {
            let unknown =
                other.err().unwrap_or_else(|| Error::new(Reason::UnknownMethod, "there is no such method"));
            return refusal(Some(StatusCode::NOT_FOUND), &unknown.into());
        }
    };
    let malformed =
        |code, message: &str| refusal(Some(code), &Error::new(Reason::MalformedRequest, message).into());
    if head.method != http::Method::POST {
        return (
            [(header::ALLOW, "POST")],
            malformed(StatusCode::METHOD_NOT_ALLOWED, "call methods with POST"),
        )
            .into_response();
    }
    let Some(format) = Format::of(&head.headers, method.streams) else {
        return malformed(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "send the header `Content-Type: application/json`",
        );
    };
    let body = match start(gate, method, format, &head, body).await {
        Ok(Answer::One(framed, reply)) => {
            let answer = async { reply.send(format.encode(method, gate::unframe(framed)?.1).await?) };
            answer.await.map(Body::from).map_err(Status::from)
        }
        Ok(Answer::Stream(response)) => Ok(stream(method, format, Ok(response))),
        Err(status) if format.enveloped => Ok(stream(method, format, Err(status))),
        Err(status) => Err(status),
    };
    match body {
        Ok(body) => ([(header::CONTENT_TYPE, format.content_type)], body).into_response(),
        Err(status) => refusal(None, &status),
    }
}

async fn start(
    gate: &Gate,
    method: &'static Method,
    format: Format,
    head: &Parts,
    body: Body,
) -> Result<Answer, Status> {
    let mut pass = gate.admit(head, method).await?;
    let body = pass.read(body, if format.enveloped { FRAME_BYTES } else { 0 }).await?;
    let encoding =
        head.headers.get(if format.enveloped { "connect-content-encoding" } else { "content-encoding" });
    let mut message = match if format.enveloped {
        gate::unframe(body)?
    } else {
        (encoding.is_some_and(|name| name != "identity"), body)
    } {
        (true, packed) => pass.unpack(encoding, packed).await?,
        (false, message) => message,
    };
    if format.is_json {
        pass.reserve((message.len() * MEMORY_PER_JSON_BYTE).min(MEMORY_OF_JSON))?;
        let parse = |text: Bytes| {
            move || json::to_binary(method.descriptor.input(), if text.is_empty() { b"{}" } else { &text })
        };
        message = gate::apart(message.len(), parse(message)).await?.into();
    }
    gate.call(head, pass, message).await
}

fn stream(
    method: &'static Method,
    format: Format,
    response: Result<http::Response<tonic::body::Body>, Status>,
) -> Body {
    let messages = async_stream::try_stream! {
        let mut answers = client::messages(response?.into_body());
        while let Some(answer) = answers.message().await? {
            yield format.encode(method, answer).await.map_err(Status::from)?;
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
