use async_trait::async_trait;
use muster_records::store::columns::Type::{Integer, Text};
use muster_records::store::columns::{create_index, create_table};
use sea_orm::DbErr;
use sea_orm_migration::{MigrationName, MigrationTrait, SchemaManager};

pub struct Tasks;

impl MigrationName for Tasks {
    fn name(&self) -> &str {
        "task_001"
    }
}

#[async_trait]
impl MigrationTrait for Tasks {
    async fn up(&self, db: &SchemaManager) -> Result<(), DbErr> {
        let share = [
            ("revision", Integer),
            ("requirement", Text),
            ("time_ns", Integer),
            ("event", Text),
            ("resource", Text),
            ("contribution", Integer),
            ("unit", Text),
            ("amount", Text),
        ];
        create_table(db, "fulfilment_share", &[("correspondence", Text)], &share).await?;
        create_index(db, "fulfilment_share", &["requirement", "time_ns", "correspondence"]).await?;
        create_table(db, "released_record", &[("reference", Text)], &[("version", Text)]).await?;
        let total = [("requirement", Text), ("contribution", Integer), ("unit", Text)];
        create_table(db, "fulfilment_total", &total, &[("amount", Text)]).await
    }
}
