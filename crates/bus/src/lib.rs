//! The event bus. It carries each service's change log to the others.
//!
//! The log is the truth: a bus may drop, repeat or delay a message, and consumers make up for it.

mod in_process;

use async_trait::async_trait;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use muster_api::Service;
use muster_api::v1::LogEntry;
use prost::Message;

pub use in_process::InProcess;

pub type BusError = Box<dyn std::error::Error + Send + Sync>;

#[async_trait]
pub trait Bus: Send + Sync + 'static {
    async fn publish(&self, event: CloudEvent) -> Result<(), BusError>;

    /// What `source` publishes from now on.
    async fn subscribe(&self, source: Service) -> Result<BoxStream<'static, CloudEvent>, BusError>;

    /// Says how long `source`'s log is, before the write is acknowledged and the relay has seen it.
    fn announce(&self, source: Service, position: i64);

    /// The last position announced, which lets a consumer tell that it is behind. A bus that
    /// cannot know it without waiting answers 0.
    fn announced(&self, source: Service) -> i64;
}

/// One entry of a change log in a CloudEvents 1.0 envelope.
#[derive(Clone)]
pub struct CloudEvent {
    /// The entry's cursor, which no other entry of any log has.
    pub id: String,
    pub source: Service,
    /// A `muster.v1.LogEntry`.
    pub data: Bytes,
}

impl CloudEvent {
    pub const SPEC_VERSION: &str = "1.0";
    pub const TYPE: &str = "muster.v1.LogEntry";
    pub const DATA_CONTENT_TYPE: &str = "application/protobuf";

    pub fn new(source: Service, entry: &LogEntry) -> Self {
        Self { id: entry.cursor.clone(), source, data: entry.encode_to_vec().into() }
    }

    pub fn entry(&self) -> Result<LogEntry, BusError> {
        Ok(LogEntry::decode(self.data.clone())?)
    }
}
