//! Procedural data modules of S1000D issue 4.x. `docs/import.md` gives the rules.

mod module;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use encoding_rs::Encoding;
use muster_api::client::Client;
use muster_api::v1::{
    PutTaskRequest, PutTypeOfPersonRequest, TaskMethodRelationship, TypeOfPersonDocument, VersionState,
};
use muster_api::{Entity, Service, reference};

use crate::{Problems, remote};
use module::Module;

/// The modules of one or more files.
#[derive(Default)]
pub struct Procedures {
    modules: Vec<Module>,
    report: Vec<String>,
}

/// All that an import will write.
#[derive(Default)]
pub struct Plan {
    /// What is not carried over, or is changed on the way.
    pub report: Vec<String>,
    records: BTreeMap<Service, Vec<Entity>>,
    people: Vec<TypeOfPersonDocument>,
    modules: Vec<Module>,
    references: Vec<Entity>,
}

/// XML that is not Unicode says so in its declaration.
fn decoded(content: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&content[..content.len().min(100)]);
    let declaration = start.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|fields| fields.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    match label
        .and_then(|label| Encoding::for_label(label.as_bytes()))
        .filter(|found| found.is_ascii_compatible())
    {
        Some(encoding) => {
            Some(encoding.decode_without_bom_handling_and_without_replacement(content)?.into_owned())
        }
        None => crate::unicode(content),
    }
}

impl Procedures {
    /// Whether a file is XML, whatever its encoding.
    pub fn recognises(content: &[u8]) -> bool {
        content.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
    }

    pub fn read(&mut self, file: &str, content: &[u8]) -> Result<()> {
        let text = decoded(content).with_context(|| {
            format!("{file}: this is neither Unicode nor in an encoding that it declares")
        })?;
        // With no resolver, an external entity is never fetched.
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(text.trim_start(), options)
            .with_context(|| format!("{file}: this is not well-formed XML"))?;
        if !document.root_element().has_tag_name("dmodule") {
            bail!("{file}: this is XML, but not an S1000D data module");
        }
        match Module::read(file, &document).with_context(|| file.to_owned())? {
            Some(module) => self.modules.push(module),
            None => self.report.push(format!("{file}: left out, because it is not a procedural module")),
        }
        Ok(())
    }

    pub async fn plan(self, client: &Client) -> Result<Plan> {
        let mut plan = Plan { report: self.report, modules: self.modules, ..Plan::default() };
        plan.modules.sort_by(|a, b| {
            (&a.document.task, &a.document.version).cmp(&(&b.document.task, &b.document.version))
        });
        plan.shared_records(client).await?;

        let task = |key: &str| format!("task_method/{key}");
        let named =
            plan.modules.iter().flat_map(|module| module.referred.iter().chain([&module.document.task]));
        let stored =
            remote::find(client, Service::Task, named.map(|key| task(key)).collect::<Vec<_>>()).await?;
        let imported: BTreeSet<_> = plan.modules.iter().map(|module| module.document.task.clone()).collect();
        let mut problems = Problems::default();
        for Module { file, document, referred, left_out, .. } in &mut plan.modules {
            if let Some(Entity::TaskMethod(known)) = stored.get(&task(&document.task)) {
                let own = format!("task_method_version/{}@{}", document.task, document.version);
                if !remote::find(client, Service::Task, [own.clone()]).await?.is_empty() {
                    let again = PutTaskRequest {
                        document: Some(document.clone()),
                        validate_only: true,
                        ..Default::default()
                    };
                    if let Some(status) = client
                        .task()
                        .put_task(again)
                        .await
                        .err()
                        .filter(|_| document.state() == VersionState::Released)
                    {
                        problems.add(
                            &file,
                            format!(
                                "issue {} is here already, with other content: {}",
                                document.version,
                                status.message()
                            ),
                        );
                    }
                } else if known.current_version.as_ref().is_some_and(|current| *current > own) {
                    document.set_state(VersionState::Draft);
                    plan.report
                        .push(format!("{file}: imported as a draft, because a later issue is released"));
                }
            }
            plan.report.extend(
                left_out.iter().map(|(what, count)| format!("{file}: not carried over: {what} ({count})")),
            );
            for target in referred.iter().filter(|target| **target != document.task) {
                if imported.contains(target) || stored.contains_key(&task(target)) {
                    let (key, name) =
                        (format!("{} refers to {target}", document.task), "refers to".to_owned());
                    plan.references.push(
                        TaskMethodRelationship {
                            key,
                            name,
                            relating_method: task(&document.task),
                            related_method: task(target),
                            ..Default::default()
                        }
                        .into(),
                    );
                } else {
                    plan.report.push(format!("{file}: refers to {target}, which is absent"));
                }
            }
        }
        problems.check()?;
        Ok(plan)
    }
}

