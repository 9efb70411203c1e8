//! The best bound so far, with the best evidence so far.

use crate::goal::Goal;
use crate::model::Incidence;
use crate::proof::{Step, Steps};

/// Steps that prove a bound on a reduced hypergraph.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub(crate) bound: u64,
    pub(crate) steps: Steps,
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    goal: Goal,
    /// Every objective is a multiple of this.
    divisor: u64,
    pub(crate) value: u64,
    /// Its bound is weaker than `value` if a better proof was too long to keep.
    pub(crate) evidence: Option<Evidence>,
}

impl Bound {
    /// The bound that needs no work.
    pub(crate) fn trivial(graph: &Incidence, goal: Goal) -> Self {
        let (cost_divisor, weight_divisor) = graph.divisors();
        let divisor = if matches!(goal, Goal::Densest { .. }) {
            weight_divisor
        } else {
            cost_divisor
        };
        Self {
            goal,
            divisor,
            value: goal.trivial_bound(graph),
            evidence: None,
        }
    }

    pub(crate) fn is_met(&self, objective: u64) -> bool {
        !self.goal.prefers(self.value, objective)
    }

    /// Takes in a valid bound, with the steps that prove it if there are any.
    pub(crate) fn tighten(&mut self, value: u64, steps: Option<Steps>) {
        let value = match self.goal {
            Goal::Densest { .. } => value - value % self.divisor,
            Goal::MinUnion { .. } => value.next_multiple_of(self.divisor),
        };
        self.merge(Self {
            value,
            evidence: steps.map(|steps| Evidence {
                bound: value,
                steps,
            }),
            ..*self
        });
    }

    /// The best bound that has evidence, and its steps. With no better evidence, the trivial bound is one step to check.
    pub(crate) fn into_steps(self, graph: &Incidence) -> (u64, Steps) {
        match self.evidence {
            Some(Evidence { bound, steps }) => (bound, steps),
            None => (
                self.goal.trivial_bound(graph),
                [Step::Close { price: 0 }].into(),
            ),
        }
    }

    /// Keeps the better value, and the better evidence.
    pub(crate) fn merge(&mut self, other: Self) {
        self.value = self.goal.tighter(self.value, other.value);
        if let Some(evidence) = other.evidence
            && self
                .evidence
                .as_ref()
                .is_none_or(|own| self.goal.prefers(own.bound, evidence.bound))
        {
            self.evidence = Some(evidence);
        }
    }
}
