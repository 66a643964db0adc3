//! Who may call, and how much.

mod browsers;
pub mod certificates;
mod limits;
mod load;
mod oidc;
mod roles;
mod tls;
mod tokens;

use std::ops::Deref;

use muster_api::client::Client;
use tonic::transport::Endpoint;

use crate::harness::*;

pub const PEER_TOKEN: &str = "a-secret-that-peers-share";

/// A server with an access file. It stands for its admin.
pub struct Guarded {
    pub server: Muster,
    pub file: String,
    admin: Muster,
}

impl Deref for Guarded {
    type Target = Muster;

    fn deref(&self) -> &Muster {
        &self.admin
    }
}

impl Guarded {
    /// `start` is given the variable that names the file.
    pub fn by(start: impl FnOnce((&str, &str)) -> Muster) -> Self {
        let mut admin = Muster::at(String::new());
        let file = admin.file("access.toml", "");
        let token = admin.cli(&["token", "create", "root", "--role", "admin", "--access-file", &file]);
        let server = start(("MUSTER_ACCESS_FILE", &file));
        admin.become_caller(&server, token.trim());
        Self { server, file, admin }
    }

    pub fn start(variables: &[(&str, &str)]) -> Self {
        Self::by(|file| Muster::embedded(&[variables, &[file]].concat()))
    }

    pub fn token(&self, args: &[&str]) -> String {
        self.cli(&[&["token", "--access-file", &self.file], args].concat()).trim().to_owned()
    }

    /// A caller named for its roles.
    pub fn caller(&self, roles: &str) -> Muster {
        self.with_token(&self.token(&["create", roles, "--role", roles, "--replace"]))
    }
}

/// Calls by gRPC itself.
pub fn grpc<T>(muster: &Muster, calls: impl AsyncFnOnce(Client, tonic::transport::Channel) -> T) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let channel =
            Endpoint::from_shared(format!("http://{}", muster.address())).unwrap().connect().await.unwrap();
        calls(Client::new(channel.clone()), channel).await
    })
}

/// The error that a stream ends with.
fn ending(mut stream: Stream) -> Refusal {
    Refusal::of(&stream.find(|message| !message["error"].is_null()).unwrap()["error"])
}
