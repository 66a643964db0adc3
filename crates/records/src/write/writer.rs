//! Group commit: take what is waiting, check each request by itself, commit once, then answer.

use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use bytes::Bytes;
use foldhash::{HashMap, HashSet};
use muster_api::{Error, Reason, quoted};
use muster_telemetry::metrics;
use muster_telemetry::trace::{Span, SpanKind};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use tokio::sync::mpsc;

use super::Txn;
use super::known::Memory;
use super::queue::{Answer, Job, Written};
use crate::engine::Core;
use crate::log::Log;
use crate::store::bulk::{self, Writes};
use crate::store::tables::{head, request};
use crate::{Fault, Outcome, Rules};

const GROUP_REQUESTS: usize = 1024;
const GROUP_WEIGHT: usize = 20_000;
const ANSWERS_KEPT_NS: i64 = 48 * 3600 * 1_000_000_000;
const PRUNE_EVERY: Duration = Duration::from_secs(60);

pub(super) async fn run<R: Rules>(core: Arc<Core>, mut queue: mpsc::Receiver<Job<R>>) {
    let (mut pruned, mut memory) = (Instant::now(), None);
    while let Some(first) = queue.recv().await {
        let (mut weight, mut jobs) = (first.weight, vec![first]);
        while jobs.len() < GROUP_REQUESTS && weight < GROUP_WEIGHT {
            let Ok(job) = queue.try_recv() else { break };
            weight += job.weight;
            jobs.push(job);
        }
        jobs.retain(|job| !job.reply.is_closed());
        let prune = pruned.elapsed() > PRUNE_EVERY;
        if prune {
            pruned = Instant::now();
        }
        // A task of its own, so that a panic costs one group and not the writer.
        let answered = tokio::spawn(answer(core.clone(), jobs, memory, prune)).await;
        memory = answered
            .inspect_err(|error| tracing::error!(%error, "a group of writes was abandoned"))
            .ok()
            .flatten();
    }
}

/// Refusals wait for the commit too: they may rest on what a neighbour did.
async fn answer<R: Rules>(
    core: Arc<Core>,
    jobs: Vec<Job<R>>,
    memory: Option<Memory<R>>,
    prune: bool,
) -> Option<Memory<R>> {
    let (outcomes, memory) = match core.store.in_time(commit(&core, &jobs, memory, prune)).await {
        Ok((outcomes, memory)) => (outcomes, Some(memory)),
        Err(fault) => {
            let error = Error::from(fault);
            (jobs.iter().map(|_| Err(error.clone().into())).collect(), None)
        }
    };
    for (job, outcome) in jobs.into_iter().zip(outcomes) {
        // The caller may have gone, which changes nothing.
        let _ = job.reply.send(outcome);
    }
    memory.map(Memory::trimmed)
}

async fn commit<R: Rules>(
    core: &Core,
    jobs: &[Job<R>],
    memory: Option<Memory<R>>,
    prune: bool,
) -> Outcome<(Vec<Outcome<Written>>, Memory<R>)> {
    let (trusted, applied) = (core.sources.current(&*core.context.bus), core.sources.applied());
    let started = (Instant::now(), SystemTime::now());
    let (db, head) = core.store.begin_write().await?;
    if head.importing {
        let message = "an export is being imported; if that was interrupted, run `muster import` on it again";
        return Err(Error::new(Reason::Importing, message).into());
    }
    let ids: Vec<_> = jobs.iter().filter_map(|job| job.terms.kept_as()).collect();
    let kept = bulk::find::<request::Entity>(
        &db,
        request::Column::Id,
        &ids.iter().map(String::as_str).collect::<Vec<_>>(),
    )
    .await?;
    let mut kept: HashMap<_, _> = kept.into_iter().map(|row| (row.id.clone(), row)).collect();

    let (known, mut rules) = Memory::<R>::recall(memory, head.cursor(), &applied);
    let mut txn = Txn::new(core, db, &head, known, trusted);
    let now_ns = txn.now_ns();
    let wanted: HashSet<_> = jobs.iter().flat_map(|job| job.operation.wanted()).collect();
    txn.fetch(wanted.clone()).await?;
    rules.prefetch(&mut txn, &Vec::from_iter(wanted)).await?;

    let (mut outcomes, mut accepted, mut spans) = (Vec::with_capacity(jobs.len()), Vec::new(), Vec::new());
    for job in jobs {
        match run_one(job, &mut txn, &mut rules, &mut kept).await {
            Err(Fault::Store(error)) => return Err(error.into()),
            Err(fault) => outcomes.push(Err(fault)),
            Ok((written, changes)) => {
                let span = job.span.is_sampled().then(|| {
                    job.span.child(format!("commit {}", core.service.name()), SpanKind::Producer, started.1)
                });
                span.iter().for_each(|span| span.set("muster.commit.requests", jobs.len() as i64));
                accepted.push((changes, span.as_ref().and_then(Span::traceparent)));
                spans.push(span);
                outcomes.push(Ok(written));
            }
        }
    }
    let changes = accepted.iter().map(|(changes, _)| changes.len()).sum();

    let mut writes = Writes::default();
    rules.flush(&txn.db).await?;
    rules.add_rows(&mut writes);
    let (entries, end) = match changes {
        0 => (Vec::new(), head.cursor()),
        _ => Log::append(&mut writes, head::Model { time_ns: now_ns, ..head }, accepted),
    };
    let cursor = end.to_string();
    let new = kept.into_values().filter(|row| row.cursor.is_empty());
    writes.add(new.map(|row| request::Model { cursor: cursor.clone(), ..row }));
    txn.flush(writes).await?;
    if prune {
        request::Entity::delete_many()
            .filter(request::Column::TimeNs.lt(now_ns - ANSWERS_KEPT_NS))
            .exec(&txn.db)
            .await?;
    }
    txn.db.commit().await?;
    drop(spans);
    metrics::commit(core.service.name(), jobs.len(), changes, started.0.elapsed());

    core.committed(entries, end);
    for written in outcomes.iter_mut().flatten().filter(|written| written.cursor.is_empty()) {
        written.cursor.clone_from(&cursor);
    }
    Ok((outcomes, Memory::new(end, applied, txn.known, rules)))
}

async fn run_one<R: Rules>(
    job: &Job<R>,
    txn: &mut Txn,
    rules: &mut R,
    kept: &mut HashMap<String, request::Model>,
) -> Outcome<(Written, Vec<Bytes>)> {
    let terms = &job.terms;
    if let Some(first) = terms.kept_as().and_then(|id| kept.get(&id)) {
        if first.digest != terms.digest {
            let message = format!(
                "{} was used for a different request; give each request its own",
                quoted(&terms.request_id)
            );
            return Err(Error::new(Reason::RequestIdReused, message).at("request_id").into());
        }
        return Ok((
            Written { answer: Answer::Encoded(first.answer.clone()), cursor: first.cursor.clone() },
            Vec::new(),
        ));
    }
    (txn.terms, txn.answers) = (terms.clone(), job.answers.clone());
    let (verdict, answer) = job.operation.run(txn, rules).await?;
    let mut changes = Vec::new();
    if !terms.validate_only {
        changes = txn.accept(verdict.draft);
        rules.accept(verdict.effects);
    }
    if let (Some(id), Answer::Encoded(answer)) = (terms.kept_as(), &answer) {
        let (digest, answer) = (terms.digest.clone(), answer.clone());
        kept.insert(
            id.clone(),
            request::Model { id, digest, answer, cursor: String::new(), time_ns: txn.now_ns() },
        );
    }
    Ok((Written { answer, cursor: String::new() }, changes))
}
