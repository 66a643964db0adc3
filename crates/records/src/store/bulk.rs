//! Statements over many rows, cut up to stay within each database's limit on parameters.

use sea_orm::sea_query::{Expr, OnConflict, Query};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DbErr, EntityTrait, Iterable, ModelTrait, PrimaryKeyToColumn, QueryFilter,
};

const ROWS_PER_STATEMENT: usize = 500;

/// The rows whose `column` has one of `keys`.
pub async fn find<E: EntityTrait>(
    db: &impl ConnectionTrait,
    column: E::Column,
    keys: &[&str],
) -> Result<Vec<E::Model>, DbErr> {
    let mut rows = Vec::new();
    for keys in keys.chunks(ROWS_PER_STATEMENT) {
        rows.extend(E::find().filter(column.is_in(keys.iter().copied())).all(db).await?);
    }
    Ok(rows)
}

/// Inserts rows, replacing those with the same primary key. No key may come twice.
pub async fn put<M: ModelTrait>(db: &impl ConnectionTrait, rows: Vec<M>) -> Result<(), DbErr> {
    type Column<M> = <<M as ModelTrait>::Entity as EntityTrait>::Column;
    type Key<M> = <<M as ModelTrait>::Entity as EntityTrait>::PrimaryKey;

    let mut on_conflict = OnConflict::columns(Key::<M>::iter().map(PrimaryKeyToColumn::into_column));
    let others: Vec<_> =
        Column::<M>::iter().filter(|column| Key::<M>::from_column(*column).is_none()).collect();
    if others.is_empty() {
        on_conflict.do_nothing();
    } else {
        on_conflict.update_columns(others);
    }
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let mut insert = Query::insert();
        insert.into_table(M::Entity::default()).columns(Column::<M>::iter()).on_conflict(on_conflict.clone());
        for row in rows {
            let values = Column::<M>::iter().map(|column| Expr::val(row.get(column)));
            insert.values(values).map_err(|error| DbErr::Custom(error.to_string()))?;
        }
        db.execute(&insert).await?;
    }
    Ok(())
}
