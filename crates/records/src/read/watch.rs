//! Streams over the change log: ordered, resumable, and never silent for long.

use std::sync::Arc;

use futures_util::stream::BoxStream;
use muster_api::v1::{RecordChange, WatchRequest, WatchResponse};
use tokio::time::Instant;
use tonic::Status;

use super::filter;
use crate::engine::Core;
use crate::{Engine, Outcome, Rules, Tail};

pub type ResponseStream<T> = BoxStream<'static, Result<T, Status>>;

impl Core {
    pub async fn watch(self: &Arc<Self>, request: WatchRequest) -> Outcome<ResponseStream<WatchResponse>> {
        let mut names = std::collections::HashSet::new();
        for (index, name) in request.entities.iter().enumerate() {
            let entities = filter::entities(self.service, name)
                .map_err(|error| error.at(format!("entities[{index}]")))?;
            names.extend(entities.iter().map(|entity| entity.name));
        }
        let pick = move |change: &RecordChange| {
            let entity = change.record.as_ref()?.entity.as_ref()?;
            (names.is_empty() || names.contains(entity.table().name)).then(|| change.clone())
        };
        let message = |changes, tail: &Tail| WatchResponse {
            changes,
            cursor: tail.cursor(),
            caught_up: tail.caught_up(),
        };
        self.stream(&request.cursor, request.from_now, pick, message).await
    }

    async fn stream<T: Send + 'static, M: Send + 'static>(
        self: &Arc<Self>,
        cursor: &str,
        from_now: bool,
        pick: impl Fn(&RecordChange) -> Option<T> + Send + Sync + 'static,
        message: impl Fn(Vec<T>, &Tail) -> M + Send + Sync + 'static,
    ) -> Outcome<ResponseStream<M>> {
        let mut tail = Tail::open(self.clone(), cursor, from_now).await?;
        let heartbeat = self.context.heartbeat;
        Ok(Box::pin(async_stream::try_stream! {
            let (mut said_caught_up, mut due) = (false, Instant::now() + heartbeat);
            loop {
                let mut picked = Vec::new();
                for entry in tail.read().await? {
                    picked.extend(entry.changes()?.iter().filter_map(&pick));
                }
                let caught_up = tail.caught_up();
                if !picked.is_empty() || (caught_up && !said_caught_up) || Instant::now() >= due {
                    said_caught_up = caught_up;
                    yield message(picked, &tail);
                    due = Instant::now() + heartbeat;
                }
                tail.wait(due).await;
            }
        }))
    }
}

impl<R: Rules> Engine<R> {
    /// The cursor that lies some entries before the end of the log, or else at its start.
    pub async fn cursor_before_end(&self, entries: u32) -> Outcome<String> {
        Ok(Tail::before_end(&self.core, entries).await?.to_string())
    }

    /// Streams what `pick` takes from the log, in messages made by `message`.
    ///
    /// An empty message is sent on first catching up, and as a heartbeat.
    pub async fn stream<T: Send + 'static, M: Send + 'static>(
        &self,
        cursor: &str,
        from_now: bool,
        pick: impl Fn(&RecordChange) -> Option<T> + Send + Sync + 'static,
        message: impl Fn(Vec<T>, &Tail) -> M + Send + Sync + 'static,
    ) -> Outcome<ResponseStream<M>> {
        self.core.stream(cursor, from_now, pick, message).await
    }
}
