//! The ledger's write RPCs. Each only words events; the rules decide what they mean.

mod allocate;
mod corrections;
mod ending;
mod picking;
mod record;

use async_trait::async_trait;
use muster_api::v1::{AllocateResponse, LedgerEvent};
use muster_records::{Intent, Operation, Outcome, Txn, Verdict};

pub use allocate::allocate;
pub use corrections::{count, reverse, transfer};
pub use ending::{close_plans, issue, release, sweep};
pub use record::record_events;

use crate::event::Event;
use crate::rules::Ledger;

/// Events, a cursor and shortages. Every RPC here but `RecordEvents` answers with some of these.
type Recorded = AllocateResponse;

/// Checks events, and answers with them and those that the rules added.
async fn check(
    txn: &mut Txn,
    ledger: &mut Ledger,
    intents: &[Intent],
) -> Outcome<(Verdict<Ledger>, Recorded)> {
    let verdict = txn.check(ledger, intents).await?;
    let events = verdict
        .draft()
        .iter()
        .filter_map(|(_, staged)| Event::of(&staged.entity))
        .map(LedgerEvent::from)
        .collect();
    Ok((verdict, Recorded { events, ..Recorded::default() }))
}

/// Events that can be worded without looking at the ledger.
struct Worded(Vec<Intent>);

#[async_trait]
impl Operation<Ledger> for Worded {
    type Answer = Recorded;

    fn wanted(&self) -> Vec<&str> {
        self.0.iter().flat_map(Intent::wanted).collect()
    }

    async fn run(&self, txn: &mut Txn, ledger: &mut Ledger) -> Outcome<(Verdict<Ledger>, Recorded)> {
        check(txn, ledger, &self.0).await
    }
}
