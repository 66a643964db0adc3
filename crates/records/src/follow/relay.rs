//! Publishes a service's log on the bus, in order.

use std::sync::Arc;

use muster_bus::CloudEvent;
use tokio::time::{Instant, sleep};

use super::RETRY_PAUSE;
use crate::Tail;
use crate::cursor::Cursor;
use crate::engine::Core;

/// What was committed before `head` but never published, consumers fetch from the log.
pub async fn run(core: Arc<Core>, head: Cursor) {
    let mut tail = Tail::at(core.clone(), head);
    loop {
        tail.wait(Instant::now() + core.context.heartbeat).await;
        match tail.read().await {
            Ok(entries) => {
                for entry in entries {
                    let event = CloudEvent::new(core.service, &entry.message);
                    while let Err(error) = core.context.bus.publish(event.clone()).await {
                        tracing::warn!(service = %core.service, %error, "cannot publish; will retry");
                        sleep(RETRY_PAUSE).await;
                    }
                }
            }
            Err(fault) => {
                tracing::warn!(service = %core.service, %fault, "cannot read the log; will retry");
                sleep(RETRY_PAUSE).await;
            }
        }
    }
}
