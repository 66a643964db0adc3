//! Statements over many rows.
//!
//! Their text does not depend on their values, so each is prepared once. PostgreSQL takes a column as
//! one array. SQLite has no arrays, and takes a few rows at a time.

use sea_orm::sea_query::{ArrayType, Value};
use sea_orm::{
    ConnectionTrait, DbBackend, DbErr, EntityTrait, FromQueryResult, IdenStatic, Iterable, QueryResult,
    Statement,
};

/// Any number of rows up to this has a statement of its own.
pub(super) const SQLITE_FEW_ROWS: usize = 64;
const SQLITE_MANY_ROWS: usize = 256;

/// How many of the rows that are left the next statement takes.
fn sqlite_rows(left: usize) -> usize {
    if left >= SQLITE_MANY_ROWS { SQLITE_MANY_ROWS } else { left.min(SQLITE_FEW_ROWS) }
}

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
    let mut rows = Vec::new();
    for statement in selections(db.get_database_backend(), query, keys) {
        rows.extend(db.query_all_raw(statement).await?);
    }
    Ok(rows)
}

fn selections(backend: DbBackend, query: &str, mut keys: &[&str]) -> Vec<Statement> {
    let (mut statements, is_postgres) = (Vec::new(), backend == DbBackend::Postgres);
    while !keys.is_empty() {
        let these;
        (these, keys) = keys.split_at(if is_postgres { keys.len() } else { sqlite_rows(keys.len()) });
        let values: Vec<Value> = these.iter().map(|key| (*key).into()).collect();
        let (sql, values) = match is_postgres {
            true => (format!("{query} = ANY($1)"), vec![array(values).0]),
            false => (format!("{query} IN (?{})", ",?".repeat(these.len() - 1)), values),
        };
        statements.push(Statement::from_sql_and_values(backend, sql, values));
    }
    statements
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

/// A table's name and columns.
pub struct Table {
    pub name: &'static str,
    pub key: &'static [&'static str],
    pub rest: &'static [&'static str],
}

/// A model that [`table!`](crate::table) has declared.
pub trait Row {
    const TABLE: &'static Table;

    /// Gives each column's value, in the table's order.
    fn into_values(self) -> impl IntoIterator<Item = Value>;
}

struct Insert {
    table: &'static Table,
    replaces: bool,
    columns: Vec<Vec<Value>>,
}

/// Rows for several tables, which PostgreSQL takes in one statement. No key may come twice.
#[derive(Default)]
pub struct Writes(Vec<Insert>);

impl Writes {
    /// Inserts rows, replacing those with the same primary key.
    pub fn put<M: Row>(&mut self, rows: impl IntoIterator<Item = M>) {
        self.insert(rows.into_iter(), true);
    }

    /// Inserts rows that are known to be new, which spares a look into the index for each.
    pub fn add<M: Row>(&mut self, rows: impl IntoIterator<Item = M>) {
        self.insert(rows.into_iter(), false);
    }

    fn insert<M: Row>(&mut self, rows: impl Iterator<Item = M>, replaces: bool) {
        let (table, expected) = (M::TABLE, rows.size_hint().0);
        let mut columns: Vec<_> =
            table.key.iter().chain(table.rest).map(|_| Vec::with_capacity(expected)).collect();
        for row in rows {
            columns.iter_mut().zip(row.into_values()).for_each(|(column, value)| column.push(value));
        }
        self.0.extend((!columns[0].is_empty()).then_some(Insert { table, replaces, columns }));
    }

    pub async fn run(self, db: &impl ConnectionTrait) -> Result<(), DbErr> {
        for statement in self.statements(db.get_database_backend()) {
            db.execute_raw(statement).await?;
        }
        Ok(())
    }

    fn statements(self, backend: DbBackend) -> Vec<Statement> {
        if backend != DbBackend::Postgres {
            return self.0.into_iter().flat_map(Insert::for_sqlite).collect();
        }
        let mut values = Vec::new();
        let mut parts: Vec<_> = self.0.into_iter().map(|insert| insert.for_postgres(&mut values)).collect();
        let Some(last) = parts.pop() else { return Vec::new() };
        let others = list(parts.iter().zip(1..), |(part, place)| format!("part_{place} AS ({part})"));
        let sql = if parts.is_empty() { last } else { format!("WITH {others} {last}") };
        vec![Statement::from_sql_and_values(backend, sql, values)]
    }
}

impl Insert {
    /// The statement's text after its verb, around the `source` of its rows.
    fn around(&self, source: &str) -> String {
        let Table { name, key, rest } = self.table;
        let names = |columns: &[&str]| list(columns, |column| format!("\"{column}\""));
        let ending = match list(*rest, |column| format!("\"{column}\"=excluded.\"{column}\"")) {
            _ if !self.replaces => String::new(),
            updates if updates.is_empty() => " ON CONFLICT DO NOTHING".to_owned(),
            updates => format!(" ON CONFLICT ({}) DO UPDATE SET {updates}", names(key)),
        };
        format!("INTO {name} ({}) {source}{ending}", names(&[*key, *rest].concat()))
    }

    fn for_postgres(mut self, values: &mut Vec<Value>) -> String {
        let arrays = list(std::mem::take(&mut self.columns), |column| {
            let (array, ty) = array(column);
            values.push(array);
            format!("unnest(${}::{ty}[])", values.len())
        });
        format!("INSERT {}", self.around(&format!("SELECT {arrays}")))
    }

    fn for_sqlite(mut self) -> Vec<Statement> {
        let (mut left, row) = (self.columns[0].len(), format!("(?{})", ",?".repeat(self.columns.len() - 1)));
        let mut columns: Vec<_> = std::mem::take(&mut self.columns).into_iter().map(Vec::into_iter).collect();
        let mut statements = Vec::new();
        while left > 0 {
            let count = sqlite_rows(left);
            left -= count;
            let mut values = Vec::with_capacity(count * columns.len());
            (0..count).for_each(|_| values.extend(columns.iter_mut().filter_map(Iterator::next)));
            // Any failure rolls the transaction back. OR FAIL spares SQLite a journal to undo the statement by.
            let sql = format!(
                "INSERT OR FAIL {}",
                self.around(&format!("VALUES {}", vec![&*row; count].join(",")))
            );
            statements.push(Statement::from_sql_and_values(DbBackend::Sqlite, sql, values));
        }
        statements
    }
}

/// [`Writes::put`] for one table.
pub async fn put<M: Row>(db: &impl ConnectionTrait, rows: Vec<M>) -> Result<(), DbErr> {
    let mut writes = Writes::default();
    writes.put(rows);
    writes.run(db).await
}
