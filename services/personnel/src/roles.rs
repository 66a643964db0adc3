//! `ListRoles`.

use muster_api::reference::parse_optional;
use muster_api::v1::{ListRolesRequest, ListRolesResponse, Role};
use muster_api::{Entity, Error, Reason, Service};
use muster_records::page::Page;
use muster_records::{Listing, Outcome};

use crate::rules::PersonnelRules;
use crate::{Engine, TYPES};

pub async fn list(engine: &Engine, request: ListRolesRequest) -> Outcome<ListRolesResponse> {
    let person =
        parse_optional(&request.type_of_person, &[TYPES]).map_err(|error| error.at("type_of_person"))?;
    let subject = parse_optional(&request.subject, &[]).map_err(|error| error.at("subject"))?;
    let target = subject.as_ref().or(person.as_ref()).ok_or_else(|| {
        Error::new(Reason::RequiredField, "is required, unless `subject` is given").at("type_of_person")
    })?;
    let page = Page::new(request.page_size, &request.page_token, (&person, &subject, &request.role))?;
    let listing = Listing::referring_to(Service::Personnel, "type_of_person_assignment", target)?;
    let (records, next_page_token) =
        listing.page::<PersonnelRules>(&engine.store().snapshot().await?, &page, "").await?;
    let mut roles = Vec::new();
    for record in &records {
        let Entity::TypeOfPersonAssignment(found) = record else { continue };
        let role = |subject: &String| Role {
            type_of_person: found.assigned_type_of_person.clone(),
            subject: subject.clone(),
            role: found.role.clone(),
            assignment: record.reference(),
        };
        roles.extend(found.items.iter().map(role));
    }
    roles.retain(|role| {
        person.as_ref().is_none_or(|person| *person == role.type_of_person)
            && subject.as_ref().is_none_or(|subject| *subject == role.subject)
            && ["", &role.role].contains(&request.role.as_str())
    });
    Ok(ListRolesResponse { roles, next_page_token })
}
