//! Turns the ARM and its mapping into protobuf messages, Rust bindings and validation tables.
//!
//! `mapping` and `numbers` read the inputs, `plan` joins them with the EXPRESS, and `emit` prints.

#[cfg(test)]
mod conformance;
mod described;
mod emit;
mod mapping;
mod numbers;
mod plan;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use muster_express::{Model, Schema};

use crate::described::Described;
use crate::numbers::Numbers;
use crate::plan::Plan;

/// The contents of generated files, by their path from the repository's root.
pub type Files = BTreeMap<String, Vec<u8>>;

const DESCRIPTORS: &str = "crates/api/src/generated/descriptors.binpb";
const NUMBERS: &str = "proto/arm/numbers.toml";

/// Makes every generated file for the repository at `root`, and writes nothing there.
pub fn generate(root: &Path) -> Result<Files> {
    let mut files = generate_from(
        &read_schemas(&root.join("proto/arm"))?,
        &read(&root.join("proto/arm/mapping.toml"))?,
        &read(&root.join(NUMBERS))?,
    )?;
    files.extend(emit::bindings(root, &files)?);
    let api = Described::new(&files[DESCRIPTORS])?;
    files.insert("docs/api.md".into(), emit::reference(&api).into());
    files.insert("proto/openapi.json".into(), emit::openapi(&api).into());
    Ok(files)
}

fn generate_from(schemas: &[Schema], mapping: &str, numbers: &str) -> Result<Files> {
    let model = Model::new(schemas);
    model.check()?;
    let mut numbers = Numbers::parse(numbers).context(NUMBERS)?;
    let plan = Plan::new(&model, &toml::from_str(mapping).context("mapping.toml")?, &mut numbers)?;
    let mut files = emit::protos(&plan);
    files.insert("crates/api/src/generated/tables.rs".into(), emit::tables(&plan).into());
    files.insert("docs/model.md".into(), emit::model_page(&plan).into());
    files.insert("docs/units.md".into(), emit::units_page().into());
    files.insert(NUMBERS.into(), numbers.to_toml()?.into());
    Ok(files)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// The files with this extension in and below `folder`, sorted.
fn files_below(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files_below(&path, extension)?);
        } else if path.extension().is_some_and(|found| found == extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn read_schemas(folder: &Path) -> Result<Vec<Schema>> {
    let mut schemas = Vec::new();
    for path in files_below(folder, "exp")? {
        schemas.extend(muster_express::parse(&path.to_string_lossy(), &read(&path)?)?);
    }
    Ok(schemas)
}
