//! The `muster` command: the server, and a client for it.

mod cells;
mod cli;
mod commands;
mod connection;
mod document;
mod flags;
mod output;
mod parse;
mod progress;
mod references;
mod when;

use std::process::ExitCode;

/// A write makes many small allocations, and frees them on other threads, which glibc does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[tokio::main]
async fn main() -> ExitCode {
    match cli::parse().run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if output::reader_left(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format!(
                "error: {}",
                connection::explain(&error).lines().map(output::printable).collect::<Vec<_>>().join("\n")
            ));
            ExitCode::FAILURE
        }
    }
}
