//! What the popularity ranking covers at each budget, under the side conditions.

use super::sequence::running_totals;
use crate::goal::{Answer, Goal};
use crate::instance::Instance;

use crate::presolve::Mark;
use crate::{Decimal, Hypergraph, popularity};

/// The popularity ranking, with required vertices first, and what each of its prefixes covers.
pub(crate) struct Popular {
    pub(crate) sequence: Vec<u32>,
    /// The cost and the weight of each prefix, from the empty one on.
    pub(crate) prefixes: Vec<(u64, u64)>,
}

impl Popular {
    /// With `scores`, they take the place of popularity.
    pub(crate) fn new(instance: &Instance, scores: Option<&[f64]>) -> Self {
        let (graph, marks) = (
            &instance.hypergraph.incidence,
            instance.without_requirements(),
        );
        let mut sequence = popularity::ranking_by(scores, graph, &marks, instance.hypergraph);
        sequence.sort_by_key(|&vertex| instance.marks[vertex as usize] != Mark::Taken);
        let costs = std::iter::once(0).chain(sequence.iter().map(|&vertex| graph.cost(vertex)));
        let prefixes = running_totals(costs.zip(popularity::gains(graph, &marks, &sequence)));
        Self { sequence, prefixes }
    }

    /// The largest budget to consider: `max_k`, or the cost of all that may be chosen if that is less.
    pub(crate) fn horizon(&self, hypergraph: &Hypergraph, max_k: Option<Decimal>) -> u64 {
        let available = self.prefixes.last().map_or(0, |&(cost, _)| cost);
        max_k.map_or(available, |max_k| {
            hypergraph.budget_units(max_k).min(available)
        })
    }

    /// The weight of the longest prefix within a budget.
    pub(crate) fn weight_at(&self, budget: u64) -> u64 {
        self.prefixes[self.prefixes.partition_point(|&(cost, _)| cost <= budget) - 1].1
    }
}

/// What the longest prefix of the ranking within each budget covers.
pub(crate) fn baselines(
    instance: &Instance,
    scores: Option<&[f64]>,
    budgets: &[Decimal],
) -> Vec<Decimal> {
    let (hypergraph, popular) = (instance.hypergraph, Popular::new(instance, scores));
    budgets
        .iter()
        .map(|&budget| hypergraph.as_weight(popular.weight_at(hypergraph.budget_units(budget))))
        .collect()
}

/// The vertices that a ranking by `scores`, or else by popularity, takes for a goal, or all if they fall short of a
/// target. It takes the required vertices first, if it can afford them.
pub(crate) fn top(instance: &Instance, scores: Option<&[f64]>, goal: Goal) -> Vec<u32> {
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let (marks, goal) = match goal.after(&Answer {
        cost: instance.required_cost,
        ..Answer::default()
    }) {
        Some(left) => (instance.marks.clone(), left),
        None => (instance.without_requirements(), goal),
    };
    let order = popularity::ranking_by(scores, graph, &marks, hypergraph);
    let mut chosen =
        graph.mark(&popularity::take(order.clone(), graph, &marks, goal).unwrap_or(order));
    chosen
        .iter_mut()
        .zip(marks)
        .for_each(|(is_chosen, mark)| *is_chosen |= mark == Mark::Taken);
    instance.listed(&chosen)
}

/// For each vertex, whether it is owned or the popularity ranking takes it within a budget.
pub(crate) fn popular_within(instance: &Instance, budget: u64) -> Vec<bool> {
    let mut chosen = instance.owned.clone();
    top(instance, None, Goal::Densest { budget })
        .into_iter()
        .for_each(|vertex| chosen[vertex as usize] = true);
    chosen
}
