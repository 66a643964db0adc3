//! `MatchProfile`. Nothing here may store, log or trace any of the request.

use jiff::civil::Date;
use muster_api::v1::{Logical, MatchProfileRequest, MatchProfileResponse, Profile};
use muster_api::{Error, Reason, Units, limits, quoted, reference, time};
use muster_expression::Value;
use muster_records::Outcome;

use crate::matching::{Held, Matcher};
use crate::rulebook::{Cache, Rulebook};
use crate::{Engine, TYPES};

fn date(text: &str) -> Result<Option<Date>, Error> {
    let parsed = text.parse().ok().filter(|_| text.len() == 10);
    if text.is_empty() || parsed.is_some() {
        Ok(parsed)
    } else {
        Err(Error::invalid(format!("{} is not a date such as 2026-03-31", quoted(text))))
    }
}

/// A kind that does not exist is a slip, which would otherwise look like a lack.
fn kind(rulebook: &Rulebook, text: &str, collections: &[&str]) -> Result<String, Error> {
    let reference = reference::parse_in(text, collections)?;
    if rulebook.kinds.contains(&reference) || reference::table(&reference).is_none() {
        return Ok(reference);
    }
    Err(Error::new(Reason::ReferenceNotFound, format!("{reference} does not exist")))
}

/// Checks a profile, puts its references in canonical form, and returns its qualifications.
fn read(profile: &mut Profile, rulebook: &Rulebook, units: &Units) -> Result<Vec<Held>, Error> {
    if profile.qualifications.len() + profile.experience.len() + profile.properties.len() > limits::PAGE {
        return Err(Error::new(Reason::LimitExceeded, format!("has more than {} entries", limits::PAGE)));
    }
    for (index, entry) in profile.experience.iter_mut().enumerate() {
        let at = |error: Error, field| error.at(field).at(format!("experience[{index}]"));
        entry.experience = kind(rulebook, &entry.experience, &["experience_type"])
            .map_err(|error| at(error, "experience"))?;
        if let Some(amount) = &entry.amount {
            units.get(&amount.unit).map_err(|error| at(error, "amount.unit"))?;
            if amount.amount().map_err(|error| at(error, "amount"))?.is_negative() {
                return Err(at(Error::invalid("may not be negative"), "amount.value"));
            }
        }
    }
    for (index, property) in profile.properties.iter().enumerate() {
        Value::of(&property.value.clone().unwrap_or_default(), units)
            .map_err(|error| error.at(format!("properties[{index}].value")))?;
        if profile.properties[..index].iter().any(|earlier| earlier.name == property.name) {
            return Err(
                Error::new(Reason::DuplicateMember, "is given twice").at(format!("properties[{index}].name"))
            );
        }
    }
    let held = profile.qualifications.iter().enumerate().map(|(index, entry)| {
        let at = |field| move |error: Error| error.at(field).at(format!("qualifications[{index}]"));
        Ok(Held {
            qualification: kind(rulebook, &entry.qualification, &["qualification_type", reference::EXTERNAL])
                .map_err(at("qualification"))?,
            from: date(&entry.valid_from).map_err(at("valid_from"))?.unwrap_or(Date::MIN),
            to: date(&entry.valid_to).map_err(at("valid_to"))?.unwrap_or(Date::MAX),
        })
    });
    held.collect()
}

pub async fn match_profile(
    engine: &Engine,
    cache: &Cache,
    request: MatchProfileRequest,
) -> Outcome<MatchProfileResponse> {
    let asked = reference::parse_all(&request.types_of_person, &[TYPES], "types_of_person")?;
    let date = date(&request.date)
        .map_err(|error| error.at("date"))?
        .unwrap_or_else(|| jiff::Timestamp::now().to_zoned(jiff::tz::TimeZone::UTC).date());
    let mut profile = request.profile.ok_or_else(|| Error::required().at("profile"))?;
    let defined_ns =
        time::asked_ns(request.defined_time.as_ref()).map_err(|error| error.at("defined_time"))?;
    let rulebook = cache.get(engine, defined_ns.unwrap_or(i64::MAX)).await?;
    let units = engine.units(rulebook.units().collect::<Vec<_>>()).await?;
    let held = read(&mut profile, &rulebook, &units).map_err(|error| error.at("profile"))?;
    if let Some(index) = asked.iter().position(|reference| !rulebook.types.contains_key(reference)) {
        return Err(Error::not_found(&asked[index]).at(format!("types_of_person[{index}]")).into());
    }
    let mut matcher = Matcher::new(&rulebook, &units, &profile, held, date);
    if !asked.is_empty() {
        return Ok(MatchProfileResponse {
            matches: asked.iter().map(|reference| matcher.type_match(reference)).collect::<Result<_, _>>()?,
        });
    }
    // A type that measures a property in another way is simply not this person's.
    let all = rulebook.types.keys().filter_map(|reference| matcher.type_match(reference).ok());
    Ok(MatchProfileResponse { matches: all.filter(|found| found.result() == Logical::True).collect() })
}