impl Plan {
    /// Items, conditions, qualifications and types of person. One that exists is left as it is.
    async fn shared_records(&mut self, client: &Client) -> Result<()> {
        let mut all: BTreeMap<String, &Entity> = BTreeMap::new();
        for (module, record) in
            self.modules.iter().flat_map(|module| module.records.iter().map(move |record| (module, record)))
        {
            if let (Entity::ResourceItem(first), Entity::ResourceItem(item)) =
                (*all.entry(record.reference()).or_insert(record), record)
                && first.name != item.name
            {
                self.report.push(format!("{}: {} is called {:?} here; the item is named {:?}, and the requirement keeps its own name", module.file, item.key, item.name, first.name));
            }
        }
        for service in [Service::Catalog, Service::Condition, Service::Personnel] {
            let own = || all.iter().filter(|(_, record)| record.table().owner == Some(service));
            let found = remote::find(
                client,
                service,
                own().map(|(reference, _)| reference.clone()).collect::<Vec<_>>(),
            )
            .await?;
            let mut missing: Vec<_> = own()
                .filter(|(reference, _)| !found.contains_key(*reference))
                .map(|(_, record)| (*record).clone())
                .collect();
            missing.sort_by_key(|record| !record.links().is_empty());
            self.records.insert(service, missing);
        }
        let people: BTreeMap<_, _> = self
            .modules
            .iter()
            .flat_map(|module| &module.people)
            .map(|person| (format!("type_of_person/{}", person.key), person))
            .collect();
        let found =
            remote::find(client, Service::Personnel, people.keys().cloned().collect::<Vec<_>>()).await?;
        self.people = people
            .into_iter()
            .filter(|(reference, _)| !found.contains_key(reference))
            .map(|(_, person)| person.clone())
            .collect();
        Ok(())
    }

    pub fn summary(&self) -> String {
        let count = |of: fn(&Module) -> usize| self.modules.iter().map(of).sum::<usize>();
        let new = |collection| {
            self.records
                .values()
                .flatten()
                .filter(|record| reference::collection(&record.reference()) == collection)
                .count()
        };
        format!(
            "{} procedures with {} steps and {} requirements; {} items, {} conditions and {} types of person are new",
            self.modules.len(),
            count(|module| module.step_count),
            count(|module| module.document.requires.len()),
            new("resource_item"),
            new("condition"),
            self.people.len(),
        )
    }

    pub async fn write(&self, client: &Client) -> Result<()> {
        for (service, records) in &self.records {
            remote::create(client, *service, records).await?;
        }
        for person in &self.people {
            client
                .personnel()
                .put_type_of_person(PutTypeOfPersonRequest {
                    document: Some(person.clone()),
                    ..Default::default()
                })
                .await?;
        }
        for Module { file, document, .. } in &self.modules {
            client
                .task()
                .put_task(PutTaskRequest { document: Some(document.clone()), ..Default::default() })
                .await
                .with_context(|| file.clone())?;
        }
        Ok(remote::create(client, Service::Task, &self.references).await?)
    }
}
