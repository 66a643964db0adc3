//! Whether the people there are can fill the places. Nothing here may store, log or trace a profile.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use futures_util::future::join_all;
use muster_api::v1::{Logical, MatchProfileRequest, Profile, ReadinessKind, ReadinessLine, RolledUpNeed};
use muster_api::{Service, Units, reference};
use muster_procedure::{Crew, fill};
use muster_records::Outcome;

use super::{Occasion, ask, line};
use crate::Engine;
use crate::library::{Loaded, with_deep_stack};

pub async fn lines(
    engine: &Engine,
    loaded: &Arc<Loaded>,
    units: &Units,
    needs: &[RolledUpNeed],
    occasion: &Occasion,
    people: &[Profile],
) -> Outcome<Vec<ReadinessLine>> {
    let (shared, units) = (loaded.clone(), units.clone());
    let owned =
        |crew: Crew<'_>| crew.into_iter().map(|(kind, count)| (kind.to_owned(), count)).collect::<Vec<_>>();
    let crews = with_deep_stack(move || {
        muster_procedure::crews(&shared.library, &units)
            .map(|crews| crews.into_iter().map(owned).collect::<Vec<_>>())
    })
    .await??;
    // The roll-up knows who is needed on no run, and who only on some.
    let need_of = |kind: &str| needs.iter().find(|need| need.item == kind);
    let is_optional = |kind: &str| {
        need_of(kind).is_some_and(|need| {
            !need.as_required && need.least.as_ref().is_some_and(|least| least.value == "0")
        })
    };
    let keeping = |keep: &dyn Fn(&str) -> bool| -> Vec<Crew<'_>> {
        crews
            .iter()
            .map(|crew| {
                crew.iter()
                    .map(|(kind, count)| (kind.as_str(), *count))
                    .filter(|(kind, _)| keep(kind))
                    .collect()
            })
            .collect()
    };
    let certain = keeping(&|kind| need_of(kind).is_some() && !is_optional(kind));
    let crews = keeping(&|kind| need_of(kind).is_some());
    let kinds: BTreeSet<_> = crews.iter().flat_map(Crew::keys).copied().collect();

    let (mut results, mut failure) =
        (HashMap::new(), people.is_empty().then(|| "no crew was described".to_owned()));
    for kind in &kinds {
        // A released version means a type as it was defined then.
        let defined_time = loaded
            .versions
            .iter()
            .find(|version| version.pins.iter().any(|pin| pin.reference == *kind))
            .and_then(|version| version.release_time);
        let date: String = occasion.time.to_string().chars().take(10).collect();
        let ask_about = async |profile: &Profile| {
            let request = MatchProfileRequest {
                profile: Some(profile.clone()),
                date: date.clone(),
                types_of_person: vec![(*kind).to_owned()],
                defined_time,
            };
            ask(Service::Personnel, engine.context().peers.personnel().match_profile(request)).await
        };
        let asked = if failure.is_some() { Vec::new() } else { people.iter().map(ask_about).collect() };
        for (person, answer) in join_all(asked).await.into_iter().enumerate() {
            match answer.map_err(|error| error.at(format!("crew[{person}]")))? {
                Ok(answer) => {
                    results.extend(answer.matches.first().map(|found| ((person, *kind), found.result())))
                }
                Err(why) => failure = Some(why),
            }
        }
    }
    let empty = |enough: &[Logical]| -> Vec<_> {
        let crews = if enough.contains(&Logical::Unknown) { &certain } else { &crews };
        crews
            .iter()
            .map(|crew| {
                fill(crew, people.len(), |person, kind| {
                    results.get(&(person, kind)).is_some_and(|result| enough.contains(result))
                })
            })
            .collect()
    };
    let (at_worst, at_best) = (empty(&[Logical::True]), empty(&[Logical::True, Logical::Unknown]));
    let lines = kinds.iter().map(|kind| {
        let most = |crews: &[Crew<'_>]| crews.iter().filter_map(|crew| crew.get(kind)).max().copied();
        let (result, why) = match (&failure, most(&at_worst), most(&at_best)) {
            (Some(why), ..) => (Logical::Unknown, why.clone()),
            (_, _, Some(empty)) => (Logical::False, format!("{empty} cannot be filled")),
            (_, Some(empty), None) if is_optional(kind) => {
                (Logical::Unknown, format!("{empty} may be lacking, but not every run needs them"))
            }
            (_, Some(empty), None) if at_best.iter().all(Crew::is_empty) => {
                (Logical::Unknown, format!("{empty} may be filled, but the profiles do not say enough"))
            }
            (_, Some(_), None) => (Logical::Unknown, "it depends on who fills the other places".into()),
            (_, None, None) => (Logical::True, "filled".into()),
        };
        line(
            ReadinessKind::Crew,
            kind,
            result,
            format!("{} {} needed: {why}", most(&crews).unwrap_or(0), reference::key_of(kind)),
        )
    });
    Ok(lines.collect())
}
