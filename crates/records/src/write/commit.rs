//! The `Commit` RPC.

use async_trait::async_trait;
use muster_api::v1::{CommitRequest, CommitResponse};

use super::{Intent, Operation, Terms, Txn, Verdict, check_batch_size};
use crate::{Engine, Outcome, Rules};

struct Commit(Vec<Intent>);

#[async_trait]
impl<R: Rules> Operation<R> for Commit {
    type Answer = CommitResponse;

    fn wanted(&self) -> Vec<&str> {
        self.0.iter().flat_map(Intent::wanted).collect()
    }

    async fn run(&self, txn: &mut Txn, rules: &mut R) -> Outcome<(Verdict<R>, CommitResponse)> {
        let verdict = txn.check(rules, &self.0).await?;
        let mut answer = CommitResponse::default();
        for (staged, made_a_change) in self.0.iter().filter_map(|intent| verdict.result_of(intent)) {
            answer.records.push(staged.clone().into());
            answer.changed_count += i32::from(made_a_change);
        }
        Ok((verdict, answer))
    }
}

impl<R: Rules> Engine<R> {
    pub async fn commit(&self, request: CommitRequest) -> Outcome<CommitResponse> {
        check_batch_size("changes", request.changes.len())?;
        let terms = Terms::new("Commit", &request, &request.request_id, request.validate_only)?;
        let changes = request.changes.into_iter().enumerate();
        let intents =
            changes.map(|(index, change)| Intent::parse(R::SERVICE, change, format!("changes[{index}]")));
        let (answer, cursor) = self.write(Commit(intents.collect::<Result<_, _>>()?), terms).await?;
        Ok(CommitResponse { cursor, ..answer })
    }
}
