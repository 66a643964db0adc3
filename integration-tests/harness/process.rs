//! One server process.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use rustix::process::{Pid, Signal, kill_process};

pub struct Process {
    pub address: String,
    args: Vec<String>,
    child: Child,
}

/// The binary, shielded from the developer's own settings.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_muster"));
    command.env_clear().env("TZ", "UTC");
    command
}

/// Ports below the ephemeral range, so that none is taken while its server restarts.
pub fn next_port() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    12_000 + (std::process::id() * 601 + NEXT.fetch_add(1, Ordering::Relaxed)) % 20_000
}

fn launch(args: &[String], address: &str) -> Result<Child, String> {
    let mut child = command().args(args).args(["--listen", address]).stderr(Stdio::piped()).spawn().unwrap();
    let (mut lines, mut said) =
        (BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok), String::new());
    if !lines.by_ref().inspect(|line| said += line).any(|line| line.starts_with("muster is listening")) {
        child.wait().unwrap();
        return Err(said);
    }
    std::thread::spawn(move || lines.for_each(|line| eprintln!("server: {line}")));
    Ok(child)
}

impl Process {
    pub fn start(args: &[&str]) -> Self {
        Self::try_start(args).unwrap()
    }

    /// Fails with what the server said before it exited.
    pub fn try_start(args: &[&str]) -> Result<Self, String> {
        let args: Vec<_> = args.iter().map(|arg| (*arg).to_owned()).collect();
        loop {
            let address = format!("127.0.0.1:{}", next_port());
            match launch(&args, &address) {
                Err(said) if said.contains("in use") => {}
                launched => return launched.map(|child| Self { address, args, child }),
            }
        }
    }

    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    pub fn terminate(&mut self) -> bool {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        self.child.wait().unwrap().success()
    }

    pub fn restart(&mut self) {
        self.kill();
        self.child = launch(&self.args, &self.address).unwrap();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
