use async_trait::async_trait;
use muster_records::store::columns::Type::{Integer, Text};
use muster_records::store::columns::create_table;
use sea_orm::DbErr;
use sea_orm_migration::{MigrationName, MigrationTrait, SchemaManager};

pub struct Ledger;

impl MigrationName for Ledger {
    fn name(&self) -> &str {
        "resource_001"
    }
}

#[async_trait]
impl MigrationTrait for Ledger {
    async fn up(&self, db: &SchemaManager) -> Result<(), DbErr> {
        let balance = [("on_hand", Text), ("latest_ns", Integer), ("next_sequence", Integer)];
        create_table(db, "ledger_balance", &[("line", Text)], &balance).await?;
        let place = [("line", Text), ("time_ns", Integer), ("sequence", Integer)];
        let entry = [("event", Text), ("change", Text), ("balance", Text), ("record_ns", Integer)];
        create_table(db, "ledger_entry", &place, &entry).await
    }
}
