//! Statements over many rows.
//!
//! Their text does not depend on their values, so each is prepared once. PostgreSQL takes a column as
//! one array. SQLite has no arrays, and takes a few rows at a time.

use sea_orm::sea_query::{ArrayType, Value};
use sea_orm::{
    ConnectionTrait, DbBackend, DbErr, EntityName, EntityTrait, FromQueryResult, IdenStatic, Iterable,
    ModelTrait, PrimaryKeyToColumn, QueryResult, Statement,
};

pub(super) const SQLITE_ROWS: usize = 64;

fn list<T>(items: impl IntoIterator<Item = T>, spell: impl FnMut(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(",")
}

fn quoted(name: impl IdenStatic) -> String {
    format!("\"{}\"", name.as_str())
}

/// A PostgreSQL array, and the name of its type.
fn array(members: Vec<Value>) -> (Value, &'static str) {
    let (ty, name) = match members.first() {
        Some(Value::BigInt(_)) => (ArrayType::BigInt, "bigint"),
        Some(Value::Bool(_)) => (ArrayType::Bool, "boolean"),
        Some(Value::Bytes(_)) => (ArrayType::Bytes, "bytea"),
        _ => (ArrayType::String, "text"),
    };
    (Value::Array(ty, Some(Box::new(members))), name)
}

/// The rows of a query that ends in a text column, where that has one of `keys`.
pub async fn select(
    db: &impl ConnectionTrait,
    query: &str,
    keys: &[&str],
) -> Result<Vec<QueryResult>, DbErr> {
    let (backend, mut rows) = (db.get_database_backend(), Vec::new());
    for keys in keys.chunks(if backend == DbBackend::Postgres { usize::MAX } else { SQLITE_ROWS }) {
        let values: Vec<Value> = keys.iter().map(|key| (*key).into()).collect();
        let statement = match backend {
            DbBackend::Postgres => {
                Statement::from_sql_and_values(backend, format!("{query} = ANY($1)"), [array(values).0])
            }
            _ => Statement::from_sql_and_values(
                backend,
                format!("{query} IN (?{})", ",?".repeat(keys.len() - 1)),
                values,
            ),
        };
        rows.extend(db.query_all_raw(statement).await?);
    }
    Ok(rows)
}

/// The rows whose `column` has one of `keys`.
pub async fn find<E: EntityTrait>(
    db: &impl ConnectionTrait,
    column: E::Column,
    keys: &[&str],
) -> Result<Vec<E::Model>, DbErr> {
    if keys.is_empty() {
        return Ok(Vec::new());
    }
    let query = format!(
        "SELECT {} FROM {} WHERE {}",
        list(E::Column::iter(), quoted),
        E::default().table_name(),
        quoted(column)
    );
    select(db, &query, keys).await?.iter().map(|row| E::Model::from_query_result(row, "")).collect()
}

type Column<M> = <<M as ModelTrait>::Entity as EntityTrait>::Column;
type Key<M> = <<M as ModelTrait>::Entity as EntityTrait>::PrimaryKey;

/// Inserts rows, replacing those with the same primary key. No key may come twice.
pub async fn put<M: ModelTrait>(db: &impl ConnectionTrait, rows: Vec<M>) -> Result<(), DbErr> {
    if rows.is_empty() {
        return Ok(());
    }
    let others = Column::<M>::iter().filter(|column| Key::<M>::from_column(*column).is_none());
    let updates = list(others, |column| format!("{0}=excluded.{0}", quoted(column)));
    let action = if updates.is_empty() { "NOTHING".to_owned() } else { format!("UPDATE SET {updates}") };
    insert(
        db,
        rows,
        &format!(" ON CONFLICT ({}) DO {action}", list(Key::<M>::iter(), |key| quoted(key.into_column()))),
    )
    .await
}

/// Inserts rows that are known to be new, which spares a look into the index for each.
pub async fn add<M: ModelTrait>(db: &impl ConnectionTrait, rows: Vec<M>) -> Result<(), DbErr> {
    insert(db, rows, "").await
}

async fn insert<M: ModelTrait>(db: &impl ConnectionTrait, rows: Vec<M>, ending: &str) -> Result<(), DbErr> {
    let (backend, columns) = (db.get_database_backend(), Vec::from_iter(Column::<M>::iter()));
    for rows in rows.chunks(if backend == DbBackend::Postgres { usize::MAX } else { SQLITE_ROWS }) {
        let (source, values): (_, Vec<_>) = if backend == DbBackend::Postgres {
            let (arrays, types): (_, Vec<_>) =
                columns.iter().map(|column| array(rows.iter().map(|row| row.get(*column)).collect())).unzip();
            (
                format!(
                    "SELECT * FROM unnest({})",
                    list(types.iter().zip(1..), |(ty, place)| format!("${place}::{ty}[]"))
                ),
                arrays,
            )
        } else {
            let row = format!("(?{})", ",?".repeat(columns.len() - 1));
            (
                format!("VALUES {}", vec![&*row; rows.len()].join(",")),
                rows.iter().flat_map(|row| columns.iter().map(|column| row.get(*column))).collect(),
            )
        };
        let sql = format!(
            "INSERT INTO {} ({}) {source}{ending}",
            M::Entity::default().table_name(),
            list(columns.iter().copied(), quoted)
        );
        db.execute_raw(Statement::from_sql_and_values(backend, sql, values)).await?;
    }
    Ok(())
}
