//! Dates and times in their common spellings.

use jiff::civil::{Date, DateTime, Time, date};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use muster_api::quoted;

use crate::Options;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Bare numbers that are taken as a spreadsheet's days: from 1954 to 2119.
const SERIAL_DAYS: std::ops::Range<i64> = 20_000..80_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
}

const ORDERS: [DateOrder; 3] = [DateOrder::DayMonthYear, DateOrder::MonthDayYear, DateOrder::YearMonthDay];

/// A cell's date in each of [`ORDERS`], and its time.
struct Spelt {
    dates: [Option<Date>; 3],
    /// Whether the dates depend on the order.
    open: bool,
    time: Time,
    offset: Option<Offset>,
}

/// The day and time of a spreadsheet's number, to the millisecond, which is all that it holds.
pub fn from_serial(number: &str, from_1904: bool) -> Option<DateTime> {
    let (days, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
    let fraction: u64 = format!("{fraction:0<11}").get(..11)?.parse().ok()?;
    let milliseconds =
        i64::from(days.parse::<u32>().ok()?) * 86_400_000 + ((fraction * 864 + 500_000) / 1_000_000) as i64;
    let start = if from_1904 { date(1904, 1, 1) } else { date(1899, 12, 30) };
    start.to_datetime(Time::midnight()).checked_add(SignedDuration::from_millis(milliseconds)).ok()
}

fn year(digits: &str) -> Option<i16> {
    match (digits.len(), digits.parse().ok()?) {
        (2, year @ ..69) => Some(2000 + year),
        (2, year) => Some(1900 + year),
        (4, year) => Some(year),
        _ => None,
    }
}

fn dates(text: &str) -> Option<([Option<Date>; 3], bool)> {
    let is_name = |word: &str, name: &&str| word.len() >= 3 && name.starts_with(word);
    let words = text
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty() && !WEEKDAYS.iter().any(|day| is_name(word, day)));
    let ordinal = |word| {
        ["st", "nd", "rd", "th"]
            .iter()
            .find_map(|end| str::strip_suffix(word, end))
            .filter(|day| day.parse::<u8>().is_ok())
    };
    let words: Vec<_> = words.map(|word| ordinal(word).unwrap_or(word)).collect();
    let month = |word: &str| {
        word.parse().ok().or_else(|| Some(MONTHS.iter().position(|name| is_name(word, name))? as i8 + 1))
    };
    let make = |y, m, d: &str| Date::new(year(y)?, month(m)?, d.parse().ok()?).ok();
    let is_word = |word: &str| word.starts_with(char::is_alphabetic);
    let only = match words[..] {
        [digits] if digits.len() == 8 => make(&digits[..4], &digits[4..6], &digits[6..]),
        [y, m, d] if y.len() == 4 && !is_word(y) => make(y, m, d),
        [m, d, y] if is_word(m) => make(y, m, d),
        // No locale puts the month first and writes points.
        [d, m, y] if is_word(m) || (text.contains('.') && y.len() == 4) => make(y, m, d),
        [a, b, c] => {
            return Some((
                [make(c, b, a), make(c, a, b).filter(|_| !text.contains('.')), make(a, b, c)],
                true,
            ));
        }
        _ => None,
    };
    Some(([Some(only?); 3], false))
}

