//! `make generate`: rewrites the generated files of the repository in the current folder.

use std::fs;
use std::path::Path;

fn main() -> anyhow::Result<()> {
    for (path, content) in muster_codegen::generate(Path::new("."))? {
        // An untouched file causes no rebuild.
        if !fs::read(&path).is_ok_and(|old| old == content) {
            fs::write(&path, content)?;
            eprintln!("wrote {path}");
        }
    }
    Ok(())
}
