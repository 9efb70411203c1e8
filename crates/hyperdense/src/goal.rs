//! The two questions as solvers see them, in whole numbers.

use crate::hypergraph::Incidence;

/// What a solver optimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The most weight at a cost of at most `budget`.
    Densest { budget: u64 },
    /// The least cost that covers a weight of at least `target`.
    MinUnion { target: u64 },
}

impl Goal {
    pub(crate) fn allows(self, cost: u64, weight: u64) -> bool {
        match self {
            Self::Densest { budget } => cost <= budget,
            Self::MinUnion { target } => weight >= target,
        }
    }

    pub(crate) fn objective(self, answer: &Answer) -> u64 {
        match self {
            Self::Densest { .. } => answer.weight,
            Self::MinUnion { .. } => answer.cost,
        }
    }

    /// Whether the objective `left` is strictly better than `right`.
    pub(crate) fn prefers(self, left: u64, right: u64) -> bool {
        match self {
            Self::Densest { .. } => left > right,
            Self::MinUnion { .. } => left < right,
        }
    }
}

/// Distinct vertices, with their cost and the weight that they cover.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Answer {
    pub(crate) vertices: Vec<u32>,
    pub(crate) cost: u64,
    pub(crate) weight: u64,
}

impl Answer {
    pub(crate) fn counted(graph: &Incidence, vertices: Vec<u32>) -> Self {
        Self { cost: graph.cost_of(&vertices), weight: graph.weight_of(&vertices), vertices }
    }
}

/// The random generator. It is named, because the standard ones differ between versions.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;
