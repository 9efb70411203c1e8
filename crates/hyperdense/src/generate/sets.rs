//! What the generators of hypergraphs share: sets without repeats, and numbered vertices.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::model::{Builder, Rows};

/// Different sets, in the order in which they first came.
#[derive(Default)]
pub(super) struct DistinctSets {
    pub(super) rows: Rows,
    numbers: HashTable<u32>,
}

impl DistinctSets {
    /// Sorts the set, adds it if it is new, and says whether it was.
    pub(super) fn insert(&mut self, set: &mut [u32]) -> bool {
        set.sort_unstable();
        let set = &*set;
        let rows = &self.rows;
        let hash = |set: &[u32]| FixedState::default().hash_one(set);
        match self.numbers.entry(
            hash(set),
            |&row| rows.row(row) == set,
            |&row| hash(rows.row(row)),
        ) {
            Entry::Occupied(_) => false,
            Entry::Vacant(slot) => {
                slot.insert(rows.len() as u32);
                self.rows.push(set.iter().copied());
                true
            }
        }
    }
}

/// A builder whose vertices are named 1 to `count`.
pub(super) fn numbered(count: u32) -> Builder {
    let mut builder = Builder::new();
    for name in 1..=count {
        builder.vertex(&name.to_string());
    }
    builder
}
