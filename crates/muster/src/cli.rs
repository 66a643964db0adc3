//! The command line.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, CommandFactory, FromArgMatches, Parser};

use muster_api::v1::Quantity;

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
    let note = command.get_after_help().map(|note| format!("{note}\n\n")).unwrap_or_default();
    command
        .after_help(format!("{note}Examples:{examples}"))
        .mut_subcommands(|inner| with_examples(inner, &path))
}

pub fn definition() -> clap::Command {
    with_variables(Command::command()).mut_subcommands(|command| with_examples(command, "muster "))
}

pub fn parse() -> Command {
    Command::from_arg_matches(&definition().get_matches()).unwrap_or_else(|error| error.exit())
}

/// Reads `NAME=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().to_owned(), value.to_owned()))
        .ok_or("write it as NAME=VALUE")
}

/// Reads one of some words as the value that stands beside it.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |word: String| {
        choices.iter().find(|(known, _)| *known == word).map(|(_, value)| *value).ok_or("is not known")
    };
    PossibleValuesParser::new(choices.iter().map(|(word, _)| *word)).try_map(value)
}

/// Reads `2 EA`.
pub fn quantity(text: &str) -> Result<Quantity, &'static str> {
    let (value, unit) = text.trim().split_once(' ').ok_or("write it as a number, a space and a unit")?;
    Ok(Quantity { value: value.to_owned(), unit: unit.trim().to_owned() })
}

/// On the command line, a bare key will do for a reference into `collection`.
pub fn reference(collection: &str, text: &str) -> String {
    let is_reference = muster_api::reference::collection(text) == collection
        || (collection == "resource_item" && muster_api::reference::parse(text).is_ok());
    if text.is_empty() || is_reference { text.to_owned() } else { format!("{collection}/{text}") }
}
