//! The `ImportLog` RPC: repeats another database's changes, with their revisions and times.
//!
//! They passed the rules where they were made, so only their form and their order are checked.

use muster_api::v1::{ChangeKind, ExportedChange, ImportLogRequest, ImportLogResponse};
use muster_api::{Entity, Error, Reason, Service, reference, time, validate};

use super::txn::Stored;
use super::{Draft, Staged, Txn, intent};
use crate::log::Log;
use crate::store::bulk::Writes;
use crate::store::tables::head;
use crate::{Engine, Fault, Outcome, Rules};

/// A log that ran further ahead than this would put every later write in the future.
const CLOCK_TOLERANCE_NS: i64 = 3600 * 1_000_000_000;

struct Imported {
    path: String,
    reference: String,
    kind: ChangeKind,
    time_ns: i64,
    after: Stored,
}

fn parse(service: Service, change: ExportedChange, path: String) -> Result<Imported, Error> {
    let kind = change.kind();
    let mut entity = intent::entity(service, change.record).map_err(|error| error.at("record"))?;
    if reference::key(entity.key()).map_err(|error| error.at("key"))? != entity.key() {
        return Err(Error::invalid("is not in NFC").at("key"));
    }
    validate::entity(service, &mut entity)?;
    let time_ns = entity.audit().and_then(|audit| audit.update_time.as_ref()).map_or(0, time::saturating_ns);
    if time_ns <= 0 || time_ns > time::now_ns() + CLOCK_TOLERANCE_NS {
        return Err(Error::invalid("is missing, or in the future").at("audit.update_time"));
    }
    let sent =
        change.first_sent.and_then(|sent| sent.entity).as_ref().map(Entity::to_bytes).unwrap_or_default();
    Ok(Imported { path, reference: entity.reference(), kind, time_ns, after: Stored { entity, sent } })
}

/// One transaction's records, as they were before it and after it.
fn net(txn: &Txn, changes: &[Imported]) -> Result<Draft, Error> {
    let mut draft = Draft::default();
    for Imported { path, reference, kind, after, .. } in changes {
        let before = txn.stored(reference);
        let last = draft.get(reference).map(|staged| &staged.entity).or(txn.get(reference));
        let next = last.map_or(0, Entity::revision) + 1;
        let same_entity = last.is_none_or(|last| last.table().name == after.entity.table().name);
        if after.entity.revision() != next
            || !same_entity
            || *kind == ChangeKind::Unspecified
            || (next == 1) != (*kind == ChangeKind::Created)
        {
            return Err(Error::invalid(format!("is not revision {next} of {reference}")).at(path));
        }
        let kind = if before.is_none() { ChangeKind::Created } else { ChangeKind::Updated };
        let staged =
            Staged { entity: after.entity.clone(), kind, path: path.clone(), before, sent: Vec::new() };
        draft.0.insert(reference.clone(), staged);
    }
    Ok(draft)
}

impl<R: Rules> Engine<R> {
    pub async fn import_log(&self, request: ImportLogRequest) -> Outcome<ImportLogResponse> {
        let engine = self.clone();
        // A task of its own, so that a caller who leaves cannot come between the commit and the news of it.
        let imported =
            tokio::spawn(async move { engine.store().in_time(engine.import(request)).await }).await;
        imported.map_err(|error| Fault::Corrupt(error.to_string()))?.map_err(|fault| match fault {
            Fault::Corrupt(why) => Error::invalid(format!("do not add up: {why}")).at("changes").into(),
            other => other,
        })
    }

    async fn import(&self, request: ImportLogRequest) -> Outcome<ImportLogResponse> {
        let export_id = reference::key(&request.export_id).map_err(|error| error.at("export_id"))?;
        let (db, mut head) = self.store().begin_write().await?;
        if head.position == 0 && head.export_id != export_id {
            head = head::Model { export_id: export_id.clone(), importing: true, ..head };
        }
        let known = head.imported.checked_sub(request.offset).and_then(|known| usize::try_from(known).ok());
        let known = known.filter(|_| request.offset >= 0).ok_or_else(|| {
            Error::invalid(format!("has to be from 0 to {}, the changes that have come", head.imported))
                .at("offset")
        })?;
        if head.export_id != export_id || (!head.importing && request.changes.len() > known) {
            let message = format!("{} has records already; import an export into a new server", R::SERVICE);
            return Err(Error::new(Reason::NotEmpty, message).into());
        }
        let parse = |(index, change)| {
            let path = format!("changes[{index}]");
            parse(R::SERVICE, change, path.clone()).map_err(|error| error.at(path))
        };
        let changes: Vec<_> =
            request.changes.into_iter().enumerate().skip(known).map(parse).collect::<Result<_, _>>()?;

        let (mut txn, mut rules) =
            (Txn::new(&self.core, db, &head, Default::default(), Vec::new()), R::default());
        txn.now_ns = head.time_ns;
        let targets: Vec<_> = changes.iter().flat_map(|change| change.after.entity.targets()).collect();
        txn.fetch(changes.iter().map(|change| change.reference.as_str()).collect()).await?;
        rules.prefetch(&mut txn, &targets).await?;
        let mut accepted = Vec::new();
        for changes in changes.chunk_by(|a, b| a.time_ns == b.time_ns) {
            if changes[0].time_ns < txn.now_ns {
                return Err(Error::invalid("is older than the change before it").at(&changes[0].path).into());
            }
            txn.now_ns = changes[0].time_ns;
            let draft = net(&txn, changes)?;
            let effects = rules.replay(&mut txn, &draft).await?;
            rules.accept(effects);
            let put = |Imported { reference, kind, after, .. }: &Imported| {
                let sent =
                    txn.stored(reference).map_or_else(|| after.sent.clone(), |before| before.sent.clone());
                txn.put(reference.clone(), *kind, Stored { entity: after.entity.clone(), sent })
            };
            accepted.push((changes.iter().map(put).collect(), None));
        }
        let change_count = head.imported + changes.len() as i64;
        if !request.validate_only {
            let (mut writes, importing) = (Writes::default(), head.importing && !request.last);
            rules.flush(&txn.db).await?;
            rules.add_rows(&mut writes);
            let head = head::Model { time_ns: txn.now_ns, imported: change_count, importing, ..head };
            let (entries, end) = Log::append(&mut writes, head, accepted);
            txn.flush(writes).await?;
            txn.db.commit().await?;
            self.core.committed(entries, end);
        }
        Ok(ImportLogResponse { change_count })
    }
}
