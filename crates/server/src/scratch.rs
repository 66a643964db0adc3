//! All five services in a temporary folder, with no port.

use anyhow::Result;
use futures_util::future::BoxFuture;
use muster_api::client::Client;
use tempfile::TempDir;
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::dispatch::Dispatch;
use crate::{Config, services};

/// Stops, and leaves nothing behind, when it is dropped.
pub struct Scratch {
    pub client: Client,
    _stopping: DropGuard,
    _folder: TempDir,
}

impl Scratch {
    pub fn start() -> BoxFuture<'static, Result<Self>> {
        Box::pin(async {
            let (folder, stopping) =
                (tempfile::Builder::new().prefix("muster-scratch-").tempdir()?, CancellationToken::new());
            let config = Config::embedded(folder.path().to_owned());
            let dispatch = Dispatch::new(&config, stopping.clone()).await?;
            let client = Client::new(dispatch.clone());
            dispatch.open(services::start(&config, client.clone(), &stopping).await?).await;
            Ok(Self { client, _stopping: stopping.drop_guard(), _folder: folder })
        })
    }
}
