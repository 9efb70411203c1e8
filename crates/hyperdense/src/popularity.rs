//! The ranking that people use without a solver, against which every answer is compared.

use rayon::prelude::*;

use crate::goal::Goal;
use crate::model::{Hypergraph, Incidence};
use crate::presolve::Mark;

/// The open vertices by falling weighted degree per cost. Ties go by their names in `names`, so that
/// the order of the input does not matter.
pub(crate) fn ranking(graph: &Incidence, marks: &[Mark], names: &Hypergraph) -> Vec<u32> {
    ranking_by(None, graph, marks, names)
}

/// The same by `scores`, if there are any. One that is not positive counts as 0.
pub(crate) fn ranking_by(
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
    keyed.par_sort_unstable_by(|left, right| {
        let by_name =
            || (names.vertex_name(left.2), left.2).cmp(&(names.vertex_name(right.2), right.2));
        (left.0, left.1).cmp(&(right.0, right.1)).then_with(by_name)
    });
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
    let never = order.len() as u32 + 1;
    let mut turns: Vec<u32> = marks
        .iter()
        .map(|&mark| if mark == Mark::Taken { 0 } else { never })
        .collect();
    (1..)
        .zip(order)
        .for_each(|(turn, &vertex)| turns[vertex as usize] = turn);
    let mut gains = vec![0; order.len() + 2];
    for (members, weight) in graph.by_edge().iter().zip(graph.weights()) {
        gains[members
            .iter()
            .map(|&vertex| turns[vertex as usize])
            .max()
            .unwrap_or(0) as usize] += weight;
    }
    gains.pop();
    gains
}

/// The open vertices that the ranking takes, or `None` if not even all of them reach the target.
/// A budget is what the open vertices may cost, and one that does not fit is passed over.
pub(crate) fn choose(
    graph: &Incidence,
    marks: &[Mark],
    names: &Hypergraph,
    goal: Goal,
) -> Option<Vec<u32>> {
    take(ranking(graph, marks, names), graph, marks, goal)
}

/// The same for any ranking of the open vertices.
pub(crate) fn take(
    mut order: Vec<u32>,
    graph: &Incidence,
    marks: &[Mark],
    goal: Goal,
) -> Option<Vec<u32>> {
    match goal {
        Goal::Densest { mut budget } => {
            order.retain(|&vertex| {
                budget
                    .checked_sub(graph.cost(vertex))
                    .map(|left| budget = left)
                    .is_some()
            });
        }
        Goal::MinUnion { target } => {
            let mut weight = 0;
            let length = gains(graph, marks, &order).into_iter().position(|gain| {
                weight += gain;
                weight >= target
            })?;
            order.truncate(length);
        }
    }
    Some(order)
}
