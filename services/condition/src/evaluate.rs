//! `RecordEvaluation` and `EvaluateCondition`: one evaluation with its evidence, in one commit.

use std::collections::HashSet;

use async_trait::async_trait;
use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, Units, quoted, reference, time};
use muster_expression::Explained;
use muster_records::{Intent, Operation, Outcome, Rules, Terms, Txn, Verdict, new_key};

use crate::computation::{self, parameters_for};
use crate::conditions::as_condition;
use crate::rules::ConditionRules;
use crate::{CONDITIONS, EVIDENCE, Engine, history};

const MAX_EVIDENCE: usize = 1_000;

/// With no result, the expression is to give it.
struct Judge(RecordEvaluationRequest);

pub async fn record(engine: &Engine, request: RecordEvaluationRequest) -> Outcome<RecordEvaluationResponse> {
    if request.result() == Logical::Unspecified {
        return Err(Error::new(
            Reason::RequiredField,
            "is required: LOGICAL_TRUE, LOGICAL_FALSE or LOGICAL_UNKNOWN",
        )
        .at("result")
        .into());
    }
    let (evaluation, cursor) = judge(engine, request).await?;
    Ok(RecordEvaluationResponse { evaluation: Some(evaluation), cursor })
}

pub async fn evaluate(
    engine: &Engine,
    request: EvaluateConditionRequest,
) -> Outcome<EvaluateConditionResponse> {
    let EvaluateConditionRequest {
        key,
        condition,
        subject,
        evidence,
        time,
        name,
        description,
        condition_revision,
        request_id,
        validate_only,
    } = request;
    let request = RecordEvaluationRequest {
        key,
        condition,
        subject,
        evidence,
        time,
        name,
        description,
        condition_revision,
        request_id,
        validate_only,
        result: 0,
    };
    let (evaluation, cursor) = judge(engine, request).await?;
    Ok(EvaluateConditionResponse { evaluation: Some(evaluation), cursor })
}

async fn judge(engine: &Engine, mut request: RecordEvaluationRequest) -> Outcome<(Evaluation, String)> {
    let terms = Terms::new("Judge", &request, &request.request_id, request.validate_only)?;
    request.key = if request.key.is_empty() {
        new_key()
    } else {
        reference::key(&request.key).map_err(|error| error.at("key"))?
    };
    request.condition =
        reference::parse_in(&request.condition, &[CONDITIONS]).map_err(|error| error.at("condition"))?;
    request.subject = reference::parse(&request.subject).map_err(|error| error.at("subject"))?;
    time::asked_ns(request.time.as_ref()).map_err(|error| error.at("time"))?;
    if request.evidence.len() > MAX_EVIDENCE {
        return Err(Error::new(Reason::LimitExceeded, format!("has more than {MAX_EVIDENCE} members"))
            .at("evidence")
            .into());
    }
    let mut names = HashSet::new();
    if let Some(index) = request.evidence.iter().position(|evidence| !names.insert(&evidence.name)) {
        return Err(Error::new(
            Reason::DuplicateMember,
            format!("{} is given twice", quoted(&request.evidence[index].name)),
        )
        .at(format!("evidence[{index}].name"))
        .into());
    }
    Ok(engine.write(Judge(request), terms).await.map_err(|fault| {
        let mut error = Error::from(fault).renamed(&[
            ("subject.item", "subject"),
            ("subject.key", "key"),
            ("evaluation.", ""),
        ]);
        error.field = error.field.replace("evaluation_parameter", "source");
        error
    })?)
}

impl Judge {
    async fn condition(&self, txn: &mut Txn, revision: i64) -> Outcome<Condition> {
        let reference = &self.0.condition;
        let present = txn.get(reference).cloned().ok_or_else(|| {
            Error::new(Reason::ReferenceNotFound, format!("{reference} does not exist")).at("condition")
        })?;
        let found = if [0, present.revision()].contains(&revision) {
            Some(present)
        } else {
            muster_records::find_revision(txn.flushed().await?, reference, revision).await?
        };
        let found = found.as_ref().and_then(as_condition).cloned();
        Ok(found.ok_or_else(|| {
            Error::not_found(&format!("revision {revision} of {reference}")).at("condition_revision")
        })?)
    }

    /// The records of the evidence, and their links to parameters that are still live.
    async fn evidence(
        &self,
        txn: &mut Txn,
        evaluation: &str,
        conditions: &[Condition],
        units: &Units,
        repeat: bool,
    ) -> Outcome<Vec<Intent>> {
        let Self(request) = self;
        let mut intents = Vec::new();
        for (index, evidence) in request.evidence.iter().enumerate() {
            let (path, key) = (format!("evidence[{index}]"), format!("{}/{}", request.key, index + 1));
            let record = ConditionEvaluationParameter {
                key: key.clone(),
                name: evidence.name.clone(),
                description: evidence.description.clone(),
                condition_evaluation: evaluation.to_owned(),
                evaluation_parameter: if evidence.source.is_empty() {
                    &request.subject
                } else {
                    &evidence.source
                }
                .clone(),
                value: evidence.value.clone(),
                ..Default::default()
            };
            intents.push(Intent::create(Service::Condition, record.into(), path.clone())?);
            if repeat {
                continue;
            }
            let parameters = parameters_for(evidence, conditions, units).map_err(|error| error.at(&path))?;
            if parameters.is_empty() && request.result() == Logical::Unspecified {
                return Err(computation::undeclared(&evidence.name, conditions).at(path).into());
            }
            txn.load(parameters.iter().map(String::as_str).collect::<Vec<_>>()).await?;
            for condition_parameter in parameters
                .into_iter()
                .filter(|parameter| txn.get(parameter).is_some_and(|found| !found.is_archived()))
            {
                let (name, condition_evaluation_parameter) =
                    ("value of".to_owned(), format!("{EVIDENCE}/{key}"));
                let link = RelatedConditionParameter {
                    name,
                    condition_evaluation_parameter,
                    condition_parameter,
                    ..Default::default()
                };
                intents.push(Intent::create(Service::Condition, link.into(), path.clone())?);
            }
        }
        Ok(intents)
    }
}

