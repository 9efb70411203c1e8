//! The best bound so far, with the best evidence so far.

use crate::model::{Hypergraph, Incidence};
use crate::proof::{Proof, Step, Steps};
use crate::run::Goal;

/// A bound, and the steps that prove it.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub(crate) bound: u64,
    pub(crate) steps: Steps,
}

impl Evidence {
    /// The evidence as a proof, with its bound in the decimals of the input.
    pub(crate) fn into_proof(self, goal: Goal, units: &Hypergraph) -> Proof {
        Proof {
            bound: goal.shown(units, self.bound),
            steps: self.steps,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    goal: Goal,
    /// Every objective is a multiple of this.
    divisor: u64,
    pub(crate) value: u64,
    /// The evidence's bound is weaker than `value` if a better proof was too long to keep.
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

    /// The best bound that has evidence. With no better evidence, the trivial bound is one step to check.
    pub(crate) fn into_evidence(self, graph: &Incidence) -> Evidence {
        self.evidence.unwrap_or_else(|| Evidence {
            bound: self.goal.trivial_bound(graph),
            steps: [Step::Close { price: 0 }].into(),
        })
    }

    /// Keeps the better value, and the better evidence.
    pub(crate) fn merge(&mut self, other: Self) {
        self.value = self.goal.tighter(self.value, other.value);
        if let Some(evidence) = other.evidence
            && self
                .evidence
                .as_ref()
                .is_none_or(|own| self.goal.is_tighter(evidence.bound, own.bound))
        {
            self.evidence = Some(evidence);
        }
    }
}
