//! What the portfolio asks of a heuristic.

use crate::run::{Cutoff, Meter, Random, SolverAnswer};
use crate::terms::Parameters;

/// A way to find good answers to one subproblem. Each thread has its own, which may keep what it learns.
pub(super) trait Heuristic: Send {
    /// Takes one turn. It counts its work on the meter, and returns soon after that stops.
    fn run(&mut self, turn: Turn) -> Findings;

    /// Multiplies the heuristic's share of the work, where it suits the subproblem only in part.
    fn aptness(&self, _: &Parameters) -> f64 {
        1.0
    }

    /// Whether the heuristic starts from nothing, so that matching the incumbent shows that it suits the input.
    fn is_fresh(&self) -> bool {
        false
    }

    /// Whether the heuristic keeps sets of its own to search from, so that of the elite sets only the incumbent is news to it.
    fn has_population(&self) -> bool {
        false
    }
}

/// What a heuristic is given for one turn, in the terms of its subproblem.
pub(super) struct Turn<'a> {
    /// A good set to start from. It may be empty, or over the budget.
    pub(super) elite: &'a SolverAnswer,
    /// The budget. For `min_union` also the target, and otherwise `u64::MAX` in its place.
    pub(super) cutoff: Cutoff,
    /// About the most work that the turn should take.
    pub(super) work: u64,
    pub(super) random: &'a mut Random,
    pub(super) meter: &'a mut Meter,
}

/// What a heuristic found in one turn.
#[derive(Debug, Default)]
pub(super) struct Findings {
    /// The cheapest set that reached the cutoff's target, if any did.
    pub(super) reached: Option<SolverAnswer>,
    /// The heaviest set within the cutoff's budget, and cheaper than `reached`.
    pub(super) heaviest: SolverAnswer,
    /// Other good sets, on either side of the budget, whose best parts the crossover may take.
    pub(super) samples: Vec<Vec<u32>>,
}

impl Findings {
    /// Takes in a set, which may be over the budget, and lowers the cutoff's budget if it reaches the target.
    pub(super) fn offer(&mut self, set: SolverAnswer, cutoff: &mut Cutoff) {
        if set.cost > cutoff.budget {
            return;
        }
        if set.weight >= cutoff.target {
            // The target is positive and so are all costs, so the cost is at least 1.
            cutoff.budget = set.cost - 1;
            self.reached = Some(set);
            if self.heaviest.cost > cutoff.budget {
                self.heaviest = SolverAnswer::default();
            }
        } else if set.weight > self.heaviest.weight {
            self.heaviest = set;
        }
    }
}
