use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;
use muster_api::client::Client;
use muster_exchange::{DateOrder, DecimalMark, Files, Kind, Options, Plan, Problems, TableOptions};
use muster_server::Scratch;

use crate::connection::Connection;
use crate::output::{self, note, printable};
use crate::parse::{one_of, pair};
use crate::progress::showing;
use crate::when::Zone;

const TABLES: &str = "Tables";

/// Load tables, STEP files, S1000D procedures, or an export
///
/// Each file's kind is told by its content. A table is CSV, TSV or XLSX, and its header says what it
/// holds. Movements have the columns time, item, location, quantity (signed) and unit. A file with a
/// fault changes nothing, and importing twice is harmless.
#[derive(clap::Args)]
pub struct Import {
    #[command(flatten)]
    reading: Reading,
    /// Check the files and say what would be created, but write nothing
    #[arg(long)]
    dry_run: bool,
    /// Let the stock lines that a table creates go below zero
    #[arg(long, help_heading = TABLES)]
    allow_negative: bool,
    #[command(flatten)]
    connection: Connection,
}

/// Check files with no server, and list their problems
///
/// Each row and instance is checked by itself. `import --dry-run` also applies the rules between
/// records, with what a server has.
#[derive(clap::Args)]
pub struct Validate {
    #[command(flatten)]
    reading: Reading,
    /// Also apply the rules between records, as an empty server would; this takes longer
    #[arg(long)]
    rules: bool,
}

#[derive(clap::Args)]
struct Reading {
    /// The files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The encoding of text that is not Unicode, such as windows-1251 or gbk [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The most that a file may hold, or a workbook unpack to; an export may be any size
    #[arg(long, value_name = "BYTES", default_value_t = muster_api::limits::IMPORT_BYTES)]
    max_size: u64,
    /// What the table holds [default: told by its header]
    #[arg(long, help_heading = TABLES, value_parser = one_of(&[("movements", Kind::Movements), ("counts", Kind::Counts), ("requirements", Kind::Requirements), ("items", Kind::Items), ("locations", Kind::Locations), ("categories", Kind::Categories)]))]
    kind: Option<Kind>,
    /// Take a field from the column with this header
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = pair, help_heading = TABLES)]
    map: Vec<(String, String)>,
    /// Give a field this value in every row
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair, help_heading = TABLES)]
    set: Vec<(String, String)>,
    /// What a positive quantity is
    #[arg(long, default_value = "increase", help_heading = TABLES, value_parser = one_of(&[("increase", false), ("decrease", true)]), action = clap::ArgAction::Set)]
    direction: bool,
    /// The decimal mark, where no row shows it
    #[arg(long, help_heading = TABLES, value_parser = one_of(&[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    decimal: Option<DecimalMark>,
    /// The order of day, month and year, where no row shows it
    #[arg(long, value_name = "ORDER", help_heading = TABLES, value_parser = one_of(&[("dmy", DateOrder::DayMonthYear), ("mdy", DateOrder::MonthDayYear), ("ymd", DateOrder::YearMonthDay)]))]
    date_order: Option<DateOrder>,
    /// Read only this sheet of a workbook [default: every visible one that is a table]
    #[arg(long, value_name = "NAME", help_heading = TABLES)]
    sheet: Option<String>,
    #[command(flatten)]
    zone: Zone,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("write a name such as windows-1251, gbk or shift_jis")
}

impl Reading {
    fn options(&self) -> Result<Options> {
        let Self { encoding, decimal, date_order, max_size, kind, direction: decrease, .. } = *self;
        let (map, set, sheet, timezone) =
            (self.map.clone(), self.set.clone(), self.sheet.clone(), self.zone.given()?);
        let table = TableOptions { map, set, encoding, decimal, date_order, timezone, sheet, max_size };
        Ok(Options { table, kind, decrease, ..Options::default() })
    }
}

fn tell(notes: &[String]) {
    notes.iter().for_each(|line| note(printable(line)));
}

async fn plan(files: Files, client: &Client, options: &Options) -> Result<Plan> {
    let mut rehearsal = None;
    let scratch = async || {
        Ok(rehearsal
            .insert(Scratch::start().await.context("cannot make a scratch copy to check the files on")?)
            .client
            .clone())
    };
    showing(async |progress| files.plan(client, options, scratch, progress).await).await
}

impl Import {
    pub async fn run(self) -> Result<()> {
        let (options, mut files) =
            (Options { allow_negative: self.allow_negative, ..self.reading.options()? }, Files::default());
        for path in &self.reading.files {
            files.read(path, &options)?;
        }
        tell(&files.notes);
        files.problems.check()?;
        let client = self.connection.open().await?;
        let plan = plan(files, &client, &options).await?;
        tell(&plan.notes);
        if !self.dry_run {
            showing(async |progress| plan.write(&client, progress).await).await.context(
                "the import did not finish; once the cause is mended, running it again does the rest",
            )?;
        }
        plan.summary(!self.dry_run).into_iter().try_for_each(output::line)
    }
}

impl Validate {
    async fn check(&self, path: &Path, options: &Options) -> Result<String> {
        let mut files = Files::default();
        let kind = files.read(path, options)?;
        tell(&files.notes);
        files.problems.check()?;
        if self.rules {
            plan(files, &Scratch::start().await?.client, options).await?;
        }
        Ok(kind)
    }

    pub async fn run(self) -> Result<()> {
        let (options, mut count) = (Options { strict: true, ..self.reading.options()? }, 0);
        for path in &self.reading.files {
            let (lines, more) =
                match self.check(path, &options).await.map_err(anyhow::Error::downcast::<Problems>) {
                    Ok(kind) => (vec![format!("{}: {kind}: no problems", path.display())], 0),
                    Err(Ok(problems)) => (problems.kept().to_vec(), problems.count()),
                    Err(Err(other)) => (vec![format!("{other:#}")], 1),
                };
            lines.iter().try_for_each(|line| output::line(printable(line)))?;
            count += more;
        }
        ensure!(count == 0, "{count} {}", if count == 1 { "problem" } else { "problems" });
        Ok(())
    }
}
