//! `List`, `ListReferrers` and `ListRevisions`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;

use futures_util::future::BoxFuture;
use muster_api::v1::{
    ListReferrersRequest, ListReferrersResponse, ListRequest, ListResponse, ListRevisionsRequest,
    ListRevisionsResponse,
};
use muster_api::{Entity, Error, Search, Service, limits, reference};
use sea_orm::sea_query::Expr;
use sea_orm::{
    ColumnTrait, DatabaseTransaction, EntityTrait, JoinType, QueryFilter, QueryOrder, QuerySelect,
    QueryTrait, Select,
};

use super::filter::Filter;
use crate::engine::Core;
use crate::page::{Page, Place};
use crate::rules::{Hooks, Present};
use crate::store::tables::{link, record, revision};
use crate::store::{self, bulk};
use crate::write::own_reference;
use crate::{Outcome, Rules};

/// How many records one page may look at before it returns what it has.
const SCANNED_PER_PAGE: usize = 10_000;
/// Rows are fetched in steps, so that a page of large records does not load them all.
pub(super) const ROWS_PER_STEP: usize = 128;

/// The records that refer to `target`, in order, from after `after`.
pub(crate) fn referrers(target: &str, after: &str, show_archived: bool) -> Select<record::Entity> {
    let source =
        record::Entity::belongs_to(link::Entity).from(record::Column::Reference).to(link::Column::Source);
    record::Entity::find()
        .join(JoinType::InnerJoin, source.into())
        .filter(link::Column::Target.eq(target))
        .filter(link::Column::Source.gt(after))
        .apply_if((!show_archived).then_some(false), |query, archived| {
            query.filter(record::Column::Archived.eq(archived))
        })
        .order_by_asc(link::Column::Source)
}

/// The live records of one collection that refer to any of `targets`, in order of reference.
pub fn referring_to_any<'a>(
    db: &'a DatabaseTransaction,
    targets: &'a [&'a str],
    collection: &'a str,
) -> BoxFuture<'a, Outcome<Vec<Entity>>> {
    Box::pin(referring(db, targets, collection))
}

async fn referring(db: &DatabaseTransaction, targets: &[&str], collection: &str) -> Outcome<Vec<Entity>> {
    let mut sources = BTreeSet::new();
    for targets in targets.chunks(ROWS_PER_STEP) {
        let links = link::Entity::find()
            .filter(link::Column::Target.is_in(targets.iter().copied()))
            .filter(link::Column::Source.between(format!("{collection}/"), format!("{collection}0")));
        sources.extend(links.all(db).await?.into_iter().map(|link| link.source));
    }
    let mut rows = bulk::find::<record::Entity>(
        db,
        record::Column::Reference,
        &sources.iter().map(String::as_str).collect::<Vec<_>>(),
    )
    .await?;
    rows.sort_by(|a, b| a.reference.cmp(&b.reference));
    rows.iter().filter(|row| !row.archived).map(|row| store::decode(&row.body)).collect()
}

/// A query of one service's records, in order of reference.
pub struct Listing {
    filter: Filter,
    show_archived: bool,
    /// If there are some, only these records.
    among: Option<BTreeSet<String>>,
    condition: Option<Expr>,
    search: Search,
}

impl Listing {
    pub fn new(
        service: Service,
        entity: &str,
        fields: &BTreeMap<String, String>,
        show_archived: bool,
    ) -> Result<Self, Error> {
        let filter = Filter::new(service, entity, fields)?;
        Ok(Self { filter, show_archived, among: None, condition: None, search: Search::default() })
    }

    /// Keeps to the records whose reference meets a condition on the service's own tables.
    #[must_use]
    pub fn only(self, condition: impl FnOnce(Expr) -> Expr) -> Self {
        Self { condition: Some(condition(Expr::col((record::Entity, record::Column::Reference)))), ..self }
    }

    fn matches(&self, entity: &Entity) -> bool {
        let is_found = || {
            let name = entity.name().unwrap_or_default();
            let others = entity.targets().into_iter().map(reference::key_of);
            self.search.matches(&others.chain([entity.key(), &name]).collect::<Vec<_>>())
        };
        self.filter.matches(entity) && (self.search.is_empty() || is_found())
    }

