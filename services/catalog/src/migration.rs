use async_trait::async_trait;
use muster_records::store::columns::Type::{Integer, Text};
use muster_records::store::columns::{create_index, create_table};
use sea_orm::DbErr;
use sea_orm_migration::{MigrationName, MigrationTrait, SchemaManager};

pub struct Catalog;

impl MigrationName for Catalog {
    fn name(&self) -> &str {
        "catalog_001"
    }
}

#[async_trait]
impl MigrationTrait for Catalog {
    async fn up(&self, db: &SchemaManager) -> Result<(), DbErr> {
        create_table(db, "hierarchy_edge", &[("child", Text), ("source", Text)], &[("parent", Text)]).await?;
        create_table(
            db,
            "hierarchy_path",
            &[("ancestor", Text), ("descendant", Text)],
            &[("distance", Integer), ("longest", Integer)],
        )
        .await?;
        create_index(db, "hierarchy_path", &["descendant", "ancestor"]).await
    }
}
