//! Commands for jobs.

use std::path::PathBuf;

use anyhow::Result;
use muster_api::json;
use muster_api::v1::{CancelActivityRequest, CheckReadinessRequest, Logical, PlanActivityRequest};
use prost_types::Timestamp;

use crate::cells;
use crate::connection::Connection;
use crate::document;
use crate::flags::{Common, Terms};
use crate::output::{self, Format};
use crate::parse::named_logical;
use crate::references::{self, find, reference};
use crate::when::Zone;

#[derive(clap::Args)]
pub struct Occasion {
    /// What it is done on: a reference, or external/ID
    #[arg(long, value_name = "REFERENCE", default_value = "", hide_default_value = true)]
    subject: String,
    /// Where it is done
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    location: String,
    /// When it is due; a date means its start
    #[arg(long, value_name = "TIME")]
    time: Option<String>,
}

impl Occasion {
    fn resolve(self, zone: &Zone) -> Result<(String, String, Option<Timestamp>)> {
        Ok((self.subject, references::location(&self.location), zone.start_of(self.time.as_deref())?))
    }
}

/// Plan a job on a released task, and print its requirements
#[derive(clap::Args)]
pub struct Plan {
    /// The job's key
    key: String,
    /// A task's key, or TASK@VERSION
    task: String,
    /// Require the least that the task needs, not the most
    #[arg(long)]
    least: bool,
    #[command(flatten)]
    occasion: Occasion,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Plan {
    pub async fn run(self) -> Result<()> {
        let client = self.common.connection.open().await?;
        let task = find(&client, &self.task).await?;
        let (subject, location, time) = self.occasion.resolve(&self.common.zone)?;
        let Terms { request_id, dry_run: validate_only } = self.terms;
        let request = PlanActivityRequest {
            key: self.key,
            task,
            subject,
            location,
            time,
            name: String::new(),
            least: self.least,
            request_id,
            validate_only,
        };
        let job = client.task().plan_activity(request).await?.into_inner();
        let rows = [("stock", job.requirements), ("crew", job.crew_requirements)]
            .into_iter()
            .flat_map(|(kind, all)| all.into_iter().map(move |one| [cells::key(&one), kind.into()]));
        self.common.output.table(["requirement", "kind"], rows)
    }
}

/// Cancel a job, which releases what is held for it
#[derive(clap::Args)]
pub struct Cancel {
    /// The job's key
    job: String,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    connection: Connection,
}

impl Cancel {
    pub async fn run(self) -> Result<()> {
        let activity = reference("activity", &self.job);
        let Terms { request_id, dry_run: validate_only } = self.terms;
        let request = CancelActivityRequest { activity: activity.clone(), request_id, validate_only };
        self.connection.open().await?.task().cancel_activity(request).await?;
        output::line(format!("{} {activity}", if validate_only { "would cancel" } else { "cancelled" }))
    }
}

/// Say whether a task or a job can be done, and why
#[derive(clap::Args)]
pub struct Ready {
    /// A job's key, a task's key, or TASK@VERSION
    task: String,
    /// One person's profile, in YAML or JSON
    #[arg(long, value_name = "FILE")]
    crew: Vec<PathBuf>,
    /// Whether the subject is in a required state: true or false
    #[arg(long, value_name = "KEY=RESULT", value_parser = named_logical)]
    state: Vec<(String, Logical)>,
    #[command(flatten)]
    occasion: Occasion,
    #[command(flatten)]
    common: Common,
}

impl Ready {
    pub async fn run(self) -> Result<()> {
        let crew = self.crew.iter().map(|file| document::read(file)).collect::<Result<_>>()?;
        let state = |key: &str| {
            muster_api::reference::parse(key).unwrap_or_else(|_| reference("state_definition", key))
        };
        let states = self.state.iter().map(|(key, result)| (state(key), i32::from(*result))).collect();
        let client = self.common.connection.open().await?;
        let task = find(&client, &self.task).await?;
        let (subject, location, time) = self.occasion.resolve(&self.common.zone)?;
        let answer = client
            .task()
            .check_readiness(CheckReadinessRequest { task, subject, location, time, crew, states })
            .await?
            .into_inner();
        match (self.common.output.format, answer.result()) {
            (Format::Jsonl, _) => return output::line(json::of("CheckReadinessResponse", &answer)?),
            (Format::Csv, _) => {}
            (Format::Table, Logical::True) => output::line("ready")?,
            (Format::Table, Logical::False) => output::line("not ready")?,
            (Format::Table, _) => output::line("not known to be ready")?,
        }
        let rows = answer.lines.iter().map(|line| {
            [line.result().to_string(), format!("{:?}", line.kind()).to_lowercase(), line.reason.clone()]
        });
        self.common.output.table(["result", "kind", "reason"], rows)
    }
}
