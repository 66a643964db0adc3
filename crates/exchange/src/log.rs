//! Reading change logs out of a server, and into an empty one.

use std::collections::{BTreeMap, HashSet, VecDeque};

use anyhow::Result;
use muster_api::client::Client;
use muster_api::v1::{ExportedChange, ImportLogRequest};
use muster_api::{Entity, Service, reference, time};
use prost::Message;

use crate::remote;

/// A request is sent once it has reached either, at the end of a transaction.
const CHANGES_PER_REQUEST: usize = 1_000;
/// Any value takes two bytes, so this keeps under the limit on values too.
const BYTES_PER_REQUEST: usize = 512 << 10;

pub fn entity(change: &ExportedChange) -> Option<&Entity> {
    change.record.as_ref()?.entity.as_ref()
}

/// The time of a change's transaction, which orders a service's transactions.
fn time_ns(change: &ExportedChange) -> i64 {
    entity(change).and_then(|entity| entity.audit()?.update_time.as_ref()).map_or(0, time::saturating_ns)
}

#[derive(Default)]
pub struct Reader {
    cursor: String,
    ahead: VecDeque<ExportedChange>,
    reached_ns: i64,
}

impl Reader {
    /// Goes on to the end of the transaction at `until_ns`, or else of the last that there is now.
    pub async fn read(
        &mut self,
        client: &Client,
        service: Service,
        mut until_ns: Option<i64>,
        mut each: impl AsyncFnMut(ExportedChange) -> Result<()>,
    ) -> Result<()> {
        let mut caught_up = false;
        loop {
            while let Some(change) =
                self.ahead.pop_front_if(|next| until_ns.is_some_and(|until_ns| time_ns(next) <= until_ns))
            {
                self.reached_ns = time_ns(&change);
                each(change).await?;
            }
            if caught_up || !self.ahead.is_empty() {
                return Ok(());
            }
            let page = client.export_log(service, self.cursor.clone()).await?;
            until_ns.get_or_insert(page.end_time.as_ref().map_or(0, time::saturating_ns));
            (self.cursor, self.ahead, caught_up) = (page.cursor, page.changes.into(), page.caught_up);
        }
    }
}

/// Reads every service's log up to a point at which nothing refers to what lies beyond it.
///
/// The logs are read one after another while writes go on, so a later one may name what an earlier
/// one did not have yet. That one is then read further. What a change names was committed before it,
/// so this comes to an end, and needs no common clock.
pub async fn read_consistently(
    client: &Client,
    mut each: impl FnMut(Service, ExportedChange) -> Result<()>,
) -> Result<()> {
    let mut readers: BTreeMap<Service, Reader> = BTreeMap::new();
    let mut due: BTreeMap<_, _> = Service::ALL.map(|service| (service, None)).into();
    let mut seen = HashSet::new();
    while !due.is_empty() {
        // Records by their owner, each with the revision that is needed.
        let mut named: BTreeMap<Service, Vec<(String, i64)>> = BTreeMap::new();
        for (service, until_ns) in std::mem::take(&mut due) {
            let note = async |change: ExportedChange| {
                let links = entity(&change)
                    .into_iter()
                    .flat_map(Entity::targets)
                    .map(|target| (target.to_owned(), 1));
                let pins = if let Some(Entity::TaskMethodVersion(version)) = entity(&change) {
                    &version.pins[..]
                } else {
                    &[]
                };
                for needed in links.chain(pins.iter().map(|pin| (pin.reference.clone(), pin.revision()))) {
                    let owner = reference::table(&needed.0)
                        .and_then(|table| table.owner)
                        .filter(|owner| *owner != service);
                    if let Some(owner) = owner.filter(|_| seen.insert(needed.clone())) {
                        named.entry(owner).or_default().push(needed);
                    }
                }
                each(service, change)
            };
            readers.entry(service).or_default().read(client, service, until_ns, note).await?;
        }
        for (owner, needed) in named {
            let found =
                remote::find(client, owner, needed.iter().map(|(reference, _)| reference.clone())).await?;
            let made = needed.iter().filter_map(|(reference, revision)| {
                let audit = found.get(reference)?.audit()?;
                if *revision > 1 { audit.update_time } else { audit.create_time }
            });
            let latest_ns = made.map(|made| time::saturating_ns(&made)).max();
            due.extend(
                latest_ns
                    .filter(|latest_ns| *latest_ns > readers[&owner].reached_ns)
                    .map(|latest_ns| (owner, Some(latest_ns))),
            );
        }
    }
    Ok(())
}

/// Sends a log to one service, whole transactions at a time where they fit.
pub struct Writer<'a> {
    client: &'a Client,
    service: Service,
    export_id: &'a str,
    sent: i64,
    waiting: Vec<ExportedChange>,
    waiting_bytes: usize,
}

impl<'a> Writer<'a> {
    pub fn new(client: &'a Client, service: Service, export_id: &'a str) -> Self {
        Self { client, service, export_id, sent: 0, waiting: Vec::new(), waiting_bytes: 0 }
    }

    async fn send(&self, request: ImportLogRequest) -> Result<i64> {
        let request = ImportLogRequest { export_id: self.export_id.to_owned(), offset: self.sent, ..request };
        Ok(self.client.import_log(self.service, request).await?.change_count)
    }

    /// Keeps other writes out, unless it is a dry run. Returns how many changes have come already.
    pub async fn begin(&self, validate_only: bool) -> Result<i64> {
        self.send(ImportLogRequest { validate_only, ..Default::default() }).await
    }

    pub async fn push(&mut self, change: ExportedChange) -> Result<()> {
        let is_full = self.waiting.len() >= CHANGES_PER_REQUEST || self.waiting_bytes >= BYTES_PER_REQUEST;
        if is_full && self.waiting.last().is_some_and(|last| time_ns(last) != time_ns(&change)) {
            self.flush().await?;
        }
        self.waiting_bytes += change.encoded_len();
        self.waiting.push(change);
        Ok(())
    }

    pub async fn flush(&mut self) -> Result<()> {
        let mut changes = std::mem::take(&mut self.waiting);
        let parts = std::mem::take(&mut self.waiting_bytes)
            .div_ceil(2 * BYTES_PER_REQUEST)
            .max(changes.len().div_ceil(4 * CHANGES_PER_REQUEST));
        // A release freezes what its version holds, so where a transaction is cut, that has to come first.
        if parts > 1 {
            changes.sort_by_key(|change| {
                (time_ns(change), matches!(entity(change), Some(Entity::TaskMethodVersion(_))))
            });
        }
        for changes in changes.chunks(changes.len().div_ceil(parts.max(1)).max(1)) {
            self.send(ImportLogRequest { changes: changes.to_vec(), ..Default::default() }).await?;
            self.sent += changes.len() as i64;
        }
        Ok(())
    }

    pub async fn finish(mut self) -> Result<()> {
        self.flush().await?;
        self.send(ImportLogRequest { last: true, ..Default::default() }).await.map(drop)
    }
}
