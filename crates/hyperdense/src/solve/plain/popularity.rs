//! The ranking that people use without a solver, against which every answer is compared.

use rayon::prelude::*;

use crate::model::{Hypergraph, Incidence};
use crate::presolve::Mark;
use crate::run::Goal;

/// The open vertices by falling score per cost. Without `scores` a vertex scores its weighted degree, and a score that
/// is not positive counts as 0. Ties go by the names in `names`, so that the order of the input does not matter.
pub(crate) fn ranking(
    scores: Option<&[f64]>,
    graph: &Incidence,
    marks: &[Mark],
    names: &Hypergraph,
) -> Vec<u32> {
    let degrees = || {
        graph
            .weighted_degrees()
            .into_iter()
            .map(|degree| degree as f64)
            .collect()
    };
    let scores = scores.map_or_else(degrees, <[f64]>::to_vec);
    let ratio = |vertex: u32| match graph.cost(vertex) {
        0 => f64::INFINITY,
        cost if scores[vertex as usize] > 0.0 => scores[vertex as usize] / cost as f64,
        _ => 0.0,
    };
    // The bits of non-negative floats sort as the floats do.
    if let Some(by_name) = names.known_name_order() {
        let open = by_name
            .iter()
            .filter(|&&vertex| marks[vertex as usize] == Mark::Open);
        let (mut scoring, others): (Vec<u32>, Vec<u32>) =
            open.partition(|&&vertex| ratio(vertex) > 0.0);
        scoring.sort_by_cached_key(|&vertex| !ratio(vertex).to_bits());
        scoring.extend(others);
        return scoring;
    }
    let open = graph
        .vertices()
        .into_par_iter()
        .with_min_len(1 << 12)
        .filter(|&vertex| marks[vertex as usize] == Mark::Open);
    let mut keyed: Vec<_> = open
        .map(|vertex| {
            (
                !ratio(vertex).to_bits(),
                initials(&names.vertex_name(vertex)),
                vertex,
            )
        })
        .collect();
    keyed.par_sort_unstable_by_key(|&(ratio, initials, _)| {
        u128::from(ratio) << 64 | u128::from(initials)
    });
    for tied in keyed
        .chunk_by_mut(|left, right| (left.0, left.1) == (right.0, right.1))
        .filter(|tied| tied.len() > 1)
    {
        tied.sort_by_cached_key(|&(_, _, vertex)| (names.vertex_name(vertex), vertex));
    }
    keyed.into_iter().map(|(_, _, vertex)| vertex).collect()
}

/// The first bytes of a name as a number, which settles most comparisons without looking the name up.
fn initials(name: &str) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|place| {
        name.as_bytes().get(place).copied().unwrap_or(0)
    }))
}

/// The weight that the taken vertices cover, and then what each vertex of `order` adds in turn.
pub(crate) fn gains(graph: &Incidence, marks: &[Mark], order: &[u32]) -> Vec<u64> {
    let is_taken: Vec<bool> = marks.iter().map(|&mark| mark == Mark::Taken).collect();
    graph.gains(&is_taken, order)
}

/// What a ranking of the open vertices takes, or `None` if not even all of them reach the target. A budget is what the
/// open vertices may cost.
pub(crate) fn take(
    ranking: &[u32],
    graph: &Incidence,
    marks: &[Mark],
    goal: Goal,
) -> Option<Vec<u32>> {
    match goal {
        Goal::Densest { budget } => Some(take_within(ranking.iter().copied(), graph, budget)),
        Goal::MinUnion { target } => {
            let mut weight = 0;
            for (length, gain) in gains(graph, marks, ranking).into_iter().enumerate() {
                weight += gain;
                if weight >= target {
                    return Some(ranking[..length].to_vec());
                }
            }
            None
        }
    }
}

/// Takes each vertex of a ranking that still fits the budget.
pub(crate) fn take_within(
    ranking: impl IntoIterator<Item = u32>,
    graph: &Incidence,
    budget: u64,
) -> Vec<u32> {
    let mut room = budget;
    let mut taken = Vec::new();
    for vertex in ranking {
        if graph.cost(vertex) <= room {
            room -= graph.cost(vertex);
            taken.push(vertex);
        }
    }
    taken
}
