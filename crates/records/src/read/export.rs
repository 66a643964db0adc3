//! The `ExportLog` RPC.

use std::collections::HashMap;
use std::sync::Arc;

use muster_api::time;
use muster_api::v1::{ChangeKind, ExportLogRequest, ExportLogResponse, ExportedChange, Record, RecordChange};
use sea_orm::EntityTrait;

use crate::engine::Core;
use crate::store::tables::{head, record};
use crate::store::{self, bulk};
use crate::{Outcome, Tail};

/// The reference of the record that a change creates.
fn created(change: &RecordChange) -> Option<String> {
    Some(
        change.record.as_ref().filter(|_| change.kind() == ChangeKind::Created)?.entity.as_ref()?.reference(),
    )
}

impl Core {
    pub async fn export_log(self: &Arc<Self>, request: ExportLogRequest) -> Outcome<ExportLogResponse> {
        let db = self.store.reader();
        // Before the log is opened, so that the reader is sure to reach this time.
        let end_ns = head::Entity::find().one(db).await?.map_or(0, |head| head.time_ns);
        let mut tail = Tail::open(self.clone(), &request.cursor, false).await?;
        let entries = tail.read().await?;
        let changes = entries.iter().map(|entry| entry.changes()).collect::<Outcome<Vec<_>>>()?;
        let logged = || changes.iter().copied().flatten();

        let references: Vec<_> = logged().filter_map(created).collect();
        let references: Vec<_> = references.iter().map(String::as_str).collect();
        let rows = bulk::find::<record::Entity>(db, record::Column::Reference, &references).await?;
        let sent: HashMap<_, _> = rows.into_iter().map(|row| (row.reference, row.sent)).collect();
        let export = |change: &RecordChange| {
            let sent =
                created(change).and_then(|reference| sent.get(&reference)).filter(|sent| !sent.is_empty());
            let first_sent = sent.map(|sent| store::decode(sent)).transpose()?.map(Record::from);
            Ok(ExportedChange { kind: change.kind, record: change.record.clone(), first_sent })
        };
        Ok(ExportLogResponse {
            changes: logged().map(export).collect::<Outcome<_>>()?,
            cursor: tail.cursor(),
            caught_up: tail.caught_up(),
            end_time: Some(time::from_ns(end_ns)),
        })
    }
}
