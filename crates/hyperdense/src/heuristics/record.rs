//! The best set that a search has passed through.

use super::VertexSelection;
use crate::model::marked;
use crate::run::{Cutoff, SolverAnswer};

/// Keeps the heaviest set within the budget. Saving one costs only the flips since the last.
#[derive(Debug)]
pub(super) struct Record {
    pub(super) budget: u64,
    /// For `min_union`: a set of this weight is put aside, and the budget drops below its cost.
    target: u64,
    reached: Option<SolverAnswer>,
    chosen: Vec<bool>,
    cost: u64,
    pub(super) weight: u64,
    /// The vertices that may differ between `chosen` and the selection.
    touched: Vec<u32>,
    is_touched: Vec<bool>,
}

impl Record {
    /// A record of the empty set. The cutoff's target is `u64::MAX` if only the weight matters.
    pub(super) fn new(vertex_count: usize, cutoff: Cutoff) -> Self {
        Self {
            budget: cutoff.budget,
            target: cutoff.target,
            reached: None,
            chosen: vec![false; vertex_count],
            cost: 0,
            weight: 0,
            touched: Vec::new(),
            is_touched: vec![false; vertex_count],
        }
    }

    /// Notes that a vertex has flipped. The record must be told of every flip.
    #[inline]
    pub(super) fn touch(&mut self, vertex: u32) {
        if !std::mem::replace(&mut self.is_touched[vertex as usize], true) {
            self.touched.push(vertex);
        }
    }

    /// Saves the selection if it is the best so far, and says whether it was.
    #[inline]
    pub(super) fn note(&mut self, selection: &VertexSelection) -> bool {
        let is_better = selection.cost() <= self.budget && selection.weight() > self.weight;
        if is_better {
            self.save(selection);
        }
        is_better
    }

    fn save(&mut self, selection: &VertexSelection) {
        for vertex in self.touched.drain(..) {
            self.chosen[vertex as usize] = selection.chosen()[vertex as usize];
            self.is_touched[vertex as usize] = false;
        }
        self.cost = selection.cost();
        self.weight = selection.weight();
        if self.weight >= self.target {
            self.reached = Some(self.heaviest());
            // The target is positive and so are all costs, so the cost is at least 1.
            self.budget = self.cost - 1;
            self.weight = 0;
        }
    }

    pub(super) fn heaviest(&self) -> SolverAnswer {
        if self.weight == 0 {
            return SolverAnswer::default();
        }
        SolverAnswer {
            vertices: marked(&self.chosen),
            cost: self.cost,
            weight: self.weight,
        }
    }

    /// The cheapest set that reached the target if any did, and the heaviest within the final budget.
    pub(super) fn finish(self) -> (Option<SolverAnswer>, SolverAnswer) {
        let heaviest = self.heaviest();
        (self.reached, heaviest)
    }
}
