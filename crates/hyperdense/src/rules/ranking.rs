//! Taking items down a ranking, under the same rules as any answer.

use super::RuledInstance;
use super::selection::Selection;
use crate::goal::{Answer, Goal};
use crate::presolve::Mark;

impl RuledInstance<'_> {
    /// The open items by falling score per cost, and then by name. Without `scores` for the vertices, an item's score is
    /// its popularity: the weight of the hyperedges that it can meet a need of.
    pub(super) fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32> {
        let coverage = &self.coverage;
        let weigh = |edges: &[u32]| {
            edges
                .iter()
                .map(|&edge| coverage.weights[edge as usize] as f64)
                .sum::<f64>()
        };
        let by_need: Vec<f64> = coverage.edges_of.iter().map(weigh).collect();
        let score = |item: u32| match scores {
            Some(scores) => scores[self.unfolded.vertices[item as usize] as usize],
            None => coverage
                .needs_of
                .row(item)
                .iter()
                .map(|&need| by_need[need as usize])
                .sum(),
        };
        let rate = |item| {
            if coverage.cost(item) == 0 {
                f64::INFINITY
            } else {
                score(item) / coverage.cost(item) as f64
            }
        };
        let open = coverage
            .items()
            .filter(|&item| self.marks[item as usize] == Mark::Open);
        let mut rated: Vec<(f64, u32)> = open.map(|item| (rate(item), item)).collect();
        rated.sort_by(|left, right| right.0.total_cmp(&left.0));
        rated.into_iter().map(|(_, item)| item).collect()
    }

    /// Takes each item of the ranking, with its prerequisites, that fits the budget and the groups, until `is_enough`.
    /// Items that a required hyperedge still needs go first.
    pub(super) fn take_ranked(
        &self,
        selection: &mut Selection,
        ranking: &[u32],
        budget: u64,
        mut is_enough: impl FnMut(&Selection) -> bool,
    ) {
        let (coverage, budgets) = (&self.coverage, self.coverage.budgets_within(budget));
        for only_required in [true, false] {
            for &item in ranking {
                let is_due = |&edge: &u32| {
                    coverage.required[edge as usize] && selection.short[edge as usize] > 0
                };
                let helps = |&need: &u32| {
                    !selection.is_met(need) && coverage.edges_of.row(need).iter().any(is_due)
                };
                if !only_required
                    || (selection.unmet > 0 && coverage.needs_of.row(item).iter().any(helps))
                {
                    if is_enough(selection) {
                        return;
                    }
                    selection.try_add(item, &budgets);
                }
            }
        }
        is_enough(selection);
    }

    /// What the ranking takes for a goal, whether or not that meets it.
    pub(super) fn ranked(&self, ranking: &[u32], goal: Goal) -> Selection<'_> {
        let (mut selection, Answer { cost, weight, .. }) = (self.owned(), limits(goal));
        self.take_ranked(&mut selection, ranking, cost, |taken| {
            taken.weight >= weight && taken.unmet == 0
        });
        selection
    }

    /// The ranking as a sequence, and the length, cost and weight of each of its prefixes that keeps the rules.
    /// One that lacks a required hyperedge is no answer, so its weight counts as 0.
    pub(super) fn prefixes(&self, scores: Option<&[f64]>) -> (Vec<u32>, Vec<(usize, u64, u64)>) {
        let (mut selection, mut prefixes) = (self.owned(), Vec::new());
        self.take_ranked(&mut selection, &self.ranking(scores), u64::MAX, |taken| {
            prefixes.push((
                taken.trail.len(),
                taken.cost(),
                if taken.unmet == 0 { taken.weight } else { 0 },
            ));
            false
        });
        prefixes.dedup();
        (selection.trail, prefixes)
    }
}

/// The cost at which taking must stop, and the weight at which it may.
fn limits(goal: Goal) -> Answer {
    match goal {
        Goal::Densest { budget } => Answer {
            cost: budget,
            weight: u64::MAX,
            ..Answer::default()
        },
        Goal::MinUnion { target } => Answer {
            cost: u64::MAX,
            weight: target,
            ..Answer::default()
        },
    }
}

/// The weight of the longest prefix within a budget.
pub(super) fn weight_at(prefixes: &[(usize, u64, u64)], budget: u64) -> u64 {
    prefixes[prefixes.partition_point(|&(_, cost, _)| cost <= budget) - 1].2
}
