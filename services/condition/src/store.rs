//! The index of evaluations by the thing judged, and by condition.

use std::collections::BTreeMap;

use async_trait::async_trait;
use muster_records::page::{Page, Place};
use muster_records::store::bulk;
use muster_records::store::columns::Type::{Boolean, Integer, Text};
use muster_records::store::columns::{create_index, create_table};
use muster_records::{Outcome, table};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, DatabaseTransaction, DbErr, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
};
use sea_orm_migration::{MigrationName, MigrationTrait, SchemaManager};

table! {
    /// `arrival` orders the evaluations of one instant.
    judgement = "judgement" (subject: String, time_ns: i64, arrival: String) { condition: String, evaluation: String, latest: bool }
}

pub use judgement::Model as Judgement;
use judgement::{Column, Entity};

pub struct Migration;

impl MigrationName for Migration {
    fn name(&self) -> &str {
        "condition_001"
    }
}

#[async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, db: &SchemaManager) -> Result<(), DbErr> {
        let key = [("subject", Text), ("time_ns", Integer), ("arrival", Text)];
        create_table(
            db,
            "judgement",
            &key,
            &[("condition", Text), ("evaluation", Text), ("latest", Boolean)],
        )
        .await?;
        create_index(db, "judgement", &["subject", "latest", "condition"]).await?;
        create_index(db, "judgement", &["condition", "time_ns", "arrival"]).await
    }
}

pub async fn latest(db: &DatabaseTransaction, subject: &str, condition: &str) -> Outcome<Option<Judgement>> {
    Ok(Entity::find()
        .filter(Column::Subject.eq(subject))
        .filter(Column::Latest.eq(true))
        .filter(Column::Condition.eq(condition))
        .one(db)
        .await?)
}

pub async fn add(db: &DatabaseTransaction, judgements: Vec<Judgement>) -> Outcome<()> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for judgement in judgements {
        groups.entry((judgement.subject.clone(), judgement.condition.clone())).or_default().push(judgement);
    }
    let mut rows = Vec::new();
    for ((subject, condition), mut group) in groups {
        group.extend(latest(db, &subject, &condition).await?);
        group.sort_by(|a, b| (b.time_ns, &b.arrival).cmp(&(a.time_ns, &a.arrival)));
        rows.extend(
            group
                .into_iter()
                .enumerate()
                .map(|(place, judgement)| Judgement { latest: place == 0, ..judgement }),
        );
    }
    Ok(bulk::put(db, rows).await?)
}

/// Newest first.
pub async fn page(
    db: &DatabaseTransaction,
    subject: Option<&str>,
    condition: Option<&str>,
    latest_only: bool,
    page: &Page,
) -> Outcome<(Vec<Judgement>, String)> {
    let order = Expr::tuple([Expr::col(Column::TimeNs), Expr::col(Column::Arrival)]);
    let query = Entity::find()
        .apply_if(subject.map(|subject| Column::Subject.eq(subject)), QueryFilter::filter)
        .apply_if(condition.map(|condition| Column::Condition.eq(condition)), QueryFilter::filter)
        .apply_if(latest_only.then(|| Column::Latest.eq(true)), QueryFilter::filter)
        .apply_if(
            page.after
                .as_ref()
                .map(|after| order.lt(Expr::tuple([Expr::val(after.major), Expr::val(&after.text)]))),
            QueryFilter::filter,
        );
    let mut rows = query
        .order_by_desc(Column::TimeNs)
        .order_by_desc(Column::Arrival)
        .limit(page.limit())
        .all(db)
        .await?;
    let token = page.finish(&mut rows, |last| Place {
        major: last.time_ns,
        text: last.arrival.clone(),
        ..Place::default()
    });
    Ok((rows, token))
}
