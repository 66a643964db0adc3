//! What is wrong with a file: all of it, not only the first fault.

use std::fmt;

const SHOWN: usize = 20;

#[derive(Debug, Default)]
pub struct Problems {
    shown: Vec<String>,
    count: usize,
}

impl Problems {
    pub(crate) fn add(&mut self, place: impl fmt::Display, message: impl fmt::Display) {
        self.count += 1;
        if self.shown.len() < SHOWN {
            self.shown.push(format!("{place}: {message}"));
        }
    }

    /// Fails if there are any.
    pub(crate) fn check(&mut self) -> Result<(), Self> {
        if self.count == 0 { Ok(()) } else { Err(std::mem::take(self)) }
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "nothing was imported:\n  {}", self.shown.join("\n  "))?;
        match self.count - self.shown.len() {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for Problems {}
