//! Solving a hypergraph under other weights than its own. Its conditions, rules and limits stay as they are.

use super::{Instance, PlainInstance, RuledInstance};
use crate::presolve::Mark;
use crate::run::{Controls, Meter};

/// An instance whose hyperedges are listed, so that they can be given other weights.
#[derive(Clone, Copy)]
pub(crate) enum Listed<'a> {
    Plain(&'a PlainInstance<'a>),
    Ruled(&'a RuledInstance<'a>),
}

/// Other weights. Together they are at most [`LARGEST_TOTAL`](crate::model::LARGEST_TOTAL).
pub(crate) struct Weights {
    pub(crate) by_edge: Vec<u64>,
    /// What each vertex earns by itself. A substitute earns it in its place.
    pub(crate) by_vertex: Vec<u64>,
}

/// A search for the most of some [`Weights`].
pub(crate) struct ReweightedSearch<'a> {
    pub(crate) budget: u64,
    /// A ranking of the instance that suits the weights.
    pub(crate) ranking: &'a [u32],
    /// Lists of vertices to start from. Each is an answer within the budget.
    pub(crate) starts: &'a [Vec<u32>],
    /// Whether it may save time by leaving out what stands far down the ranking.
    pub(crate) may_narrow: bool,
    /// The most work for each incidence.
    pub(crate) effort: u64,
}

impl ReweightedSearch<'_> {
    /// The meter for a search of so many incidences.
    pub(super) fn allowance(&self, size: usize, meter: &Meter) -> Meter {
        meter
            .clone()
            .capped(self.effort.saturating_mul(size as u64 + 10_000))
    }
}

impl<'a> Listed<'a> {
    pub(crate) fn instance(self) -> &'a dyn Instance {
        match self {
            Self::Plain(instance) => instance,
            Self::Ruled(instance) => instance,
        }
    }

    /// For each hyperedge, whether the vertices that may be chosen can cover it.
    pub(crate) fn reachable_edges(self) -> Vec<bool> {
        let allowed = |marks: &[Mark]| -> Vec<bool> {
            marks.iter().map(|&mark| mark != Mark::Dropped).collect()
        };
        let edges = match self {
            Self::Plain(plain) => plain
                .hypergraph
                .incidence
                .covered(&allowed(&plain.marks))
                .collect(),
            Self::Ruled(ruled) => ruled.unfolded.covered(&allowed(&ruled.marks)),
        };
        let mut is_reachable = vec![false; self.instance().units().edge_count()];
        for edge in edges {
            is_reachable[edge as usize] = true;
        }
        is_reachable
    }

    /// The best vertices that the search finds, if it finds an answer.
    pub(crate) fn densest(
        self,
        weights: &Weights,
        search: &ReweightedSearch,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        match self {
            Self::Plain(instance) => instance.densest_under(weights, search, controls, meter),
            Self::Ruled(instance) => instance.densest_under(weights, search, controls, meter),
        }
    }
}
