//! Rules for conditions and their parameters. A condition carries a copy of its typed parameters,
//! so one revision number says all that an evaluation was judged by.

use std::collections::{BTreeMap, HashMap};

use muster_api::v1::{Condition, DeclaredParameter, ValueType};
use muster_api::{Entity, Error, Reason, Units, quoted};
use muster_expression::{Expression, Type};
use muster_records::graph::{self, Edges};
use muster_records::{Draft, Outcome, Txn};

/// Conditions that name conditions that name others.
pub const MAX_CHAIN: usize = 16;

pub fn as_condition(entity: &Entity) -> Option<&Condition> {
    if let Entity::Condition(condition) = entity { Some(condition) } else { None }
}

pub fn type_of(parameter: &DeclaredParameter, units: &Units) -> Result<Type, Error> {
    Type::declared(parameter.value_type(), parameter.unit.as_deref().map(|unit| units.get(unit)).transpose()?)
}

fn declared(entity: &Entity) -> Option<(&String, DeclaredParameter)> {
    let Entity::ConditionParameter(parameter) = entity else { return None };
    let (name, unit) = (parameter.name.clone(), parameter.unit.clone());
    let is_typed = parameter.value_type() != ValueType::Unspecified || unit.is_some();
    is_typed.then(|| {
        (
            &parameter.condition,
            DeclaredParameter { name, value_type: parameter.value_type, unit, parameter: entity.reference() },
        )
    })
}

pub async fn check(txn: &mut Txn, draft: &mut Draft) -> Outcome<()> {
    // Each condition that may have changed, with the field to blame.
    let mut touched = BTreeMap::new();
    for (reference, staged) in draft.iter().filter(|(_, staged)| staged.is_changed()) {
        match &staged.entity {
            Entity::Condition(_) if !staged.is_archived() => {
                touched.insert(reference.clone(), format!("{}.expression", staged.path));
            }
            Entity::ConditionParameter(parameter) => {
                touched.entry(parameter.condition.clone()).or_insert(staged.path.clone());
            }
            _ => {}
        }
    }
    touched.retain(|reference, _| draft.get(reference).is_none_or(|staged| !staged.is_archived()));
    if touched.is_empty() {
        return Ok(());
    }
    let references: Vec<_> = touched.keys().map(String::as_str).collect();
    txn.load(references.clone()).await?;
    let records = txn.drafted_referrers(draft, &references, "condition_parameter").await?;
    let mut parameters: HashMap<&String, Vec<_>> = HashMap::new();
    records
        .iter()
        .filter_map(declared)
        .for_each(|(condition, parameter)| parameters.entry(condition).or_default().push(parameter));
    let mut units = Units::default();
    txn.load_units(
        &mut units,
        parameters.values().flatten().filter_map(|parameter| parameter.unit.as_deref()).collect::<Vec<_>>(),
    )
    .await?;

    for (reference, path) in &touched {
        let before = as_condition(txn.drafted(draft, reference)?).cloned().unwrap_or_default();
        let mut parameters = parameters.remove(reference).unwrap_or_default();
        parameters.sort_by(|a, b| a.name.cmp(&b.name));
        let types = types(&parameters, &units, draft)?;
        let expression = before
            .expression
            .as_deref()
            .map(Expression::parse)
            .transpose()
            .map_err(|error| error.at(path))?;
        expression
            .iter()
            .try_for_each(|expression| expression.check(&types))
            .map_err(|error| error.at(path))?;
        let uses = expression.map(|expression| expression.conditions().to_vec()).unwrap_or_default();
        check_exist(txn, draft, &uses).await.map_err(|fault| fault.at(path))?;
        if (&parameters, &uses) != (&before.parameters, &before.uses) {
            *txn.revise(draft, reference)? = Condition { parameters, uses, ..before }.into();
        }
    }
    check_chains(txn, draft, &touched).await
}

fn types(
    parameters: &[DeclaredParameter],
    units: &Units,
    draft: &Draft,
) -> Result<HashMap<String, Type>, Error> {
    let path =
        |parameter: &DeclaredParameter| draft.get(&parameter.parameter).map(|staged| staged.path.clone());
    if let Some([first, second]) =
        parameters.array_windows().find(|[first, second]| first.name == second.name)
    {
        let error = Error::new(
            Reason::DuplicateMember,
            format!("the condition has two parameters named {}", quoted(&first.name)),
        );
        return Err(error.at("name").at(path(second).or(path(first)).unwrap_or_default()));
    }
    let typed = |parameter: &DeclaredParameter| {
        Ok((
            parameter.name.clone(),
            type_of(parameter, units).map_err(|error| error.at(path(parameter).unwrap_or_default()))?,
        ))
    };
    parameters.iter().map(typed).collect()
}

async fn check_exist(txn: &mut Txn, draft: &Draft, conditions: &[String]) -> Outcome<()> {
    txn.load(conditions.iter().map(String::as_str).collect::<Vec<_>>()).await?;
    for reference in conditions {
        let stored_as_archived = txn.drafted(draft, reference)?.is_archived();
        if draft.get(reference).map_or(stored_as_archived, |staged| staged.is_archived()) {
            return Err(Error::new(Reason::Archived, format!("{reference} is archived")).into());
        }
    }
    Ok(())
}

/// Follows what the touched conditions name, and what names them, since both make a chain longer.
async fn check_chains(txn: &mut Txn, draft: &Draft, touched: &BTreeMap<String, String>) -> Outcome<()> {
    let (mut edges, mut level) = (Edges::new(), touched.keys().cloned().collect::<Vec<_>>());
    let mut above = level.clone();
    for _ in 0..MAX_CHAIN {
        let naming = txn
            .drafted_referrers(
                draft,
                &above.iter().map(String::as_str).collect::<Vec<_>>(),
                crate::CONDITIONS,
            )
            .await?;
        above = naming.iter().map(Entity::reference).collect();
        level.extend(above.clone());
    }
    while !level.is_empty() {
        txn.load(level.iter().map(String::as_str).collect::<Vec<_>>()).await?;
        for reference in std::mem::take(&mut level) {
            let uses = as_condition(txn.drafted(draft, &reference)?)
                .map(|condition| condition.uses.clone())
                .unwrap_or_default();
            if edges.insert(reference, uses.clone()).is_none() {
                level.extend(uses);
            }
        }
    }
    graph::check(&edges, touched.keys().chain(edges.keys()).map(String::as_str), MAX_CHAIN).map_err(
        |refusal| {
            let (error, path) = *refusal;
            error
                .at(path
                    .iter()
                    .find_map(|reference| touched.get(*reference))
                    .or(touched.values().next())
                    .map_or("", String::as_str))
                .into()
        },
    )
}
