//! `WatchResourceEvents`.

use muster_api::Error;
use muster_api::reference::parse_optional;
use muster_api::v1::{LedgerEvent, RecordChange, WatchResourceEventsRequest, WatchResourceEventsResponse};
use muster_records::{Outcome, ResponseStream, Tail};

use crate::event::Event;
use crate::{Engine, LINES, REQUIREMENTS};

pub async fn watch_events(
    engine: &Engine,
    request: WatchResourceEventsRequest,
) -> Outcome<ResponseStream<WatchResourceEventsResponse>> {
    let resource = parse_optional(&request.resource, &[LINES]).map_err(|error| error.at("resource"))?;
    let item = parse_optional(&request.item, &[]).map_err(|error| error.at("item"))?;
    let location = parse_optional(&request.location, &["location"]).map_err(|error| error.at("location"))?;
    let requirement =
        parse_optional(&request.requirement, &[REQUIREMENTS]).map_err(|error| error.at("requirement"))?;
    let pick = move |change: &RecordChange| {
        let event = LedgerEvent::from(Event::of(change.record.as_ref()?.entity.as_ref()?)?);
        let passes =
            |wanted: &Option<String>, found: &String| wanted.as_ref().is_none_or(|wanted| wanted == found);
        let served = requirement.is_none()
            || event.requirements.iter().any(|share| passes(&requirement, &share.requirement));
        (served
            && passes(&resource, &event.resource)
            && passes(&item, &event.item)
            && passes(&location, &event.location))
        .then_some(event)
    };
    let message = |events, tail: &Tail| WatchResourceEventsResponse {
        events,
        cursor: tail.cursor(),
        caught_up: tail.caught_up(),
    };
    let cursor = match request.look_back_entries {
        0 => request.cursor,
        _ if !request.from_now => {
            return Err(Error::invalid("needs `from_now`").at("look_back_entries").into());
        }
        entries if request.cursor.is_empty() => engine.cursor_before_end(entries).await?,
        _ => request.cursor,
    };
    engine.stream(&cursor, request.from_now, pick, message).await
}
