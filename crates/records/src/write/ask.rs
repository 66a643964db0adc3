//! Questions to other services. They are asked between a write's turns in the writer, never in one.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use futures_util::future::BoxFuture;
use muster_api::v1::ListReferrersRequest;
use muster_api::{Entity, Error, Reason, Service, limits, reference};
use tonic::Status;

use crate::engine::Core;

const TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub enum Question {
    /// These records, from their owners.
    Records(Vec<String>),
    /// A live record of that service that refers to each of these, if there is one.
    Referrers(Service, Vec<String>),
}

#[derive(Clone, Default)]
pub(crate) struct Answers {
    /// `None` means that there is no such record.
    pub records: HashMap<String, Option<Entity>>,
    pub referrers: HashMap<(Service, String), Option<Entity>>,
}

impl Answers {
    pub fn ask<'a>(&'a mut self, core: &'a Core, question: Question) -> BoxFuture<'a, Result<(), Error>> {
        Box::pin(self.call_owners(core, question))
    }

    async fn call_owners(&mut self, core: &Core, question: Question) -> Result<(), Error> {
        let peers = &core.context.peers;
        let references = match question {
            Question::Records(references) => references,
            Question::Referrers(service, references) => {
                for reference in references {
                    let request = ListReferrersRequest {
                        reference: reference.clone(),
                        page_size: 1,
                        ..Default::default()
                    };
                    let response =
                        within_time(service, &reference, peers.list_referrers(service, request)).await?;
                    self.referrers.insert(
                        (service, reference),
                        response.records.into_iter().find_map(|record| record.entity),
                    );
                }
                return Ok(());
            }
        };
        let mut by_owner: BTreeMap<Service, Vec<String>> = BTreeMap::new();
        for reference in references {
            if let Some(owner) = reference::table(&reference).and_then(|table| table.owner) {
                by_owner.entry(owner).or_default().push(reference);
            }
        }
        for (owner, references) in by_owner {
            for references in references.chunks(limits::PAGE) {
                let response =
                    within_time(owner, &references[0], peers.batch_get(owner, references.to_vec())).await?;
                let found = response.records.into_iter().filter_map(|record| record.entity);
                self.records.extend(references.iter().map(|reference| (reference.clone(), None)));
                self.records.extend(found.map(|entity| (entity.reference(), Some(entity))));
            }
        }
        Ok(())
    }
}

/// Whatever goes wrong, the caller hears "unavailable" and never "not found".
async fn within_time<T>(
    service: Service,
    subject: &str,
    call: impl Future<Output = Result<T, Status>>,
) -> Result<T, Error> {
    let answer = tokio::time::timeout(TIMEOUT, call).await;
    answer.unwrap_or_else(|_| Err(Status::deadline_exceeded("no answer"))).map_err(|status| {
        tracing::warn!(%service, %status, "a peer did not answer");
        Error::new(Reason::Unavailable, format!("{service} cannot be reached to check {subject}; retry"))
    })
}
