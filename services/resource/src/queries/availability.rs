//! `GetAvailability`, `ListStock` and `GetCategoryStock`.

use std::collections::BTreeMap;

use muster_api::v1::{
    CategoryTotal, GetAvailabilityRequest, GetAvailabilityResponse, GetCategoryStockRequest,
    GetCategoryStockResponse, ListStockRequest, ListStockResponse, LocationAvailability, Quantity,
    StockLevel,
};
use muster_api::{Error, Search, Service, limits, time};
use muster_quantity::{Decimal, Measure, Unit};
use muster_records::page::{Page, Place};
use muster_records::{Listing, Outcome};
use prost_types::Timestamp;
use sea_orm::DatabaseTransaction;

use crate::rules::{Ledger, Line};
use crate::scope::{self, Places, Scope};
use crate::store::{balances, plans};
use crate::{Engine, LINES};

/// The instant asked about, and the instant of the knowledge. `None` is the present.
#[derive(Clone, Copy, Debug)]
struct When {
    at_ns: Option<i64>,
    known_ns: Option<i64>,
}

impl When {
    fn new(at: Option<Timestamp>, known: Option<Timestamp>) -> Result<Self, Error> {
        let at_ns = time::asked_ns(at.as_ref()).map_err(|error| error.at("time"))?;
        Ok(Self { at_ns, known_ns: time::asked_ns(known.as_ref()).map_err(|error| error.at("known_time"))? })
    }
}

/// On hand, allocated, available, short and expired.
type Figures<T> = [T; 5];

async fn figures(
    db: &DatabaseTransaction,
    lines: &[Line],
    When { at_ns, known_ns }: When,
) -> Outcome<Vec<Figures<Decimal>>> {
    let totals =
        balances::totals(db, &lines.iter().map(|line| line.reference.as_str()).collect::<Vec<_>>()).await?;
    let (now_ns, mut all) = (time::now_ns(), Vec::new());
    for line @ Line { reference, .. } in lines {
        let present = totals.get(reference).copied().unwrap_or_default();
        let (mut on_hand, mut allocated) = (present.on_hand, present.allocated);
        if let Some(held_ns) = at_ns.into_iter().chain(known_ns).min() {
            on_hand = balances::on_hand_at(db, reference, at_ns.unwrap_or(i64::MAX), known_ns).await?;
            if held_ns < now_ns {
                allocated = balances::allocated_at(db, reference, held_ns).await?;
            } else if allocated.is_positive() {
                let lasting = plans::open_on(db, &[reference])
                    .await?
                    .into_iter()
                    .filter(|plan| plan.due_ns == plans::NEVER || plan.due_ns > held_ns);
                allocated = lasting.map(|plan| plan.held()).sum();
            }
        }
        let stock = on_hand.max(Decimal::ZERO);
        let expired =
            if line.is_expired_at(at_ns.or(known_ns).unwrap_or(now_ns)) { stock } else { Decimal::ZERO };
        all.push([on_hand, allocated, on_hand - allocated, (allocated - stock).max(Decimal::ZERO), expired]);
    }
    Ok(all)
}

pub async fn availability(
    engine: &Engine,
    request: GetAvailabilityRequest,
) -> Outcome<GetAvailabilityResponse> {
    let when = When::new(request.time, request.known_time)?;
    let scope =
        Scope::find(engine, &request.resource, &request.item, &request.location, &request.unit).await?;
    let figures = figures(&engine.store().snapshot().await?, &scope.lines, when).await?;

    // Sums by the path from the top location down, so that parents sort first. The empty path is the total.
    let mut sums: BTreeMap<Vec<&String>, Figures<Measure>> = BTreeMap::from([Default::default()]);
    for (line, figures) in scope.lines.iter().zip(figures) {
        let mut path: Vec<_> = scope.places.above(line).filter(|_| request.resource.is_empty()).collect();
        path.reverse();
        let top = scope
            .location
            .as_ref()
            .and_then(|asked| path.iter().position(|location| *location == asked))
            .unwrap_or(0);
        for depth in [0].into_iter().chain(top + 1..=path.len()) {
            let sums = sums.entry(path[..depth].to_vec()).or_default();
            sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += Measure::new(figure, &line.unit));
        }
    }
    let Some(unit) = scope.unit_for(sums.values().flatten()) else {
        return Ok(GetAvailabilityResponse::default());
    };
    let mut answer = GetAvailabilityResponse::default();
    for (path, sums) in &sums {
        let [on_hand, allocated, available, short, expired] =
            sums.each_ref().map(|sum| Quantity::of(sum, unit).map(Some));
        let (on_hand, allocated, available) = (on_hand?, allocated?, available?);
        match path.split_last() {
            None => {
                answer = GetAvailabilityResponse {
                    on_hand,
                    allocated,
                    available,
                    short: short?,
                    expired: expired?,
                    locations: Vec::new(),
                }
            }
            Some((location, above)) => {
                let (location, parent) =
                    ((*location).clone(), above.last().map(|parent| (*parent).clone()).unwrap_or_default());
                answer.locations.push(LocationAvailability {
                    location,
                    parent,
                    on_hand,
                    allocated,
                    available,
                });
            }
        }
    }
    Ok(answer)
}

