//! Compiles every `.proto` file to Rust and to a descriptor set, without `protoc`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use super::proto::RECORD_MESSAGES;
use crate::{DESCRIPTORS, Files, files_below};

/// `generated` takes the place of the files of the same name under `root`.
pub fn bindings(root: &Path, generated: &Files) -> Result<Files> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().join("muster/v1");
    fs::create_dir_all(&folder)?;
    for path in files_below(&root.join("proto"), "proto")? {
        fs::copy(&path, folder.join(path.file_name().context("a file with no name")?))?;
    }
    for (path, content) in generated {
        if let Some(name) = path.strip_prefix("proto/muster/v1/") {
            fs::write(folder.join(name), content)?;
        }
    }
    let mut compiler = protox::Compiler::new([scratch.path()])?;
    compiler.include_source_info(true).include_imports(true);
    compiler.open_files(files_below(&folder, "proto")?).map_err(|error| anyhow!("{error:?}"))?;
    let descriptors = compiler.file_descriptor_set();

    // Each service's record messages have the wire form of the general ones. Giving them the same
    // Rust types lets one engine serve all five with nothing to convert.
    let mut builder = tonic_prost_build::configure()
        .build_transport(false)
        .emit_rerun_if_changed(false)
        .btree_map(".")
        .codec_path("crate::codec::Codec");
    let services = descriptors.file.iter().flat_map(|file| &file.service);
    for service in services.map(|service| service.name()) {
        let record = format!(".muster.v1.{}Record", service.trim_end_matches("Service"));
        builder = builder.extern_path(record, "crate::v1::Record");
        for message in RECORD_MESSAGES
            .lines()
            .filter_map(|line| line.strip_prefix("message {Service}")?.strip_suffix(" {"))
        {
            builder = builder
                .extern_path(format!(".muster.v1.{service}{message}"), format!("crate::v1::{message}"));
        }
    }
    let mut config = prost_build::Config::new();
    config.enable_type_names();
    builder.out_dir(scratch.path()).compile_fds_with_config(descriptors, config)?;

    let code = without_record(&fs::read_to_string(scratch.path().join("muster.v1.rs"))?)
        .context("prost has not written the struct Record as expected")?;

    Ok(Files::from([
        ("crates/api/src/generated/muster.v1.rs".into(), code.into_bytes()),
        (DESCRIPTORS.into(), compiler.encode_file_descriptor_set()),
    ]))
}

/// `crates/api/src/record.rs` has that struct.
fn without_record(code: &str) -> Option<String> {
    let (before, rest) = code.split_once("pub struct Record {")?;
    Some([&before[..before.rfind("\n}\n")?], "\n}\n", rest.split_once("\n}\n")?.1].concat())
}
