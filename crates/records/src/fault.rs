//! Why work stopped. Only a refusal's words reach the caller; the rest go to the server's log.

use muster_api::{Error, Reason};
use muster_quantity::DecimalError;
use sea_orm::DbErr;

use crate::write::Question;

pub type Outcome<T> = Result<T, Fault>;

#[derive(Debug)]
pub enum Fault {
    /// This request is refused. Its neighbours go on.
    Refused(Error),
    /// Another service has to be asked first. The writer never waits on the network, so the
    /// request leaves it, asks, and queues again.
    Ask(Question),
    /// The database failed, and with it the whole transaction.
    Store(DbErr),
    /// What is stored makes no sense.
    Corrupt(String),
}

impl Fault {
    /// Puts a refusal's field inside `parent`.
    #[must_use]
    pub fn at(self, parent: impl std::fmt::Display) -> Self {
        match self {
            Self::Refused(error) => Self::Refused(error.at(parent)),
            other => other,
        }
    }
}

/// For the operator. Callers get the [`Error`] that a fault converts to.
impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Refused(error) => error.fmt(f),
            Self::Store(error) => error.fmt(f),
            Self::Ask(question) => write!(f, "unanswered: {question:?}"),
            Self::Corrupt(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Fault {}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<DbErr> for Fault {
    fn from(error: DbErr) -> Self {
        Self::Store(error)
    }
}

impl From<prost::DecodeError> for Fault {
    fn from(error: prost::DecodeError) -> Self {
        Self::Corrupt(error.to_string())
    }
}

impl From<DecimalError> for Fault {
    fn from(error: DecimalError) -> Self {
        Self::Corrupt(format!("a stored number {error}"))
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Refused(error) => error,
            Fault::Store(error) if crate::store::is_full(&error) => {
                tracing::error!(%error, "the database's disk is full");
                Error::new(
                    Reason::StorageFull,
                    "the database's disk is full; retry with the same keys or request id once there is room",
                )
            }
            Fault::Store(error) => {
                tracing::error!(%error, "the store failed");
                Error::new(Reason::Unavailable, "the store failed; retry with the same keys or request id")
            }
            Fault::Ask(_) | Fault::Corrupt(_) => {
                tracing::error!(%fault, "a request could not be finished");
                Error::new(Reason::Internal, "an internal fault; the server's log has the detail")
            }
        }
    }
}

impl From<Fault> for tonic::Status {
    fn from(fault: Fault) -> Self {
        Error::from(fault).into()
    }
}
