//! From totals in the stock lines' units to the figures of a fulfilment.

use muster_api::v1::{Contribution, GetFulfilmentResponse, Quantity};
use muster_api::{Error, Reason};
use muster_quantity::{Decimal, Measure, Unit};

pub struct Total {
    pub contribution: Contribution,
    pub amount: Decimal,
    pub unit: String,
}

pub fn summarise(required: Option<&Quantity>, totals: &[Total]) -> Result<GetFulfilmentResponse, Error> {
    let spellings =
        required.map(|required| &required.unit).into_iter().chain(totals.iter().map(|total| &total.unit));
    let units = spellings.map(|unit| Quantity::standard_unit(unit)).collect::<Result<Vec<_>, _>>()?;
    let Some(dimension) = units.first().map(|unit| unit.dimension()) else {
        return Ok(GetFulfilmentResponse::default());
    };
    let (units, others): (Vec<&Unit>, Vec<_>) =
        units.into_iter().partition(|unit| unit.dimension() == dimension);

    let sum = |contribution| -> Measure {
        let alike = totals.iter().filter(|total| total.contribution == contribution);
        alike
            .filter_map(|total| {
                Some(Measure::new(total.amount, units.iter().find(|unit| unit.code() == total.unit)?))
            })
            .sum()
    };
    let needed = Measure::new(required.map(Quantity::amount).transpose()?.unwrap_or_default(), units[0]);
    let issued = sum(Contribution::Issued);
    let outstanding = (needed.clone() - issued.clone()).or_zero();
    let ([needed, issued, outstanding, incoming], unit) =
        Measure::express([&needed, &issued, &outstanding, &sum(Contribution::Incoming)], &units).ok_or_else(
            || Error::new(Reason::LimitExceeded, "the totals have too many digits in every unit"),
        )?;

    let quantity = |amount| Some(Quantity::new(amount, unit));
    let mut uncounted_units: Vec<_> = others.iter().map(|unit| unit.code().to_owned()).collect();
    uncounted_units.dedup();
    Ok(GetFulfilmentResponse {
        required: required.and(quantity(needed)),
        issued: quantity(issued),
        outstanding: required.and(quantity(outstanding)),
        incoming: quantity(incoming),
        uncounted_units,
        ..GetFulfilmentResponse::default()
    })
}
