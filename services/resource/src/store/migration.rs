use async_trait::async_trait;
use muster_records::store::columns::Type::{Boolean, Integer, Text};
use muster_records::store::columns::{create_index, create_table};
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
        let line = [("allocated", Text), ("first_receipt_ns", Integer), ("latest_count_ns", Integer)];
        create_table(db, "ledger_line", &[("line", Text)], &line).await?;
        let place = [("line", Text), ("time_ns", Integer), ("sequence", Integer)];
        let entry =
            [("event", Text), ("change", Text), ("balance", Text), ("counted", Text), ("record_ns", Integer)];
        create_table(db, "ledger_entry", &place, &entry).await?;
        create_table(db, "ledger_hold", &[("line", Text), ("record_ns", Integer)], &[("allocated", Text)])
            .await?;
        let plan = [
            ("line", Text),
            ("item", Text),
            ("time_ns", Integer),
            ("record_ns", Integer),
            ("increases", Boolean),
            ("amount", Text),
            ("realized", Text),
            ("state", Integer),
            ("requirement", Text),
            ("requirement_revision", Integer),
            ("due_ns", Integer),
        ];
        create_table(db, "ledger_plan", &[("event", Text)], &plan).await?;
        for columns in
            [&["line", "state"][..], &["requirement", "state"], &["state", "time_ns", "event"], &["due_ns"]]
        {
            create_index(db, "ledger_plan", columns).await?;
        }
        create_table(db, "ledger_reversal", &[("event", Text)], &[("reversal", Text)]).await
    }
}
