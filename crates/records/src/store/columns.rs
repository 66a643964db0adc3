//! The vocabulary of migrations: only types that SQLite and PostgreSQL treat alike.
//!
//! Decimals are text, because SQLite would round them. Instants are integers of nanoseconds.

use sea_orm::sea_query::{ColumnDef, Index, Table};
use sea_orm::{DbBackend, DbErr};
use sea_orm_migration::SchemaManager;

#[derive(Clone, Copy)]
pub enum Type {
    /// Sorts by its bytes.
    Text,
    Integer,
    Boolean,
    Bytes,
}

type Column = (&'static str, Type);

/// Creates a table whose primary key is `key`. No column takes NULL.
pub async fn create_table(
    manager: &SchemaManager<'_>,
    name: &'static str,
    key: &[Column],
    rest: &[Column],
) -> Result<(), DbErr> {
    let postgres = manager.get_database_backend() == DbBackend::Postgres;
    let mut table = Table::create();
    table.table(name);
    for (name, ty) in key.iter().chain(rest) {
        let mut column = ColumnDef::new(*name);
        match ty {
            Type::Text if postgres => column.custom(r#"text COLLATE "C""#),
            Type::Text => column.text(),
            Type::Integer => column.big_integer(),
            Type::Boolean => column.boolean(),
            Type::Bytes => column.blob(),
        };
        table.col(column.not_null());
    }
    let mut primary = Index::create();
    for (name, _) in key {
        primary.col(*name);
    }
    table.primary_key(&mut primary);
    // Small rows are best kept in the key's own tree.
    if !postgres && !rest.iter().any(|(_, ty)| matches!(ty, Type::Bytes)) {
        table.extra("WITHOUT ROWID");
    }
    manager.create_table(table).await
}

pub async fn create_index(
    manager: &SchemaManager<'_>,
    table: &'static str,
    columns: &[&'static str],
) -> Result<(), DbErr> {
    let mut index = Index::create();
    index.name(format!("{table}_by_{}", columns.join("_"))).table(table);
    for column in columns {
        index.col(*column);
    }
    manager.create_index(index).await
}

/// Declares the sea-orm entity of a table that has no relations.
#[macro_export]
macro_rules! table {
    ($(#[$doc:meta])* $module:ident = $name:literal ($($key:ident: $key_type:ty),+) { $($(#[$field_doc:meta])* $field:ident: $type:ty),* $(,)? }) => {
        $(#[$doc])*
        pub mod $module {
            use sea_orm::entity::prelude::*;

            #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
            #[sea_orm(table_name = $name)]
            pub struct Model {
                $(#[sea_orm(primary_key, auto_increment = false)] pub $key: $key_type,)+
                $($(#[$field_doc])* pub $field: $type,)*
            }

            #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
            pub enum Relation {}

            impl ActiveModelBehavior for ActiveModel {}

            impl $crate::store::bulk::Row for Model {
                const TABLE: &'static $crate::store::bulk::Table = &$crate::store::bulk::Table {
                    name: $name,
                    key: &[$(stringify!($key)),+],
                    rest: &[$(stringify!($field)),*],
                };

                fn into_values(self) -> impl IntoIterator<Item = Value> {
                    [$(self.$key.into(),)+ $(self.$field.into(),)*]
                }
            }
        }
    };
}
