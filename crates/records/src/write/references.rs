//! Checks what a draft's records refer to, and what refers to those that it archives.

use std::collections::HashSet;

use futures_util::future::BoxFuture;
use muster_api::model::Kind;
use muster_api::v1::ChangeKind;
use muster_api::{Entity, Error, Link, Reason, reference};
use sea_orm::QuerySelect;

use super::{Draft, Staged, Txn};
use crate::Outcome;
use crate::read::referrers;
use crate::store::tables::record;

pub fn check<'a>(txn: &'a mut Txn, draft: &'a Draft) -> BoxFuture<'a, Outcome<()>> {
    Box::pin(async {
        check_added(txn, draft).await?;
        check_archiving(txn, draft).await
    })
}

async fn check_added(txn: &mut Txn, draft: &Draft) -> Outcome<()> {
    let added: Vec<_> = draft
        .iter()
        .flat_map(|(_, staged)| added_links(staged).into_iter().map(move |link| (staged, link)))
        .collect();
    txn.load(added.iter().map(|(_, link)| link.target).filter(|target| draft.get(target).is_none())).await?;
    for (staged, link) in &added {
        let target = match draft.get(link.target) {
            Some(target) => Some((&target.entity, target.is_archived())),
            None => txn.get(link.target).map(|target| (target, target.is_archived())),
        };
        check_link(link, target).map_err(|error| error.at(staged.entity.path_of(*link)).at(&staged.path))?;
    }
    Ok(())
}

/// A record keeps the references that it has, even to what has since been archived elsewhere.
fn added_links(staged: &Staged) -> Vec<Link<'_>> {
    let mut links = match staged.kind {
        ChangeKind::Unspecified | ChangeKind::Archived => return Vec::new(),
        _ => staged.entity.links(),
    };
    links.retain(|link| reference::table(link.target).is_some());
    let Some(before) = staged.before() else { return links };
    let kept: HashSet<_> = before.links().into_iter().map(|link| (link.field.name, link.target)).collect();
    // Nothing held its own service's records back from the archive while it was there itself.
    let owner = staged.entity.table().owner;
    let is_own = |link: &Link<'_>| {
        link.field.local
            || reference::table(link.target)
                .is_some_and(|table| table.owner.is_none() || table.owner == owner)
    };
    links.retain(|link| {
        (staged.kind == ChangeKind::Restored && is_own(link))
            || !kept.contains(&(link.field.name, link.target))
    });
    links
}

fn check_link(link: &Link<'_>, found: Option<(&Entity, bool)>) -> Result<(), Error> {
    let target = link.target;
    let Some((entity, archived)) = found else {
        return Err(Error::new(
            Reason::ReferenceNotFound,
            format!("{target} does not exist; create it first"),
        ));
    };
    if let Kind::Reference(allowed) = link.field.kind
        && !allowed.admits(entity.table())
    {
        let message = format!(
            "{target} is of type {}, but this field takes {}",
            entity.table().name,
            allowed.members.join(" or ")
        );
        return Err(Error::new(Reason::ReferenceType, message));
    }
    if archived {
        return Err(Error::new(
            Reason::Archived,
            format!("{target} is archived, and takes no new references; restore it first"),
        ));
    }
    Ok(())
}

async fn check_archiving(txn: &mut Txn, draft: &Draft) -> Outcome<()> {
    let archiving: Vec<_> = draft.iter().filter(|(_, staged)| staged.kind == ChangeKind::Archived).collect();
    if archiving.is_empty() {
        return Ok(());
    }
    let live = draft.iter().filter(|(_, staged)| !staged.is_archived());
    let drafted: std::collections::HashMap<_, _> = live
        .flat_map(|(source, staged)| staged.entity.links().into_iter().map(move |link| (link.target, source)))
        .collect();
    for (target, staged) in archiving {
        // The draft has the last word on its own records, so look past as many as it holds.
        let stored = referrers(target, "", false)
            .select_only()
            .column(record::Column::Reference)
            .limit(draft.0.len() as u64 + 1);
        let stored: Vec<String> = stored.into_tuple().all(txn.flushed().await?).await?;
        if let Some(source) =
            drafted.get(target.as_str()).copied().or(stored.iter().find(|source| draft.get(source).is_none()))
        {
            let message =
                format!("{source} still refers to {target}; ListReferrers shows every record that does");
            return Err(Error::new(Reason::StillReferenced, message).at(&staged.path).into());
        }
    }
    Ok(())
}
