//! The one error type of the API, and its form as a `google.rpc.Status`.

use std::collections::HashMap;
use std::fmt;

use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use crate::limits;
pub use crate::v1::ErrorReason as Reason;

const DOMAIN: &str = "muster";
/// A status travels in HTTP/2 trailers, which clients commonly limit to 8 KiB.
const MESSAGE_BYTES: usize = 900;
const VIOLATION_BYTES: usize = 2000;
const QUOTED_CHARS: usize = 60;

/// A refusal or a failure, in words meant for the caller.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub reason: Reason,
    pub message: String,
    /// The path of the field at fault, or empty.
    pub field: String,
    pub metadata: Vec<(&'static str, String)>,
    /// For a refusal with several causes: each record at fault, and what is wrong with it.
    pub violations: Vec<(String, String)>,
}

/// A caller's text for use in a message: in quotes, escaped, and cut if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

impl Error {
    pub fn new(reason: Reason, message: impl Into<String>) -> Self {
        Self {
            reason,
            message: message.into(),
            field: String::new(),
            metadata: Vec::new(),
            violations: Vec::new(),
        }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Reason::InvalidValue, message)
    }

    pub fn required() -> Self {
        Self::new(Reason::RequiredField, "is required, and may not be empty")
    }

    pub fn not_found(reference: &str) -> Self {
        Self::new(Reason::NotFound, format!("{reference} does not exist"))
    }

    /// Another service's refusal as this one's, or `UNAVAILABLE` if it did not answer.
    pub fn relayed(service: crate::Service, status: &Status) -> Self {
        match (
            Reason::of(status),
            status.get_details_bad_request().and_then(|mut request| request.field_violations.pop()),
        ) {
            (Some(reason), Some(violation)) => Self::new(reason, violation.description),
            _ => Self::new(Reason::Unavailable, format!("{service} cannot be asked: {}", status.message())),
        }
    }

    /// Puts the field at fault inside `parent`. Call it from the inside out.
    #[must_use]
    pub fn at(mut self, parent: impl fmt::Display) -> Self {
        let parent = parent.to_string();
        let joined = parent.is_empty() || self.field.is_empty() || self.field.starts_with('[');
        self.field = format!("{parent}{}{}", if joined { "" } else { "." }, self.field);
        self
    }

    /// Renames the field, for an RPC whose request is worded differently from the records it makes.
    #[must_use]
    pub fn renamed(mut self, names: &[(&str, &str)]) -> Self {
        if let Some(field) =
            names.iter().find_map(|(old, new)| Some(format!("{new}{}", self.field.strip_prefix(old)?)))
        {
            self.field = field;
        }
        self
    }

    #[must_use]
    pub fn with(mut self, key: &'static str, value: impl ToString) -> Self {
        self.metadata.push((key, value.to_string()));
        self
    }
}

impl Reason {
    pub fn code(self) -> Code {
        match self {
            Self::MalformedRequest
            | Self::RequiredField
            | Self::InvalidValue
            | Self::Bounds
            | Self::DuplicateMember
            | Self::ReferenceType
            | Self::WrongService
            | Self::UnknownUnit
            | Self::IncompatibleUnit
            | Self::InexactConversion
            | Self::LimitExceeded
            | Self::InvalidPageToken
            | Self::InvalidCursor
            | Self::RequestIdReused
            | Self::InvalidExpression
            | Self::UndeclaredParameter
            | Self::InvalidTask => Code::InvalidArgument,
            Self::ReferenceNotFound
            | Self::Archived
            | Self::StillReferenced
            | Self::Immutable
            | Self::InsufficientStock
            | Self::StockHeld
            | Self::StockExpired
            | Self::Shortage
            | Self::PlanEnded
            | Self::AlreadyReversed
            | Self::Cycle
            | Self::UnknownCursor
            | Self::NotReleased
            | Self::NotEmpty
            | Self::Importing => Code::FailedPrecondition,
            Self::Unauthenticated => Code::Unauthenticated,
            Self::PermissionDenied => Code::PermissionDenied,
            Self::DeadlineExceeded => Code::DeadlineExceeded,
            Self::NotFound => Code::NotFound,
            Self::AlreadyExists => Code::AlreadyExists,
            Self::EtagMismatch => Code::Aborted,
            Self::UnknownMethod => Code::Unimplemented,
            Self::NotArrived | Self::Unavailable => Code::Unavailable,
            Self::Overloaded | Self::StorageFull => Code::ResourceExhausted,
            Self::Internal | Self::Unspecified => Code::Internal,
        }
    }

    /// The reason that a status carries, if it came from Muster.
    pub fn of(status: &Status) -> Option<Self> {
        Self::from_str_name(&status.get_details_error_info()?.reason)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.field.is_empty() {
            f.write_str(&self.message)
        } else {
            write!(f, "{}: {}", self.field, self.message)
        }
    }
}

impl std::error::Error for Error {}

impl From<Error> for Status {
    fn from(mut error: Error) -> Self {
        for text in [&mut error.message, &mut error.field] {
            if text.len() > MESSAGE_BYTES {
                text.truncate(text.floor_char_boundary(MESSAGE_BYTES));
                text.push_str("...");
            }
        }
        let mut metadata: HashMap<_, _> =
            error.metadata.drain(..).map(|(key, value)| (key.to_owned(), value)).collect();
        let mut details = ErrorDetails::new();
        if !error.field.is_empty() {
            metadata.insert("field".to_owned(), error.field.clone());
            details.add_bad_request_violation(&error.field, &error.message);
        }
        let mut room = VIOLATION_BYTES;
        for (subject, description) in &error.violations {
            let Some(left) =
                room.checked_sub(subject.len() + description.len() + error.reason.as_str_name().len())
            else {
                break;
            };
            details.add_precondition_failure_violation(error.reason.as_str_name(), subject, description);
            room = left;
        }
        if error.reason == Reason::Overloaded {
            details.set_retry_info(Some(limits::RETRY_DELAY));
        }
        details.set_error_info(error.reason.as_str_name(), DOMAIN, metadata);
        Status::with_error_details(error.reason.code(), error.to_string(), details)
    }
}
