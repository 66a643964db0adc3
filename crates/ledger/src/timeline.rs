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
    /// For a count, the balance that it fixes.
    pub counted: Option<Decimal>,
    pub record_ns: i64,
}

/// An actual event to be placed.
#[derive(Clone, Debug)]
pub struct Movement {
    pub time_ns: i64,
    pub event: String,
    /// Ignored for a count, whose change is whatever gives the counted balance.
    pub change: Decimal,
    pub counted: Option<Decimal>,
}

/// The first instant at which the balance is below zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub time_ns: i64,
    pub amount: Decimal,
    /// The latest of the new events that lowered the balance by then.
    pub event: String,
}

/// An entry that had to be added to keep an earlier count true.
pub struct Correction {
    /// Its place in the entries. It has no event yet.
    pub index: usize,
    pub count: String,
    /// The new events that it makes up for.
    pub causes: Vec<String>,
}

pub struct Posted {
    /// The later entries and the new ones, merged, with their balances.
    pub entries: Vec<Entry>,
    pub corrections: Vec<Correction>,
    pub closing: Decimal,
    pub next_sequence: i64,
    pub shortfall: Option<Shortfall>,
}

impl Posted {
    fn append(&mut self, Movement { time_ns, event, change, counted }: Movement, record_ns: i64) -> Decimal {
        let change = counted.map_or(change, |counted| counted - self.closing);
        self.closing += change;
        self.entries.push(Entry {
            time_ns,
            sequence: self.next_sequence,
            event,
            change,
            balance: self.closing,
            counted,
            record_ns,
        });
        self.next_sequence += 1;
        change
    }
}

/// Merges `movements` into a line's `later` entries, which follow the balance `opening`.
///
/// Only the balance at the end of an instant counts, so events at one instant count by their net,
/// and a count has the last word on its instant.
pub fn post(
    opening: Decimal,
    later: &[Entry],
    mut movements: Vec<Movement>,
    next_sequence: i64,
    record_ns: i64,
) -> Posted {
    movements.sort_by_key(|movement| (movement.time_ns, movement.counted.is_some()));
    let mut posted = Posted {
        entries: Vec::with_capacity(later.len() + movements.len()),
        corrections: Vec::new(),
        closing: opening,
        next_sequence,
        shortfall: None,
    };
    let (mut later, mut movements) = (later.iter().peekable(), movements.into_iter().peekable());
    let (mut blamed, mut causes) = (String::new(), Vec::new());
    while let Some(now) = later
        .peek()
        .map(|entry| entry.time_ns)
        .into_iter()
        .chain(movements.peek().map(|new| new.time_ns))
        .min()
    {
        let mut count = None;
        while let Some(entry) = later.next_if(|entry| entry.time_ns == now) {
            posted.closing += entry.change;
            posted.entries.push(Entry { balance: posted.closing, ..entry.clone() });
            count = entry.counted.map(|counted| (&entry.event, counted)).or(count);
        }
        while let Some(movement) = movements.next_if(|new| new.time_ns == now) {
            let event = movement.event.clone();
            if movement.counted.is_some() {
                (count, causes) = (None, Vec::new());
            }
            let is_count = movement.counted.is_some();
            if posted.append(movement, record_ns).is_negative() || is_count {
                blamed.clone_from(&event);
            }
            causes.push(event);
        }
        if let Some((count, counted)) = count {
            let causes = std::mem::take(&mut causes);
            if counted != posted.closing {
                posted.corrections.push(Correction {
                    index: posted.entries.len(),
                    count: count.clone(),
                    causes,
                });
                posted.append(
                    Movement {
                        time_ns: now,
                        event: String::new(),
                        change: counted - posted.closing,
                        counted: None,
                    },
                    record_ns,
                );
            }
        }
        if posted.closing.is_negative() && posted.shortfall.is_none() {
            posted.shortfall =
                Some(Shortfall { time_ns: now, amount: -posted.closing, event: blamed.clone() });
        }
    }
    posted
}

/// Like [`post`] for movements that were posted once before, corrections included. Their changes
/// stand, and nothing is added or checked.
pub fn repeat(
    opening: Decimal,
    later: &[Entry],
    movements: Vec<Movement>,
    next_sequence: i64,
    record_ns: i64,
) -> Posted {
    let next_after = next_sequence + movements.len() as i64;
    let new = movements.into_iter().zip(next_sequence..).map(
        |(Movement { time_ns, event, change, counted }, sequence)| Entry {
            time_ns,
            sequence,
            event,
            change,
            balance: Decimal::ZERO,
            counted,
            record_ns,
        },
    );
    let mut entries: Vec<_> = later.iter().cloned().chain(new).collect();
    entries.sort_by_key(|entry| entry.time_ns);
    let mut closing = opening;
    for entry in &mut entries {
        closing += entry.change;
        entry.balance = closing;
    }
    Posted { entries, corrections: Vec::new(), closing, next_sequence: next_after, shortfall: None }
}
