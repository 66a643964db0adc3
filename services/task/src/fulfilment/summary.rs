//! From totals in the stock lines' units to the figures of a fulfilment.

use muster_api::v1::{Contribution, GetFulfilmentResponse, Quantity};
use muster_api::{Error, Units};
use muster_quantity::{Decimal, Measure, Unit};

pub struct Total {
    pub contribution: Contribution,
    pub amount: Decimal,
    pub unit: String,
}

pub fn summarise(
    required: Option<&Quantity>,
    totals: &[Total],
    known: &Units,
) -> Result<GetFulfilmentResponse, Error> {
    let codes =
        || required.map(|required| &required.unit).into_iter().chain(totals.iter().map(|total| &total.unit));
    let units = codes().map(|code| known.get(code)).collect::<Result<Vec<_>, _>>()?;
    let Some(first) = units.first().copied() else { return Ok(GetFulfilmentResponse::default()) };
    let (mut units, others): (Vec<&Unit>, Vec<_>) =
        units.into_iter().partition(|unit| unit.dimension() == first.dimension());

    let sum = |contribution| -> Measure {
        let alike = totals.iter().filter(|total| total.contribution == contribution);
        alike
            .filter_map(|total| {
                Some(Measure::new(total.amount, units.iter().find(|unit| unit.code() == total.unit)?))
            })
            .sum()
    };
    let needed = required.map(|required| known.measure(required)).transpose()?.unwrap_or_default();
    let (issued, allocated) =
        (sum(Contribution::Issued) - sum(Contribution::IssueReversed), sum(Contribution::Allocated));
    let outstanding = (needed.clone() - issued.clone()).or_zero();
    let uncovered = (outstanding.clone() - allocated.clone()).or_zero();
    let figures = [needed, issued, allocated, outstanding, uncovered, sum(Contribution::Incoming)];

    units.push(known.standard(first.code())?);
    let unit = Measure::best_unit(figures.iter(), &units).unwrap_or(first);
    let [needed, issued, allocated, outstanding, uncovered, incoming] =
        figures.map(|figure| Quantity::of(&figure, unit).map(Some));
    let mut uncounted_units: Vec<_> = others.iter().map(|unit| unit.code().to_owned()).collect();
    uncounted_units.dedup();
    Ok(GetFulfilmentResponse {
        required: required.and(needed?),
        issued: issued?,
        allocated: allocated?,
        outstanding: required.and(outstanding?),
        uncovered: required.and(uncovered?),
        incoming: incoming?,
        uncounted_units,
        ..GetFulfilmentResponse::default()
    })
}
