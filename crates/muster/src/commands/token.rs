use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use jiff::{Span, Timestamp, tz::TimeZone};
use muster_access::{AccessFile, Roles};

use crate::output::{self, Output, note};

/// Make, list and revoke API tokens
///
/// They are kept, hashed, in the file that `muster serve --access-file` names. A running server notices
/// a change within a second.
#[derive(clap::Args)]
pub struct Args {
    /// The file of tokens and roles; made if it is missing
    #[arg(long, global = true, value_name = "FILE", default_value = "muster-access.toml")]
    access_file: PathBuf,
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make a token, and print it. It cannot be shown again
    Create {
        /// Who it is for. Records name their caller as token:NAME
        name: String,
        /// read, write, admin, or one service's, such as resource:write
        #[arg(long, required = true, value_delimiter = ',', value_parser = |text: &str| text.parse::<Roles>().map(|_| text.to_owned()))]
        role: Vec<String>,
        /// When it stops working: a time, or a span such as 90d [default: never]
        #[arg(long, value_name = "WHEN", value_parser = expiry)]
        expires: Option<Timestamp>,
        /// Take the place of the token with this name, which stops working
        #[arg(long)]
        replace: bool,
    },
    /// Show the tokens and certificates that have roles
    List(Output),
    /// Make a token stop working, and end its streams
    Revoke {
        /// The token's name
        name: String,
    },
}

fn expiry(text: &str) -> Result<Timestamp, &'static str> {
    let after = |span: Span| {
        Timestamp::now().to_zoned(TimeZone::UTC).checked_add(span).ok().map(|time| time.timestamp())
    };
    let time = text
        .parse()
        .or_else(|_| format!("{text}T00:00:00Z").parse())
        .ok()
        .or_else(|| after(text.parse().ok()?));
    time.filter(|time| *time > Timestamp::now())
        .ok_or("write a span such as 90d, or a date or time that is still to come")
}

impl Args {
    pub fn run(self) -> Result<()> {
        match self.action {
            Action::Create { name, role, expires, replace } => {
                let token = AccessFile::edit(&self.access_file, |file| {
                    ensure!(
                        replace || !file.token.contains_key(&name),
                        "there is a token {name:?} already; give --replace, or another name"
                    );
                    Ok(file.create_token(name, role, expires))
                })?;
                note(format!(
                    "Keep this token, which cannot be shown again. It works with `muster serve --access-file {}`.",
                    self.access_file.display()
                ));
                output::line(token)
            }
            Action::Revoke { name } => {
                AccessFile::read(&self.access_file)?;
                AccessFile::edit(&self.access_file, |file| {
                    file.token
                        .remove(&name)
                        .map(drop)
                        .with_context(|| format!("there is no token {name:?}; see `muster token list`"))
                })
            }
            Action::List(output) => {
                let AccessFile { token, certificate } = AccessFile::read(&self.access_file)?;
                let rows = [("token", token), ("certificate", certificate)].into_iter().flat_map(
                    |(kind, grants)| {
                        grants.into_iter().map(move |(name, grant)| {
                            [kind.to_owned(), name, grant.roles.join(" "), grant.expires.unwrap_or_default()]
                        })
                    },
                );
                output.table(["kind", "name", "roles", "expires"], rows)
            }
        }
    }
}
