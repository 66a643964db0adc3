//! A type of person as one document: `PutTypeOfPerson` and `GetTypeOfPerson`.

use std::collections::HashSet;

use async_trait::async_trait;
use muster_api::v1::*;
use muster_api::{Entity, Error, Reason, Service, reference};
use muster_records::{Intent, Operation, Outcome, Terms, Txn, Verdict, check_batch_size, referring_to_any};
use prost::Message;
use sea_orm::DatabaseTransaction;
use sha2::{Digest, Sha256};

use crate::rulebook::Rulebook;
use crate::rules::PersonnelRules;
use crate::{DEFINITIONS, DEMANDS, Engine, PROPERTIES, TYPES};

type Demand = TypeOfPersonDefinitionRequiredAttributesRelationship;

/// What some definitions demand.
async fn attached(db: &DatabaseTransaction, definitions: &[&str]) -> Outcome<Vec<Entity>> {
    Ok([
        referring_to_any(db, definitions, DEMANDS).await?,
        referring_to_any(db, definitions, PROPERTIES).await?,
    ]
    .concat())
}

/// `records` are the type's definitions and what is attached to them.
fn assemble(person: TypeOfPerson, mut records: Vec<Entity>) -> TypeOfPersonDocument {
    let mut rulebook = Rulebook::default();
    records.sort_by_key(Entity::reference);
    records.into_iter().for_each(|record| rulebook.add(record));
    let definitions =
        person.has.iter().filter_map(|definition| rulebook.definitions.remove(definition)).collect();
    let document = TypeOfPersonDocument {
        key: person.key,
        etag: String::new(),
        name: person.name,
        description: person.description,
        definitions,
    };
    TypeOfPersonDocument {
        etag: Sha256::digest(document.encode_to_vec())[..8]
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect(),
        ..document
    }
}

async fn read(db: &DatabaseTransaction, reference: &str) -> Outcome<Option<TypeOfPersonDocument>> {
    let Some(Entity::TypeOfPerson(person)) = muster_records::find(db, &[reference]).await?.remove(reference)
    else {
        return Ok(None);
    };
    let definitions: Vec<_> = person.has.iter().map(String::as_str).collect();
    let records = muster_records::find(db, &definitions)
        .await?
        .into_values()
        .chain(attached(db, &definitions).await?)
        .collect();
    Ok(Some(assemble(person, records)))
}

pub async fn get(engine: &Engine, request: GetTypeOfPersonRequest) -> Outcome<GetTypeOfPersonResponse> {
    let reference =
        reference::parse_in(&request.type_of_person, &[TYPES]).map_err(|error| error.at("type_of_person"))?;
    let found = read(&engine.store().snapshot().await?, &reference).await?;
    Ok(GetTypeOfPersonResponse {
        document: Some(found.ok_or_else(|| Error::not_found(&reference).at("type_of_person"))?),
    })
}

/// The records of a document, the type first, each with its path.
fn records(document: TypeOfPersonDocument) -> Vec<(Entity, String)> {
    let (mut records, mut has) = (Vec::new(), Vec::new());
    for (index, definition) in document.definitions.into_iter().enumerate() {
        let path = format!("document.definitions[{index}]");
        let key = if definition.key.is_empty() {
            format!("{}/{}", document.key, index + 1)
        } else {
            definition.key
        };
        let (owner, name) = (
            format!("{DEFINITIONS}/{key}"),
            if definition.name.is_empty() { key.clone() } else { definition.name },
        );
        let demand = |suffix: String, required_attributes, minimum| {
            Entity::from(Demand {
                key: format!("{key}/{suffix}"),
                assigned_required_attributes: owner.clone(),
                required_attributes,
                minimum,
                ..Default::default()
            })
        };
        records.push((
            TypeOfPersonDefinition {
                key: key.clone(),
                name,
                description: definition.description,
                ..Default::default()
            }
            .into(),
            path.clone(),
        ));
        if !definition.qualifications.is_empty() {
            records.push((
                demand("qualifications".into(), definition.qualifications, None),
                format!("{path}.qualifications"),
            ));
        }
        for (index, Experience { experience, amount }) in definition.experience.into_iter().enumerate() {
            records.push((
                demand(format!("experience/{:04}", index + 1), vec![experience], amount),
                format!("{path}.experience[{index}]"),
            ));
        }
        for (index, PropertyLimit { name, value, minimum, maximum }) in
            definition.properties.into_iter().enumerate()
        {
            let (key, described_element) = (format!("{key}/{:04}", index + 1), owner.clone());
            records.push((
                AssignedProperty {
                    key,
                    name,
                    value,
                    minimum,
                    maximum,
                    described_element,
                    ..Default::default()
                }
                .into(),
                format!("{path}.properties[{index}]"),
            ));
        }
        has.push(owner);
    }
    let person = TypeOfPerson {
        key: document.key,
        name: document.name,
        description: document.description,
        has,
        ..Default::default()
    };
    records.insert(0, (person.into(), "document".into()));
    records
}

