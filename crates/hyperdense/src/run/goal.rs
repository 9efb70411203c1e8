//! The two questions as solvers see them, in whole numbers.

use crate::error::Error;
use crate::model::{Decimal, Hypergraph, Incidence};
use crate::terms::Question;

/// What a solver optimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The most weight at a cost of at most `budget`.
    Densest { budget: u64 },
    /// The least cost that covers a weight of at least `target`.
    MinUnion { target: u64 },
}

impl Goal {
    /// The goal of a budget or a target, in the units of a hypergraph.
    pub(crate) fn of(question: Question, hypergraph: &Hypergraph) -> Result<Self, Error> {
        match question {
            Question::Densest { budget } => Ok(Self::Densest {
                budget: hypergraph.budget_units(budget),
            }),
            Question::MinUnion { target } => Ok(Self::MinUnion {
                target: target.units(hypergraph),
            }),
            _ => Err(Error::Invalid(
                "the question must be densest or min-union".into(),
            )),
        }
    }

    /// The most that an answer may cost.
    pub(crate) fn budget(self) -> u64 {
        match self {
            Self::Densest { budget } => budget,
            Self::MinUnion { .. } => u64::MAX,
        }
    }

    pub(crate) fn allows(self, cost: u64, weight: u64) -> bool {
        match self {
            Self::Densest { budget } => cost <= budget,
            Self::MinUnion { target } => weight >= target,
        }
    }

    pub(crate) fn objective(self, answer: &SolverAnswer) -> u64 {
        match self {
            Self::Densest { .. } => answer.weight,
            Self::MinUnion { .. } => answer.cost,
        }
    }

    /// An objective or a bound, in the units of the input.
    pub(crate) fn shown(self, hypergraph: &Hypergraph, units: u64) -> Decimal {
        match self {
            Self::Densest { .. } => hypergraph.as_weight(units),
            Self::MinUnion { .. } => hypergraph.as_cost(units),
        }
    }

    /// The whole number that [`Self::shown`] has made this of.
    pub(crate) fn units(self, hypergraph: &Hypergraph, shown: Decimal) -> u64 {
        let places = match self {
            Self::Densest { .. } => hypergraph.weight_places,
            Self::MinUnion { .. } => hypergraph.cost_places,
        };
        shown.floor_at(places).unwrap_or(0) as u64
    }

    /// Whether a set is over the budget, or reaches the target.
    pub(crate) fn is_passed_by(self, cost: u64, weight: u64) -> bool {
        match self {
            Self::Densest { budget } => cost > budget,
            Self::MinUnion { target } => weight >= target,
        }
    }

    /// What is left of the goal once `settled` is in every answer, or `None` if that is over the budget.
    pub(crate) fn after(self, settled: &SolverAnswer) -> Option<Self> {
        Some(match self {
            Self::Densest { budget } => Self::Densest {
                budget: budget.checked_sub(settled.cost)?,
            },
            Self::MinUnion { target } => Self::MinUnion {
                target: target.saturating_sub(settled.weight),
            },
        })
    }

    /// The bound that needs no work.
    pub(crate) fn trivial_bound(self, graph: &Incidence) -> u64 {
        match self {
            Self::Densest { .. } => graph.total_weight(),
            Self::MinUnion { .. } => 0,
        }
    }

    /// The one of two bounds that allows less.
    pub(crate) fn tighter(self, left: u64, right: u64) -> u64 {
        if self.prefers(left, right) {
            right
        } else {
            left
        }
    }

    /// What an answer would have to achieve to be better than `objective`, or `None` if none can be.
    pub(crate) fn to_beat(self, objective: u64) -> Option<Cutoff> {
        Some(match self {
            Self::Densest { budget } => Cutoff {
                budget,
                target: objective + 1,
            },
            Self::MinUnion { target } => Cutoff {
                budget: objective.checked_sub(1)?,
                target,
            },
        })
    }

    /// Whether a set of this cost and weight is allowed, and better than `best`.
    pub(crate) fn improves(self, cost: u64, weight: u64, best: &SolverAnswer) -> bool {
        self.to_beat(self.objective(best))
            .is_some_and(|cutoff| cost <= cutoff.budget && weight >= cutoff.target)
    }

    pub(crate) fn keep_better(self, best: &mut SolverAnswer, other: SolverAnswer) {
        if self.improves(other.cost, other.weight, best) {
            *best = other;
        }
    }

    /// The same where there may be no answer yet.
    pub(crate) fn keep_allowed(self, best: &mut Option<SolverAnswer>, other: SolverAnswer) {
        match best {
            Some(best) => self.keep_better(best, other),
            None if self.allows(other.cost, other.weight) => *best = Some(other),
            None => {}
        }
    }

    /// Whether the objective `left` is strictly better than `right`.
    pub(crate) fn prefers(self, left: u64, right: u64) -> bool {
        match self {
            Self::Densest { .. } => left > right,
            Self::MinUnion { .. } => left < right,
        }
    }

    /// Whether `bound` rules out more than `other` does, which is so if it allows only worse objectives.
    pub(crate) fn is_tighter(self, bound: u64, other: u64) -> bool {
        self.prefers(other, bound)
    }
}

/// That some set costs at most `budget` and covers at least `target`. Both goals come down to
/// finding such a set, or proving that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cutoff {
    pub(crate) budget: u64,
    pub(crate) target: u64,
}

/// A selection, with its cost and the weight that it covers. Within the solver for rules, its `vertices` are items.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SolverAnswer {
    pub(crate) vertices: Vec<u32>,
    pub(crate) cost: u64,
    pub(crate) weight: u64,
}

impl SolverAnswer {
    pub(crate) fn everything(graph: &Incidence) -> Self {
        Self {
            vertices: graph.vertices().collect(),
            cost: graph.total_cost(),
            weight: graph.total_weight(),
        }
    }

    pub(crate) fn counted(graph: &Incidence, vertices: Vec<u32>) -> Self {
        Self {
            cost: graph.cost_of(&vertices),
            weight: graph.weight_of(&vertices),
            vertices,
        }
    }
}
