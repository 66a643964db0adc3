//! Reading and writing many records, in requests of a size that the server takes.

use std::collections::HashMap;

use muster_api::client::Client;
use muster_api::v1::CommitRequest;
use muster_api::{Entity, Reason, Service, limits};
use sha2::{Digest, Sha256};
use tonic::Status;
use tonic_types::StatusExt;

pub const CHANGES_PER_COMMIT: usize = 1_000;

/// How many of an import's `total` changes go into one commit. A commit rewrites each page of an index
/// that it touches, so small commits would make a large import slower for each row.
pub fn commit_size(total: usize) -> usize {
    (total / 10).clamp(CHANGES_PER_COMMIT, limits::BATCH)
}

/// Those of the records that exist, by reference.
pub async fn find(
    client: &Client,
    service: Service,
    references: impl IntoIterator<Item = String>,
) -> Result<HashMap<String, Entity>, Status> {
    let references: Vec<_> =
        references.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
    let mut found = HashMap::new();
    let mut pending: Vec<_> = references.chunks(limits::PAGE).collect();
    while let Some(references) = pending.pop() {
        let records = match client.batch_get(service, references.to_vec()).await {
            // Only the server knows how large the records are.
            Err(status) if references.len() > 1 && Reason::of(&status) == Some(Reason::LimitExceeded) => {
                pending.extend(references.chunks(references.len().div_ceil(2)));
                continue;
            }
            answer => answer?.records,
        };
        found.extend(
            records.into_iter().filter_map(|record| record.entity).map(|entity| (entity.reference(), entity)),
        );
    }
    Ok(found)
}

pub async fn create(client: &Client, service: Service, entities: &[Entity]) -> Result<(), Status> {
    for entities in entities.chunks(CHANGES_PER_COMMIT) {
        client.commit(service, CommitRequest::creating(entities.iter().cloned())).await?;
    }
    Ok(())
}

/// The member of a request's list that a refusal blames, and what it says of it.
pub fn blamed(status: &Status) -> Option<(usize, String)> {
    let violation = status.get_details_bad_request()?.field_violations.pop()?;
    Some((violation.field.split(['[', ']']).nth(1)?.parse().ok()?, violation.description))
}

/// A short, stable name for some texts.
pub fn digest(parts: &[&str]) -> String {
    let hash = parts.iter().fold(Sha256::new(), |hash, part| hash.chain_update(part).chain_update([0]));
    hash.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
