//! The escapes of strings.

use std::borrow::Cow;
use std::fmt::Write;

use encoding_rs::{Encoding, WINDOWS_1251, WINDOWS_1252};

/// Decodes what stands between the quotes. `legacy` is the encoding of bytes that are not UTF-8.
pub fn decode<'a>(raw: &'a [u8], legacy: Option<&'static Encoding>) -> Result<Cow<'a, str>, String> {
    let text = match std::str::from_utf8(raw) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => legacy.unwrap_or_else(|| guess(raw)).decode_without_bom_handling(raw).0,
    };
    if !text.contains(['\\', '\'', '\r', '\n']) {
        return Ok(text);
    }
    // Exporters wrap long lines anywhere, even inside an escape.
    unescape(&text.replace(['\r', '\n'], "").replace("''", "'")).map(Cow::Owned)
}

/// Cyrillic words are runs of high bytes, while Western accents stand among ASCII letters.
fn guess(raw: &[u8]) -> &'static Encoding {
    let pairs =
        |is: fn(u8, u8) -> bool| raw.array_windows().filter(|[a, b]| is(*a, *b) || is(*b, *a)).count();
    let runs = pairs(|a, b| a >= 0xc0 && b >= 0xc0);
    let mixed = pairs(|a, b| a >= 0xc0 && b.is_ascii_alphabetic());
    if mixed > runs { WINDOWS_1252 } else { WINDOWS_1251 }
}

fn unescape(mut rest: &str) -> Result<String, String> {
    let (mut text, mut page) = (String::with_capacity(rest.len()), b'A');
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        rest = match after.as_bytes() {
            [b'\\', ..] => {
                text.push('\\');
                &after[1..]
            }
            [b'S', b'\\', low @ b' '..=b'~', ..] => {
                text.push_str(&upper_half(page, low | 0x80));
                &after[3..]
            }
            [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
                page = *letter;
                &after[3..]
            }
            [b'X', b'\\', ..] => {
                let code = after.get(2..4).and_then(hexadecimal).and_then(char::from_u32);
                text.push(code.ok_or("\\X\\ takes two hexadecimal digits")?);
                &after[4..]
            }
            [b'X', width @ (b'2' | b'4'), b'\\', ..] => {
                let (digits, after) =
                    after[3..].split_once("\\X0\\").ok_or("an escape has no closing \\X0\\")?;
                text.push_str(&wide(digits, usize::from(width - b'0') * 2)?);
                after
            }
            // Exporters write Windows paths without doubling their backslashes.
            _ => {
                text.push('\\');
                after
            }
        };
    }
    Ok(text + rest)
}

fn hexadecimal(digits: &str) -> Option<u32> {
    digits.bytes().all(|digit| digit.is_ascii_hexdigit()).then(|| u32::from_str_radix(digits, 16).ok())?
}

/// A character of ISO 8859-1 to 8859-9, which `\P` names by the letters A to I.
fn upper_half(page: u8, byte: u8) -> String {
    let encoding = Encoding::for_label(format!("iso-8859-{}", page - b'A' + 1).as_bytes());
    encoding.unwrap_or(WINDOWS_1252).decode_without_bom_handling(&[byte]).0.into_owned()
}

fn wide(digits: &str, width: usize) -> Result<String, String> {
    let starts = (0..digits.len()).step_by(width);
    let codes: Option<Vec<_>> = starts.map(|start| hexadecimal(digits.get(start..start + width)?)).collect();
    let codes =
        codes.ok_or_else(|| format!("\\X{}\\ takes groups of {width} hexadecimal digits", width / 2))?;
    let text: Option<String> = match width {
        4 => char::decode_utf16(codes.into_iter().map(|code| code as u16)).map(Result::ok).collect(),
        _ => codes.into_iter().map(char::from_u32).collect(),
    };
    text.ok_or_else(|| "an escape names no character".to_owned())
}

/// Appends the text in quotes, in ASCII, which every edition of the standard can read.
pub fn encode(text: &str, out: &mut String) {
    let mut open = 0;
    out.push('\'');
    for character in text.chars() {
        let width = match character {
            ' '..='~' => 0,
            ..='\u{ffff}' => 4,
            _ => 8,
        };
        if width != open {
            out.push_str(if open == 0 { "" } else { "\\X0\\" });
            out.push_str(["", "\\X2\\", "\\X4\\"][width / 4]);
            open = width;
        }
        match character {
            '\'' | '\\' => out.extend([character; 2]),
            _ if width == 0 => out.push(character),
            _ => drop(write!(out, "{:0width$X}", u32::from(character))),
        }
    }
    out.push_str(if open == 0 { "'" } else { "\\X0\\'" });
}
