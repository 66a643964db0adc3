//! `muster task`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use muster_api::client::Client;
use muster_api::v1::*;
use muster_api::{Service, reference};

use super::ledger::{unit, value};
use crate::cli::pair;
use crate::connection::Connection;
use crate::document::{self, Syntax};
use crate::output::{self, Output, note, printable};

/// Write, release, read, walk and add up tasks
#[derive(clap::Args)]
#[command(after_help = "A TASK is a task's key, which means its current release, or TASK@VERSION.")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Create a version, or replace a draft, from a YAML or JSON file
    Put {
        file: PathBuf,
        /// Release it too
        #[arg(long)]
        release: bool,
        /// Check it, but store nothing
        #[arg(long)]
        dry_run: bool,
    },
    /// Print a version as a document
    Get {
        task: String,
        /// How to print it
        #[arg(long, value_enum, default_value = "yaml")]
        syntax: Syntax,
    },
    /// Release a draft
    Release { task: String },
    /// Start a new draft as a copy
    Draft { task: String, version: String },
    /// List what differs between two versions
    Diff { old: String, new: String },
    /// Print work instructions as Markdown
    Show {
        task: String,
        /// The level of detail, from 1 [default: the most detailed]
        #[arg(long, default_value_t = 0, hide_default_value = true)]
        level: i32,
        /// Print a flowchart as SVG instead
        #[arg(long)]
        svg: bool,
    },
    /// Show the least and the most that a version needs
    Needs { task: String },
    /// Say what may be done next in a run of a task or a job
    Walk {
        task: String,
        /// The paths of the steps that are done
        done: Vec<String>,
        /// The result of a condition that was awaited: true, false or unknown
        #[arg(long, value_name = "PATH=RESULT", value_parser = pair)]
        answer: Vec<(String, String)>,
        /// The level of detail, from 1 [default: the most detailed]
        #[arg(long, default_value_t = 0, hide_default_value = true)]
        level: i32,
    },
}

/// The reference of a version, a job or a task, given that or only its key.
pub async fn find(client: &Client, text: &str) -> Result<String> {
    const COLLECTIONS: [&str; 3] = ["task_method_version", "activity", "task_method"];
    if COLLECTIONS.contains(&reference::collection(text)) {
        return Ok(text.to_owned());
    }
    let found = client
        .batch_get(Service::Task, COLLECTIONS.map(|collection| format!("{collection}/{text}")).into())
        .await?
        .records;
    match &found.into_iter().filter_map(|record| Some(record.entity?.reference())).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        [] => Err(anyhow!(
            "there is no task, version or job {text:?}; `muster list task_method_version` shows the versions"
        )),
        several => Err(anyhow!("say which: {}", several.join(" or "))),
    }
}

pub fn logical(text: &str) -> Result<i32> {
    Ok(Logical::from_str_name(&format!("LOGICAL_{}", text.to_uppercase()))
        .ok_or_else(|| anyhow!("{text:?} is not true, false or unknown"))?
        .into())
}

fn written(version: &str, warnings: &[String]) -> Result<()> {
    warnings.iter().for_each(|warning| note(format!("warning: {warning}")));
    output::line(version)
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let client = &self.connection.open().await?;
        let mut tasks = client.task();
        match self.command {
            Command::Put { file, release, dry_run } => {
                let mut document: TaskDocument = document::read(&file)?;
                if release {
                    document.set_state(VersionState::Released);
                }
                let answer = tasks
                    .put_task(PutTaskRequest {
                        document: Some(document),
                        validate_only: dry_run,
                        ..Default::default()
                    })
                    .await?
                    .into_inner();
                written(&answer.version, &answer.warnings)
            }
            Command::Get { task, syntax } => document::print(
                &tasks
                    .get_task(GetTaskRequest { task: find(client, &task).await? })
                    .await?
                    .into_inner()
                    .document
                    .unwrap_or_default(),
                syntax,
            ),
            Command::Release { task } => {
                let answer = tasks
                    .release_task(ReleaseTaskRequest {
                        version: find(client, &task).await?,
                        ..Default::default()
                    })
                    .await?
                    .into_inner();
                written(&answer.version, &answer.warnings)
            }
            Command::Draft { task, version } => {
                let answer = tasks
                    .draft_task(DraftTaskRequest {
                        task: find(client, &task).await?,
                        version,
                        ..Default::default()
                    })
                    .await?
                    .into_inner();
                written(&answer.version, &answer.warnings)
            }
            Command::Diff { old, new } => {
                let answer = tasks
                    .compare_tasks(CompareTasksRequest {
                        old_task: find(client, &old).await?,
                        new_task: find(client, &new).await?,
                    })
                    .await?
                    .into_inner();
                self.output.table(
                    ["change", "step", "text"],
                    answer
                        .differences
                        .into_iter()
                        .map(|one| [if one.added { "added" } else { "removed" }.into(), one.step, one.text]),
                )
            }
            Command::Show { task, level, svg } => {
                let answer = tasks
                    .render_task(RenderTaskRequest { task: find(client, &task).await?, detail_level: level })
                    .await?
                    .into_inner();
                output::line(if svg { &answer.svg } else { answer.markdown.trim_end() })
            }
            Command::Needs { task } => {
                let needs = tasks
                    .roll_up_task(RollUpTaskRequest { task: find(client, &task).await? })
                    .await?
                    .into_inner()
                    .needs;
                let rows = needs.into_iter().map(|need| {
                    let notes = [
                        (need.reused, "reused"),
                        (need.as_required, "as required"),
                        (need.unbounded, "no limit"),
                    ];
                    let notes: Vec<_> =
                        notes.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect();
                    [
                        need.item,
                        need.name,
                        value(&need.least),
                        value(&need.most),
                        unit(&need.least),
                        notes.join("; "),
                    ]
                });
                self.output.table(["item", "name", "least", "most", "unit", "note"], rows)
            }
            Command::Walk { task, done, answer, level } => {
                let answers = answer
                    .into_iter()
                    .map(|(at, result)| Ok(WalkAnswer { at, result: logical(&result)? }))
                    .collect::<Result<_>>()?;
                let run = tasks
                    .walk_task(WalkTaskRequest {
                        task: find(client, &task).await?,
                        done,
                        answers,
                        detail_level: level,
                    })
                    .await?
                    .into_inner();
                run.next
                    .iter()
                    .flat_map(|step| &step.notes)
                    .for_each(|advice| note(printable(&format!("{:?}: {}", advice.severity(), advice.text))));
                let next = run.next.into_iter().map(|step| ["do".into(), step.path, step.text]);
                let awaited =
                    run.awaited.into_iter().map(|awaited| ["answer".into(), awaited.at, awaited.condition]);
                self.output.table(
                    ["next", "path", "what"],
                    next.chain(awaited)
                        .chain(run.ended.then(|| ["ended".into(), String::new(), String::new()])),
                )
            }
        }
    }
}
