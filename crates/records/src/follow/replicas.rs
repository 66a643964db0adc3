//! Learns of what other replicas of this service commit, so that streams here can send it.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures_util::StreamExt;
use muster_bus::BusError;
use prost::Message;
use tokio::time::{sleep, timeout};

use super::RETRY_PAUSE;
use crate::cursor::Cursor;
use crate::engine::Core;
use crate::skim::Skimmed;

/// The bus usually tells at once. This is for when it is down.
const POLL_EVERY: Duration = Duration::from_millis(500);

pub async fn run(core: Arc<Core>) {
    loop {
        // The writer and the relay report an unreachable database already.
        if let Err(error) = listen(&core).await {
            tracing::debug!(service = %core.service, %error, "cannot follow the other replicas; will retry");
        }
        sleep(RETRY_PAUSE).await;
    }
}

async fn listen(core: &Core) -> Result<(), BusError> {
    let mut events = core.context.bus.subscribe(core.service).await?;
    loop {
        let heard = match timeout(POLL_EVERY, events.next()).await {
            Ok(data) => Skimmed::decode(data.ok_or("the bus closed")?)
                .ok()
                .and_then(|hint| hint.cursor.parse::<Cursor>().ok()),
            Err(_) => None,
        };
        let head = core.log.head();
        if let Some(heard) = heard.filter(|heard| heard.log_id == head.log_id) {
            core.heard.store(heard.position, Ordering::Relaxed);
            if heard.position <= head.position {
                continue;
            }
        }
        if core.store.in_time(core.log.refresh(core.store.reader())).await? != head {
            core.activity.send_replace(());
        }
    }
}
