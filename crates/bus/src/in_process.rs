//! The bus of the embedded form.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Mutex, PoisonError};

use async_trait::async_trait;
use bytes::Bytes;
use futures_util::stream::BoxStream;
use muster_api::Service;
use tokio::sync::broadcast::{self, error::RecvError};

use crate::{Bus, BusError, CloudEvent, Sequence};

/// A subscriber further behind than this loses the oldest, sees the gap, and asks the owner.
const RETAINED: usize = 128;

#[derive(Default)]
pub struct InProcess([Topic; Service::ALL.len()]);

struct Topic {
    events: broadcast::Sender<Bytes>,
    last: Mutex<Option<String>>,
    announced: AtomicI64,
}

impl Default for Topic {
    fn default() -> Self {
        Self {
            events: broadcast::Sender::new(RETAINED),
            last: Mutex::default(),
            announced: AtomicI64::new(0),
        }
    }
}

#[async_trait]
impl Bus for InProcess {
    fn is_shared(&self) -> bool {
        false
    }

    async fn last(&self, source: Service) -> Result<Option<(String, Sequence)>, BusError> {
        Ok(self.0[source as usize]
            .last
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
            .map(|id| (id, 0)))
    }

    async fn publish(&self, event: CloudEvent<'_>, after: Sequence) -> Result<Option<Sequence>, BusError> {
        let topic = &self.0[event.source as usize];
        *topic.last.lock().unwrap_or_else(PoisonError::into_inner) = Some(event.opening.cursor.clone());
        if topic.events.receiver_count() > 0 {
            // It fails only if the last subscriber has just left.
            let _ = topic.events.send(event.data(usize::MAX));
        }
        Ok(Some(after))
    }

    async fn subscribe(&self, source: Service) -> Result<BoxStream<'static, Bytes>, BusError> {
        let mut events = self.0[source as usize].events.subscribe();
        Ok(Box::pin(async_stream::stream! {
            loop {
                match events.recv().await {
                    Ok(event) => yield event,
                    Err(RecvError::Lagged(_)) => {}
                    Err(RecvError::Closed) => break,
                }
            }
        }))
    }

    fn announce(&self, source: Service, position: i64) {
        self.0[source as usize].announced.fetch_max(position, Ordering::AcqRel);
    }

    fn announced(&self, source: Service) -> i64 {
        self.0[source as usize].announced.load(Ordering::Acquire)
    }
}
