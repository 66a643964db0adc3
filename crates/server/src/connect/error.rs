//! A gRPC status in Connect's error envelope.

use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use http::{StatusCode, header};
use prost::Message;
use serde_json::{Value, json};
use tonic::{Code, Status};
use tonic_types::{StatusExt, pb};

fn name_and_http_status(code: Code) -> (&'static str, u16) {
    match code {
        Code::Cancelled => ("canceled", 499),
        Code::Ok | Code::Unknown => ("unknown", 500),
        Code::InvalidArgument => ("invalid_argument", 400),
        Code::DeadlineExceeded => ("deadline_exceeded", 504),
        Code::NotFound => ("not_found", 404),
        Code::AlreadyExists => ("already_exists", 409),
        Code::PermissionDenied => ("permission_denied", 403),
        Code::ResourceExhausted => ("resource_exhausted", 429),
        Code::FailedPrecondition => ("failed_precondition", 400),
        Code::Aborted => ("aborted", 409),
        Code::OutOfRange => ("out_of_range", 400),
        Code::Unimplemented => ("unimplemented", 501),
        Code::Internal => ("internal", 500),
        Code::Unavailable => ("unavailable", 503),
        Code::DataLoss => ("data_loss", 500),
        Code::Unauthenticated => ("unauthenticated", 401),
    }
}

pub fn code_name(code: Code) -> &'static str {
    if code == Code::Ok { "ok" } else { name_and_http_status(code).0 }
}

/// The readable form of a detail, which saves JSON clients from decoding protobuf.
fn readable(name: &str, value: &[u8]) -> Option<Value> {
    match name {
        "google.rpc.ErrorInfo" => {
            let info = pb::ErrorInfo::decode(value).ok()?;
            let metadata: std::collections::BTreeMap<_, _> = info.metadata.into_iter().collect();
            Some(json!({"reason": info.reason, "domain": info.domain, "metadata": metadata}))
        }
        "google.rpc.BadRequest" => {
            let violations = pb::BadRequest::decode(value).ok()?.field_violations;
            let violations: Vec<_> = violations
                .iter()
                .map(|one| json!({"field": one.field, "description": one.description}))
                .collect();
            Some(json!({"fieldViolations": violations}))
        }
        "google.rpc.PreconditionFailure" => {
            let violations = pb::PreconditionFailure::decode(value).ok()?.violations;
            let violations = violations.iter().map(
                |one| json!({"type": one.r#type, "subject": one.subject, "description": one.description}),
            );
            Some(json!({"violations": violations.collect::<Value>()}))
        }
        "google.rpc.RetryInfo" => {
            Some(json!({"retryDelay": pb::RetryInfo::decode(value).ok()?.retry_delay?.to_string()}))
        }
        _ => None,
    }
}

pub fn envelope(status: &Status) -> Value {
    let details = pb::Status::decode(status.details()).unwrap_or_default().details;
    let details: Vec<_> = details
        .iter()
        .map(|any| {
            let name = any.type_url.rsplit('/').next().unwrap_or_default();
            json!({"type": name, "value": BASE64_STANDARD_NO_PAD.encode(&any.value), "debug": readable(name, &any.value)})
        })
        .collect();
    json!({"code": name_and_http_status(status.code()).0, "message": status.message(), "details": details})
}

/// `http_status` overrides the one that goes with the status's code.
pub fn response(http_status: Option<StatusCode>, status: &Status) -> Response {
    let usual = StatusCode::from_u16(name_and_http_status(status.code()).1)
        .unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let retry = status
        .get_details_retry_info()
        .and_then(|info| info.retry_delay)
        .map(|delay| [(header::RETRY_AFTER, delay.as_secs())]);
    let challenge =
        (status.code() == Code::Unauthenticated).then_some([(header::WWW_AUTHENTICATE, "Bearer")]);
    (
        http_status.unwrap_or(usual),
        [(header::CONTENT_TYPE, "application/json")],
        retry,
        challenge,
        envelope(status).to_string(),
    )
        .into_response()
}
