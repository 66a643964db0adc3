//! `CheckReadiness`: the question that joins the five services.

mod crew;
mod stock;

use std::time::Duration;

use futures_util::future::{join_all, join3};
use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, reference, time};
use muster_records::{Outcome, referring_to_any};
use prost_types::Timestamp;
use tonic::{Code, Response, Status};

use crate::library::{Loaded, TASK_VERSION_OR_JOB};
use crate::{Engine, reading};

const PEER_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_CREW: usize = 200;

/// The request, with what a job supplies.
struct Occasion {
    subject: Option<String>,
    location: String,
    time: Timestamp,
}

/// A peer's answer, or in words why there is none. A fault in the request is the caller's to hear.
async fn ask<T>(
    service: Service,
    call: impl Future<Output = Result<Response<T>, Status>>,
) -> Result<Result<T, String>, Error> {
    match tokio::time::timeout(PEER_TIMEOUT, call).await {
        Ok(Ok(answer)) => Ok(Ok(answer.into_inner())),
        Ok(Err(status)) if matches!(status.code(), Code::InvalidArgument | Code::FailedPrecondition) => {
            match service {
                Service::Personnel => Err(Error::relayed(service, &status)),
                _ => Ok(Err(status.message().to_owned())),
            }
        }
        Ok(Err(status)) => Ok(Err(format!("{service} did not answer: {}", status.message()))),
        Err(_) => Ok(Err(format!("{service} did not answer in time"))),
    }
}

fn line(kind: ReadinessKind, reference: &str, result: Logical, reason: String) -> ReadinessLine {
    ReadinessLine {
        kind: kind.into(),
        reference: reference.to_owned(),
        result: result.into(),
        reason,
        ..ReadinessLine::default()
    }
}

async fn precondition(
    engine: &Engine,
    loaded: &Loaded,
    occasion: &Occasion,
    condition: &str,
    name: &str,
) -> Result<ReadinessLine, Error> {
    let answer = |result, why: &str| {
        Ok(line(ReadinessKind::Precondition, condition, result, format!("{name}: {why}")))
    };
    let Some(subject) = occasion.subject.clone() else {
        return answer(Logical::Unknown, "no subject was given");
    };
    let request = ListEvaluationsRequest {
        subject,
        condition: condition.to_owned(),
        latest_only: true,
        ..Default::default()
    };
    let latest =
        match ask(Service::Condition, engine.context().peers.condition().list_evaluations(request)).await? {
            Ok(mut page) => page.evaluations.pop(),
            Err(why) => return answer(Logical::Unknown, &why),
        };
    match (latest, loaded.pinned(condition)) {
        (None, _) => answer(Logical::Unknown, "not evaluated"),
        (Some(latest), Some(pinned)) if latest.condition_revision != pinned => answer(
            Logical::Unknown,
            &format!(
                "evaluated at revision {}, but the task uses revision {pinned}",
                latest.condition_revision
            ),
        ),
        (Some(latest), _) => answer(
            latest.result(),
            &format!("evaluated as {} at {}", latest.result(), latest.time.unwrap_or_default()),
        ),
    }
}

/// The states that a subject has been observed in, and their definitions.
async fn observed_states(engine: &Engine, subject: Option<&str>) -> Outcome<Vec<String>> {
    let (db, mut states) = (engine.store().snapshot().await?, Vec::new());
    for assignment in referring_to_any(&db, subject.as_slice(), "applied_state_assignment").await? {
        if let Entity::AppliedStateAssignment(found) = &assignment
            && let Entity::StateObserved(state) =
                muster_records::find_one(&db, &found.described_state, "").await?
        {
            states.extend(
                [assignment.reference(), found.described_state.clone()].into_iter().chain(state.definition),
            );
        }
    }
    Ok(states)
}

pub async fn check(engine: &Engine, request: CheckReadinessRequest) -> Outcome<CheckReadinessResponse> {
    if request.crew.len() > MAX_CREW {
        return Err(Error::new(Reason::LimitExceeded, format!("has more than {MAX_CREW} members"))
            .at("crew")
            .into());
    }
    time::asked_ns(request.time.as_ref()).map_err(|error| error.at("time"))?;
    let loaded = std::sync::Arc::new(Loaded::read(engine, &request.task, &TASK_VERSION_OR_JOB).await?);
    let job = loaded.job.clone().unwrap_or_default();
    let occasion = Occasion {
        subject: reference::parse_optional(&request.subject, &[])
            .map_err(|error| error.at("subject"))?
            .or(job.subject),
        location: reference::parse_optional(&request.location, &["location"])
            .map_err(|error| error.at("location"))?
            .or(job.location)
            .unwrap_or_default(),
        time: request.time.or(job.time).unwrap_or(time::from_ns(time::now_ns())),
    };
    let (_, document) = loaded.library.get(&loaded.library.root)?;
    if let Some(unknown) = request.states.keys().find(|state| !document.required_states.contains(state)) {
        return Err(Error::invalid(format!(
            "{} is not a state that the task requires",
            muster_api::quoted(unknown)
        ))
        .at("states")
        .into());
    }
    let names = reading::names(
        engine,
        document.preconditions.iter().chain(&document.required_states).cloned().collect(),
    )
    .await?;
    let name = |reference: &String| names.0.get(reference).unwrap_or(reference).clone();
    let units = loaded.units(engine).await?;
    let needs = loaded.clone().roll_up(units.clone()).await?;

    let conditions = document
        .preconditions
        .iter()
        .map(async |condition| precondition(engine, &loaded, &occasion, condition, &name(condition)).await);
    let (stock, crew, conditions) = join3(
        stock::lines(engine, &loaded, &needs, &occasion),
        crew::lines(engine, &loaded, &units, &needs, &occasion, &request.crew),
        join_all(conditions.collect::<Vec<_>>()),
    )
    .await;
    let mut lines = Vec::from_iter(
        job.cancelled
            .then(|| line(ReadinessKind::Job, &request.task, Logical::False, "the job is cancelled".into())),
    );
    lines.extend(stock?.into_iter().chain(crew?));
    let observed = observed_states(engine, occasion.subject.as_deref()).await?;
    for state in &document.required_states {
        let (result, why) = match request.states.get(state).and_then(|said| Logical::try_from(*said).ok()) {
            Some(said @ (Logical::True | Logical::False)) => (said, "as the caller says"),
            _ if observed.contains(state) => (Logical::True, "observed"),
            _ => (Logical::Unknown, "not observed"),
        };
        lines.push(line(ReadinessKind::State, state, result, format!("{}: {why}", name(state))));
    }
    lines.extend(conditions.into_iter().collect::<Result<Vec<_>, _>>()?);
    Ok(CheckReadinessResponse { result: Logical::all(lines.iter().map(ReadinessLine::result)).into(), lines })
}
