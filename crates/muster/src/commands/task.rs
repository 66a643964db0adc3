//! `muster task`.

use std::path::PathBuf;

use anyhow::Result;
use muster_api::v1::*;

use crate::cells::{unit, value};
use crate::connection::Connection;
use crate::document::{self, Syntax};
use crate::flags::Terms;
use crate::output::{self, Output, note, printable};
use crate::parse::named_logical;
use crate::references::find;

const TASK: &str = "A task's key, which means its current release, or TASK@VERSION";

/// Write, release, read, walk and add up tasks
#[derive(clap::Args)]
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
        /// The task's document
        file: PathBuf,
        /// Release it too
        #[arg(long)]
        release: bool,
        #[command(flatten)]
        terms: Terms,
    },
    /// Print a version as a document
    Get {
        #[arg(help = TASK)]
        task: String,
        /// How to print it
        #[arg(long, value_enum, default_value = "yaml")]
        syntax: Syntax,
    },
    /// Release a draft
    Release {
        /// The draft, as TASK@VERSION
        draft: String,
        #[command(flatten)]
        terms: Terms,
    },
    /// Start a new draft as a copy
    Draft {
        #[arg(help = TASK)]
        task: String,
        /// The new version's label
        label: String,
        #[command(flatten)]
        terms: Terms,
    },
    /// List what differs between two versions
    Diff {
        /// The version to start from, as TASK@VERSION
        old: String,
        #[arg(help = TASK)]
        new: String,
    },
    /// Print work instructions as Markdown
    Show {
        #[arg(help = TASK)]
        task: String,
        /// The level of detail, from 1 [default: the most detailed]
        #[arg(long, default_value_t = 0, hide_default_value = true)]
        level: i32,
        /// Print a flowchart as SVG instead
        #[arg(long)]
        svg: bool,
    },
    /// Show the least and the most that a version needs
    Needs {
        #[arg(help = TASK)]
        task: String,
    },
    /// Say what may be done next in a run of a task or a job
    Walk {
        /// A job's key, a task's key, or TASK@VERSION
        task: String,
        /// The paths of the steps that are done
        done: Vec<String>,
        /// The result of a condition that was awaited: true, false or unknown
        #[arg(long, value_name = "PATH=RESULT", value_parser = named_logical)]
        answer: Vec<(String, Logical)>,
        /// The level of detail, from 1 [default: the most detailed]
        #[arg(long, default_value_t = 0, hide_default_value = true)]
        level: i32,
    },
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
            Command::Put { file, release, terms: Terms { request_id, dry_run: validate_only } } => {
                let mut document: TaskDocument = document::read(&file)?;
                if release {
                    document.set_state(VersionState::Released);
                }
                let answer = tasks
                    .put_task(PutTaskRequest { document: Some(document), request_id, validate_only })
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
            Command::Release { draft, terms: Terms { request_id, dry_run: validate_only } } => {
                let answer = tasks
                    .release_task(ReleaseTaskRequest {
                        version: find(client, &draft).await?,
                        request_id,
                        validate_only,
                    })
                    .await?
                    .into_inner();
                written(&answer.version, &answer.warnings)
            }
            Command::Draft { task, label, terms: Terms { request_id, dry_run: validate_only } } => {
                let answer = tasks
                    .draft_task(DraftTaskRequest {
                        task: find(client, &task).await?,
                        label,
                        request_id,
                        validate_only,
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
                    .map(|(path, result)| WalkAnswer { path, result: result.into() })
                    .collect();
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
                    run.awaited.into_iter().map(|awaited| ["answer".into(), awaited.path, awaited.condition]);
                self.output.table(
                    ["next", "path", "what"],
                    next.chain(awaited)
                        .chain(run.ended.then(|| ["ended".into(), String::new(), String::new()])),
                )
            }
        }
    }
}
