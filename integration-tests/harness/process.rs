//! One server process.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, prlimit};

pub struct Process {
    pub address: String,
    args: Vec<String>,
    variables: Vec<(String, String)>,
    child: Child,
    said: Arc<Mutex<String>>,
}

/// The binary, shielded from the developer's own settings.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_muster"));
    command.env_clear().env("TZ", "UTC");
    command
}

/// A free port below the ephemeral range, so that nothing takes it while its server restarts.
pub fn next_port() -> u16 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let ports = std::iter::repeat_with(|| {
        (12_000 + (std::process::id() * 1201 + NEXT.fetch_add(1, Ordering::Relaxed)) % 20_000) as u16
    });
    ports.take(1_000).find(|port| std::net::TcpListener::bind(("127.0.0.1", *port)).is_ok()).unwrap()
}

pub fn next_address() -> String {
    format!("127.0.0.1:{}", next_port())
}

fn launch(args: &[String], variables: &[(String, String)], address: &str) -> (Child, Arc<Mutex<String>>) {
    let mut child = command()
        .args(args)
        .args(["--listen", address])
        .envs(variables.to_vec())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (lines, said) = (
        BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok),
        Arc::<Mutex<String>>::default(),
    );
    let heard = said.clone();
    std::thread::spawn(move || {
        for line in lines {
            eprintln!("server: {line}");
            *heard.lock().unwrap() += &(line + "\n");
        }
    });
    (child, said)
}

impl Process {
    /// Starts it, without waiting for it to be ready.
    pub fn spawn(address: String, args: &[impl AsRef<str>], variables: &[(&str, &str)]) -> Self {
        let args: Vec<_> = args.iter().map(|arg| arg.as_ref().to_owned()).collect();
        let variables: Vec<_> =
            variables.iter().map(|(name, value)| ((*name).to_owned(), (*value).to_owned())).collect();
        let (child, said) = launch(&args, &variables, &address);
        Self { address, args, variables, child, said }
    }

    /// What a server says when it will not start.
    pub fn refusal(args: &[impl AsRef<str>]) -> String {
        Self::spawn(next_address(), args, &[]).wait_until_ready().unwrap_err()
    }

    /// Fails with what the server said before it exited.
    pub fn wait_until_ready(&mut self) -> Result<(), String> {
        super::eventually(|| self.said().contains("muster is listening") || self.said().contains("error: "));
        if self.said().contains("muster is listening") { Ok(()) } else { Err(self.said()) }
    }

    /// Its standard error so far.
    pub fn said(&self) -> String {
        self.said.lock().unwrap().clone()
    }

    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    /// From here on, asking for more memory than this fails, which ends the process.
    pub fn cap_memory(&self, bytes: u64) {
        let limit = Rlimit { current: Some(bytes), maximum: Some(bytes) };
        prlimit(Some(Pid::from_child(&self.child)), Resource::Data, limit).unwrap();
    }

    pub fn ask_to_stop(&self) {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
    }

    /// Whether it exited cleanly.
    pub fn wait(&mut self) -> bool {
        self.child.wait().unwrap().success()
    }

    /// Kills it and starts it again, without waiting for it to be ready.
    pub fn respawn(&mut self) {
        self.kill();
        (self.child, self.said) = launch(&self.args, &self.variables, &self.address);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
