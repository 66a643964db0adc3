//! Works out a condition, with the conditions that it names.

use std::collections::HashMap;

use muster_api::v1::{Clause, Condition, Evidence, Logical};
use muster_api::{Entity, Error, Reason, Units, model, quoted};
use muster_expression::{Explained, Expression, Inputs, Type, Value};
use muster_records::{Outcome, Txn};
use prost_types::Timestamp;

use crate::conditions::{as_condition, type_of};
use crate::store;

/// With the limit on each expression, this bounds an evaluation's time and its record's size.
const MAX_CONDITIONS: usize = 100;
const MAX_CLAUSES: usize = 1_000;

/// A condition, and then all that it leads to.
pub async fn reachable(txn: &mut Txn, root: Condition) -> Outcome<Vec<Condition>> {
    let (mut all, mut next) = (vec![root], 0);
    while let Some(uses) = all.get(next).map(|condition| condition.uses.clone()) {
        txn.load(uses.iter().map(String::as_str).collect::<Vec<_>>()).await?;
        for used in uses.iter().filter_map(|reference| as_condition(txn.get(reference)?)) {
            all.extend(all.iter().all(|known| known.key != used.key).then(|| used.clone()));
        }
        if all.len() > MAX_CONDITIONS {
            return Err(Error::new(
                Reason::LimitExceeded,
                format!("leads to more than {MAX_CONDITIONS} conditions"),
            )
            .at("condition")
            .into());
        }
        next += 1;
    }
    Ok(all)
}

/// Checks a value against each parameter of its name, and returns those parameters' records.
pub fn parameters_for(
    evidence: &Evidence,
    conditions: &[Condition],
    units: &Units,
) -> Result<Vec<String>, Error> {
    let mut records = Vec::new();
    for parameter in conditions
        .iter()
        .flat_map(|condition| &condition.parameters)
        .filter(|parameter| parameter.name == evidence.name)
    {
        let value = evidence.value.as_ref().ok_or_else(|| Error::required().at("value"))?;
        Value::of(value, units).map_err(|error| error.at("value"))?;
        let (wanted, given) = (type_of(parameter, units)?, Type::of(value, units)?);
        if !wanted.agrees_with(given) {
            let (reason, wanted) = match &parameter.unit {
                Some(unit) => (Reason::IncompatibleUnit, format!("{wanted}, in a unit such as {unit}")),
                None => (Reason::InvalidValue, wanted.to_string()),
            };
            return Err(Error::new(
                reason,
                format!("{value} is {given}, but {} is {wanted}", quoted(&parameter.name)),
            )
            .at("value"));
        }
        records.push(parameter.parameter.clone());
    }
    Ok(records)
}

pub fn undeclared(name: &str, conditions: &[Condition]) -> Error {
    let known = conditions
        .iter()
        .flat_map(|condition| &condition.parameters)
        .map(|parameter| parameter.name.as_str());
    Error::new(
        Reason::UndeclaredParameter,
        format!("{} is not a parameter of the condition{}", quoted(name), model::suggestion(name, known)),
    )
    .at("name")
}

/// A condition that is only words stands for its latest evaluation of the same subject.
async fn in_words(txn: &mut Txn, reference: &str, subject: &str) -> Outcome<Option<(Logical, String)>> {
    let Some(latest) = store::latest(txn.db(), subject, reference).await? else { return Ok(None) };
    txn.load([latest.evaluation.as_str()]).await?;
    let Some(Entity::ConditionEvaluation(evaluation)) = txn.get(&latest.evaluation) else { return Ok(None) };
    Ok(Some((evaluation.result(), format!("as in {}", latest.evaluation))))
}

pub async fn compute(
    txn: &mut Txn,
    conditions: &[Condition],
    subject: &str,
    evidence: &[Evidence],
    now: Timestamp,
    units: &Units,
) -> Outcome<Explained> {
    let reference = |condition: &Condition| format!("{}/{}", crate::CONDITIONS, condition.key);
    let (mut inputs, mut whole) = (Inputs { now, ..Inputs::default() }, Explained::default());
    for (name, value) in
        evidence.iter().filter_map(|evidence| Some((&evidence.name, evidence.value.as_ref()?)))
    {
        inputs.values.insert(name.clone(), (Value::of(value, units)?, value.to_string()));
    }
    let mut waiting = Vec::new();
    for condition in conditions {
        match &condition.expression {
            Some(expression) => waiting.push((condition, Expression::parse(expression)?)),
            None => {
                let latest = in_words(txn, &reference(condition), subject).await?;
                whole.missing.extend(latest.is_none().then(|| reference(condition)));
                inputs.conditions.insert(
                    reference(condition),
                    latest.unwrap_or((Logical::Unknown, "it has not been evaluated for this subject".into())),
                );
            }
        }
    }
    // Each is worked out once, however often it is named.
    let mut clauses = HashMap::new();
    while let Some(ready) = waiting
        .iter()
        .position(|(condition, _)| condition.uses.iter().all(|used| inputs.conditions.contains_key(used)))
    {
        let (condition, expression) = waiting.swap_remove(ready);
        let explained = expression.evaluate(&inputs);
        whole.missing.extend(explained.missing);
        let revision = condition.audit.as_ref().map_or(0, |audit| audit.revision);
        inputs.conditions.insert(
            reference(condition),
            (explained.result, format!("{} at revision {revision}", reference(condition))),
        );
        clauses.insert(inputs.conditions[&reference(condition)].1.clone(), explained.clauses);
    }
    // Only an earlier revision can be named by what it names.
    let cycle = || {
        Error::new(Reason::Cycle, "that revision names a condition that now names it")
            .at("condition_revision")
    };
    let (result, origin) = inputs.conditions.get(&reference(&conditions[0])).ok_or_else(cycle)?;
    whole.result = *result;
    whole.missing.sort();
    whole.missing.dedup();
    unfold(origin, 0, &mut clauses, &mut whole.clauses);
    whole.clauses.truncate(MAX_CLAUSES);
    Ok(whole)
}

/// Puts each named condition's clauses under the first clause that names it.
fn unfold(origin: &str, depth: i64, clauses: &mut HashMap<String, Vec<Clause>>, out: &mut Vec<Clause>) {
    for clause in clauses.remove(origin).unwrap_or_default() {
        let (depth, detail) = (depth + clause.depth(), clause.detail.clone().unwrap_or_default());
        out.push(Clause { depth: Some(depth), ..clause });
        unfold(&detail, depth + 1, clauses, out);
    }
}
