//! The command line.

use anyhow::Result;
use clap::{Arg, CommandFactory, FromArgMatches, Parser};

use crate::commands::*;

/// Can this job be done, here, on that date? Muster keeps the tasks, stock, skills and conditions
/// that answer it.
#[derive(Parser)]
#[command(
    name = "muster",
    version,
    after_help = "Start with `muster demo`. Each command's --help has examples."
)]
#[expect(clippy::large_enum_variant, reason = "a process has one")]
pub enum Command {
    Serve(serve::Args),
    Demo(demo::Args),
    Token(token::Args),
    Import(import::Import),
    Export(export::Args),
    Validate(import::Validate),
    Stock(stock::Stock),
    Availability(stock::Availability),
    Projection(stock::Projection),
    History(stock::History),
    Record(movements::Record),
    Transfer(movements::Transfer),
    Reverse(movements::Reverse),
    Count(movements::Count),
    Plans(plans::Plans),
    Close(plans::Close),
    Allocate(plans::Allocate),
    /// Issue the stock that is held for requirements
    Issue(plans::Held),
    /// Set free the stock that is held for requirements
    Release(plans::Held),
    Fulfilment(fulfilment::Args),
    Unit(unit::Args),
    Verify(verify::Args),
    Condition(conditions::Define),
    Evaluate(conditions::Evaluate),
    Evaluations(conditions::History),
    TypeOfPerson(people::Document),
    Match(people::Match),
    Roles(people::Roles),
    Category(category::Args),
    Task(task::Args),
    Job(jobs::Plan),
    Cancel(jobs::Cancel),
    Ready(jobs::Ready),
    List(list::Args),
    Call(call::Args),
    Watch(watch::Args),
    Bench(bench::Args),
    Completions(completions::Args),
}

impl Command {
    pub async fn run(self) -> Result<()> {
        match self {
            Self::Serve(args) => args.run().await,
            Self::Demo(args) => args.run().await,
            Self::Import(args) => args.run().await,
            Self::Bench(args) => args.run().await,
            Self::Token(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Export(args) => args.run().await,
            Self::Validate(args) => args.run().await,
            Self::Stock(args) => args.run().await,
            Self::Availability(args) => args.run().await,
            Self::Projection(args) => args.run().await,
            Self::History(args) => args.run().await,
            Self::Record(args) => args.run().await,
            Self::Transfer(args) => args.run().await,
            Self::Reverse(args) => args.run().await,
            Self::Count(args) => args.run().await,
            Self::Plans(args) => args.run().await,
            Self::Close(args) => args.run().await,
            Self::Allocate(args) => args.run().await,
            Self::Issue(args) => args.issue().await,
            Self::Release(args) => args.release().await,
            Self::Fulfilment(args) => args.run().await,
            Self::Unit(args) => args.run().await,
            Self::Verify(args) => args.run().await,
            Self::Condition(args) => args.run().await,
            Self::Evaluate(args) => args.run().await,
            Self::Evaluations(args) => args.run().await,
            Self::TypeOfPerson(args) => args.run().await,
            Self::Match(args) => args.run().await,
            Self::Roles(args) => args.run().await,
            Self::Category(args) => args.run().await,
            Self::Task(args) => args.run().await,
            Self::Job(args) => args.run().await,
            Self::Cancel(args) => args.run().await,
            Self::Ready(args) => args.run().await,
            Self::List(args) => args.run().await,
            Self::Call(args) => args.run().await,
            Self::Watch(args) => args.run().await,
        }
    }
}

/// Gives every flag a `MUSTER_*` variable, whose value is kept out of `--help`.
fn with_variables(command: clap::Command) -> clap::Command {
    let with_variable = |arg: Arg| match arg.get_long() {
        Some(long) => {
            let variable = format!("MUSTER_{}", long.replace('-', "_").to_uppercase());
            let is_switch = !arg.get_action().takes_values();
            let arg = arg.env(variable).hide_env_values(true);
            if is_switch { arg.value_parser(clap::builder::BoolishValueParser::new()) } else { arg }
        }
        None => arg,
    };
    command.mut_args(with_variable).mut_subcommands(with_variables)
}

/// Adds the lines of `examples.txt` that start with a command to its help.
fn with_examples(command: clap::Command, path: &str) -> clap::Command {
    let path = format!("{path}{} ", command.get_name());
    let own = include_str!("examples.txt").lines().filter(|line| format!("{line} ").starts_with(&path));
    let examples: String = own.map(|line| format!("\n  {line}")).collect();
    command.after_help(format!("Examples:{examples}")).mut_subcommands(|inner| with_examples(inner, &path))
}

pub fn definition() -> clap::Command {
    with_variables(Command::command()).mut_subcommands(|command| with_examples(command, "muster "))
}

pub fn parse() -> Command {
    Command::from_arg_matches(&definition().get_matches()).unwrap_or_else(|error| error.exit())
}
