//! The one greedy step that all the algorithms share: score vertices, and take the best.

use std::cmp::Reverse;

/// A score for each vertex, most of them 0. Clearing costs only as much as scoring did.
pub(super) struct Scores {
    scores: Vec<u64>,
    scored: Vec<u32>,
}

impl Scores {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            scores: vec![0; vertex_count],
            scored: Vec::new(),
        }
    }

    /// Scores each vertex by how often it occurs.
    pub(super) fn counting(vertex_count: usize, vertices: impl Iterator<Item = u32>) -> Self {
        let mut scores = Self::new(vertex_count);
        // Most callers pass flattened iterators, which `for_each` runs as plain nested loops.
        vertices.for_each(|vertex| scores.add(vertex, 1));
        scores
    }

    /// Adds a positive amount.
    #[inline]
    pub(super) fn add(&mut self, vertex: u32, amount: u64) {
        if self.scores[vertex as usize] == 0 {
            self.scored.push(vertex);
        }
        self.scores[vertex as usize] += amount;
    }

    #[inline]
    pub(super) fn of(&self, vertex: u32) -> u64 {
        self.scores[vertex as usize]
    }

    /// The vertices whose score is positive.
    pub(super) fn scored(&self) -> &[u32] {
        &self.scored
    }

    /// At most `count` vertices of positive score, the highest first. Ties go to the lower number.
    pub(super) fn top(&self, count: usize) -> Vec<u32> {
        let key = |&vertex: &u32| (Reverse(self.of(vertex)), vertex);
        let mut top = self.scored.clone();
        if count < top.len() {
            top.select_nth_unstable_by_key(count, key);
            top.truncate(count);
        }
        top.sort_unstable_by_key(key);
        top
    }

    pub(super) fn clear(&mut self) {
        for vertex in self.scored.drain(..) {
            self.scores[vertex as usize] = 0;
        }
    }
}