/// From `8:05`, `08:05:30.5 pm` or `08:05 +01:00`.
fn clock(text: &str) -> Option<(Time, Option<Offset>)> {
    let (digits, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let rest = rest.replace([' ', '.', '\u{a0}', '\u{202f}'], "");
    let half = ["am", "pm"].into_iter().position(|half| rest.starts_with(half));
    let zone = &rest[if half.is_some() { 2 } else { 0 }..];
    let (hour, later) = digits.split_once(':')?;
    let hour = match (hour.parse::<usize>().ok()?, half) {
        (hour @ 1..=12, Some(half)) => hour % 12 + 12 * half,
        (hour, None) => hour,
        _ => return None,
    };
    let offset = match zone.trim_start_matches("utc").trim_start_matches("gmt") {
        _ if zone.is_empty() => None,
        "" | "z" => Some(Offset::UTC),
        signed => Some(
            jiff::fmt::temporal::DateTimeParser::new()
                .parse_time_zone(signed)
                .ok()?
                .to_fixed_offset()
                .ok()?,
        ),
    };
    Some((format!("{hour:02}:{later}").parse().ok()?, offset))
}

fn spelt(text: &str) -> Option<Spelt> {
    let text = text.to_lowercase();
    let days = text.split(['.', ',']).next().and_then(|days| days.parse().ok());
    if let Some(civil) =
        days.filter(|days| SERIAL_DAYS.contains(days)).and_then(|_| from_serial(&text, false))
    {
        return Some(Spelt { dates: [Some(civil.date()); 3], open: false, time: civil.time(), offset: None });
    }
    let (day, (time, offset)) = match text.split_once(':') {
        Some((before, _)) => {
            let day = before.trim_end_matches(|c: char| c.is_ascii_digit());
            (day.strip_suffix('t').unwrap_or(day), clock(&text[day.len()..])?)
        }
        None => (&*text, (Time::midnight(), None)),
    };
    let (dates, open) = dates(day)?;
    Some(Spelt { dates, open, time, offset })
}

/// Each cell's instant, and the system's zone if that had to serve.
pub fn read(cells: &[&str], options: &Options) -> (Vec<Result<Timestamp, String>>, Option<String>) {
    let parsed: Vec<_> =
        cells.iter().map(|text| text.parse::<Timestamp>().map_err(|_| spelt(text))).collect();
    let open = || {
        parsed
            .iter()
            .filter_map(|cell| cell.as_ref().err()?.as_ref())
            .filter(|cell| cell.open && cell.dates != [None; 3])
    };
    let fits_all = |place: &usize| {
        options
            .date_order
            .map_or_else(|| open().all(|cell| cell.dates[*place].is_some()), |given| given == ORDERS[*place])
    };
    let mut orders: Vec<_> = (0..ORDERS.len()).filter(fits_all).collect();
    // Except between hyphens, a year of two digits comes first so seldom that it has to be the only way.
    let is_open = |cell: &Result<_, Option<Spelt>>| matches!(cell, Err(Some(Spelt { open: true, .. })));
    let hyphens = cells
        .iter()
        .zip(&parsed)
        .any(|(text, cell)| is_open(cell) && text.split(' ').next().is_some_and(|date| date.contains('-')));
    orders.pop_if(|last| {
        ORDERS[*last] == DateOrder::YearMonthDay
            && !hyphens
            && options.date_order.is_none()
            && (0..2).any(|place| fits_all(&place))
    });
    let (zone, mut assumed) = (options.timezone.clone().unwrap_or_else(TimeZone::system), false);
    let mut instant = |text: &str, cell: Option<Spelt>| {
        let refusal = |why: &str| format!("{} {why}", quoted(text));
        let Some(Spelt { dates, open, time, offset }) = cell.filter(|cell| cell.dates != [None; 3]) else {
            return Err(if text.is_empty() {
                "is required".to_owned()
            } else {
                refusal("is not a time; write one such as 2026-03-01 08:00")
            });
        };
        let date = match &orders[..] {
            _ if !open => dates[0],
            [first, others @ ..] if others.iter().all(|other| dates[*other] == dates[*first]) => {
                dates[*first]
            }
            [] => {
                return Err(refusal("is in a column whose dates are not all in one order; write them alike"));
            }
            _ => {
                return Err(refusal("can be read in more than one order; give --date-order dmy, mdy or ymd"));
            }
        };
        let civil =
            date.ok_or_else(|| refusal("is no date in the order that --date-order gives"))?.to_datetime(time);
        assumed |= offset.is_none() && options.timezone.is_none();
        offset
            .map_or_else(|| zone.to_timestamp(civil), |offset| offset.to_timestamp(civil))
            .map_err(|_| refusal("is out of range"))
    };
    let times =
        cells.iter().zip(parsed).map(|(text, cell)| cell.or_else(|cell| instant(text, cell))).collect();
    (times, assumed.then(|| zone.iana_name().unwrap_or("the system's zone").to_owned()))
}
