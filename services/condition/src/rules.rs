//! The condition service's rules. Those for conditions themselves are in `conditions`.

use async_trait::async_trait;
use muster_api::{Entity, Error, Reason, Service, limits, time};
use muster_records::{Draft, Outcome, Rules, Txn};
use sea_orm::DatabaseTransaction;
use sea_orm_migration::MigrationTrait;

use crate::conditions;
use crate::store::{self, Judgement};

#[derive(Default)]
pub struct ConditionRules {
    unsaved: Vec<Judgement>,
    accepted: usize,
}

#[async_trait]
impl Rules for ConditionRules {
    const SERVICE: Service = Service::Condition;
    type Effects = Vec<Judgement>;

    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(store::Migration)]
    }

    async fn check(&mut self, txn: &mut Txn, draft: &mut Draft) -> Outcome<Vec<Judgement>> {
        conditions::check(txn, draft).await?;
        let new: Vec<_> = draft
            .iter()
            .filter(|(_, staged)| staged.is_new())
            .map(|(reference, staged)| (reference.clone(), staged.path.clone()))
            .collect();
        for (reference, path) in &new {
            complete_evaluation(txn, draft, reference).map_err(|fault| fault.at(path))?;
        }
        for (reference, path) in &new {
            attach(txn, draft, reference).map_err(|fault| fault.at(path))?;
        }
        self.replay(txn, draft).await
    }

    async fn replay(&mut self, txn: &mut Txn, draft: &Draft) -> Outcome<Vec<Judgement>> {
        let assignments = draft.iter().filter(|(_, staged)| staged.is_new()).filter_map(|(_, staged)| {
            match &staged.entity {
                Entity::ConditionEvaluationAssignment(assignment) => Some(assignment),
                _ => None,
            }
        });
        let judgements = assignments.zip(self.accepted..).map(|(assignment, number)| Judgement {
            subject: assignment.item.clone(),
            time_ns: assignment.time.as_ref().map_or(0, time::saturating_ns),
            arrival: format!("{:020}{number:08}", txn.now_ns()),
            condition: assignment.condition.clone(),
            evaluation: assignment.assigned_condition_evaluation.clone(),
            latest: false,
        });
        Ok(judgements.collect())
    }

    fn accept(&mut self, judgements: Vec<Judgement>) {
        self.accepted += judgements.len();
        self.unsaved.extend(judgements);
    }

    async fn flush(&mut self, db: &DatabaseTransaction) -> Outcome<()> {
        store::add(db, std::mem::take(&mut self.unsaved)).await
    }
}

fn complete_evaluation(txn: &Txn, draft: &mut Draft, reference: &str) -> Outcome<()> {
    let Entity::ConditionEvaluation(mut evaluation) = txn.drafted(draft, reference)?.clone() else {
        return Ok(());
    };
    let time = *evaluation.time.get_or_insert(time::from_ns(txn.now_ns()));
    if time::saturating_ns(&time) > txn.now_ns() + limits::FUTURE_TOLERANCE_NS {
        return Err(Error::invalid(format!("{time} is in the future; check the time zone"))
            .at("time")
            .into());
    }
    let changed_here = draft.get(&evaluation.condition).is_some_and(|staged| staged.is_changed());
    let revision = txn.drafted(draft, &evaluation.condition)?.revision() + i64::from(changed_here);
    evaluation.condition_revision.get_or_insert(revision);
    *txn.revise(draft, reference)? = evaluation.into();
    Ok(())
}

/// Checks a record that belongs to an evaluation. An assignment gets a copy of the answer.
fn attach(txn: &Txn, draft: &mut Draft, reference: &str) -> Outcome<()> {
    let (field, owner) = match txn.drafted(draft, reference)? {
        Entity::ConditionEvaluationAssignment(assignment) => {
            ("assigned_condition_evaluation", assignment.assigned_condition_evaluation.clone())
        }
        Entity::ConditionEvaluationParameter(evidence) => {
            ("condition_evaluation", evidence.condition_evaluation.clone())
        }
        _ => return Ok(()),
    };
    let Entity::ConditionEvaluation(evaluation) = txn.drafted(draft, &owner)?.clone() else {
        return Ok(());
    };
    if !evaluation.explanation.is_empty() && !draft.get(&owner).is_some_and(|staged| staged.is_new()) {
        return Err(Error::new(
            Reason::Immutable,
            format!("{owner} was worked out from its evidence, and takes no more"),
        )
        .at(field)
        .into());
    }
    let Entity::ConditionEvaluationAssignment(assignment) = txn.revise(draft, reference)? else {
        return Ok(());
    };
    (assignment.result, assignment.time, assignment.condition_revision) =
        (evaluation.result, evaluation.time, evaluation.condition_revision);
    assignment.condition.clone_from(&evaluation.condition);
    Ok(())
}
