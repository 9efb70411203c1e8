//! A selection with the greedy moves that every search is built from.

use rand::Rng;

use super::VertexSelection;
use super::heuristic::Findings;
use super::ranking::Ranking;
use super::record::Record;
use crate::run::{Cutoff, Meter, Random};

pub(crate) struct LocalSearch<'a> {
    pub(crate) selection: VertexSelection<'a>,
    pub(super) record: Record,
    pub(crate) random: &'a mut Random,
    pub(crate) meter: &'a mut Meter,
    /// Good sets that the search passed through, which may each be the best somewhere.
    pub(super) samples: Vec<Vec<u32>>,
    /// Unchosen vertices by gain per cost.
    additions: Ranking,
    /// Chosen vertices by loss per cost, negated.
    removals: Ranking,
}

impl<'a> LocalSearch<'a> {
    /// Starts at the empty set.
    pub(crate) fn new(
        selection: VertexSelection<'a>,
        cutoff: Cutoff,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> Self {
        let graph = selection.graph;
        let count = graph.vertex_count();
        meter.spend(4 * count + graph.size() / 2);
        let additions = Ranking::new(count);
        let removals = Ranking::new(count);
        let mut search = Self {
            selection,
            record: Record::new(count, cutoff),
            random,
            meter,
            samples: Vec::new(),
            additions,
            removals,
        };
        search.release_all();
        search
    }

    #[inline]
    pub(crate) fn has(&self, vertex: u32) -> bool {
        self.selection.chosen()[vertex as usize]
    }

    /// Flips a vertex, which no greedy move then undoes until it is released.
    #[inline]
    pub(crate) fn flip_and_hold(&mut self, vertex: u32) {
        self.record.touch(vertex);
        let work = if self.has(vertex) {
            self.removals.withdraw(vertex);
            self.selection
                .flip(vertex, |other, score| self.removals.raise(other, score))
        } else {
            self.additions.withdraw(vertex);
            self.selection
                .flip(vertex, |other, score| self.additions.raise(other, score))
        };
        self.meter.spend(work + work / 4 + 4);
    }

    /// Keeps the greedy moves off a vertex until it is released.
    pub(super) fn hold(&mut self, vertex: u32) {
        self.additions.withdraw(vertex);
        self.removals.withdraw(vertex);
    }

    #[inline]
    pub(crate) fn release(&mut self, vertex: u32) {
        let factor = 1.0 / self.selection.graph.cost(vertex) as f32;
        let score = self.selection.scores()[vertex as usize];
        if self.has(vertex) {
            self.additions.withdraw(vertex);
            self.removals.admit(vertex, -factor, score);
        } else {
            self.removals.withdraw(vertex);
            self.additions.admit(vertex, factor, score);
        }
    }

    /// Releases every vertex. This also brings the rankings up to date with flips made past them.
    pub(super) fn release_all(&mut self) {
        for vertex in self.selection.graph.vertices() {
            self.release(vertex);
        }
    }

    #[inline]
    pub(crate) fn flip(&mut self, vertex: u32) {
        self.flip_and_hold(vertex);
        self.release(vertex);
    }

    /// Adds those of the vertices that are not chosen yet.
    pub(crate) fn add_all(&mut self, vertices: &[u32]) {
        for &vertex in vertices {
            if !self.has(vertex) && !self.meter.stopped() {
                self.flip(vertex);
            }
        }
    }

    /// Makes these the chosen vertices.
    pub(super) fn move_to(&mut self, vertices: &[u32]) {
        for (vertex, is_wanted) in (0..).zip(self.selection.graph.mark(vertices)) {
            if self.has(vertex) != is_wanted && !self.meter.stopped() {
                self.flip(vertex);
            }
        }
    }

    /// The unchosen vertex of most gain per cost.
    #[inline]
    pub(crate) fn best_addition(&mut self) -> Option<u32> {
        let (vertex, work) = self
            .additions
            .best(self.selection.scores(), self.random.next_u64());
        if self.meter.spend(work) { None } else { vertex }
    }

    /// The chosen vertex of least loss per cost.
    #[inline]
    pub(crate) fn best_removal(&mut self) -> Option<u32> {
        let (vertex, work) = self
            .removals
            .best(self.selection.scores(), self.random.next_u64());
        if self.meter.spend(work) { None } else { vertex }
    }

    #[inline]
    pub(super) fn is_over_budget(&self) -> bool {
        self.selection.cost() > self.record.budget
    }

    /// Saves the selection if it is the best so far, and says whether it was.
    #[inline]
    pub(super) fn note(&mut self) -> bool {
        self.record.note(&self.selection)
    }

    pub(super) fn finish(self) -> Findings {
        let (reached, heaviest) = self.record.finish();
        Findings {
            reached,
            heaviest,
            samples: self.samples,
        }
    }

    pub(super) fn sample(&mut self) {
        self.samples
            .push(crate::model::marked(self.selection.chosen()));
    }

    /// Takes a few samples as `progress` runs through its last, cold part.
    pub(super) fn sample_at(&mut self, progress: f64) {
        if progress > 0.68 + 0.1 * self.samples.len() as f64 {
            self.sample();
        }
    }

    /// Drops the least useful vertices until the cost is at most `cost`.
    pub(super) fn shrink_to(&mut self, cost: u64) {
        while self.selection.cost() > cost {
            let Some(vertex) = self.best_removal() else {
                break;
            };
            self.flip(vertex);
        }
    }

    /// Adds the most useful vertices until the cost is at least `cost`.
    pub(super) fn grow_to(&mut self, cost: u64) {
        while self.selection.cost() < cost {
            let Some(vertex) = self.best_addition() else {
                break;
            };
            self.flip(vertex);
        }
    }

    /// Grows or shrinks to the budget, and again each time that reaching a target lowers it.
    pub(super) fn fit(&mut self) {
        self.grow_to(self.record.budget);
        loop {
            self.shrink_to(self.record.budget);
            if !self.note() || !self.is_over_budget() {
                break;
            }
        }
    }
}
