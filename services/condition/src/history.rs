//! `ListEvaluations` and `WatchEvaluations`.

use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, reference};
use muster_records::page::Page;
use muster_records::{Outcome, ResponseStream, Tail, referring_to_any};

use crate::{CONDITIONS, EVIDENCE, Engine, store};

pub fn is_evidence_of(record: &Entity, evaluation: &str) -> bool {
    matches!(record, Entity::ConditionEvaluationParameter(evidence) if evidence.condition_evaluation == evaluation)
}

/// An evaluation with those of `records` that are its evidence.
pub fn assemble(evaluation: &Entity, subject: &str, records: &[Entity]) -> Evaluation {
    let reference = evaluation.reference();
    let Entity::ConditionEvaluation(record) = evaluation.clone() else { return Evaluation::default() };
    let evidence =
        records.iter().filter(|record| is_evidence_of(record, &reference)).filter_map(|record| match record
            .clone()
        {
            Entity::ConditionEvaluationParameter(ConditionEvaluationParameter {
                name,
                value,
                evaluation_parameter,
                description,
                ..
            }) => Some(Evidence { name, value, source: evaluation_parameter, description }),
            _ => None,
        });
    let (evidence, condition_revision) = (evidence.collect(), record.condition_revision());
    let ConditionEvaluation { condition, result, time, name, description, explanation, missing, .. } = record;
    Evaluation {
        reference,
        condition,
        condition_revision,
        subject: subject.to_owned(),
        result,
        time,
        name,
        description,
        evidence,
        explanation,
        missing,
    }
}

pub async fn list(engine: &Engine, request: ListEvaluationsRequest) -> Outcome<ListEvaluationsResponse> {
    let subject = reference::parse_optional(&request.subject, &[]).map_err(|error| error.at("subject"))?;
    let condition = reference::parse_optional(&request.condition, &[CONDITIONS])
        .map_err(|error| error.at("condition"))?;
    if subject.is_none() && condition.is_none() {
        return Err(Error::new(Reason::RequiredField, "is required, unless `condition` is given")
            .at("subject")
            .into());
    }
    let page =
        Page::new(request.page_size, &request.page_token, (&subject, &condition, request.latest_only))?;
    let db = engine.store().snapshot().await?;
    if let Some(condition) = &condition {
        muster_records::find_one(&db, condition, "condition").await?;
    }
    let (rows, next_page_token) =
        store::page(&db, subject.as_deref(), condition.as_deref(), request.latest_only, &page).await?;
    let references: Vec<_> = rows.iter().map(|row| row.evaluation.as_str()).collect();
    let (records, evidence) =
        (muster_records::find(&db, &references).await?, referring_to_any(&db, &references, EVIDENCE).await?);
    let evaluations =
        rows.iter().filter_map(|row| Some(assemble(records.get(&row.evaluation)?, &row.subject, &evidence)));
    Ok(ListEvaluationsResponse {
        evaluations: evaluations.collect(),
        next_page_token,
        cursor: muster_records::cursor(&db).await?,
    })
}

pub async fn watch(
    engine: &Engine,
    request: WatchEvaluationsRequest,
) -> Outcome<ResponseStream<WatchEvaluationsResponse>> {
    let subject = reference::parse_optional(&request.subject, &[]).map_err(|error| error.at("subject"))?;
    let condition = reference::parse_optional(&request.condition, &[CONDITIONS])
        .map_err(|error| error.at("condition"))?;
    let pick = move |change: &RecordChange| {
        let Entity::ConditionEvaluationAssignment(judged) = change.record.as_ref()?.entity.as_ref()? else {
            return None;
        };
        let wanted = subject.as_ref().is_none_or(|subject| *subject == judged.item)
            && condition.as_ref().is_none_or(|condition| *condition == judged.condition);
        wanted.then(|| Evaluation {
            reference: judged.assigned_condition_evaluation.clone(),
            condition: judged.condition.clone(),
            condition_revision: judged.condition_revision(),
            subject: judged.item.clone(),
            result: judged.result,
            time: judged.time,
            ..Evaluation::default()
        })
    };
    let message = |evaluations, tail: &Tail| WatchEvaluationsResponse {
        evaluations,
        cursor: tail.cursor(),
        caught_up: tail.caught_up(),
    };
    engine.stream(&request.cursor, request.from_now, pick, message).await
}
