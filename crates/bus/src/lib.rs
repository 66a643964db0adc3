//! The event bus. It carries each service's change log to the others, and to anyone who listens.
//!
//! The log is the truth: a bus may drop, repeat or delay a message, and consumers make up for it.

mod in_process;
mod nats;

use async_trait::async_trait;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use muster_api::Service;
use muster_api::v1::LogEntry;
use prost::Message;

pub use in_process::InProcess;
pub use nats::{Nats, NatsConfig};

pub type BusError = Box<dyn std::error::Error + Send + Sync>;

/// The bus's own number for a message. It is 0 before the first.
pub type Sequence = u64;

#[async_trait]
pub trait Bus: Send + Sync + 'static {
    /// Whether other processes use it too, and it outlives this one.
    fn is_shared(&self) -> bool;

    /// The id and number of the last event that the bus keeps from `source`.
    async fn last(&self, source: Service) -> Result<Option<(String, Sequence)>, BusError>;

    /// Publishes an event if `after` is still its source's last. So any number of replicas can
    /// relay one log, in order and with no leader. Returns `None` if another got there first.
    async fn publish(&self, event: CloudEvent<'_>, after: Sequence) -> Result<Option<Sequence>, BusError>;

    /// The data of what `source` publishes from now on.
    async fn subscribe(&self, source: Service) -> Result<BoxStream<'static, Bytes>, BusError>;

    /// Says how long `source`'s log is, before the write is acknowledged and the relay has seen it.
    fn announce(&self, _source: Service, _position: i64) {}

    /// The last position announced, which lets a consumer tell that it is behind. A bus that
    /// cannot know it without waiting answers 0.
    fn announced(&self, _source: Service) -> i64 {
        0
    }
}

/// One entry of a change log, as a CloudEvent.
pub struct CloudEvent<'a> {
    pub source: Service,
    pub position: i64,
    /// The entry, of whose changes only the first is needed.
    pub opening: &'a LogEntry,
    /// All of it.
    pub encoded: Bytes,
}

impl CloudEvent<'_> {
    /// The CloudEvents 1.0 attributes, with the extensions `sequence` and `traceparent`.
    pub fn attributes(&self) -> Vec<(&'static str, String)> {
        let time = self
            .opening
            .changes
            .first()
            .and_then(|change| change.record.as_ref()?.entity.as_ref()?.audit()?.update_time);
        let mut attributes = vec![
            ("specversion", "1.0".to_owned()),
            ("id", self.opening.cursor.clone()),
            ("source", format!("/{}", self.source.full_name())),
            ("type", "muster.v1.LogEntry".to_owned()),
            ("datacontenttype", "application/protobuf".to_owned()),
            // Padded, because sequences are compared as text.
            ("sequence", format!("{:020}", self.position)),
        ];
        attributes.extend(time.map(|time| ("time", time.to_string())));
        attributes.extend(self.opening.traceparents.first().map(|parent| ("traceparent", parent.clone())));
        attributes
    }

    /// The entry, without its changes if they would make it larger than `limit`.
    pub fn data(&self, limit: usize) -> Bytes {
        if self.encoded.len() <= limit {
            return self.encoded.clone();
        }
        let LogEntry { cursor, previous_cursor, .. } = self.opening.clone();
        LogEntry { cursor, previous_cursor, oversized: true, ..LogEntry::default() }.encode_to_vec().into()
    }
}
