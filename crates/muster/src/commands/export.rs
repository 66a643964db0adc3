use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use muster_exchange::{Format, export};
use muster_step::Format::{Ap239, Ap239Ed1, Mim};

use crate::connection::Connection;
use crate::output::note;
use crate::parse::one_of;
use crate::progress::showing;

/// Write everything out
///
/// jsonl keeps every record with its history, and `muster import` restores it to a new server. The
/// others are STEP Part 21 files of AP239: its ARM, the ARM of its first edition, and its MIM. What
/// one of those cannot carry is reported.
#[derive(clap::Args)]
pub struct Args {
    /// The file's format
    #[arg(long, default_value = "jsonl", value_parser = one_of(&[("jsonl", Format::Jsonl), ("ap239", Format::Part21(Ap239)), ("ap239-ed1", Format::Part21(Ap239Ed1)), ("mim", Format::Part21(Mim))]))]
    format: Format,
    /// The file to write, which is replaced only once all is written [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let client = self.connection.open().await?;
        let path = self.output.filter(|path| path != Path::new("-"));
        let name = path.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let write = async |output: &mut dyn std::io::Write| {
            showing(async |progress| {
                export(&client, self.format, &name, BufWriter::new(output), progress).await
            })
            .await
        };
        let (summary, losses) = match &path {
            None => write(&mut std::io::stdout()).await?,
            Some(path) => {
                let unwritable = || format!("cannot write {}", path.display());
                if path.metadata().is_ok_and(|found| !found.is_file()) {
                    write(&mut std::fs::File::create(path).with_context(unwritable)?).await?
                } else {
                    let folder = path
                        .parent()
                        .filter(|folder| !folder.as_os_str().is_empty())
                        .unwrap_or(Path::new("."));
                    let mut file = tempfile::NamedTempFile::with_prefix_in(".muster-export-", folder)
                        .with_context(unwritable)?;
                    let report = write(&mut file).await?;
                    file.as_file()
                        .sync_all()
                        .and_then(|()| Ok(file.persist(path)?))
                        .with_context(unwritable)?;
                    report
                }
            }
        };
        losses.iter().for_each(|loss| note(format!("not carried: {loss}")));
        note(format!("exported {summary}"));
        Ok(())
    }
}
