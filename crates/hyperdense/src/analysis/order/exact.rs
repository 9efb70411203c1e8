//! The order of largest area of a few vertices, by dynamic programming over their subsets.
//!
//! What the last step to a set adds depends on that set and on the vertex added, and not on how the
//! rest was ordered. So the best area of a set is the best, over its vertices, of that plus the
//! best area of the set without the vertex. That is 2^n · n steps.

use super::area::area_of_gain;
use crate::model::Incidence;
use crate::run::Meter;

/// The best order and its area, or `None` if the meter stops it. No hyperedge may be empty.
pub(super) fn best_order(
    graph: &Incidence,
    horizon: u64,
    meter: &mut Meter,
) -> Option<(Vec<u32>, u128)> {
    let count = graph.vertex_count();
    if meter.spend(graph.size() + (count << count) / 2 + 100) {
        return None;
    }
    let mut weights = vec![0; 1 << count];
    for (members, weight) in graph.by_edge().iter().zip(graph.weights()) {
        weights[members.iter().map(|vertex| 1 << vertex).sum::<usize>()] += weight;
    }
    for vertex in 0..count {
        for sets in weights.chunks_exact_mut(2 << vertex) {
            let (without, with) = sets.split_at_mut(1 << vertex);
            for (with, without) in with.iter_mut().zip(without) {
                *with += *without;
            }
        }
    }

    let mut costs = vec![0; 1 << count];
    let mut areas = vec![0; 1 << count];
    let mut lasts = vec![0u8; 1 << count];
    for set in 1usize..1 << count {
        costs[set] = costs[set & (set - 1)] + graph.cost(set.trailing_zeros());
        let mut untried = set;
        while untried != 0 {
            let vertex = untried.trailing_zeros();
            let before = set ^ (1 << vertex);
            let area =
                areas[before] + area_of_gain(weights[set] - weights[before], costs[set], horizon);
            // Of equals the highest vertex goes last, which keeps a window's order where it makes no difference.
            if area >= areas[set] {
                areas[set] = area;
                lasts[set] = vertex as u8;
            }
            untried &= untried - 1;
        }
        if meter.spend(count) {
            return None;
        }
    }

    let mut order = vec![0; count];
    let mut set = (1 << count) - 1;
    for vertex in order.iter_mut().rev() {
        *vertex = lasts[set].into();
        set ^= 1 << *vertex;
    }
    Some((order, areas[(1 << count) - 1]))
}
