//! Goes through every concrete entity in the generated tables.

use muster_api::entities::ALL;
use muster_api::model::{Access, EntityType, Field, Kind};
use muster_api::{Service, json::pool};

use crate::harness::*;

/// Makes records with fresh keys, and whatever they have to refer to.
pub struct Samples<'a> {
    muster: &'a Muster,
    made: usize,
}

pub fn name(service: Service) -> String {
    format!("{service:?}")
}

pub fn camel(name: &str) -> String {
    let mut words = name.split('_');
    words.next().unwrap().to_owned()
        + &words.map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>()
}

/// Every entity with every service that keeps it.
pub fn homes() -> impl Iterator<Item = (&'static EntityType, Service)> {
    ALL.iter().flat_map(|table| {
        Service::ALL
            .into_iter()
            .filter(|service| table.is_kept_by(*service))
            .map(move |service| (*table, service))
    })
}

/// Optional fields that a domain rule ties to others. Each has tests of its own.
fn is_governed(table: &EntityType, field: &Field) -> bool {
    match table.collection {
        "resource_event" => [
            "realizes",
            "replaces",
            "closes",
            "reverses",
            "counterpart",
            "counted",
            "allocation",
            "expire_time",
        ]
        .contains(&field.name),
        "task_element_relationship" => field.name.ends_with("_wait"),
        "condition" => field.name == "expression",
        _ => false,
    }
}

impl<'a> Samples<'a> {
    pub fn new(muster: &'a Muster) -> Self {
        Self { muster, made: 0 }
    }

    /// An entity's JSON, with every field that a caller may set if `full`, or else the mandatory ones.
    pub fn sample(&mut self, table: &EntityType, service: Service, full: bool) -> Value {
        self.made += 1;
        let key = format!("Ключ/{} №", self.made);
        let wanted = |field: &&Field| {
            field.required || (full && field.access != Access::OutputOnly && !is_governed(table, field))
        };
        let mut entity = self.fields(table.fields.iter().filter(wanted), service);
        entity["key"] = key.into();
        entity
    }

    fn fields<'f>(&mut self, fields: impl Iterator<Item = &'f Field>, service: Service) -> Value {
        let mut object = json!({});
        for field in fields {
            object[camel(field.name)] = match &field.list {
                Some(bounds) => (0..bounds.min.max(1)).map(|_| self.value(field, service)).collect(),
                None => self.value(field, service),
            };
        }
        object
    }

    fn value(&mut self, field: &Field, service: Service) -> Value {
        match field.kind {
            Kind::Text => format!("<b>'{}' \"; -- é", field.name).into(),
            Kind::Choice(fields) => self.fields(fields.iter().take(1), service),
            Kind::Integer | Kind::Decimal => "3".into(),
            Kind::Boolean | Kind::Flag => true.into(),
            Kind::Quantity if field.required => quantity("2.5 KGM"),
            Kind::Quantity => quantity("0 KGM"),
            Kind::Unit => "KGM".into(),
            Kind::Time => "2026-03-01T08:00:00.123456789Z".into(),
            Kind::Enum(values) => values[0].0.into(),
            Kind::Part(fields) => self.fields(fields.iter(), service),
            Kind::Reference(target) => {
                let candidates = ALL
                    .iter()
                    .filter(|table| target.admits(table) && (!field.local || table.is_kept_by(service)));
                // The one that needs the least, so that the chain of dependencies ends.
                let needs = |table: &&&EntityType| {
                    table
                        .fields
                        .iter()
                        .filter(|field| field.required && matches!(field.kind, Kind::Reference(_)))
                        .count()
                };
                let table = candidates.min_by_key(needs).unwrap();
                self.create(table, table.owner.unwrap_or(service)).into()
            }
        }
    }

    /// Returns the reference.
    pub fn create(&mut self, table: &EntityType, service: Service) -> String {
        let entity = self.sample(table, service, false);
        self.muster.create(&name(service), json!({table.field_name: entity}));
        format!("{}/{}", table.collection, text(&entity["key"]))
    }
}

#[test]
fn is_created_read_back_listed_and_watched() {
    let muster = Muster::start();
    let mut samples = Samples::new(&muster);
    for (table, service) in homes() {
        let (sent, service) = (samples.sample(table, service, true), name(service));
        let reference = format!("{}/{}", table.collection, text(&sent["key"]));
        let mut watch =
            muster.stream(&format!("{service}/Watch"), json!({"fromNow": true, "entities": [table.name]}));
        let created = muster.create(&service, json!({table.field_name: sent}))["records"][0].clone();

        let mut read = muster.get(&service, &reference);
        assert_eq!(json!({camel(table.field_name): read}), created, "{reference}");
        let derived = table
            .fields
            .iter()
            .filter(|field| field.access == Access::OutputOnly)
            .map(|field| camel(field.name));
        for field in derived.chain(["etag".into(), "audit".into()]) {
            read.as_object_mut().unwrap().remove(&field);
        }
        assert_eq!(read, sent, "{reference}");

        assert_eq!(watch.gather("changes", 1)[0], json!({"kind": "CHANGE_KIND_CREATED", "record": created}));
        let ask =
            |method: &str, request| members(&muster.call(&format!("{service}/{method}"), request)["records"]);
        assert_eq!(ask("BatchGet", json!({"references": [reference]})), std::slice::from_ref(&created));
        assert_eq!(ask("ListRevisions", json!({"reference": reference})), std::slice::from_ref(&created));
        for supertype in table.lineage {
            assert!(
                ask("List", json!({"entity": supertype, "pageSize": 1000})).contains(&created),
                "{reference} as {supertype}"
            );
        }
        for field in table.fields.iter().filter(|field| matches!(field.kind, Kind::Reference(_))) {
            let targets = &sent[camel(field.name)];
            for target in targets
                .as_array()
                .cloned()
                .unwrap_or(vec![targets.clone()])
                .iter()
                .filter(|target| target.is_string())
            {
                assert!(
                    ask("ListReferrers", json!({"reference": target})).contains(&created),
                    "{reference} refers to {target}"
                );
            }
        }
        assert_eq!(
            muster.create(&service, json!({table.field_name: sent}))["changedCount"],
            Value::Null,
            "{reference} again"
        );
    }
}

#[test]
fn has_the_same_number_in_its_services_record_as_in_the_general_one() {
    let number = |message: &str, field| {
        pool().get_message_by_name(message).unwrap().get_field_by_name(field).map(|field| field.number())
    };
    for table in ALL {
        for service in Service::ALL {
            let expected = number("muster.v1.Record", table.field_name).filter(|_| table.is_kept_by(service));
            assert_eq!(
                number(&format!("muster.v1.{}Record", name(service)), table.field_name),
                expected,
                "{}",
                table.name
            );
        }
    }
}
