//! A stock line's actual events in order of time, each with the balance after it.

use muster_quantity::Decimal;

/// An actual event in its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub time_ns: i64,
    /// Orders the entries of one instant, by arrival.
    pub sequence: i64,
    pub event: String,
    pub change: Decimal,
    pub balance: Decimal,
    pub record_ns: i64,
}

/// An actual event to be placed.
#[derive(Clone, Debug)]
pub struct Movement {
    pub time_ns: i64,
    pub event: String,
    pub change: Decimal,
}

/// The first instant at which the balance is below zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub time_ns: i64,
    pub amount: Decimal,
    /// The latest of the new events that lowered the balance by then.
    pub event: String,
}

pub struct Posted {
    /// The later entries and the new ones, merged, with their balances.
    pub entries: Vec<Entry>,
    pub closing: Decimal,
    pub next_sequence: i64,
    pub shortfall: Option<Shortfall>,
}

/// Merges `movements` into a line's `later` entries, which follow the balance `opening`.
///
/// Only the balance at the end of an instant counts, so events at one instant count by their net.
pub fn post(
    opening: Decimal,
    later: &[Entry],
    mut movements: Vec<Movement>,
    next_sequence: i64,
    record_ns: i64,
) -> Posted {
    movements.sort_by_key(|movement| movement.time_ns);
    let mut posted = Posted { entries: Vec::new(), closing: opening, next_sequence, shortfall: None };
    let (mut later, mut movements) = (later.iter().peekable(), movements.into_iter().peekable());
    let mut blamed = String::new();
    while let Some(now) = later
        .peek()
        .map(|entry| entry.time_ns)
        .into_iter()
        .chain(movements.peek().map(|new| new.time_ns))
        .min()
    {
        while let Some(entry) = later.next_if(|entry| entry.time_ns == now) {
            posted.closing += entry.change;
            posted.entries.push(Entry { balance: posted.closing, ..entry.clone() });
        }
        while let Some(Movement { event, change, .. }) = movements.next_if(|new| new.time_ns == now) {
            if change.is_negative() {
                blamed.clone_from(&event);
            }
            posted.closing += change;
            posted.entries.push(Entry {
                time_ns: now,
                sequence: posted.next_sequence,
                event,
                change,
                balance: posted.closing,
                record_ns,
            });
            posted.next_sequence += 1;
        }
        if posted.closing.is_negative() && posted.shortfall.is_none() {
            posted.shortfall =
                Some(Shortfall { time_ns: now, amount: -posted.closing, event: blamed.clone() });
        }
    }
    posted
}
