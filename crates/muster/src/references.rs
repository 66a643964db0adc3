//! References from what people type.

use anyhow::{Result, anyhow, ensure};
use muster_api::client::Client;
use muster_api::v1::{ListRequest, Record};
use muster_api::{Entity, Service, limits, reference};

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

/// Requirements by their keys. A job's key stands for all that the job needs from stock.
pub async fn requirements(client: &Client, keys: &[String]) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for key in keys {
        let (own, job) = (requirement(key), reference("activity", key));
        // A caller who may not read jobs can still name requirements, and gets the server's own refusals.
        let found = client.batch_get(Service::Task, vec![own.clone(), job.clone()]).await;
        let records = found.map(|found| found.records).unwrap_or_default();
        if !matches!(&records[..], [Record { entity: Some(Entity::Activity(_)) }]) {
            all.push(own);
            continue;
        }
        let filter = [("item".to_owned(), job.clone())].into();
        let request =
            ListRequest { entity: "required_resource_assignment".into(), filter, ..Default::default() };
        let (assignments, before) = (client.list_all(Service::Task, request).await?, all.len());
        let assigned = assignments.iter().flat_map(Entity::targets).filter(|target| **target != job);
        for page in assigned.map(str::to_owned).collect::<Vec<_>>().chunks(limits::PAGE) {
            let needs = client.batch_get(Service::Task, page.to_vec()).await?.records;
            let is_stock = |need: &Entity| {
                need.required_item().is_some_and(|item| reference::collection(item) != "type_of_person")
            };
            all.extend(
                needs
                    .into_iter()
                    .filter_map(|need| need.entity)
                    .filter(is_stock)
                    .map(|need| need.reference()),
            );
        }
        ensure!(all.len() > before, "{job} needs no stock, or is cancelled");
    }
    Ok(all)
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
