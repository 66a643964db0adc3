//! Puts a service's parts together and starts them.

use std::sync::Arc;
use std::sync::atomic::AtomicI64;
use std::time::Duration;

use futures_util::future::BoxFuture;
use muster_api::client::Client;
use muster_bus::Bus;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::cursor::Cursor;
use crate::follow::{self, Sources};
use crate::log::{Entry, Log};
use crate::rpc::Reader;
use crate::rules::Hooks;
use crate::store::{Location, Store};
use crate::write::Queue;
use crate::{Fault, Outcome, Rules};

/// What a service is given to run in.
#[derive(Clone)]
pub struct Context {
    pub location: Location,
    pub bus: Arc<dyn Bus>,
    /// The way to the other services.
    pub peers: Client,
    /// The longest that a stream stays silent.
    pub heartbeat: Duration,
    /// Ends background work. Writes that are under way still finish.
    pub stopping: CancellationToken,
}

/// The parts that do not depend on the service's rules.
pub(crate) struct Core {
    pub service: muster_api::Service,
    pub hooks: Hooks,
    pub context: Context,
    pub store: Store,
    pub log: Log,
    pub sources: Sources,
    /// Touched when a write or a followed change has been committed.
    pub activity: watch::Sender<()>,
    /// The position of the last entry known to be on the bus.
    pub relayed: AtomicI64,
    /// The position of the last entry that the bus brought back, from any replica.
    pub heard: AtomicI64,
}

impl Core {
    /// Boxed, like the other ways into the engine: a crate that awaits an `async fn` compiles all of it again.
    fn start(context: Context, hooks: Hooks) -> BoxFuture<'static, Outcome<Arc<Self>>> {
        Box::pin(Self::open(context, hooks))
    }

    async fn open(context: Context, hooks: Hooks) -> Outcome<Arc<Self>> {
        let service = hooks.service;
        let (head, store) = loop {
            let opened = async {
                let store = Store::open(&context.location, &hooks).await?;
                Ok((store.in_time(Log::stored_head(store.reader())).await?, store))
            };
            match opened.await {
                // The server can go away again between being reached and being migrated.
                Err(Fault::Store(error)) if matches!(context.location, Location::Postgres(_)) => {
                    tracing::warn!(%service, %error, "waiting for the database");
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
                opened => break opened?,
            }
        };
        context.bus.announce(service, head.position);
        let core = Arc::new(Self {
            service,
            context,
            store,
            log: Log::new(head),
            sources: Sources::of(&hooks),
            hooks,
            activity: watch::Sender::new(()),
            relayed: AtomicI64::new(head.position),
            heard: AtomicI64::new(0),
        });
        follow::start(&core);
        Ok(core)
    }

    /// Tells all who wait that the log now ends at `end`.
    pub fn committed(&self, entries: Vec<Entry>, end: Cursor) {
        self.log.committed(entries, end);
        self.activity.send_replace(());
        self.context.bus.announce(self.service, end.position);
    }
}

/// A running service. Cheap to clone.
pub struct Engine<R: Rules> {
    pub(crate) core: Arc<Core>,
    pub(crate) queue: Queue<R>,
}

impl<R: Rules> Clone for Engine<R> {
    fn clone(&self) -> Self {
        Self { core: self.core.clone(), queue: self.queue.clone() }
    }
}

impl<R: Rules> Engine<R> {
    /// Opens and migrates the store, and starts the writer, the relay and the consumers.
    pub async fn start(context: Context) -> Outcome<Self> {
        let core = Core::start(context, Hooks::of::<R>()).await?;
        Ok(Self { queue: Queue::start(core.clone()), core })
    }

    /// What answers the RPCs that only read records.
    pub fn reader(&self) -> Reader<'_> {
        Reader(&self.core)
    }

    pub fn store(&self) -> &Store {
        &self.core.store
    }

    /// Wakes when this service's records, or those that it follows, may have changed.
    pub fn activity(&self) -> watch::Receiver<()> {
        self.core.activity.subscribe()
    }

    pub fn context(&self) -> &Context {
        &self.core.context
    }
}
