//! Roots, ancestors, descendants, products and "is a".

use std::collections::HashSet;

use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, limits, reference};
use muster_records::page::{Page, Place};
use muster_records::{Listing, Outcome};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait};

use super::edge;
use super::path::{Column, Entity as Paths};
use crate::Engine;
use crate::rules::CatalogRules;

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
    let relative = |(reference, distance): (String, i64)| Relative {
        name: records.get(&reference).and_then(Entity::name).unwrap_or_default(),
        reference,
        distance: distance as i32,
    };
    Ok((rows.into_iter().map(relative).collect(), token))
}

pub async fn roots(engine: &Engine, request: ListRootsRequest) -> Outcome<ListRootsResponse> {
    if !BRANCHES.contains(&request.collection.as_str()) {
        return Err(Error::invalid(format!("has to be one of: {}", BRANCHES.join(", ")))
            .at("collection")
            .into());
    }
    let page = Page::new(request.page_size, &request.page_token, &request.collection)?;
    let listing =
        Listing::new(Service::Catalog, &request.collection, &Default::default(), false)?.only(|reference| {
            let parents =
                edge::Entity::find().filter(Expr::col((edge::Entity, edge::Column::Child)).eq(reference));
            Expr::exists(parents.into_query()).not()
        });
    let (records, next_page_token) =
        listing.page::<CatalogRules>(&engine.store().snapshot().await?, &page, "").await?;
    let root = |record: &Entity| Relative {
        reference: record.reference(),
        name: record.name().unwrap_or_default(),
        distance: 0,
    };
    Ok(ListRootsResponse { roots: records.iter().map(root).collect(), next_page_token })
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
