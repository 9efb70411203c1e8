//! An elite set, which heuristics improve one after another.

use super::{Subproblem, crossover};
use crate::run::{Meter, SolverAnswer};

#[derive(Clone, Debug, Default)]
pub(super) struct Elite {
    /// The heaviest set so far. A falling budget can leave it too costly, and then any set replaces it.
    pub(super) set: SolverAnswer,
    work: u64,
    work_at_last_advance: u64,
}

impl Elite {
    pub(super) fn is_alive(&self) -> bool {
        self.set.weight > 0
    }

    /// Takes a set from elsewhere as the elite, unless the elite is within the budget and that set is no better.
    pub(super) fn adopt(&mut self, set: SolverAnswer, budget: u64) {
        if !self.is_alive()
            || self.set.cost > budget
            || (set.cost <= budget && set.weight > self.set.weight)
        {
            self.set = set;
        }
    }

    /// Takes in a set within the budget, and the best parts of some others. Says whether the elite got heavier.
    pub(super) fn advance(
        &mut self,
        subproblem: &Subproblem,
        set: SolverAnswer,
        samples: &[Vec<u32>],
        budget: u64,
        meter: &mut Meter,
    ) -> bool {
        let before = if self.set.cost > budget {
            0
        } else {
            self.set.weight
        };
        // Taking an equal set lets the search drift along a plateau.
        let loser = if set.weight >= before {
            std::mem::replace(&mut self.set, set)
        } else {
            set
        };
        for other in samples
            .iter()
            .chain([&loser.vertices])
            .filter(|other| !other.is_empty())
        {
            if let Some(mix) = crossover::cross(
                &subproblem.reduction.graph,
                &self.set,
                other,
                budget,
                subproblem.scales.price,
                meter,
            ) {
                self.set = mix;
            }
        }
        self.set.weight > before
    }

    pub(super) fn age(&mut self, work: u64, has_advanced: bool) {
        self.work += work;
        if has_advanced {
            self.work_at_last_advance = self.work;
        }
    }

    /// Starts afresh if the elite has gone as long without an advance as it took to get here, and for `patience` work.
    pub(super) fn end_if_stalled(&mut self, patience: u64) {
        if self.work - self.work_at_last_advance > self.work_at_last_advance.max(patience) {
            *self = Self::default();
        }
    }
}
