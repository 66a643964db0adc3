use anyhow::{Context, Result};
use jiff::{SignedDuration, Timestamp};
use muster_server::Server;
use serde_json::Value;

use super::{call, serve};

/// Pairs of a method and its request. A time such as `now+3d` keeps the plans in the future.
const SCRIPT: &str = include_str!("demo.json");
const ADVICE: &str = include_str!("demo.txt");

/// Serve a worked example from a scratch folder
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: serve::Options,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let folder = tempfile::Builder::new().prefix("muster-demo-").tempdir()?;
        self.options.serve(self.options.embedded(folder.path().to_owned()), load).await
    }
}

fn set_times(value: &mut Value) {
    match value {
        Value::Array(members) => members.iter_mut().for_each(set_times),
        Value::Object(fields) => fields.values_mut().for_each(set_times),
        Value::String(text) => {
            if let Some(Ok(days)) =
                text.strip_prefix("now").and_then(|rest| rest.strip_suffix('d')).map(str::parse::<i64>)
            {
                *text = (Timestamp::now() + SignedDuration::from_hours(24 * days))
                    .strftime("%FT09:00:00Z")
                    .to_string();
            }
        }
        _ => {}
    }
}

async fn load(server: &Server) -> Result<String> {
    for (method, mut request) in serde_json::from_str::<Vec<(String, Value)>>(SCRIPT)? {
        set_times(&mut request);
        call::send(&server.client(), &method, request.to_string().as_bytes(), |_, _| Ok(()))
            .await
            .context("cannot load the demo")?;
    }
    let (address, program) = (server.address(), std::env::args().next().unwrap_or_default());
    let flag =
        if address.to_string() == "127.0.0.1:7410" { String::new() } else { format!(" --server {address}") };
    Ok(format!("\n{ADVICE}")
        .replace("{muster}", &program)
        .replace("{server}", &flag)
        .replace("{address}", &address.to_string()))
}