#[async_trait]
impl Operation<ConditionRules> for Judge {
    type Answer = Evaluation;

    fn wanted(&self) -> Vec<&str> {
        vec![&self.0.condition, &self.0.subject]
    }

    async fn run(
        &self,
        txn: &mut Txn,
        rules: &mut ConditionRules,
    ) -> Outcome<(Verdict<ConditionRules>, Evaluation)> {
        let Self(request) = self;
        let reference = format!("condition_evaluation/{}", request.key);
        txn.load([reference.as_str(), &request.condition]).await?;
        // A repeat is compared with the first, and not worked out again by a condition that may have changed.
        let first = if let Some(Entity::ConditionEvaluation(first)) = txn.get(&reference) {
            Some(first.clone())
        } else {
            None
        };
        let same_condition = first
            .as_ref()
            .filter(|first| first.condition == request.condition && request.condition_revision == 0);
        let condition = self
            .condition(
                txn,
                same_condition.map_or(request.condition_revision, ConditionEvaluation::condition_revision),
            )
            .await?;
        let conditions = computation::reachable(txn, condition.clone()).await?;

        let given = request
            .evidence
            .iter()
            .filter_map(|evidence| Some(evidence.value.as_ref()?.quantity.as_ref()?.unit.as_str()));
        let declared = conditions
            .iter()
            .flat_map(|condition| &condition.parameters)
            .filter_map(|parameter| parameter.unit.as_deref());
        let mut units = Units::default();
        txn.load_units(
            &mut units,
            given.filter(|unit| reference::parse(unit).is_ok()).chain(declared).collect::<Vec<_>>(),
        )
        .await?;
        let evidence = self.evidence(txn, &reference, &conditions, &units, first.is_some()).await?;

        let explained = match (request.result(), &first) {
            (Logical::Unspecified, Some(first)) => Explained {
                result: first.result(),
                clauses: first.explanation.clone(),
                missing: first.missing.clone(),
            },
            (Logical::Unspecified, None) if condition.expression.is_none() => {
                return Err(Error::invalid(format!(
                    "{} has no expression; give its result with RecordEvaluation",
                    request.condition
                ))
                .at("condition")
                .into());
            }
            (Logical::Unspecified, None) => {
                rules.flush(txn.db()).await?;
                let now = request.time.unwrap_or(time::from_ns(txn.now_ns()));
                computation::compute(txn, &conditions, &request.subject, &request.evidence, now, &units)
                    .await?
            }
            (result, _) => Explained { result, ..Explained::default() },
        };
        let evaluation = ConditionEvaluation {
            key: request.key.clone(),
            name: if request.name.is_empty() { &condition.name } else { &request.name }.clone(),
            description: request.description.clone(),
            result: explained.result.into(),
            condition: request.condition.clone(),
            time: request.time,
            ..Default::default()
        };
        let evaluation = Intent::create(Service::Condition, evaluation.into(), "evaluation".into())?
            .with_output(|entity| {
                if let Entity::ConditionEvaluation(evaluation) = entity {
                    (evaluation.explanation, evaluation.missing) = (explained.clauses, explained.missing);
                    evaluation.condition_revision = condition.audit.map(|audit| audit.revision);
                }
            });
        let assignment = ConditionEvaluationAssignment {
            key: request.key.clone(),
            assigned_condition_evaluation: reference.clone(),
            item: request.subject.clone(),
            ..Default::default()
        };
        let intents: Vec<_> =
            [evaluation, Intent::create(Service::Condition, assignment.into(), "subject".into())?]
                .into_iter()
                .chain(evidence)
                .collect();
        if first.is_some()
            && txn
                .referrers(&reference, EVIDENCE)
                .await?
                .iter()
                .filter(|record| history::is_evidence_of(record, &reference))
                .count()
                != request.evidence.len()
        {
            return Err(Error::new(
                Reason::AlreadyExists,
                format!("{reference} already exists, with other evidence"),
            )
            .at("evidence")
            .into());
        }
        let verdict = txn.check(rules, &intents).await?;
        let records: Vec<_> = verdict.draft().iter().map(|(_, staged)| staged.entity.clone()).collect();
        let answer = history::assemble(&records[0], &request.subject, &records);
        Ok((verdict, answer))
    }
}
