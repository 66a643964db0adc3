//! Numbers with any locale's decimal mark and thousands separators.

use muster_api::quoted;
use muster_quantity::Decimal;

use crate::sheet::Typed;

const MAX_EXPONENT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Digits with an optional sign and point, if the text is a number with this decimal mark.
fn plain(text: &str, mark: DecimalMark) -> Option<String> {
    let (point, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let negative = bracketed.or(text.strip_prefix(['-', '−', '–'])).or(text.strip_suffix('-'));
    let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(text).trim();
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let is_grouped = match groups[..] {
        // India groups by two after the first three.
        [first, ref middle @ .., last] => {
            let all_of =
                |width| middle.iter().all(|group| group.len() == width) && (1..=width).contains(&first.len());
            !first.starts_with('0') && last.len() == 3 && (all_of(3) || all_of(2))
        }
        _ => true,
    };
    let whole = groups.concat();
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        && whole.len() + fraction.len() > 0;
    let sign = if negative.is_some() { "-" } else { "" };
    Some(format!(
        "{sign}{}",
        shifted(&whole, fraction, exponent.parse().ok().filter(|_| is_grouped && is_digits)?)?
    ))
}

/// `whole.fraction` times a power of ten.
pub fn shifted(whole: &str, fraction: &str, exponent: isize) -> Option<String> {
    let padding = "0".repeat(Some(exponent.unsigned_abs()).filter(|places| *places <= MAX_EXPONENT)?);
    let digits = format!("0{padding}{whole}{fraction}{padding}");
    let (whole, fraction) =
        digits.split_at_checked((1 + padding.len() + whole.len()).checked_add_signed(exponent)?)?;
    Some(format!("{whole}.{fraction}"))
}

pub fn read(
    cells: &[(&str, Typed)],
    given: Option<DecimalMark>,
    delimiter: Option<u8>,
) -> Vec<Result<Option<Decimal>, String>> {
    let readings = |text: &str| (plain(text, DecimalMark::Point), plain(text, DecimalMark::Comma));
    let (mut only_point, mut only_comma) = (None, None);
    for (text, _) in cells
        .iter()
        .filter(|(text, typed)| *typed == Typed::Text && given.is_none() && text.contains(['.', ',']))
    {
        match readings(text) {
            (Some(_), None) => only_point = only_point.or(Some(text)),
            (None, Some(_)) => only_comma = only_comma.or(Some(text)),
            _ => {}
        }
    }
    let number = |(text, typed): &(&str, Typed)| {
        let refusal = |why: &str| format!("{} {why}", quoted(text));
        let mark = match (given, only_point, only_comma) {
            _ if *typed == Typed::Number || !text.contains(['.', ',']) => DecimalMark::Point,
            (Some(given), ..) => given,
            (None, Some(_), None) => DecimalMark::Point,
            (None, None, Some(_)) => DecimalMark::Comma,
            (None, Some(point), Some(comma)) => {
                let both = format!("is in a column that has both {} and {}", quoted(point), quoted(comma));
                return Err(refusal(&format!(
                    "{both}; write them alike, or give --decimal point or --decimal comma"
                )));
            }
            (None, None, None) => match readings(text) {
                // Where commas set cells apart, a point is a decimal point unless some row says otherwise.
                _ if !text.contains(',') && delimiter == Some(b',') => DecimalMark::Point,
                (Some(_), Some(_)) => {
                    return Err(refusal(
                        "may have a decimal mark or a thousands separator; give --decimal point or --decimal comma",
                    ));
                }
                _ => DecimalMark::Point,
            },
        };
        let digits = plain(text, mark).ok_or_else(|| refusal("is not a number"))?;
        digits.parse().map(Some).map_err(|error| refusal(&format!("{error}")))
    };
    cells.iter().map(|cell| if cell.0.is_empty() { Ok(None) } else { number(cell) }).collect()
}
