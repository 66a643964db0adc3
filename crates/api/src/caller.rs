//! Whose call is being served.

use std::sync::Arc;

tokio::task_local! {
    static CALLER: Arc<str>;
}

/// Such as `token:erp`. Empty if the server asked for no credential.
pub fn current() -> Arc<str> {
    CALLER.try_with(Arc::clone).unwrap_or_default()
}

pub fn serving<F: Future>(caller: Arc<str>, call: F) -> impl Future<Output = F::Output> {
    CALLER.scope(caller, call)
}