    /// The live records of an entity that refer to `target`.
    pub fn referring_to(service: Service, entity: &str, target: &str) -> Result<Self, Error> {
        let mut listing = Self::new(service, entity, &BTreeMap::new(), false)?;
        listing.filter.target = Some(target.to_owned());
        Ok(listing)
    }

    /// Goes through every match.
    pub async fn each<R: Rules>(
        &self,
        db: &DatabaseTransaction,
        mut each: impl FnMut(Entity) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut next = Some(String::new());
        while let Some(after) = next {
            let entities;
            (entities, next) = self.read(Hooks::of::<R>().present, db, &after, limits::PAGE).await?;
            entities.into_iter().try_for_each(&mut each)?;
        }
        Ok(())
    }

    pub async fn all<R: Rules>(&self, db: &DatabaseTransaction) -> Outcome<Vec<Entity>> {
        let mut all = Vec::new();
        let keep = |entity| {
            all.push(entity);
            Ok(())
        };
        self.each::<R>(db, keep).await?;
        Ok(all)
    }

    fn query(&self, after: &str) -> Select<record::Entity> {
        let entities = || self.filter.entities.iter().map(|(entity, _)| entity);
        let first = entities().map(|entity| format!("{}/", entity.collection)).min().unwrap_or_default();
        // '0' is the character after '/'.
        let end = entities().map(|entity| format!("{}0", entity.collection)).max().unwrap_or_default();
        let after = after.max(&first);
        let query = match &self.filter.target {
            Some(target) => referrers(target, after, self.show_archived).filter(link::Column::Source.lt(end)),
            None => record::Entity::find()
                .filter(record::Column::Reference.gt(after))
                .filter(record::Column::Reference.lt(end))
                .apply_if((!self.show_archived).then_some(false), |query, archived| {
                    query.filter(record::Column::Archived.eq(archived))
                })
                .order_by_asc(record::Column::Reference),
        };
        query
            .filter(record::Column::Entity.is_in(entities().map(|entity| entity.field_name)))
            .apply_if(self.condition.clone(), QueryFilter::filter)
    }

    /// Up to `size` records after `after`, and the reference to go on from if there may be more.
    /// Filters see the fields that `present` derives.
    fn read<'a>(
        &'a self,
        present: Present,
        db: &'a DatabaseTransaction,
        after: &'a str,
        size: usize,
    ) -> BoxFuture<'a, Outcome<(Vec<Entity>, Option<String>)>> {
        Box::pin(self.scan(present, db, after, size))
    }

    async fn scan(
        &self,
        present: Present,
        db: &DatabaseTransaction,
        after: &str,
        size: usize,
    ) -> Outcome<(Vec<Entity>, Option<String>)> {
        let (mut found, mut after, mut bytes) = (Vec::new(), after.to_owned(), 0);
        for _ in 0..SCANNED_PER_PAGE / ROWS_PER_STEP {
            let next = self.among.as_ref().map(|among| {
                among
                    .range::<String, _>((Bound::Excluded(&after), Bound::Unbounded))
                    .take(ROWS_PER_STEP)
                    .collect::<Vec<_>>()
            });
            let query = self
                .query(&after)
                .apply_if(next.clone(), |query, next| query.filter(record::Column::Reference.is_in(next)));
            let rows = query.limit(ROWS_PER_STEP as u64).all(db).await?;
            let mut entities =
                rows.iter().map(|row| store::decode(&row.body)).collect::<Outcome<Vec<_>>>()?;
            present(db, &mut entities).await?;
            for (row, entity) in rows.iter().zip(entities) {
                if self.matches(&entity) {
                    if found.len() == size || bytes > limits::PAGE_BYTES {
                        return Ok((found, Some(after)));
                    }
                    bytes += row.body.len();
                    found.push(entity);
                }
                after.clone_from(&row.reference);
            }
            if next.as_ref().map_or(rows.len(), Vec::len) < ROWS_PER_STEP {
                return Ok((found, None));
            }
            if let Some(last) = next.and_then(|mut next| next.pop()) {
                after.clone_from(last);
            }
        }
        Ok((found, Some(after)))
    }

    /// One page, and the token of the next. `cursor` is carried in that token.
    pub async fn page<R: Rules>(
        &self,
        db: &DatabaseTransaction,
        page: &Page,
        cursor: &str,
    ) -> Outcome<(Vec<Entity>, String)> {
        self.presented_page(Hooks::of::<R>().present, db, page, cursor).await
    }

    async fn presented_page(
        &self,
        present: Present,
        db: &DatabaseTransaction,
        page: &Page,
        cursor: &str,
    ) -> Outcome<(Vec<Entity>, String)> {
        let after = page.after.as_ref().map_or("", |place| &place.text);
        let (entities, next) = self.read(present, db, after, page.size).await?;
        let token =
            next.map(|text| page.token(&Place { text, cursor: cursor.to_owned(), ..Place::default() }));
        Ok((entities, token.unwrap_or_default()))
    }
}

