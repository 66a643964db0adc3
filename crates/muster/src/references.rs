//! References from what people type.

use anyhow::{Result, anyhow};
use muster_api::client::Client;
use muster_api::{Service, reference};

/// On the command line, a bare key will do for a reference into `collection`.
pub fn reference(collection: &str, text: &str) -> String {
    let is_reference = reference::collection(text) == collection
        || (collection == "resource_item" && reference::parse(text).is_ok());
    if text.is_empty() || is_reference { text.to_owned() } else { format!("{collection}/{text}") }
}

pub fn line(key: &str) -> String {
    reference("managed_resource", key)
}

pub fn item(key: &str) -> String {
    reference("resource_item", key)
}

pub fn location(key: &str) -> String {
    reference("location", key)
}

pub fn event(key: &str) -> String {
    reference("resource_event", key)
}

pub fn requirement(key: &str) -> String {
    reference("required_resource", key)
}

/// The reference of a version, a job or a task, given that or only its key.
pub async fn find(client: &Client, text: &str) -> Result<String> {
    const COLLECTIONS: [&str; 3] = ["task_method_version", "activity", "task_method"];
    if COLLECTIONS.contains(&reference::collection(text)) {
        return Ok(text.to_owned());
    }
    let found = client
        .batch_get(Service::Task, COLLECTIONS.map(|collection| format!("{collection}/{text}")).into())
        .await?
        .records;
    match &found.into_iter().filter_map(|record| Some(record.entity?.reference())).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        [] => Err(anyhow!(
            "there is no task, version or job {text:?}; `muster list task_method_version` shows the versions"
        )),
        several => Err(anyhow!("say which: {}", several.join(" or "))),
    }
}
