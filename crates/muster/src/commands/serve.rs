use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use muster_server::{Config, Server};
use tokio::signal::unix::{SignalKind, signal};
use tracing_subscriber::EnvFilter;

use crate::output::note;

/// Run all five services in this process
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: Options,
    /// The folder for the databases; made if it is missing
    #[arg(long, value_name = "DIR", default_value = "muster-data")]
    data: PathBuf,
}

#[derive(clap::Args)]
pub struct Options {
    /// The address to listen on; port 0 takes any free port
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7410")]
    listen: String,
    /// The longest that a stream stays silent; keep it under any proxy's idle timeout
    #[arg(long, value_name = "SECONDS", default_value_t = 15, value_parser = clap::value_parser!(u64).range(1..=50))]
    heartbeat: u64,
    /// What to log, such as `debug` or `warn,muster_records=debug`
    #[arg(long, value_name = "FILTER", default_value = "warn")]
    log: String,
}

impl Options {
    /// Starts a server, calls `prepare`, and serves until the process is told to stop.
    pub async fn serve(
        self,
        data: PathBuf,
        prepare: impl AsyncFnOnce(&Server) -> Result<String>,
    ) -> Result<()> {
        let filter = EnvFilter::try_new(&self.log)?;
        tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(std::io::stderr)
            .with_ansi(std::io::stderr().is_terminal())
            .init();
        let (mut interrupt, mut terminate) =
            (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
        let server = Server::start(Config {
            listen: self.listen,
            data,
            heartbeat: Duration::from_secs(self.heartbeat),
        })
        .await?;
        let advice = prepare(&server).await?;
        note(format!("muster is listening on http://{}\n{advice}", server.address()?));
        server
            .serve(async {
                tokio::select! {
                    _ = interrupt.recv() => {}
                    _ = terminate.recv() => {}
                }
            })
            .await
    }
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let advice = format!("Its data is in {}.", self.data.display());
        self.options.serve(self.data, async |_| Ok(advice)).await
    }
}
