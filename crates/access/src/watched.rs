//! A value made from files, and made again when they change.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

const LOOK_EVERY: Duration = Duration::from_millis(500);
/// Even on demand, so that a flood of bad tokens costs no more than a few reads.
const LOOK_AT_MOST_EVERY: Duration = Duration::from_millis(5);

/// Makes the value from each file's content, which is empty if the file has gone.
type Make<T> = Box<dyn Fn(&[Vec<u8>]) -> Result<T> + Send + Sync>;

pub struct Watched<T> {
    paths: Vec<PathBuf>,
    make: Make<T>,
    state: Mutex<State<T>>,
}

struct State<T> {
    value: Arc<T>,
    contents: Vec<Vec<u8>>,
    looked: Instant,
}

impl<T> Watched<T> {
    pub fn new(
        paths: Vec<PathBuf>,
        make: impl Fn(&[Vec<u8>]) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Self> {
        let read =
            |path: &PathBuf| std::fs::read(path).with_context(|| format!("cannot read {}", path.display()));
        let contents: Vec<_> = paths.iter().map(read).collect::<Result<_>>()?;
        let state = Mutex::new(State { value: Arc::new(make(&contents)?), contents, looked: Instant::now() });
        Ok(Self { paths, make: Box::new(make), state })
    }

    pub fn current(&self) -> Arc<T> {
        self.no_older_than(LOOK_EVERY)
    }

    pub fn fresh(&self) -> Arc<T> {
        self.no_older_than(LOOK_AT_MOST_EVERY)
    }

    /// Files that make no sense, as a key and a certificate do while one is being replaced, change nothing.
    fn no_older_than(&self, age: Duration) -> Arc<T> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if state.looked.elapsed() >= age {
            // Failing to read, as when there are no descriptors left, is not the same as finding nothing.
            let read = |(path, last): (&PathBuf, &Vec<u8>)| {
                match std::fs::read(path) {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => Vec::new(),
                read => read.unwrap_or_else(|error| {
                    tracing::error!(path = %path.display(), %error, "a file cannot be read, so its last content stays in use");
                    last.clone()
                }),
            }
            };
            let contents: Vec<_> = self.paths.iter().zip(&state.contents).map(read).collect();
            if contents != state.contents {
                match (self.make)(&contents) {
                    Ok(value) => state.value = Arc::new(value),
                    Err(error) => tracing::error!(
                        error = format!("{error:#}"),
                        "a changed file cannot be used, so its last good content stays in use"
                    ),
                }
                state.contents = contents;
            }
            state.looked = Instant::now();
        }
        state.value.clone()
    }
}
