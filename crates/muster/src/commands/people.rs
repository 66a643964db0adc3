//! Commands for types of person.

use std::path::PathBuf;

use anyhow::Result;
use muster_api::all_pages;
use muster_api::v1::*;

use crate::cells::key;
use crate::connection::Connection;
use crate::document::{self, Syntax};
use crate::flags::Terms;
use crate::output::Output;
use crate::parse::{self, pair, typed};
use crate::references::reference;

/// Write or read a type of person with its definitions
#[derive(clap::Args)]
pub struct Document {
    #[command(subcommand)]
    action: Action,
    /// How to print it
    #[arg(long, global = true, value_enum, default_value = "yaml")]
    syntax: Syntax,
    #[command(flatten)]
    connection: Connection,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Create or replace a type from a YAML or JSON file
    Put {
        /// The type's document
        file: PathBuf,
        #[command(flatten)]
        terms: Terms,
    },
    /// Print a type as a document
    Get {
        /// The type's key
        key: String,
    },
}

impl Document {
    pub async fn run(self) -> Result<()> {
        let mut client = self.connection.open().await?.personnel();
        let stored = match self.action {
            Action::Put { file, terms: Terms { request_id, dry_run: validate_only } } => {
                let request = PutTypeOfPersonRequest {
                    document: Some(document::read(&file)?),
                    request_id,
                    validate_only,
                };
                client.put_type_of_person(request).await?.into_inner().document
            }
            Action::Get { key } => {
                let request = GetTypeOfPersonRequest { type_of_person: reference("type_of_person", &key) };
                client.get_type_of_person(request).await?.into_inner().document
            }
        };
        document::print(&stored.unwrap_or_default(), self.syntax)
    }
}

/// Say whether somebody is of some types of person, or find the types that they are of
#[derive(clap::Args)]
pub struct Match {
    /// A profile in YAML or JSON, to which the flags add
    profile: Option<PathBuf>,
    /// A qualification's key, and perhaps its last day
    #[arg(long, value_name = "KEY[=DATE]")]
    qualification: Vec<String>,
    /// A kind of experience, and how much
    #[arg(long, value_name = "KEY=AMOUNT", value_parser = pair)]
    experience: Vec<(String, String)>,
    /// A property and its value
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    property: Vec<(String, String)>,
    /// They lack whatever is not listed; otherwise it is not known
    #[arg(long)]
    complete: bool,
    /// A type to answer for [default: every type that is met]
    #[arg(long = "type", value_name = "KEY")]
    types: Vec<String>,
    /// The day of the work [default: today in UTC]
    #[arg(long, default_value = "", hide_default_value = true)]
    date: String,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Match {
    pub async fn run(self) -> Result<()> {
        let mut profile: Profile =
            self.profile.as_deref().map(document::read).transpose()?.unwrap_or_default();
        for text in &self.qualification {
            let (key, valid_to) = text.split_once('=').unwrap_or((text, ""));
            profile.qualifications.push(HeldQualification {
                qualification: reference("qualification_type", key),
                valid_to: valid_to.into(),
                valid_from: String::new(),
            });
        }
        for (key, amount) in &self.experience {
            let amount = Some(
                parse::quantity(amount).map_err(|advice| anyhow::anyhow!("--experience {key}: {advice}"))?,
            );
            profile.experience.push(Experience { experience: reference("experience_type", key), amount });
        }
        profile.properties.extend(
            self.property.into_iter().map(|(name, text)| PropertyValue { name, value: Some(typed(&text)) }),
        );
        for complete in [
            &mut profile.qualifications_complete,
            &mut profile.experience_complete,
            &mut profile.properties_complete,
        ] {
            *complete |= self.complete;
        }
        let types_of_person = self.types.iter().map(|key| reference("type_of_person", key)).collect();
        let request = MatchProfileRequest {
            profile: Some(profile),
            date: self.date,
            types_of_person,
            defined_time: None,
        };
        let mut rows = Vec::new();
        for found in
            self.connection.open().await?.personnel().match_profile(request).await?.into_inner().matches
        {
            let row = |result: Logical, definition: &str, needs: &str, detail: &str| {
                [result.to_string(), key(&found.type_of_person), key(definition), needs.into(), detail.into()]
            };
            rows.push(row(found.result(), "", "", ""));
            for definition in &found.definitions {
                rows.extend(definition.findings.iter().map(|finding| {
                    row(finding.result(), &definition.definition, &finding.about, &finding.detail)
                }));
            }
        }
        self.output.table(["result", "type", "definition", "needs", "because"], rows)
    }
}

/// List the roles of a type of person, or the types that have a role for something
#[derive(clap::Args)]
pub struct Roles {
    /// A type of person's key
    #[arg(
        long = "type",
        value_name = "KEY",
        default_value = "",
        hide_default_value = true,
        required_unless_present = "subject"
    )]
    person: String,
    /// A task, product or other record, as a reference
    #[arg(long, value_name = "REFERENCE", default_value = "", hide_default_value = true)]
    subject: String,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Roles {
    pub async fn run(self) -> Result<()> {
        let client = self.connection.open().await?;
        let type_of_person = reference("type_of_person", &self.person);
        let request = ListRolesRequest { type_of_person, subject: self.subject, ..Default::default() };
        let roles =
            all_pages!(client.personnel(), list_roles, request)?.into_iter().flat_map(|page| page.roles);
        self.output.table(
            ["type", "role", "subject"],
            roles.map(|role| [key(&role.type_of_person), role.role, role.subject]),
        )
    }
}
