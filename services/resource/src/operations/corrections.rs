//! `Transfer`, `Reverse` and `Count`.

use async_trait::async_trait;
use muster_api::entities::ResourceEvent;
use muster_api::v1::{
    CountRequest, CountResponse, Direction, ReverseRequest, ReverseResponse, StockCount, TransferRequest,
    TransferResponse,
};
use muster_api::{Error, reference};
use muster_records::{Intent, Operation, Outcome, Terms, Txn, Verdict, check_batch_size, new_key};

use super::{Recorded, Worded, check};
use crate::event::Event;
use crate::rules::Ledger;
use crate::{EVENTS, Engine};

/// Makes a decrease and an increase into the halves of a transfer.
fn pair(key: &str, [out, into]: [ResourceEvent; 2]) -> Result<Vec<Intent>, Error> {
    let key =
        if key.is_empty() { new_key() } else { reference::key(key).map_err(|error| error.at("key"))? };
    let half = |direction, fields, own: &str, other: &str| {
        let fields = ResourceEvent {
            key: format!("{key}/{own}"),
            counterpart: Some(format!("{EVENTS}/{key}/{other}")),
            ..fields
        };
        Event { direction, fields }.intent(own.to_owned())
    };
    Ok(vec![half(Direction::Decrease, out, "out", "in")?, half(Direction::Increase, into, "in", "out")?])
}

pub async fn transfer(engine: &Engine, request: TransferRequest) -> Outcome<TransferResponse> {
    let terms = Terms::new("Transfer", &request, &request.request_id, request.validate_only)?;
    let TransferRequest { key, source, destination, quantity, time, status, name, description, .. } = request;
    let quantity = Some(quantity.ok_or_else(|| Error::required().at("quantity"))?);
    let common = ResourceEvent { quantity, time, status, name, description, ..ResourceEvent::default() };
    let halves = [source, destination].map(|resource| ResourceEvent { resource, ..common.clone() });
    let names = [("out.resource", "source"), ("in.resource", "destination"), ("out.", ""), ("in.", "")];
    let written = async { engine.write(Worded(pair(&key, halves)?), terms).await }.await;
    let (Recorded { events, .. }, cursor) = written.map_err(|fault| Error::from(fault).renamed(&names))?;
    Ok(TransferResponse { events, cursor })
}

struct Reverse(ReverseRequest);

#[async_trait]
impl Operation<Ledger> for Reverse {
    type Answer = Recorded;

    fn wanted(&self) -> Vec<&str> {
        vec![&self.0.event]
    }

    async fn run(&self, txn: &mut Txn, ledger: &mut Ledger) -> Outcome<(Verdict<Ledger>, Recorded)> {
        let ReverseRequest { event, key, time, name, description, .. } = self.0.clone();
        let undoing = |original: &Event| ResourceEvent {
            resource: original.fields.resource.clone(),
            reverses: Some(original.reference()),
            time,
            name: name.clone(),
            description: description.clone(),
            ..ResourceEvent::default()
        };
        let original = find(txn, &event).await?;
        let intents = match &original.fields.counterpart {
            Some(other) if original.increases() => {
                pair(&key, [undoing(&original), undoing(&find(txn, other).await?)])?
            }
            Some(other) => pair(&key, [undoing(&find(txn, other).await?), undoing(&original)])?,
            None => {
                let direction = if original.increases() { Direction::Decrease } else { Direction::Increase };
                vec![
                    Event { direction, fields: ResourceEvent { key, ..undoing(&original) } }
                        .intent("in".into())?,
                ]
            }
        };
        check(txn, ledger, &intents).await
    }
}

async fn find(txn: &mut Txn, event: &str) -> Outcome<Event> {
    txn.load([event]).await?;
    Ok(txn.get(event).and_then(Event::of).ok_or_else(|| Error::not_found(event).at("event"))?)
}

pub async fn reverse(engine: &Engine, mut request: ReverseRequest) -> Outcome<ReverseResponse> {
    let terms = Terms::new("Reverse", &request, &request.request_id, request.validate_only)?;
    request.event = reference::parse_in(&request.event, &[EVENTS]).map_err(|error| error.at("event"))?;
    let halves = [("out.", ""), ("in.", "")];
    let as_sent =
        |fault| Error::from(fault).renamed(&halves).renamed(&[("reverses", "event"), ("quantity", "event")]);
    let (Recorded { events, .. }, cursor) = engine.write(Reverse(request), terms).await.map_err(as_sent)?;
    Ok(ReverseResponse { events, cursor })
}

pub async fn count(engine: &Engine, request: CountRequest) -> Outcome<CountResponse> {
    check_batch_size("counts", request.counts.len())?;
    let terms = Terms::new("Count", &request, &request.request_id, request.validate_only)?;
    let intent = |(index, StockCount { key, resource, counted, time, name, description })| {
        let path = format!("counts[{index}]");
        let counted = Some(counted.ok_or_else(|| Error::required().at("counted").at(&path))?);
        let fields =
            ResourceEvent { key, resource, counted, time, name, description, ..ResourceEvent::default() };
        Event { direction: Direction::Increase, fields }.intent(path)
    };
    let intents = request.counts.into_iter().enumerate().map(intent).collect::<Result<_, _>>()?;
    let (Recorded { events, .. }, cursor) = engine.write(Worded(intents), terms).await?;
    Ok(CountResponse { events, cursor })
}