struct Put(TypeOfPersonDocument);

#[async_trait]
impl Operation<PersonnelRules> for Put {
    type Answer = TypeOfPersonDocument;

    fn wanted(&self) -> Vec<&str> {
        Vec::new()
    }

    async fn run(
        &self,
        txn: &mut Txn,
        rules: &mut PersonnelRules,
    ) -> Outcome<(Verdict<PersonnelRules>, TypeOfPersonDocument)> {
        let records = records(self.0.clone());
        check_batch_size("document", records.len())?;
        let mut intents = records
            .into_iter()
            .map(|(entity, path)| Intent::put(Service::Personnel, entity, path))
            .collect::<Result<Vec<_>, _>>()?;
        let db = txn.flushed().await?;
        if !self.0.etag.is_empty()
            && read(db, intents[0].reference()).await?.is_none_or(|stored| stored.etag != self.0.etag)
        {
            return Err(Error::new(
                Reason::EtagMismatch,
                "the type has changed since it was read; read it again",
            )
            .at("document.etag")
            .into());
        }
        // A definition that is left out may serve another type, so it stays. What a listed one no longer demands goes.
        let written: HashSet<_> = intents.iter().map(|intent| intent.reference().to_owned()).collect();
        let definitions: Vec<_> = written
            .iter()
            .map(String::as_str)
            .filter(|reference| reference::collection(reference) == DEFINITIONS)
            .collect();
        let stale = attached(db, &definitions)
            .await?
            .into_iter()
            .map(|record| record.reference())
            .filter(|reference| !written.contains(reference));
        intents.extend(stale.map(|reference| Intent::archive(reference, "document.definitions".into())));

        let verdict = txn.check(rules, &intents).await?;
        let records: Vec<_> = verdict
            .draft()
            .iter()
            .filter(|(_, staged)| !staged.is_archived())
            .map(|(_, staged)| staged.entity.clone())
            .collect();
        let answer = if let Some(Entity::TypeOfPerson(person)) = records.first() {
            assemble(person.clone(), records)
        } else {
            TypeOfPersonDocument::default()
        };
        Ok((verdict, answer))
    }
}

pub async fn put(engine: &Engine, request: PutTypeOfPersonRequest) -> Outcome<PutTypeOfPersonResponse> {
    let terms = Terms::new("PutTypeOfPerson", &request, &request.request_id, request.validate_only)?;
    let document = request.document.unwrap_or_default();
    reference::key(&document.key).map_err(|error| error.at("document.key"))?;
    for (index, definition) in document.definitions.iter().enumerate() {
        let at = |error: Error| error.at(format!("document.definitions[{index}]"));
        reference::parse_all(
            &definition.qualifications,
            &["qualification_type", reference::EXTERNAL],
            "qualifications",
        )
        .map_err(at)?;
        let kinds: Vec<_> =
            definition.experience.iter().map(|experience| experience.experience.clone()).collect();
        reference::parse_all(&kinds, &["experience_type"], "experience").map_err(at)?;
    }
    let (document, cursor) = engine.write(Put(document), terms).await.map_err(|fault| {
        let mut error = Error::from(fault);
        error.field = error
            .field
            .replace("].required_attributes[0]", "].experience")
            .replace(".required_attributes", "")
            .replace("].minimum.", "].amount.");
        error
    })?;
    Ok(PutTypeOfPersonResponse { document: Some(document), cursor })
}
