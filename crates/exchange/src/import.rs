//! Tells files apart by their content, and imports them together.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use muster_api::client::Client;
use muster_table::Shape;

use crate::archive::Archive;
use crate::movements::{self, Movements};
use crate::records::{self, Records};
use crate::s1000d::{self, Procedures};
use crate::{Problems, Progress, TableOptions, master_data, step};

/// Enough to see past the comments before a file's first statement.
const START_BYTES: u64 = 64 << 10;

/// The kinds of table.
#[derive(Clone, Copy)]
pub enum Kind {
    Movements,
    Counts,
    Requirements,
    Items,
    Locations,
    Categories,
}

/// By [`Kind`], which is also the order of choice.
static SHAPES: [&Shape; 6] = [
    &movements::MOVEMENTS,
    &movements::COUNTS,
    &master_data::REQUIREMENTS,
    &master_data::ITEMS,
    &master_data::LOCATIONS,
    &master_data::CATEGORIES,
];

#[derive(Default)]
pub struct Options {
    pub table: TableOptions,
    pub kind: Option<Kind>,
    /// Whether a table's quantities are issues, though they are positive.
    pub decrease: bool,
    /// For the stock lines that a table makes.
    pub allow_negative: bool,
    /// Whether what would be left out of a Part 21 file has to be right too.
    pub strict: bool,
}

/// Files that have been read, and checked as far as that needs no server.
#[derive(Default)]
pub struct Files {
    count: usize,
    archive: Option<Archive>,
    records: Records,
    procedures: Option<Procedures>,
    movements: Option<Movements>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
    pub problems: Problems,
}

/// All that an import will write. Making it has checked the files against the server's state.
pub struct Plan {
    /// With the number of its changes that the server has.
    archive: Option<(Archive, usize)>,
    records: Option<records::Plan>,
    procedures: Option<s1000d::Plan>,
    movements: Option<movements::Plan>,
    pub notes: Vec<String>,
}

impl Files {
    /// Returns what the file is, in words.
    pub fn read(&mut self, path: &Path, options: &Options) -> Result<String> {
        let (name, limit) = (path.to_string_lossy(), options.table.max_size);
        let unreadable = || format!("cannot read {name}");
        ensure!(!path.is_dir(), "{0} is a folder; name its files, as in {0}/*", path.display());
        let (mut file, mut content) = (File::open(path).with_context(unreadable)?, Vec::new());
        file.by_ref().take(START_BYTES).read_to_end(&mut content).with_context(unreadable)?;
        self.count += 1;
        if Archive::recognises(&content) {
            ensure!(
                file.metadata()?.is_file(),
                "{name} is read more than once, so it has to be a file and no pipe"
            );
            let archive = self
                .archive
                .insert(Archive::open(path.to_owned(), &mut self.problems).with_context(unreadable)?);
            return Ok(format!("an export of {} changes", archive.change_count));
        }
        let too_large = || format!("{name} is larger than {limit} bytes, which is --max-size");
        ensure!(file.metadata()?.len() <= limit, too_large());
        let mut rest = file.take(limit.saturating_add(1).saturating_sub(content.len() as u64));
        if muster_part21::recognises(&content) {
            let input = BufReader::with_capacity(START_BYTES as usize, content.chain(&mut rest));
            let summary =
                step::read(&name, input, options, &mut self.records, &mut self.notes, &mut self.problems);
            ensure!(rest.limit() > 0, too_large());
            return Ok(summary);
        }
        rest.read_to_end(&mut content).with_context(unreadable)?;
        ensure!(rest.limit() > 0, too_large());
        let wide = content.contains(&0).then(|| muster_table::unicode(&content)).flatten();
        if let Some(text) = wide.filter(|text| muster_part21::recognises(text.as_bytes())) {
            return Ok(step::read(
                &name,
                text.as_bytes(),
                options,
                &mut self.records,
                &mut self.notes,
                &mut self.problems,
            ));
        }
        if Procedures::recognises(&content) {
            self.procedures.get_or_insert_default().read(&name, &content)?;
            return Ok("an S1000D module".to_owned());
        }
        let shapes = options.kind.map_or(&SHAPES[..], |kind| std::slice::from_ref(&SHAPES[kind as usize]));
        let tables = muster_table::read(&name, &content, shapes, &options.table, &mut self.notes)?;
        drop(content);
        let (stock, others): (Vec<_>, Vec<_>) = tables.iter().partition(|table| table.has("time"));
        others.iter().for_each(|table| {
            master_data::read(table, &options.table, &mut self.records, &mut self.problems)
        });
        if !stock.is_empty() {
            self.movements.get_or_insert_default().read(&stock, options, &mut self.notes, &mut self.problems);
        }
        Ok(tables
            .iter()
            .map(|table| format!("{} rows of {}", table.rows().len(), table.shape.name))
            .collect::<Vec<_>>()
            .join(", "))
    }

