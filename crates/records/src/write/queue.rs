//! A write's way to the writer and back.

use std::any::Any;
use std::sync::Arc;

use async_trait::async_trait;
use muster_api::{Error, Reason, caller, reference};
use muster_telemetry::trace::Span;
use prost::Message;
use sha2::{Digest, Sha256};
use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot};

use super::ask::Answers;
use super::{Operation, Txn, Verdict, writer};
use crate::engine::Core;
use crate::{Engine, Fault, Outcome, Rules};

const WAITING_WRITES: usize = 4096;
/// An answer can lead to another question, but not for long.
const ASKING_ROUNDS: usize = 32;

/// What every write request has besides its content.
#[derive(Clone)]
pub struct Terms {
    pub(super) request_id: String,
    /// Tells a repeat from another request with the same id.
    pub(super) digest: Vec<u8>,
    pub(super) validate_only: bool,
    pub(super) caller: Arc<str>,
}

impl Terms {
    pub fn new(
        method: &str,
        request: &impl Message,
        request_id: &str,
        validate_only: bool,
    ) -> Result<Self, Error> {
        let caller = caller::current();
        if request_id.is_empty() {
            return Ok(Self { validate_only, caller, ..Self::own() });
        }
        let request_id = reference::key(request_id).map_err(|error| error.at("request_id"))?;
        let digest =
            Sha256::new().chain_update(method).chain_update(request.encode_to_vec()).finalize().to_vec();
        Ok(Self { request_id, digest, validate_only, caller })
    }

    /// For a write that the server makes of its own accord.
    pub fn own() -> Self {
        Self { request_id: String::new(), digest: Vec::new(), validate_only: false, caller: "server".into() }
    }

    /// The id under which the answer is kept. Each caller has its own. A dry run neither uses one up
    /// nor repeats one.
    pub(super) fn kept_as(&self) -> Option<String> {
        (!self.request_id.is_empty() && !self.validate_only)
            .then(|| format!("{}\n{}", self.request_id, self.caller))
    }
}

pub(super) enum Answer {
    /// Of the operation's own type.
    New(Box<dyn Any + Send>),
    /// As it is kept for a request id.
    Encoded(Vec<u8>),
}

/// An [`Operation`] whose answer's type is hidden, so that all kinds fit one queue.
#[async_trait]
pub(super) trait AnyOperation<R: Rules>: Send + Sync {
    fn wanted(&self) -> Vec<&str>;
    async fn run(&self, txn: &mut Txn, rules: &mut R) -> Outcome<(Verdict<R>, Answer)>;
}

#[async_trait]
impl<R: Rules, O: Operation<R>> AnyOperation<R> for O {
    fn wanted(&self) -> Vec<&str> {
        Operation::wanted(self)
    }

    async fn run(&self, txn: &mut Txn, rules: &mut R) -> Outcome<(Verdict<R>, Answer)> {
        let (verdict, answer) = Operation::run(self, txn, rules).await?;
        Ok(match txn.terms.kept_as() {
            Some(_) => (verdict, Answer::Encoded(answer.encode_to_vec())),
            None => (verdict, Answer::New(Box::new(answer))),
        })
    }
}

pub(super) struct Job<R> {
    pub operation: Arc<dyn AnyOperation<R>>,
    pub terms: Terms,
    pub answers: Arc<Answers>,
    /// Roughly how many records it touches.
    pub weight: usize,
    pub span: Span,
    pub reply: oneshot::Sender<Outcome<Written>>,
}

pub(super) struct Written {
    pub answer: Answer,
    /// Empty until the transaction's end is known.
    pub cursor: String,
}

pub(crate) struct Queue<R>(mpsc::Sender<Job<R>>);

impl<R> Clone for Queue<R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: Rules> Queue<R> {
    pub fn start(core: Arc<Core>) -> Self {
        let (sender, receiver) = mpsc::channel(WAITING_WRITES);
        tokio::spawn(writer::run(core, receiver));
        Self(sender)
    }
}

impl<R: Rules> Engine<R> {
    /// Runs a write, and returns its answer and a cursor once it is durable.
    pub async fn write<O: Operation<R>>(&self, operation: O, terms: Terms) -> Outcome<(O::Answer, String)> {
        let weight = Operation::wanted(&operation).len();
        let (operation, mut answers) = (Arc::new(operation), Arc::new(Answers::default()));
        for _ in 0..ASKING_ROUNDS {
            let (reply, written) = oneshot::channel();
            let job = Job {
                operation: operation.clone(),
                terms: terms.clone(),
                answers: answers.clone(),
                weight,
                span: Span::current(),
                reply,
            };
            self.queue.0.try_send(job).map_err(|error| match error {
                TrySendError::Full(_) => Error::new(
                    Reason::Overloaded,
                    format!("{WAITING_WRITES} writes are waiting; retry shortly"),
                ),
                TrySendError::Closed(_) => Error::new(Reason::Unavailable, "the server is stopping"),
            })?;
            match written.await.map_err(|_| Fault::Corrupt("the writer dropped a request".into()))? {
                Ok(Written { answer: Answer::Encoded(answer), cursor }) => {
                    return Ok((O::Answer::decode(&*answer)?, cursor));
                }
                Ok(Written { answer: Answer::New(answer), cursor }) => {
                    let wrong = |_| Fault::Corrupt("a write has another's answer".into());
                    return Ok((*answer.downcast().map_err(wrong)?, cursor));
                }
                Err(Fault::Ask(question)) => Arc::make_mut(&mut answers).ask(&self.core, question).await?,
                Err(fault) => return Err(fault),
            }
        }
        Err(Fault::Corrupt("a write never ran out of records to ask for".into()))
    }
}
