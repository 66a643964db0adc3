//! Commands for conditions.

use anyhow::Result;
use muster_api::all_pages;
use muster_api::v1::*;
use muster_api::{Entity, Service, json};

use crate::cells::{key, time};
use crate::connection::Connection;
use crate::flags::{Common, Naming, Terms};
use crate::output::{self, Format, printable};
use crate::parse::{logical, pair, typed};
use crate::references::reference;

/// Create a condition, in words or with an expression
#[derive(clap::Args)]
pub struct Define {
    /// The condition's key
    key: String,
    /// Such as 'pressure < 2 bar'; left out, the condition is only words
    expression: Option<String>,
    /// The condition in words [default: the key]
    #[arg(long)]
    name: Option<String>,
    /// A parameter and its type: a unit, number, text, boolean or time
    #[arg(long, value_name = "NAME=TYPE", value_parser = pair)]
    parameter: Vec<(String, String)>,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    connection: Connection,
}

impl Define {
    pub async fn run(self) -> Result<()> {
        let parameters = self.parameter.into_iter().map(|(name, ty)| {
            let named = ValueType::from_str_name(&format!("VALUE_TYPE_{}", ty.to_uppercase()));
            let (value_type, unit) =
                named.map_or((ValueType::Quantity, Some(ty)), |value_type| (value_type, None));
            let (key, condition) = (format!("{}/{name}", self.key), format!("condition/{}", self.key));
            Entity::from(ConditionParameter {
                key,
                name,
                condition,
                value_type: value_type.into(),
                unit,
                ..Default::default()
            })
        });
        let condition = Condition {
            key: self.key.clone(),
            name: self.name.unwrap_or(self.key.clone()),
            expression: self.expression,
            ..Default::default()
        };
        let request = self.terms.creating([condition.into()].into_iter().chain(parameters));
        self.connection.open().await?.commit(Service::Condition, request).await?;
        output::line(format!("condition/{}", self.key))
    }
}

/// Work out a condition for a subject and record the result, or record one reached elsewhere
#[derive(clap::Args)]
pub struct Evaluate {
    /// The condition's key
    condition: String,
    /// The thing judged: a reference, or external/ID
    subject: String,
    /// The evidence
    #[arg(value_name = "NAME=VALUE", value_parser = pair)]
    values: Vec<(String, String)>,
    /// Record this result instead of working one out: true, false or unknown
    #[arg(long, value_parser = logical)]
    result: Option<Logical>,
    /// An earlier revision of the condition to use
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    revision: i64,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    common: Common,
}

impl Evaluate {
    pub async fn run(self) -> Result<()> {
        let evidence = self
            .values
            .into_iter()
            .map(|(name, text)| Evidence { name, value: Some(typed(&text)), ..Default::default() })
            .collect();
        let (Naming { key, name, time }, Terms { request_id, dry_run: validate_only }) =
            (self.naming, self.terms);
        let (condition, subject, condition_revision) =
            (reference("condition", &self.condition), self.subject, self.revision);
        let (time, mut client) =
            (self.common.zone.start_of(time.as_deref())?, self.common.connection.open().await?.condition());
        let evaluation = match self.result.map(i32::from) {
            Some(result) => {
                let request = RecordEvaluationRequest {
                    key,
                    condition,
                    subject,
                    evidence,
                    time,
                    name,
                    condition_revision,
                    result,
                    request_id,
                    validate_only,
                    description: None,
                };
                client.record_evaluation(request).await?.into_inner().evaluation
            }
            None => {
                let request = EvaluateConditionRequest {
                    key,
                    condition,
                    subject,
                    evidence,
                    time,
                    name,
                    condition_revision,
                    request_id,
                    validate_only,
                    description: None,
                };
                client.evaluate_condition(request).await?.into_inner().evaluation
            }
        };
        let evaluation = evaluation.unwrap_or_default();
        match self.common.output.format {
            Format::Jsonl => output::line(json::of("Evaluation", &evaluation)?),
            Format::Table if evaluation.explanation.is_empty() => {
                output::line(format!("{}  {}", evaluation.result(), printable(&evaluation.name)))
            }
            _ => {
                let row = |clause: &Clause| {
                    [
                        clause.result().to_string(),
                        "  ".repeat(clause.depth() as usize) + &clause.text,
                        clause.detail().to_owned(),
                    ]
                };
                self.common
                    .output
                    .table(["result", "clause", "because"], evaluation.explanation.iter().map(row))
            }
        }
    }
}

/// List a subject's evaluations, newest first
#[derive(clap::Args)]
pub struct History {
    /// The thing judged: a reference, or external/ID
    subject: String,
    /// Only this condition
    #[arg(long, value_name = "KEY", default_value = "", hide_default_value = true)]
    condition: String,
    /// Only the latest of each condition
    #[arg(long)]
    latest: bool,
    /// Print new evaluations as they are recorded, instead
    #[arg(long, conflicts_with = "latest")]
    follow: bool,
    #[command(flatten)]
    common: Common,
}

impl History {
    pub async fn run(self) -> Result<()> {
        const HEADER: [&str; 5] = ["time", "condition", "revision", "result", "evidence"];
        let row = |one: Evaluation| {
            let evidence: Vec<_> = one
                .evidence
                .iter()
                .map(|given| format!("{}={}", given.name, given.value.clone().unwrap_or_default()))
                .collect();
            [
                time(one.time),
                key(&one.condition),
                one.condition_revision.to_string(),
                one.result().to_string(),
                evidence.join("; "),
            ]
        };
        let (client, subject, condition) =
            (self.common.connection.open().await?, self.subject, reference("condition", &self.condition));
        if self.follow {
            let request =
                WatchEvaluationsRequest { subject, condition, from_now: true, cursor: String::new() };
            let mut stream = client.condition().watch_evaluations(request).await?.into_inner();
            let rows = self.common.output.rows(HEADER, [30, 24, 8, 7, 0])?;
            while let Some(message) = stream.message().await? {
                message.evaluations.into_iter().try_for_each(|one| rows.print(row(one)))?;
            }
            return Ok(());
        }
        let request =
            ListEvaluationsRequest { subject, condition, latest_only: self.latest, ..Default::default() };
        let pages = all_pages!(client.condition(), list_evaluations, request)?;
        self.common.output.table(HEADER, pages.into_iter().flat_map(|page| page.evaluations).map(row))
    }
}
