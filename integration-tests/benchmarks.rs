//! Timings to read. They check the answers, and never the time.

use std::time::Instant;

use crate::categories::{categories, listing, under};
use crate::harness::*;

const FAN_OUT: usize = 10;
const BATCH: usize = 1_000;
const RUNS: usize = 21;

/// Adds categories to a tree whose root is 0, and a product to one in ten of them.
fn grow(muster: &Muster, numbers: &[usize]) {
    let keys: Vec<_> = numbers.iter().map(usize::to_string).collect();
    let mut records = members(&categories(&keys.join(" ")));
    for (number, key) in numbers.iter().zip(&keys) {
        records.extend(number.checked_sub(1).map(|before| under(key, &(before / FAN_OUT).to_string())));
        if number % 10 == 0 {
            records.extend([json!({"product": {"key": key, "name": key}}), listing(key, &[key])]);
        }
    }
    muster.create("Catalog", records.into());
}

#[test]
#[ignore = "a benchmark: make bench-categories"]
fn bench_categories() {
    let (muster, mut size) = (Muster::start(), 0);
    for wanted in [1_000, 100_000] {
        (size..wanted).collect::<Vec<_>>().chunks(BATCH).for_each(|numbers| grow(&muster, numbers));
        size = wanted;
        let (root, leaf) = ("product_category/0", format!("product_category/{}", size - 1));
        for (method, request, count) in [
            ("ListDescendants", json!({"reference": root, "pageSize": 100}), 100),
            ("ListCategoryProducts", json!({"category": root, "pageSize": 100}), 100),
            ("ListAncestors", json!({"reference": leaf}), size.ilog10() as usize),
            ("IsA", json!({"references": [leaf], "ancestor": root}), 1),
        ] {
            let mut times = [(); RUNS].map(|()| {
                let start = Instant::now();
                let answer = muster.call(&format!("Catalog/{method}"), request.clone());
                let elapsed = start.elapsed();
                let found = answer.as_object().unwrap().values().find_map(Value::as_array);
                assert_eq!(found.map(Vec::len), Some(count), "{method}");
                elapsed
            });
            times.sort();
            println!("{size:>7} categories  {method:<20}  median {:.1?}", times[RUNS / 2]);
        }
    }
}
