//! Starts the real binary, and talks to it as a user would.

mod calls;
mod data_set;
pub mod docker;
mod forms;
mod process;
pub mod stock;

use std::process::{Command, Output};
use std::time::{Duration, Instant};

pub use calls::{Refusal, Stream, agent, agent_post, body_of};
pub use data_set::assert_same;
pub use forms::{BACKENDS, Backends, Cluster};
pub use process::{Process, next_address, next_port};
pub use serde_json::{Value, json};
use tempfile::TempDir;

/// Only there so that a fault fails a test instead of hanging it.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A running Muster with data of its own.
pub struct Muster {
    address: String,
    token: Option<String>,
    /// The first is the one at `address`.
    pub processes: Vec<Process>,
    cluster: Option<Cluster>,
    folder: TempDir,
}

impl Muster {
    /// One that something else has started.
    pub fn at(address: String) -> Self {
        Self {
            address,
            token: None,
            processes: Vec::new(),
            cluster: None,
            folder: tempfile::tempdir().unwrap(),
        }
    }

    /// The same server, for a caller with this token.
    pub fn with_token(&self, token: &str) -> Self {
        let mut caller = Self::at(self.address.clone());
        caller.become_caller(self, token);
        caller
    }

    pub fn become_caller(&mut self, server: &Self, token: &str) {
        (self.address, self.token) = (server.address.clone(), Some(token.to_owned()));
    }

    pub fn address(&self) -> &str {
        &self.address
    }

    /// With SIGKILL.
    pub fn kill(&mut self) {
        self.processes.iter_mut().for_each(Process::kill);
    }

    /// With SIGTERM. Returns whether it exited cleanly.
    pub fn stop(&mut self) -> bool {
        self.processes.iter().for_each(Process::ask_to_stop);
        self.processes.iter_mut().all(Process::wait)
    }

    /// On the same address and data.
    pub fn restart(&mut self) {
        self.kill();
        self.processes.iter_mut().for_each(Process::respawn);
        self.processes.iter_mut().for_each(|process| process.wait_until_ready().unwrap());
    }

    /// Writes a scratch file, and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path.to_str().unwrap().to_owned()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = process::command();
        command
            .args(args)
            .env("MUSTER_SERVER", self.address())
            .envs(self.token.as_ref().map(|token| ("MUSTER_TOKEN", token)));
        command
    }

    /// The standard output of a client command that succeeds.
    #[track_caller]
    pub fn cli(&self, args: &[&str]) -> String {
        let Output { status, stdout, stderr } = self.command(args).output().unwrap();
        assert!(status.success(), "{args:?}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// The standard error of a client command that fails.
    #[track_caller]
    pub fn cli_error(&self, args: &[&str]) -> String {
        let Output { status, stderr, .. } = self.command(args).output().unwrap();
        assert_eq!(status.code(), Some(1), "{args:?}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stderr).unwrap()
    }
}

/// Waits for something that arrives over the bus.
#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "it never came to hold");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The members of a repeated field, which JSON leaves out when there are none.
pub fn members(list: &Value) -> Vec<Value> {
    list.as_array().cloned().unwrap_or_default()
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

/// One text field of each member of a list.
pub fn each(list: &Value, field: &str) -> Vec<String> {
    members(list).iter().map(|member| text(&member[field])).collect()
}

/// The entity inside a record's oneof.
pub fn inner(record: &Value) -> Value {
    record.as_object().unwrap().values().next().unwrap().clone()
}

pub fn keys(records: &Value) -> Vec<String> {
    members(records).iter().map(|record| text(&inner(record)["key"])).collect()
}

/// From `1.5 LTR`.
pub fn quantity(text: &str) -> Value {
    let (value, unit) = text.split_once(' ').unwrap();
    json!({"value": value, "unit": unit})
}

/// As `1.5 LTR`.
pub fn shown(quantity: &Value) -> String {
    format!("{} {}", text(&quantity["value"]), text(&quantity["unit"]))
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

pub fn corpus(path: &str) -> String {
    format!("{}/data/{path}", std::env::var("MUSTER_CORPUS").expect("MUSTER_CORPUS names the corpus"))
}

/// Runs Python in the folder of the tests' scripts, and returns its standard output.
#[track_caller]
pub fn python(script: &str, args: &[&str]) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../integration-tests/python");
    let output = Command::new("python3").current_dir(folder).arg(script).args(args).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
