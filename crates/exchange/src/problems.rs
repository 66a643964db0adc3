//! What is wrong with a file: all of it, not only the first fault.

use std::fmt;

/// An import shows the first few, and `muster validate` all that are kept.
const SHOWN: usize = 20;
const KEPT: usize = 10_000;

#[derive(Debug, Default)]
pub struct Problems {
    shown: Vec<String>,
    count: usize,
}

impl Problems {
    pub(crate) fn add(&mut self, place: impl fmt::Display, message: impl fmt::Display) {
        self.count += 1;
        if self.shown.len() < KEPT {
            self.shown.push(format!("{place}: {message}"));
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn kept(&self) -> &[String] {
        &self.shown
    }

    /// Fails if there are any.
    pub fn check(&mut self) -> Result<(), Self> {
        if self.count == 0 { Ok(()) } else { Err(std::mem::take(self)) }
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.shown[..self.shown.len().min(SHOWN)];
        write!(f, "nothing was imported:\n  {}", shown.join("\n  "))?;
        match self.count - shown.len() {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for Problems {}