impl Core {
    pub async fn list(&self, request: ListRequest) -> Outcome<ListResponse> {
        let ListRequest { entity, filter, show_archived, page_size, page_token, class, search } = request;
        let mut listing = Listing::new(self.service, &entity, &filter, show_archived)?;
        listing.search = Search::new(&search)?;
        let page =
            Page::new(page_size, &page_token, (self.service, entity, filter, show_archived, &class, search))?;
        let classes = self.classes_under(&class).await.map_err(|error| error.at("class"))?;
        let db = self.store.snapshot().await?;
        if !classes.is_empty() {
            listing.among = Some(super::class::members(&db, &classes).await?);
        }
        let cursor = match &page.after {
            Some(place) => place.cursor.clone(),
            None => super::cursor(&db).await?,
        };
        let (entities, next_page_token) =
            listing.presented_page(self.hooks.present, &db, &page, &cursor).await?;
        Ok(ListResponse {
            records: self.with_archived_references(&db, entities).await?,
            next_page_token,
            cursor,
        })
    }

    pub async fn list_referrers(&self, request: ListReferrersRequest) -> Outcome<ListReferrersResponse> {
        let target = reference::parse(&request.reference).map_err(|error| error.at("reference"))?;
        let page = Page::new(
            request.page_size,
            &request.page_token,
            (self.service, &target, request.show_archived),
        )?;
        let mut listing = Listing::new(self.service, "", &BTreeMap::new(), request.show_archived)?;
        listing.filter.target = Some(target);
        let db = self.store.snapshot().await?;
        let (entities, next_page_token) = listing.presented_page(self.hooks.present, &db, &page, "").await?;
        Ok(ListReferrersResponse {
            records: self.with_archived_references(&db, entities).await?,
            next_page_token,
        })
    }

    pub async fn list_revisions(&self, request: ListRevisionsRequest) -> Outcome<ListRevisionsResponse> {
        let reference =
            own_reference(self.service, &request.reference).map_err(|error| error.at("reference"))?;
        let page = Page::new(request.page_size, &request.page_token, &reference)?;
        let db = self.store.snapshot().await?;
        let current = super::find_one(&db, &reference, "reference").await?;
        let before = page.after.as_ref().map_or(i64::MAX, |place| place.major);
        let older = revision::Entity::find()
            .filter(revision::Column::Reference.eq(&reference))
            .filter(revision::Column::Revision.lt(before))
            .order_by_desc(revision::Column::Revision);
        let older = older.limit(page.size as u64).all(&db).await?;

        let (mut entities, mut bytes) = (Vec::from_iter(page.after.is_none().then_some(current)), 0);
        for row in older.iter().take(page.size - entities.len()) {
            bytes += entities.last().map_or(0, Entity::byte_count);
            if bytes > limits::PAGE_BYTES {
                break;
            }
            entities.push(store::decode(&row.body)?);
        }
        let oldest = entities.last().map(Entity::revision).filter(|revision| *revision > 1);
        let next_page_token =
            oldest.map(|major| page.token(&Place { major, ..Place::default() })).unwrap_or_default();
        Ok(ListRevisionsResponse { records: entities.into_iter().map(Into::into).collect(), next_page_token })
    }
}
