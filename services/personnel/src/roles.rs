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
    let item = parse_optional(&request.item, &[]).map_err(|error| error.at("item"))?;
    let target = item.as_ref().or(person.as_ref()).ok_or_else(|| {
        Error::new(Reason::RequiredField, "is required, unless `item` is given").at("type_of_person")
    })?;
    let page = Page::new(request.page_size, &request.page_token, (&person, &item, &request.role))?;
    let listing = Listing::referring_to(Service::Personnel, "type_of_person_assignment", target)?;
    let (records, next_page_token) =
        listing.page::<PersonnelRules>(&engine.store().snapshot().await?, &page, "").await?;
    let mut roles = Vec::new();
    for record in &records {
        let Entity::TypeOfPersonAssignment(found) = record else { continue };
        let role = |item: &String| Role {
            type_of_person: found.assigned_type_of_person.clone(),
            item: item.clone(),
            role: found.role.clone(),
            assignment: record.reference(),
        };
        roles.extend(found.items.iter().map(role));
    }
    roles.retain(|role| {
        person.as_ref().is_none_or(|person| *person == role.type_of_person)
            && item.as_ref().is_none_or(|item| *item == role.item)
            && ["", &role.role].contains(&request.role.as_str())
    });
    Ok(ListRolesResponse { roles, next_page_token })
}
