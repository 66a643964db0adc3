//! `RecordEvents`.

use async_trait::async_trait;
use muster_api::entities::ResourceEvent;
use muster_api::v1::{Direction, EventInput, RecordEventsRequest, RecordEventsResponse, RequirementShare};
use muster_api::{Error, Reason};
use muster_records::{Intent, Operation, Outcome, Terms, Txn, Verdict, check_batch_size};

use crate::Engine;
use crate::event::Event;
use crate::rules::Ledger;

struct Record(Vec<Intent>);

#[async_trait]
impl Operation<Ledger> for Record {
    type Answer = RecordEventsResponse;

    fn wanted(&self) -> Vec<&str> {
        self.0.iter().flat_map(Intent::wanted).collect()
    }

    async fn run(
        &self,
        txn: &mut Txn,
        ledger: &mut Ledger,
    ) -> Outcome<(Verdict<Ledger>, RecordEventsResponse)> {
        let verdict = txn.check(ledger, &self.0).await?;
        let results = self.0.iter().filter_map(|intent| verdict.result_of(intent));
        let events = results.filter_map(|(entity, is_new)| Event::receipt(entity, !is_new)).collect();
        Ok((verdict, RecordEventsResponse { events, cursor: String::new() }))
    }
}

pub async fn record_events(engine: &Engine, request: RecordEventsRequest) -> Outcome<RecordEventsResponse> {
    check_batch_size("events", request.events.len())?;
    let terms = Terms::new("RecordEvents", &request, &request.request_id, request.validate_only)?;
    let used_shorthand: Vec<_> = request.events.iter().map(|input| !input.requirement.is_empty()).collect();
    let written = async {
        let intents = request
            .events
            .into_iter()
            .enumerate()
            .map(|(index, input)| intent(input, format!("events[{index}]")));
        engine.write(Record(intents.collect::<Result<_, _>>()?), terms).await
    };
    let (answer, cursor) = written.await.map_err(|fault| as_sent(fault.into(), &used_shorthand))?;
    Ok(RecordEventsResponse { cursor, ..answer })
}

fn intent(input: EventInput, path: String) -> Result<Intent, Error> {
    let direction = input.direction();
    if direction == Direction::Unspecified {
        let message = "is required: DIRECTION_INCREASE or DIRECTION_DECREASE";
        return Err(Error::new(Reason::RequiredField, message).at("direction").at(path));
    }
    let EventInput {
        key,
        resource,
        quantity,
        time,
        status,
        name,
        description,
        requirement,
        mut requirements,
        realizes,
        replaces,
        ..
    } = input;
    if !requirement.is_empty() {
        if !requirements.is_empty() {
            return Err(Error::invalid("is shorthand for `requirements`; give only one of the two")
                .at("requirement")
                .at(path));
        }
        requirements.push(RequirementShare { requirement, quantity: None });
    }
    let fields = ResourceEvent {
        key,
        resource,
        quantity,
        time,
        status,
        name,
        description,
        requirements,
        realizes,
        replaces,
        ..ResourceEvent::default()
    };
    Event { direction, fields }.intent(path)
}

/// Points an error at the shorthand `requirement`, where that is what the caller wrote.
fn as_sent(mut error: Error, used_shorthand: &[bool]) -> Error {
    if let Some((index, _)) =
        error.field.strip_prefix("events[").and_then(|rest| rest.split_once("].requirements"))
        && index.parse().is_ok_and(|index: usize| used_shorthand.get(index) == Some(&true))
    {
        error.field = format!("events[{index}].requirement");
    }
    error
}
