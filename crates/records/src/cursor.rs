//! A place in a change log, opaque to callers.

use std::fmt;
use std::str::FromStr;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use muster_api::{Error, Reason, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// Drawn at random when the database is made.
    pub log_id: i64,
    /// The number of entries up to this place.
    pub position: i64,
    /// Drawn at random for each entry. After a restore, the log reaches old positions again with
    /// other contents, and only this tells them apart.
    pub stamp: i64,
}

impl Cursor {
    pub fn start(log_id: i64) -> Self {
        Self { log_id, position: 0, stamp: 0 }
    }

    #[must_use]
    pub fn next(self) -> Self {
        Self { position: self.position + 1, stamp: rand::random(), ..self }
    }
}

/// The leading letter is the format's version, and keeps a cursor from looking like a flag.
impl fmt::Display for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = [self.log_id, self.position, self.stamp].map(i64::to_be_bytes).concat();
        write!(f, "c{}", BASE64_URL_SAFE_NO_PAD.encode(bytes))
    }
}

impl FromStr for Cursor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bytes = text
            .strip_prefix('c')
            .and_then(|text| BASE64_URL_SAFE_NO_PAD.decode(text).ok())
            .unwrap_or_default();
        match bytes.as_chunks() {
            (&[log_id, position, stamp], []) => {
                let [log_id, position, stamp] = [log_id, position, stamp].map(i64::from_be_bytes);
                Ok(Self { log_id, position, stamp })
            }
            _ => {
                let message = format!("{} is not a cursor; pass one back exactly as it came", quoted(text));
                Err(Error::new(Reason::InvalidCursor, message).at("cursor"))
            }
        }
    }
}
