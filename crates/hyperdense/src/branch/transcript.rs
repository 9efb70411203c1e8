//! Writes down the steps of a proof, as long as they are few enough to keep.

use super::level::Level;
use crate::proof::Step;

#[derive(Debug)]
pub(super) struct Transcript {
    steps: Vec<Step>,
    /// Grows past `limit` when steps are lost.
    numbers: usize,
    limit: usize,
}

/// A point that a transcript can go back to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bookmark {
    steps: usize,
    numbers: usize,
}

impl Transcript {
    /// A transcript that holds at most `limit` numbers. One that is not `wanted` keeps nothing.
    pub(super) fn new(wanted: bool, limit: usize) -> Self {
        Self { steps: Vec::new(), numbers: if wanted { 0 } else { limit + 1 }, limit }
    }

    fn is_whole(&self) -> bool {
        self.numbers <= self.limit
    }

    pub(super) fn write(&mut self, step: impl FnOnce() -> Step) {
        if self.is_whole() {
            let step = step();
            self.numbers += match &step {
                Step::Reduce { vertex_classes, edge_classes } => 8 + vertex_classes.len() + edge_classes.len(),
                Step::Shares { shares, .. } => 8 + 2 * shares.len(),
                Step::Fix { take, drop, .. } => 8 + take.len() + drop.len(),
                Step::ClosePartners { shares, .. } => 8 + 4 * shares.len(),
                Step::Branch { .. } | Step::Close { .. } => 8,
            };
            self.steps.push(step);
        }
    }

    /// States the shares of live hyperedges that changed since they were last stated.
    pub(super) fn write_shares(&mut self, level: &mut Level) {
        self.write(|| {
            let (graph, relaxation) = (level.problem.graph(), &level.relaxation);
            level.stated.resize(graph.size(), 0);
            let shares = &relaxation.network.shares;
            let live = graph.edges().filter(|&edge| relaxation.is_live[edge as usize]);
            let changed = (live.flat_map(|edge| graph.by_edge().span(edge)))
                .filter(|&slot| std::mem::replace(&mut level.stated[slot], shares[slot]) != shares[slot]);
            Step::shares(relaxation.scale, changed.map(|slot| (slot as u32, shares[slot] as u64)))
        });
    }

    pub(super) fn bookmark(&self) -> Bookmark {
        Bookmark { steps: self.steps.len(), numbers: self.numbers }
    }

    /// Goes back to a bookmark. Returns all the steps as they were, unless some were lost.
    pub(super) fn rewind(&mut self, bookmark: Bookmark) -> Option<Vec<Step>> {
        let is_whole = self.is_whole();
        let later = self.steps.split_off(bookmark.steps);
        self.numbers = bookmark.numbers;
        is_whole.then(|| self.steps.iter().cloned().chain(later).collect())
    }
}
