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
    let mut keys: Vec<RankKey> = open
        .map(|vertex| RankKey {
            falling_ratio: !ratio(vertex).to_bits(),
            initials: initials(&names.vertex_name(vertex)),
            vertex,
        })
        .collect();
    keys.par_sort_unstable_by_key(RankKey::packed);
    for tied in keys.chunk_by_mut(|left, right| left.packed() == right.packed()) {
        if tied.len() > 1 {
            tied.sort_by_cached_key(|key| (names.vertex_name(key.vertex), key.vertex));
        }
    }
    keys.into_iter().map(|key| key.vertex).collect()
}

/// What places a vertex in the ranking, but for the rest of its name.
struct RankKey {
    /// The inverted bits of the score per cost, so that the greatest ratio sorts first.
    falling_ratio: u64,
    initials: u64,
    vertex: u32,
}

impl RankKey {
    /// The ratio and then the initials, as one number that is quick to compare.
    fn packed(&self) -> u128 {
        u128::from(self.falling_ratio) << 64 | u128::from(self.initials)
    }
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
