//! From what a cell stores to what it shows.

use anyhow::{Context, Result};
use muster_quantity::Decimal;

use super::xml::Tag;
use crate::sheet::Typed;
use crate::{numbers, times};

/// A spreadsheet shows no more. The further digits in its file are the noise of binary floats.
const SIGNIFICANT_DIGITS: usize = 15;

#[derive(Clone, Default, PartialEq)]
pub enum Format {
    #[default]
    General,
    Date,
    /// A whole number's digits go in place of the zeros of a code such as `000-0000`.
    Mask(String),
    /// At least this many decimal places.
    Places(usize),
}

impl Format {
    /// ECMA-376 part 1, 18.8.30, lists the built-in formats.
    pub fn of(id: u32, code: Option<&String>) -> Self {
        let Some(code) = code else {
            return match id {
                2 => Self::Places(2),
                14..=22 | 27..=36 | 45..=47 | 50..=58 => Self::Date,
                _ => Self::General,
            };
        };
        let unquoted: String = code.split(['"', '[', ']']).step_by(2).collect();
        let is_date_letter = |pair: &[u8; 2]| b"ydhYDH".contains(&pair[1]) && !b"\\_*".contains(&pair[0]);
        let is_mask = unquoted.matches('0').count() > 1
            && unquoted.bytes().all(|byte| b"0-\\ ".contains(&byte))
            && code.len() < 64;
        match code.strip_prefix("0.") {
            Some(places) if places.len() < 18 && places.bytes().all(|byte| byte == b'0') => {
                Self::Places(places.len())
            }
            _ if is_mask && code.matches('0').count() == unquoted.matches('0').count() => {
                Self::Mask(code.replace(['"', '\\'], ""))
            }
            _ if format!(" {unquoted}").as_bytes().array_windows().any(is_date_letter) => Self::Date,
            _ => Self::General,
        }
    }
}

/// A cell that is being read.
pub struct Open {
    pub column: Option<usize>,
    kind: String,
    format: Format,
    pub has_formula: bool,
    pub text: String,
}

impl Open {
    pub fn new(tag: &Tag<'_>, formats: &[Format]) -> Self {
        let column = |name: String| Some(place(&name)?.0);
        let format = tag
            .get("s")
            .and_then(|style| formats.get(style.parse::<usize>().ok()?))
            .cloned()
            .unwrap_or_default();
        Self {
            column: tag.get("r").and_then(column),
            kind: tag.get("t").unwrap_or_default(),
            format,
            has_formula: false,
            text: String::new(),
        }
    }

    pub fn finish(self, strings: &[String], from_1904: bool) -> Result<(String, Typed)> {
        Ok(match (self.kind.as_str(), self.text.trim()) {
            ("" | "n", "") if self.has_formula => {
                ("its formula gives no value; open and save the workbook".to_owned(), Typed::Fault)
            }
            (_, "") => (String::new(), Typed::Text),
            ("e", error) => (format!("its formula gives {error}"), Typed::Fault),
            ("b", truth) => ((truth == "1").to_string(), Typed::Text),
            ("s", index) => {
                let shared = index.parse().ok().and_then(|index: usize| strings.get(index));
                (
                    shared.context("a cell names a string that the workbook lacks")?.replace("_x000D_", ""),
                    Typed::Text,
                )
            }
            ("" | "n", stored) => match (rounded(stored), self.format) {
                (None, _) => (stored.to_owned(), Typed::Text),
                (Some(number), Format::Date) => {
                    // Less than a day is a time of day, which has no date.
                    let shown = |civil: jiff::civil::DateTime| {
                        if number.starts_with('0') { civil.time().to_string() } else { civil.to_string() }
                    };
                    (times::from_serial(&number, from_1904).map(shown).unwrap_or(number), Typed::Text)
                }
                (Some(number), Format::Mask(mask)) if !number.contains(['.', '-']) => {
                    (masked(&number, &mask), Typed::Text)
                }
                (Some(number), Format::Places(places)) => {
                    let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
                    (format!("{whole}.{fraction:0<places$}").trim_end_matches('.').to_owned(), Typed::Number)
                }
                (Some(number), _) => (number, Typed::Number),
            },
            _ => (self.text.replace("_x000D_", ""), Typed::Text),
        })
    }
}

fn masked(number: &str, mask: &str) -> String {
    let (mut digits, mut slots) = (number.chars().rev(), mask.matches('0').count());
    let mut shown = Vec::new();
    for character in mask.chars().rev() {
        shown.push(if character == '0' { digits.next().unwrap_or('0') } else { character });
        slots -= usize::from(character == '0');
        shown.extend(digits.by_ref().take(if slots == 0 { usize::MAX } else { 0 }));
    }
    shown.into_iter().rev().collect()
}

/// The column and row of a name such as `B7`.
pub fn place(name: &str) -> Option<(usize, Option<u64>)> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(4);
    let column = letters
        .fold(0_usize, |column, letter| column * 26 + usize::from(letter - b'A') + 1)
        .checked_sub(1)?;
    Some((column, name.trim_start_matches(|c: char| c.is_ascii_uppercase()).parse().ok()))
}

fn rounded(stored: &str) -> Option<String> {
    let (mantissa, exponent) = stored
        .trim_start_matches('-')
        .split_once(['e', 'E'])
        .unwrap_or((stored.trim_start_matches('-'), "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let digits = digits.trim_start_matches('0');
    // A whole number that is written out in full is no float's noise.
    let surplus = digits.len().saturating_sub(SIGNIFICANT_DIGITS).min(fraction.len());
    let (scale, all) = (10_u128.checked_pow(surplus as u32)?, format!("0{digits}").parse::<u128>().ok()?);
    let kept = all.checked_add(scale / 2)? / scale;
    let exponent = isize::from(exponent.parse::<i16>().ok()?) + surplus as isize - fraction.len() as isize;
    let sign = if stored.starts_with('-') { "-" } else { "" };
    Some(
        Decimal::parse_sum(&format!("{sign}{}", numbers::shifted(&kept.to_string(), "", exponent)?))
            .ok()?
            .to_string(),
    )
}
