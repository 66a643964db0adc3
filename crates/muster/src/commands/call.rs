use std::io::Read;

use anyhow::{Context, Result};
use muster_api::client::Client;
use muster_api::json;
use serde_json::Value;

use crate::connection::Connection;
use crate::output;

/// Call any RPC with a JSON request, and print the answer as JSON
#[derive(clap::Args)]
pub struct Args {
    /// Such as ResourceService/GetAvailability
    #[arg(value_name = "SERVICE/METHOD")]
    method: String,
    /// The request; `-` reads it from standard input, and `@FILE` from a file
    #[arg(value_name = "JSON", default_value = "{}")]
    request: String,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let mut request = Vec::new();
        match (self.request.as_str(), self.request.strip_prefix('@')) {
            ("-", _) => drop(std::io::stdin().read_to_end(&mut request)?),
            (_, Some(file)) => {
                request = std::fs::read(file).with_context(|| format!("cannot read {file}"))?
            }
            (text, None) => request = text.into(),
        }
        let request = request.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&request);
        let print = |answer: Value, streams| {
            if streams { output::line(answer) } else { output::line(format!("{answer:#}")) }
        };
        send(&self.connection.open().await?, &self.method, request, print).await
    }
}

/// Gives `each` every answer, and whether the method is a stream.
pub async fn send(
    client: &Client,
    method: &str,
    request: &[u8],
    each: impl Fn(Value, bool) -> Result<()>,
) -> Result<()> {
    let method = json::method(method)?;
    let request = json::to_binary(method.input(), request)?;
    let mut answers = client.call_encoded(&json::path(&method), tonic::Request::new(request.into())).await?;
    while let Some(answer) = answers.message().await? {
        each(json::from_binary(method.output(), &answer)?, method.is_server_streaming())?;
    }
    Ok(())
}
