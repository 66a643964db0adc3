//! Cuts the rows of an import into requests that the server takes.

use muster_api::limits;

use super::read::Movement;
use crate::remote;

/// Half of what the server takes.
const REQUEST_BYTES: usize = limits::MESSAGE_BYTES / 2;

/// At least what a row comes to in a request. All but its name has the limit of a key.
fn bytes_of(row: &Movement) -> usize {
    row.name.len() + 5 * limits::KEY_BYTES
}

/// How many of these rows one request can hold.
fn fitting(rows: &[Movement]) -> usize {
    let mut bytes = 0;
    let fits = |row: &&Movement| {
        bytes += bytes_of(row);
        bytes <= REQUEST_BYTES
    };
    rows.iter().take(limits::BATCH).take_while(fits).count().max(1)
}

/// Rows that are recorded already change no balance, so they can be cut anywhere.
pub fn repeats(mut rows: &[Movement]) -> impl Iterator<Item = &[Movement]> {
    std::iter::from_fn(move || {
        let most = rows.len().min(remote::CHANGES_PER_COMMIT);
        rows.split_off(..fitting(&rows[..most]))
    })
}

/// Rows of one instant count by their net, so they share a request if one can hold them.
pub fn requests(rows: Vec<Movement>) -> Vec<Vec<Movement>> {
    let most = remote::commit_size(rows.len());
    let instants = rows.chunk_by(|a, b| (a.time_ns, a.is_count) == (b.time_ns, b.is_count));
    let (sizes, mut rows) = (instants.map(<[_]>::len).collect::<Vec<_>>(), rows.into_iter());
    let (mut requests, mut open_bytes) = (Vec::<Vec<Movement>>::new(), 0);
    for size in sizes {
        let mut instant: Vec<_> = rows.by_ref().take(size).collect();
        if fitting(&instant) < size {
            instant.sort_by_key(|row| row.change.is_negative());
        }
        while !instant.is_empty() {
            let part: Vec<_> = instant.drain(..fitting(&instant)).collect();
            let bytes: usize = part.iter().map(bytes_of).sum();
            open_bytes += bytes;
            let has_room = |open: &[Movement]| open.len() + part.len() <= most && open_bytes <= REQUEST_BYTES;
            match requests.last_mut() {
                Some(open) if has_room(open) && open[0].is_count == part[0].is_count => open.extend(part),
                _ => {
                    open_bytes = bytes;
                    requests.push(part);
                }
            }
        }
    }
    requests
}

#[cfg(test)]
mod tests {
    use muster_api::v1::RecordEventsRequest;
    use muster_table::Place;
    use prost::Message;

    use super::super::read::Stock;
    use super::*;

    fn row(time_ns: i64, change: &str, name_bytes: usize) -> Movement {
        let key = "k".repeat(limits::KEY_BYTES);
        Movement {
            place: Place { file: "".into(), line: 0 },
            stock: Stock { item: String::new(), location: String::new(), lot: String::new() }.into(),
            time_ns,
            change: change.parse().unwrap(),
            is_count: false,
            unit: format!("unit/{key}"),
            name: "n".repeat(name_bytes),
            planned: false,
            requirement: format!("required_resource/{key}"),
            key,
        }
    }

    #[test]
    fn every_request_fits_however_long_the_rows_and_however_many_share_an_instant() {
        for (count, name_bytes) in [(600, limits::TEXT_BYTES), (12_000, 3_000), (12_000, 0)] {
            for is_one_instant in [false, true] {
                let time_ns = |place| if is_one_instant { 0 } else { place as i64 };
                let change = |place| if place < count / 2 { "-1" } else { "1" };
                let all = requests(
                    (0..count).map(|place| row(time_ns(place), change(place), name_bytes)).collect(),
                );
                assert_eq!(all.iter().map(Vec::len).sum::<usize>(), count);
                // An instant that has to be split has its receipts first.
                assert_eq!(all[0][0].change.is_positive(), is_one_instant);
                let again: Vec<_> = (0..count).map(|place| row(time_ns(place), "1", name_bytes)).collect();
                assert_eq!(repeats(&again).map(<[_]>::len).sum::<usize>(), count);
                for rows in all.iter().map(Vec::as_slice).chain(repeats(&again)) {
                    let events =
                        rows.iter().map(|row| row.input(format!("managed_resource/{}", row.key))).collect();
                    let request = RecordEventsRequest { events, ..Default::default() };
                    assert!(rows.len() <= limits::BATCH && request.encoded_len() <= limits::MESSAGE_BYTES);
                }
            }
        }
    }
}
