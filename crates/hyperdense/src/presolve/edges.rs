//! Collects hyperedges, adding the weights of equal ones.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::Merge;
use crate::model::{Incidence, Rows};

const ABSENT: u32 = u32::MAX;

/// The hyperedges of a new hypergraph, merged as they come.
pub(super) struct EdgeTable {
    merge: Merge,
    rows: Rows,
    weights: Vec<u64>,
    /// For each vertex, the hyperedge that holds it alone.
    singles: Vec<u32>,
    /// The hyperedges of several vertices, by their hash. It holds at most `most_remembered`.
    larger: HashTable<u32>,
    most_remembered: usize,
    /// Whether a hyperedge was not remembered, so that a repeat of it may have stayed apart.
    pub(super) has_forgotten: bool,
}

impl EdgeTable {
    /// There is room for `most_edges` hyperedges of `most_size` incidences, since growing would copy them.
    pub(super) fn new(
        merge: Merge,
        vertex_count: usize,
        most_edges: usize,
        most_size: usize,
        most_remembered: usize,
    ) -> Self {
        let mut rows = Rows::default();
        rows.starts.reserve(most_edges);
        rows.items.reserve(most_size);
        Self {
            most_remembered,
            has_forgotten: false,
            merge,
            rows,
            weights: Vec::with_capacity(most_edges),
            singles: vec![ABSENT; vertex_count],
            larger: HashTable::with_capacity(if merge == Merge::All {
                most_edges.min(most_remembered)
            } else {
                0
            }),
        }
    }

    pub(super) fn work_per_edge(&self) -> usize {
        if self.merge == Merge::All { 12 } else { 3 }
    }

    /// Adds a hyperedge whose vertices rise, and returns its number.
    #[inline]
    pub(super) fn add(&mut self, members: &[u32], weight: u64) -> u32 {
        let fresh = self.weights.len() as u32;
        self.rows.push(members.iter().copied());
        let rows = &self.rows;
        let number = match (self.merge, rows.row(fresh)) {
            (Merge::Singles | Merge::Twins | Merge::All, &[vertex]) => {
                let single = &mut self.singles[vertex as usize];
                *single = fresh.min(*single);
                *single
            }
            (Merge::All, row) => {
                let hash = |row: &[u32]| FixedState::default().hash_one(row);
                let key = hash(row);
                let is_equal = |&edge: &u32| rows.row(edge) == row;
                if self.larger.len() < self.most_remembered {
                    *self
                        .larger
                        .entry(key, is_equal, |&edge| hash(rows.row(edge)))
                        .or_insert(fresh)
                        .get()
                } else {
                    self.has_forgotten = true;
                    self.larger.find(key, is_equal).copied().unwrap_or(fresh)
                }
            }
            _ => fresh,
        };
        if number == fresh {
            self.weights.push(weight);
        } else {
            self.weights[number as usize] += weight;
            self.rows.items.truncate(self.rows.span(fresh).start);
            self.rows.starts.pop();
        }
        number
    }

    pub(super) fn finish(mut self, costs: Vec<u64>) -> Incidence {
        self.rows.items.shrink_to_fit();
        self.weights.shrink_to_fit();
        Incidence::new(self.rows, costs, self.weights)
    }
}
