//! The `search` of a listing.

use unicode_normalization::UnicodeNormalization;

use crate::{Error, Reason, limits};

/// Words that all have to occur.
#[derive(Debug, Default)]
pub struct Search(Vec<String>);

fn folded(text: &str) -> String {
    // By character, because a whole string's last sigma is lowered to another letter.
    text.chars().flat_map(char::to_lowercase).map(|c| if c == 'ς' { 'σ' } else { c }).nfc().collect()
}

impl Search {
    pub fn new(text: &str) -> Result<Self, Error> {
        if text.chars().count() > limits::SEARCH_CHARS {
            let message = format!("is longer than {} characters", limits::SEARCH_CHARS);
            return Err(Error::new(Reason::LimitExceeded, message).at("search"));
        }
        Ok(Self(text.split_whitespace().map(folded).collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether each word is part of one of `texts`.
    pub fn matches(&self, texts: &[impl AsRef<str>]) -> bool {
        let texts: Vec<_> = texts.iter().map(|text| folded(text.as_ref())).collect();
        self.0.iter().all(|word| texts.iter().any(|text| text.contains(word)))
    }
}