    /// For files with no `problems`. `scratch` gives an empty server, on which records are tried first.
    pub async fn plan(
        self,
        client: &Client,
        options: &Options,
        scratch: impl AsyncFnOnce() -> Result<Client>,
        progress: Progress<'_>,
    ) -> Result<Plan> {
        // Each of these would change what the other was checked against.
        if self.archive.is_some() && self.count > 1 {
            bail!("an export fills a whole server, so import it by itself");
        } else if self.procedures.is_some() && !self.records.is_empty() {
            bail!("import S1000D modules by themselves, before or after the other files");
        } else if self.movements.is_some() && self.records.has_stock() {
            bail!("import the table of movements or counts by itself, before or after the Part 21 file");
        }
        let mut plan =
            Plan { archive: None, records: None, procedures: None, movements: None, notes: Vec::new() };
        if let Some(archive) = self.archive {
            let known = archive.plan(client).await?;
            plan.archive = Some((archive, known));
        }
        if let Some(movements) = self.movements {
            let repeated = plan
                .movements
                .insert(movements.plan(client, options.allow_negative, &self.records, progress).await?)
                .repeated;
            plan.notes.extend(
                (repeated > 0)
                    .then(|| format!("{repeated} rows repeat another, with the same key, and are left out")),
            );
        }
        if let Some(procedures) = self.procedures {
            plan.notes.append(&mut plan.procedures.insert(procedures.plan(client).await?).report);
        }
        if !self.records.is_empty() || plan.summary(false).is_empty() {
            plan.records = Some(self.records.plan(client, scratch, &mut plan.notes, progress).await?);
        }
        Ok(plan)
    }
}

impl Plan {
    pub async fn write(&self, client: &Client, progress: Progress<'_>) -> Result<()> {
        if let Some((archive, _)) = &self.archive {
            archive.write(client, progress).await?;
        }
        if let Some(records) = &self.records {
            records.write(client, progress).await?;
        }
        if let Some(procedures) = &self.procedures {
            procedures.write(client).await?;
        }
        if let Some(movements) = &self.movements {
            movements.write(client, progress).await?;
        }
        Ok(())
    }

    /// What it does, a line for each kind of file.
    pub fn summary(&self, done: bool) -> Vec<String> {
        let [imported, created, updated] = if done {
            ["imported", "created", "updated"]
        } else {
            ["would import", "would create", "update"]
        };
        let archive = self.archive.iter().map(|(archive, known)| {
            format!(
                "{imported} {} changes; {known} were already there",
                archive.change_count.saturating_sub(*known)
            )
        });
        let records = self.records.iter().flat_map(|plan| {
            let total: usize = plan.created.values().sum();
            let first = format!(
                "{created} {total} records and {updated} {}; {} were already there",
                plan.updated, plan.unchanged
            );
            [first]
                .into_iter()
                .chain(plan.created.iter().map(|(entity, count)| format!("  {count} {entity}")))
        });
        let procedures = self.procedures.iter().map(|plan| format!("{imported} {}", plan.summary()));
        archive
            .chain(records)
            .chain(procedures)
            .chain(self.movements.iter().map(|plan| format!("{created} {}", plan.summary())))
            .collect()
    }
}