/// A page of the lines that a request asks for, with their figures.
async fn page_of_lines(
    engine: &Engine,
    request: &ListStockRequest,
) -> Outcome<(Vec<(Line, Figures<Decimal>)>, String)> {
    let when = When::new(request.time, request.known_time)?;
    let (item, location) =
        (scope::item(engine, &request.item).await?, scope::location(engine, &request.location).await?);
    let search = Search::new(&request.search)?;
    let query = (&item, &location, &request.category, &search, when);
    let page = Page::new(request.page_size, &request.page_token, query)?;
    // Most lines may be passed over, so look at more of them than fit.
    let mut scanned = page.clone();
    if location.is_some() || !request.category.is_empty() || !search.is_empty() {
        scanned.size = limits::PAGE;
    }
    let listing = Listing::new(
        Service::Resource,
        LINES,
        &item.map(|item| ("item".to_owned(), item)).into_iter().collect(),
        false,
    )?;
    let (records, mut next_page_token) =
        listing.page::<Ledger>(&engine.store().snapshot().await?, &scanned, "").await?;
    let mut lines = scope::lines(engine, &records).await?;
    if let Some(location) = &location {
        let places = Places::of(engine, &lines).await?;
        lines.retain(|line| places.is_under(line, location));
    }
    scope::keep_category(engine, &mut lines, &request.category)
        .await
        .map_err(|error| error.at("category"))?;
    scope::keep_found(engine, &mut lines, &search).await?;
    if lines.len() > page.size {
        next_page_token =
            page.finish(&mut lines, |last| Place { text: last.reference.clone(), ..Place::default() });
    }
    let figures = figures(&engine.store().snapshot().await?, &lines, when).await?;
    Ok((lines.into_iter().zip(figures).collect(), next_page_token))
}

pub async fn stock(engine: &Engine, request: ListStockRequest) -> Outcome<ListStockResponse> {
    let (lines, next_page_token) = page_of_lines(engine, &request).await?;
    Ok(ListStockResponse { lines: lines.into_iter().map(level).collect(), next_page_token })
}

pub async fn category_stock(
    engine: &Engine,
    GetCategoryStockRequest { category, location, time }: GetCategoryStockRequest,
) -> Outcome<GetCategoryStockResponse> {
    if category.is_empty() {
        return Err(Error::required().at("category").into());
    }
    let mut request =
        ListStockRequest { category, location, time, page_size: limits::PAGE as i32, ..Default::default() };
    let mut by_dimension: BTreeMap<String, (i32, Vec<Unit>, Figures<Measure>)> = BTreeMap::new();
    loop {
        let lines;
        (lines, request.page_token) = page_of_lines(engine, &request).await?;
        for (line, figures) in lines {
            let (count, units, sums) = by_dimension.entry(line.unit.dimension().to_string()).or_default();
            *count += 1;
            sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += Measure::new(figure, &line.unit));
            // One item's box would be no unit for a whole category.
            let standard = Quantity::standard_unit(line.unit.standard_code())?;
            units.extend((!units.contains(standard)).then(|| standard.clone()));
        }
        if request.page_token.is_empty() {
            break;
        }
    }
    let mut totals = Vec::new();
    for (line_count, units, sums) in by_dimension.values() {
        let Some(unit) = Measure::best_unit(sums.iter(), &units.iter().collect::<Vec<_>>()) else { continue };
        let [on_hand, allocated, available, ..] =
            sums.each_ref().map(|sum| Quantity::of(sum, unit).map(Some));
        totals.push(CategoryTotal {
            line_count: *line_count,
            on_hand: on_hand?,
            allocated: allocated?,
            available: available?,
        });
    }
    Ok(GetCategoryStockResponse { totals })
}

fn level((line, figures): (Line, Figures<Decimal>)) -> StockLevel {
    let [on_hand, allocated, available, short, expired] = figures.map(|figure| Some(line.quantity(figure)));
    StockLevel {
        resource: line.reference,
        item: line.fields.item,
        location: line.fields.location.unwrap_or_default(),
        lot: line.fields.lot.unwrap_or_default(),
        serial_number: line.fields.serial_number.unwrap_or_default(),
        expire_time: line.fields.expire_time,
        on_hand,
        allocated,
        available,
        short,
        expired,
    }
}
