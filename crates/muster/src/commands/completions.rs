use anyhow::Result;
use clap_complete::Shell;

use crate::{cli, output};

/// Print a script that lets a shell complete commands and flags
#[derive(clap::Args)]
pub struct Args {
    /// The shell that it is for
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // Into memory, because the generator panics if its output is closed.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli::definition(), "muster", &mut script);
        output::line(String::from_utf8(script)?.trim_end())
    }
}
