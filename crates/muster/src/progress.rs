//! Shows how far long work has come: in place on a terminal, and elsewhere as a line now and then.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

const ON_A_TERMINAL: Duration = Duration::from_millis(200);
const IN_A_LOG: Duration = Duration::from_secs(2);
const CLEAR_LINE: &str = "\r\x1b[K";

struct Progress {
    terminal: bool,
    shown: Instant,
}

impl Progress {
    fn start() -> Self {
        Self { terminal: stderr().is_terminal(), shown: Instant::now() }
    }

    fn show(&mut self, what: &str, done: usize, total: Option<usize>) {
        if self.shown.elapsed() >= if self.terminal { ON_A_TERMINAL } else { IN_A_LOG } {
            let (before, after) = if self.terminal { (CLEAR_LINE, "") } else { ("", "\n") };
            let _ = write!(
                stderr(),
                "{before}{done}{} {what}{after}",
                total.map(|total| format!(" of {total}")).unwrap_or_default()
            );
            self.shown = Instant::now();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = write!(stderr(), "{}", if self.terminal { CLEAR_LINE } else { "" });
    }
}

/// Runs `work` with the means to show its progress.
pub async fn showing<T>(work: impl AsyncFnOnce(muster_exchange::Progress<'_>) -> T) -> T {
    let mut progress = Progress::start();
    work(&mut |what, done, total| progress.show(what, done, total)).await
}
