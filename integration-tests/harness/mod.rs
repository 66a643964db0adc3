//! Starts the real binary, and talks to it as a user would.

mod calls;
mod process;
pub mod stock;

use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

pub use calls::Refusal;
pub use process::Process;
pub use serde_json::{Value, json};
use tempfile::TempDir;

/// Only there so that a fault fails a test instead of hanging it.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A running Muster with a data folder of its own.
pub struct Muster {
    process: Process,
    folder: TempDir,
}

impl Muster {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let data = folder.path().join("data ?%#");
        Self {
            process: Process::start(&["serve", "--heartbeat", "1", "--data", data.to_str().unwrap()]),
            folder,
        }
    }

    pub fn demo() -> Self {
        Self { process: Process::start(&["demo"]), folder: tempfile::tempdir().unwrap() }
    }

    pub fn address(&self) -> &str {
        &self.process.address
    }

    pub fn data(&self) -> PathBuf {
        self.folder.path().join("data ?%#")
    }

    /// With SIGKILL.
    pub fn kill(&mut self) {
        self.process.kill();
    }

    /// With SIGTERM. Returns whether it exited cleanly.
    pub fn stop(&mut self) -> bool {
        self.process.terminate()
    }

    /// On the same address and data.
    pub fn restart(&mut self) {
        self.process.restart();
    }

    /// Runs SQL on a service's database, behind the server's back.
    pub fn execute(&self, service: &str, sql: &str) {
        use sea_orm::ConnectionTrait;
        let (mut options, file) =
            (sea_orm::ConnectOptions::new("sqlite:"), self.data().join(service).with_extension("sqlite"));
        options.map_sqlx_sqlite_opts(move |sqlite| sqlite.filename(&file));
        tokio::runtime::Runtime::new().unwrap().block_on(async {
            let db = sea_orm::Database::connect(options).await.unwrap();
            db.execute_unprepared(sql).await.unwrap();
            db.close().await.unwrap();
        });
    }

    /// Copies one service's database.
    pub fn back_up(&mut self, service: &str) -> Vec<(PathBuf, Vec<u8>)> {
        self.kill();
        let files =
            ["sqlite", "sqlite-wal"].map(|extension| self.data().join(service).with_extension(extension));
        let backup = files.map(|path| (path.clone(), std::fs::read(path).unwrap_or_default())).into();
        self.restart();
        backup
    }

    pub fn restore(&mut self, backup: &[(PathBuf, Vec<u8>)]) {
        self.kill();
        backup.iter().for_each(|(path, content)| std::fs::write(path, content).unwrap());
        self.restart();
    }

    /// Writes a scratch file, and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path.to_str().unwrap().to_owned()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = process::command();
        command.args(args).env("MUSTER_SERVER", self.address());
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
