//! Taking items down a ranking, under the same rules as any answer.

use super::RuledInstance;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::rules::Selection;
use crate::run::Goal;
use crate::solve::{Prefix, Prefixes};

/// The open items by falling score per cost, and then by name. Without `scores` for the vertices, an item's score is
/// its popularity: the weight of the hyperedges that it can meet a need of.
pub(super) fn ranked_items(instance: &RuledInstance, scores: Option<&[f64]>) -> Vec<u32> {
    let coverage = &instance.coverage;
    let weigh = |edges: &[u32]| {
        edges
            .iter()
            .map(|&edge| coverage.weights[edge as usize] as f64)
            .sum::<f64>()
    };
    let by_need: Vec<f64> = coverage.edges_of.iter().map(weigh).collect();
    let score = |item: u32| match scores {
        Some(scores) => scores[instance.unfolded.vertices[item as usize] as usize],
        None => coverage
            .needs_of
            .row(item)
            .iter()
            .map(|&need| by_need[need as usize])
            .sum(),
    };
    let rate = |item| match coverage.cost(item) {
        0 => f64::INFINITY,
        cost => score(item) / cost as f64,
    };
    let open = coverage
        .items()
        .filter(|&item| instance.marks[item as usize] == Mark::Open);
    let mut rated: Vec<(f64, u32)> = open.map(|item| (rate(item), item)).collect();
    rated.sort_by(|left, right| right.0.total_cmp(&left.0));
    rated.into_iter().map(|(_, item)| item).collect()
}

/// What a ranking of vertices takes for a goal. The coverage is the instance's own, perhaps with fewer limits.
pub(super) fn taken_for<'a>(
    coverage: &'a Coverage,
    instance: &RuledInstance,
    ranking: &[u32],
    goal: Goal,
) -> Selection<'a> {
    let mut selection = Selection::of(
        coverage,
        coverage.items().filter(|&item| instance.is_owned(item)),
    );
    let is_enough = |taken: &Selection| {
        matches!(goal, Goal::MinUnion { target } if taken.weight >= target) && taken.meets_demands()
    };
    take(
        &mut selection,
        &instance.items_of(ranking),
        goal.budget(),
        is_enough,
    );
    selection
}

/// Whether a pass over a ranking tries an item.
type IsDue<'a> = &'a dyn Fn(&Selection, u32) -> bool;

/// Takes each item of the ranking, with its prerequisites, that exceeds no maximum. Items that a required hyperedge still
/// needs go first, and then those that a minimum does. `is_enough` sees the selection before each item and after the
/// last, and can end it.
pub(super) fn take(
    selection: &mut Selection,
    ranking: &[u32],
    budget: u64,
    mut is_enough: impl FnMut(&Selection) -> bool,
) {
    let budgets = selection.coverage.budgets_within(budget);
    let turns: [IsDue; 3] = [
        &helps_a_required_edge,
        &|selection, item| selection.helps_a_minimum(item, &budgets),
        &|_, _| true,
    ];
    for is_due in turns {
        for &item in ranking {
            if !is_due(selection, item) {
                continue;
            }
            if is_enough(selection) {
                return;
            }
            selection.try_add(item, &budgets);
        }
    }
    is_enough(selection);
}

/// Whether an item would meet an unmet need of a required hyperedge that does not count yet.
fn helps_a_required_edge(selection: &Selection, item: u32) -> bool {
    let coverage = selection.coverage;
    let is_due =
        |&edge: &u32| coverage.required[edge as usize] && selection.short[edge as usize] > 0;
    let helps =
        |&need: &u32| !selection.is_met(need) && coverage.edges_of.row(need).iter().any(is_due);
    selection.unmet > 0 && coverage.needs_of.row(item).iter().any(helps)
}

/// A prefix that lacks a required hyperedge or falls short of a minimum is no answer, so its weight counts as 0.
pub(super) fn prefixes(instance: &RuledInstance, ranking: &[u32]) -> Prefixes {
    let mut selection = instance.selection(&[]);
    let mut ends = Vec::new();
    take(&mut selection, ranking, u64::MAX, |taken| {
        ends.push(Prefix {
            length: taken.trail.len(),
            cost: taken.cost(),
            weight: if taken.meets_demands() {
                taken.weight
            } else {
                0
            },
        });
        false
    });
    ends.dedup();
    Prefixes {
        sequence: instance.vertices_of(&selection.trail),
        ends,
    }
}
