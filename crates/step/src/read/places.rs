//! Where each instance stands in a file, by its number.

use foldhash::HashMap;

/// A number is dense if it is no more than this many times the instances so far, or is small.
const SPARSENESS: u64 = 16;
const ALWAYS_DENSE: u64 = 1 << 20;
const NONE: u32 = u32::MAX;

/// Most files number their instances closely, and a table is then far quicker than hashing.
#[derive(Default)]
pub struct Places {
    dense: Vec<u32>,
    sparse: HashMap<u64, usize>,
}

impl Places {
    pub fn get(&self, id: u64) -> Option<usize> {
        match usize::try_from(id).ok().and_then(|id| self.dense.get(id)) {
            None | Some(&NONE) => self.sparse.get(&id).copied(),
            Some(place) => Some(*place as usize),
        }
    }

    /// Keeps the first place of a number, and returns that if there was one.
    pub fn add(&mut self, id: u64, place: usize) -> Option<usize> {
        let first = self.get(id);
        match u32::try_from(place) {
            _ if first.is_some() => {}
            Ok(small) if small != NONE && id <= ALWAYS_DENSE.max(SPARSENESS * u64::from(small)) => {
                self.dense.resize(self.dense.len().max(id as usize + 1), NONE);
                self.dense[id as usize] = small;
            }
            _ => drop(self.sparse.insert(id, place)),
        }
        first
    }
}
