//! Commands for plans and allocations.

use anyhow::Result;
use muster_api::all_pages;
use muster_api::client::Client;
use muster_api::v1::{
    AllocateRequest, ClosePlansRequest, Demand, IssueRequest, ListPlansRequest, Quantity, ReleaseRequest,
};

use crate::cells;
use crate::flags::{Common, Terms};
use crate::output::note;
use crate::parse;
use crate::references;

/// Hold stock for requirements: for all of them, or none
#[derive(clap::Args)]
pub struct Allocate {
    /// The keys of requirements, or of jobs; the first is served first
    #[arg(value_name = "REQUIREMENT", required = true)]
    requirements: Vec<String>,
    /// How much each should have in all, such as "2 EA" [default: what it requires]
    #[arg(long, value_parser = parse::quantity)]
    quantity: Option<Quantity>,
    /// Only stock at or under this location
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    location: String,
    /// When the stock is needed; a date means its start [default: now]
    #[arg(long, value_name = "TIME")]
    needed: Option<String>,
    /// When the allocations lapse; a date means its end [default: never]
    #[arg(long, value_name = "TIME")]
    expires: Option<String>,
    /// Hold what there is, even if that is not enough
    #[arg(long)]
    partial: bool,
    /// Also use preferred and alternative stock lines
    #[arg(long)]
    substitutes: bool,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Allocate {
    pub async fn run(self) -> Result<()> {
        let client = self.common.connection.open().await?;
        let demand = |requirement| Demand { requirement, quantity: self.quantity.clone() };
        let request = AllocateRequest {
            demands: references::requirements(&client, &self.requirements)
                .await?
                .into_iter()
                .map(demand)
                .collect(),
            location: references::location(&self.location),
            time: self.common.zone.start_of(self.needed.as_deref())?,
            expire_time: self.common.zone.end_of(self.expires.as_deref())?,
            allow_partial: self.partial,
            allow_substitutes: self.substitutes,
            request_id: self.terms.request_id,
            validate_only: self.terms.dry_run,
        };
        let answer = client.resource().allocate(request).await?.into_inner();
        for shortage in answer.shortages {
            note(format!("{} is short by {}", shortage.requirement, shortage.quantity.unwrap_or_default()));
        }
        self.common.print_events(&answer.events)
    }
}

/// Allocations, by requirement or one by one.
#[derive(clap::Args)]
pub struct Held {
    /// Every open allocation of these requirements or jobs
    #[arg(value_name = "REQUIREMENT", required_unless_present = "allocation")]
    requirements: Vec<String>,
    /// One allocation, by its event's key
    #[arg(long, value_name = "KEY")]
    allocation: Vec<String>,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Held {
    async fn request(&self) -> Result<(Client, ReleaseRequest)> {
        let client = self.common.connection.open().await?;
        let request = ReleaseRequest {
            requirements: references::requirements(&client, &self.requirements).await?,
            allocations: self.allocation.iter().map(|key| references::event(key)).collect(),
            request_id: self.terms.request_id.clone(),
            validate_only: self.terms.dry_run,
        };
        Ok((client, request))
    }

    pub async fn issue(self) -> Result<()> {
        let (client, ReleaseRequest { requirements, allocations, request_id, validate_only }) =
            self.request().await?;
        let request = IssueRequest { requirements, allocations, time: None, request_id, validate_only };
        self.common.print_events(&client.resource().issue(request).await?.into_inner().events)
    }

    pub async fn release(self) -> Result<()> {
        let (client, request) = self.request().await?;
        self.common.print_events(&client.resource().release(request).await?.into_inner().events)
    }
}

/// End plans, so that what is left of them is no longer expected
#[derive(clap::Args)]
pub struct Close {
    /// The plans' keys
    #[arg(value_name = "PLAN", required = true)]
    plans: Vec<String>,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Close {
    pub async fn run(self) -> Result<()> {
        let plans = self.plans.iter().map(|key| references::event(key)).collect();
        let request =
            ClosePlansRequest { plans, request_id: self.terms.request_id, validate_only: self.terms.dry_run };
        self.common.print_events(
            &self.common.connection.open().await?.resource().close_plans(request).await?.into_inner().events,
        )
    }
}

/// List open plans and allocations
#[derive(clap::Args)]
pub struct Plans {
    /// Only those on this stock line
    #[arg(value_name = "LINE", default_value = "", hide_default_value = true)]
    line: String,
    /// Only those of this item
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    item: String,
    /// Only the allocations of this requirement
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    requirement: String,
    /// Only allocations
    #[arg(long)]
    allocations: bool,
    /// Only those whose time has passed
    #[arg(long)]
    overdue: bool,
    #[command(flatten)]
    common: Common,
}

impl Plans {
    pub async fn run(self) -> Result<()> {
        let client = self.common.connection.open().await?;
        let request = ListPlansRequest {
            resource: references::line(&self.line),
            item: references::item(&self.item),
            requirement: references::requirement(&self.requirement),
            allocations_only: self.allocations,
            overdue_only: self.overdue,
            ..Default::default()
        };
        let pages = all_pages!(client.resource(), list_plans, request)?;
        let rows = pages.into_iter().flat_map(|page| page.plans).map(|plan| {
            let event = plan.event.unwrap_or_default();
            let served: Vec<_> =
                event.requirements.iter().map(|share| cells::key(&share.requirement)).collect();
            let (open, unit, overdue) = (
                cells::signed(&event, &plan.open_quantity),
                cells::unit(&plan.open_quantity),
                if plan.overdue { "yes" } else { "" },
            );
            [
                cells::time(event.time),
                event.key,
                cells::key(&event.resource),
                event.name,
                open,
                cells::value(&plan.short),
                unit,
                overdue.into(),
                served.join(" "),
            ]
        });
        self.common.output.table(
            ["time", "key", "resource", "name", "open", "short", "unit", "overdue", "requirements"],
            rows,
        )
    }
}
