//! Ancestors, descendants, products and "is a".

use std::collections::HashSet;

use muster_api::v1::*;
use muster_api::{Error, Reason, Value, limits, reference};
use muster_records::Outcome;
use muster_records::page::{Page, Place};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait};

use super::path::{Column, Entity as Paths};
use crate::Engine;

const BRANCHES: [&str; 3] = ["product_category", "class", "location"];
const NODES: [&str; 5] = ["product_category", "class", "location", "product", "resource_item"];

enum Towards<'a> {
    Ancestors,
    /// Those of one collection.
    Descendants(&'a str),
}

async fn relatives(
    engine: &Engine,
    (field, of): (&str, &str),
    towards: Towards<'_>,
    direct_only: bool,
    (size, token): (i32, &str),
) -> Outcome<(Vec<Relative>, String)> {
    let (own, other, range) = match towards {
        Towards::Ancestors => (Column::Descendant, Column::Ancestor, None),
        Towards::Descendants(collection) => (Column::Ancestor, Column::Descendant, Some(collection)),
    };
    let page = Page::new(size, token, (of, range, direct_only))?;
    let db = engine.store().snapshot().await?;
    muster_records::find_one(&db, of, field).await?;
    let after = page
        .after
        .as_ref()
        .map(|place| place.text.clone())
        .or(range.map(|collection| format!("{collection}/")));
    let query = Paths::find()
        .filter(own.eq(of))
        .apply_if(after.map(|after| other.gt(after)), QueryFilter::filter)
        .apply_if(range.map(|collection| other.lt(format!("{collection}0"))), QueryFilter::filter)
        .apply_if(direct_only.then(|| Column::Distance.eq(1_i64)), QueryFilter::filter);
    let mut rows: Vec<(String, i64)> = query
        .select_only()
        .columns([other, Column::Distance])
        .order_by_asc(other)
        .limit(page.limit())
        .into_tuple()
        .all(&db)
        .await?;
    let token = page.finish(&mut rows, |(last, _)| Place { text: last.clone(), ..Place::default() });
    let records =
        muster_records::find(&db, &rows.iter().map(|(reference, _)| reference.as_str()).collect::<Vec<_>>())
            .await?;
    let name = |reference: &str| {
        let record = records.get(reference)?;
        if let Value::Text(name) = record.values().swap_remove(record.table().field("name")?.0) {
            Some(name)
        } else {
            None
        }
    };
    let relative = |(reference, distance): (String, i64)| Relative {
        name: name(&reference).unwrap_or_default(),
        reference,
        distance: distance as i32,
    };
    Ok((rows.into_iter().map(relative).collect(), token))
}

pub async fn ancestors(engine: &Engine, request: ListAncestorsRequest) -> Outcome<ListAncestorsResponse> {
    let of = reference::parse_in(&request.reference, &NODES).map_err(|error| error.at("reference"))?;
    let paging = (request.page_size, request.page_token.as_str());
    let (ancestors, next_page_token) =
        relatives(engine, ("reference", &of), Towards::Ancestors, request.direct_only, paging).await?;
    Ok(ListAncestorsResponse { ancestors, next_page_token })
}

pub async fn descendants(
    engine: &Engine,
    request: ListDescendantsRequest,
) -> Outcome<ListDescendantsResponse> {
    let of = reference::parse_in(&request.reference, &BRANCHES).map_err(|error| error.at("reference"))?;
    let (towards, paging) =
        (Towards::Descendants(reference::collection(&of)), (request.page_size, request.page_token.as_str()));
    let (descendants, next_page_token) =
        relatives(engine, ("reference", &of), towards, request.direct_only, paging).await?;
    Ok(ListDescendantsResponse { descendants, next_page_token })
}

pub async fn products(
    engine: &Engine,
    request: ListCategoryProductsRequest,
) -> Outcome<ListCategoryProductsResponse> {
    let of = reference::parse_in(&request.category, &["product_category"])
        .map_err(|error| error.at("category"))?;
    let paging = (request.page_size, request.page_token.as_str());
    let (products, next_page_token) =
        relatives(engine, ("category", &of), Towards::Descendants("product"), request.direct_only, paging)
            .await?;
    Ok(ListCategoryProductsResponse { products, next_page_token })
}

pub async fn is_a(engine: &Engine, request: IsARequest) -> Outcome<IsAResponse> {
    let ancestor = reference::parse_in(&request.ancestor, &BRANCHES).map_err(|error| error.at("ancestor"))?;
    if request.references.len() > limits::PAGE {
        return Err(Error::new(Reason::LimitExceeded, format!("has more than {} members", limits::PAGE))
            .at("references")
            .into());
    }
    let mut matching = reference::parse_all(&request.references, &NODES, "references")?;
    let db = engine.store().snapshot().await?;
    muster_records::find_one(&db, &ancestor, "ancestor").await?;
    let paths = Paths::find()
        .filter(Column::Ancestor.eq(&ancestor))
        .filter(Column::Descendant.is_in(&matching))
        .all(&db)
        .await?;
    let below: HashSet<_> = paths.into_iter().map(|path| path.descendant).chain([ancestor]).collect();
    matching.retain(|reference| below.contains(reference));
    Ok(IsAResponse { matching })
}
