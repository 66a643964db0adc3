//! The text of a file.

use std::borrow::Cow;

use anyhow::{Result, anyhow, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The encoding that a file's first bytes show, and the length of its byte-order mark.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// UTF-8, or UTF-16 as Windows tools write it.
pub fn unicode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = marked(bytes).unwrap_or((UTF_8, 0));
    encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).map(Cow::into_owned)
}

pub fn decode<'a>(
    file: &str,
    bytes: &'a [u8],
    given: Option<&'static Encoding>,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    let (encoding, mark) = match (marked(bytes), given, std::str::from_utf8(bytes)) {
        (Some(marked), ..) => marked,
        (None, Some(given), _) => (given, 0),
        (None, None, Ok(_)) => (UTF_8, 0),
        (None, None, Err(error)) => {
            // Text that starts as UTF-8 beyond doubt has been cut or spliced, and is in no code page.
            let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            let line = before.split('\n').count();
            ensure!(
                before.rsplit_once('\n').is_none_or(|(lines, _)| lines
                    .chars()
                    .filter(|c| !c.is_ascii())
                    .count()
                    < 4),
                "{file}:{line}: this line is not UTF-8, as those before it are; save the file again, or give --encoding"
            );
            let guess = guess(bytes);
            notes.push(format!(
                "{file} is read as {}; if its names come out wrong, give --encoding",
                guess.name()
            ));
            (guess, 0)
        }
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| {
        anyhow!("{file} is not {} text; name its encoding with --encoding", encoding.name())
    })?;
    ensure!(!text.contains('\0'), "{file} is not a table, a Part 21 file, an export or an S1000D module");
    Ok(text)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
