//! Local search for covering, in which any one of its items completes a hyperedge.
//!
//! That is Set Cover where all hyperedges must count, and Maximum Coverage within a budget. Here the hyperedges and
//! their items are an [`Incidence`], whose vertices are the items.

mod core;
mod cover;
mod full;
mod greedy;
mod losses;
mod partial;
mod reduction;
mod swaps;
#[cfg(test)]
mod tests;
mod weighting;

use std::sync::Arc;

use full::{FullCover, FullSearch};
use partial::PartialSearch;

use super::RuledTask;
use super::solver::Search;
use crate::model::{Coverage, Incidence, Rows};
use crate::run::{Goal, Meter, Random};

/// Whether each hyperedge is one choice, and nothing else binds but the goal.
pub(crate) fn is_covering(coverage: &Coverage) -> bool {
    coverage.edges.iter().all(|needs| needs.len() == 1)
        && coverage.least.iter().all(|&least| least == 1)
        && !coverage.required.contains(&true)
        && !coverage.has_prerequisites()
        && !coverage.limits.has_limits()
}

/// A search for each of the generators. The task is on a kernel, so each hyperedge has an item and a weight.
pub(super) fn searches(
    task: &RuledTask,
    randoms: impl Iterator<Item = Random>,
    meter: &mut Meter,
) -> Vec<Box<dyn Search>> {
    let sets = sets_of(task.coverage);
    meter.spend(3 * sets.size());

    let lightest = sets.weights().iter().copied().min().unwrap_or(0);
    let mut searches: Vec<Box<dyn Search>> = Vec::new();
    if matches!(task.goal, Goal::MinUnion { target } if target > sets.total_weight() - lightest) {
        let full = Arc::new(FullCover::new(&sets, meter));
        for random in randoms {
            searches.push(Box::new(FullSearch::new(full.clone(), random)));
        }
    } else {
        let sets = Arc::new(sets);
        for random in randoms {
            searches.push(Box::new(PartialSearch::new(
                sets.clone(),
                task.goal,
                random,
            )));
        }
    }
    searches
}

fn sets_of(coverage: &Coverage) -> Incidence {
    let mut members = Rows::default();
    for needs in coverage.edges.iter() {
        members.push(coverage.needs.row(needs[0]).iter().copied());
    }
    Incidence::new(members, coverage.costs.clone(), coverage.weights.clone())
}

/// The hypergraph of only these items and hyperedges, which both rise and are numbered anew.
fn restricted(sets: &Incidence, items: &[u32], edges: &[u32]) -> Incidence {
    let mut numbers = vec![None; sets.vertex_count()];
    for (number, &item) in (0..).zip(items) {
        numbers[item as usize] = Some(number);
    }
    let mut members = Rows::default();
    for &edge in edges {
        members.push(
            sets.members(edge)
                .iter()
                .filter_map(|&item| numbers[item as usize]),
        );
    }
    let costs = items.iter().map(|&item| sets.cost(item)).collect();
    let weights = edges.iter().map(|&edge| sets.weight(edge)).collect();
    Incidence::new(members, costs, weights)
}
