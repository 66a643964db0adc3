//! The bus of the embedded form.

use std::sync::atomic::{AtomicI64, Ordering};

use async_trait::async_trait;
use futures_util::stream::BoxStream;
use muster_api::Service;
use tokio::sync::broadcast::{self, error::RecvError};

use crate::{Bus, BusError, CloudEvent};

/// A subscriber further behind than this loses the oldest, sees the gap, and asks the owner.
const RETAINED: usize = 128;

#[derive(Default)]
pub struct InProcess([Topic; Service::ALL.len()]);

struct Topic {
    events: broadcast::Sender<CloudEvent>,
    announced: AtomicI64,
}

impl Default for Topic {
    fn default() -> Self {
        Self { events: broadcast::Sender::new(RETAINED), announced: AtomicI64::new(0) }
    }
}

#[async_trait]
impl Bus for InProcess {
    async fn publish(&self, event: CloudEvent) -> Result<(), BusError> {
        // It fails only when nobody is listening.
        let _ = self.0[event.source as usize].events.send(event);
        Ok(())
    }

    async fn subscribe(&self, source: Service) -> Result<BoxStream<'static, CloudEvent>, BusError> {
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
