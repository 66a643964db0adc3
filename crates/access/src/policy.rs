//! The roles that each method needs. A method that is not listed needs admin.

use muster_api::Service::{self, Catalog, Condition, Personnel, Resource, Task};

use crate::Roles;

const READS_OF_ALL: &[&str] =
    &["Get", "BatchGet", "List", "ListReferrers", "ListRevisions", "Watch", "ExportLog"];

/// A service's own methods: those that read, and those that write.
fn own(service: Service) -> (&'static [&'static str], &'static [&'static str]) {
    match service {
        Catalog => (&["ListRoots", "ListAncestors", "ListDescendants", "ListCategoryProducts", "IsA"], &[]),
        Condition => (&["ListEvaluations", "WatchEvaluations"], &["RecordEvaluation", "EvaluateCondition"]),
        Personnel => (&["GetTypeOfPerson", "MatchProfile", "ListRoles"], &["PutTypeOfPerson"]),
        Resource => (
            &[
                "WatchResourceEvents",
                "GetAvailability",
                "ListStock",
                "GetProjection",
                "ListHistory",
                "ListPlans",
                "VerifyLedger",
                "GetCategoryStock",
            ],
            &["RecordEvents", "Allocate", "Issue", "Release", "ClosePlans", "Transfer", "Reverse", "Count"],
        ),
        Task => (
            &[
                "GetFulfilment",
                "WatchFulfilment",
                "VerifyFulfilment",
                "GetTask",
                "CompareTasks",
                "RenderTask",
                "WalkTask",
                "RollUpTask",
                "CheckReadiness",
            ],
            &["PutTask", "ReleaseTask", "DraftTask", "PlanActivity", "CancelActivity"],
        ),
    }
}

/// The other services whose data a method's answer holds.
fn also_shown(method: &str) -> &'static [Service] {
    match method {
        "GetFulfilment" | "WatchFulfilment" | "VerifyFulfilment" => &[Resource],
        "CheckReadiness" => &[Condition, Personnel, Resource],
        "GetCategoryStock" => &[Catalog],
        "Allocate" => &[Task],
        _ => &[],
    }
}

pub fn only_reads(service: Service, method: &str) -> bool {
    READS_OF_ALL.contains(&method) || own(service).0.contains(&method)
}

pub fn needed(service: Service, method: &str) -> Roles {
    let own = match method {
        _ if only_reads(service, method) => Roles::read(service),
        _ if method == "Commit" || own(service).1.contains(&method) => Roles::write(service),
        _ => Roles::ADMIN,
    };
    also_shown(method).iter().fold(own, |roles, other| roles.and(Roles::read(*other)))
}
