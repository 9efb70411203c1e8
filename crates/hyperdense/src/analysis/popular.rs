//! What the popularity ranking covers at each budget, under the side conditions.

use super::sequence::running_totals;
use crate::goal::Goal;
use crate::instance::Instance;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::{Decimal, Hypergraph, popularity};

/// The popularity ranking, with required vertices first, and what each of its prefixes covers.
pub(super) struct Popular {
    pub(super) sequence: Vec<u32>,
    /// The cost and the weight of each prefix, from the empty one on.
    pub(super) prefixes: Vec<(u64, u64)>,
}

impl Popular {
    /// Ranks the vertices on one hypergraph, and counts on another with the same vertices.
    pub(super) fn new(ranked: &Incidence, counted: &Incidence, instance: &Instance) -> Self {
        let marks = instance.without_requirements();
        let mut sequence = popularity::ranking(ranked, &marks, instance.hypergraph);
        sequence.sort_by_key(|&vertex| instance.marks[vertex as usize] != Mark::Taken);
        let costs = std::iter::once(0).chain(sequence.iter().map(|&vertex| ranked.cost(vertex)));
        let prefixes = running_totals(costs.zip(popularity::gains(counted, &marks, &sequence)));
        Self { sequence, prefixes }
    }

    /// The largest budget to consider: `max_k`, or the cost of all that may be chosen if that is less.
    pub(super) fn horizon(&self, hypergraph: &Hypergraph, max_k: Option<Decimal>) -> u64 {
        let available = self.prefixes.last().map_or(0, |&(cost, _)| cost);
        max_k.map_or(available, |max_k| hypergraph.budget_units(max_k).min(available))
    }

    /// The weight of the longest prefix within a budget.
    pub(super) fn weight_at(&self, budget: u64) -> u64 {
        self.prefixes[self.prefixes.partition_point(|&(cost, _)| cost <= budget) - 1].1
    }
}

/// What the longest prefix of the ranking within each budget covers.
pub(crate) fn baselines(instance: &Instance, budgets: &[Decimal]) -> Vec<Decimal> {
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let popular = Popular::new(graph, graph, instance);
    budgets.iter().map(|&budget| hypergraph.as_weight(popular.weight_at(hypergraph.budget_units(budget)))).collect()
}

/// For each vertex, whether the popularity ranking holds it within a budget. The ranking takes the
/// required vertices first, if it can afford them.
pub(super) fn popular_within(hypergraph: &Hypergraph, instance: &Instance, budget: u64) -> Vec<bool> {
    let (mut marks, budget) = match budget.checked_sub(instance.required_cost) {
        Some(left) => (instance.marks.clone(), left),
        None => (instance.without_requirements(), budget),
    };
    let taken =
        popularity::choose(&hypergraph.incidence, &marks, hypergraph, Goal::Densest { budget }).unwrap_or_default();
    taken.into_iter().for_each(|vertex| marks[vertex as usize] = Mark::Taken);
    marks.into_iter().map(|mark| mark == Mark::Taken).collect()
}
