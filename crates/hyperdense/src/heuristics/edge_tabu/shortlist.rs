//! The hyperedges that one trajectory may choose from, laid out in lanes.

use std::cmp::Reverse;
use std::ops::Range;

use rand::RngExt;

use super::lanes::{LANE_LIMIT, LANES, LaneBlock, Mask, lane_mut};
use crate::model::Incidence;
use crate::run::Random;

/// The longest shortlist. A step takes time, and a trajectory memory, in its square.
pub(super) const LONGEST: usize = 2048;

/// Each shortlist draws its length and its discount, and blurs each rank, so that a hyperedge
/// that one leaves out has a chance in the next.
const LENGTHS: Range<usize> = 256..512;
const DISCOUNTS: Range<f32> = 0.1..0.4;
const BLUR: Range<f32> = 1.0..1.2;

/// Picks the hyperedges for a trajectory: those of `start`, and the others that go best with them.
///
/// The more hyperedges of `start` hold a vertex, the likelier it is to stay for the whole trajectory.
/// So each of them discounts its cost, and hyperedges rank by discounted cost per weight.
pub(super) fn pick(
    graph: &Incidence,
    affordable: &[u32],
    start: &[u32],
    random: &mut Random,
) -> Vec<u32> {
    let discount = random.random_range(DISCOUNTS);
    let mut prices: Vec<f32> = graph.costs().iter().map(|&cost| cost as f32).collect();
    let mut started = vec![false; graph.edge_count()];
    for &edge in start {
        started[edge as usize] = true;
        for &vertex in graph.members(edge) {
            // The floor keeps clear of subnormal numbers, which are slow.
            prices[vertex as usize] = (prices[vertex as usize] * discount).max(1e-6);
        }
    }
    let mut others: Vec<(u32, u32)> = Vec::new();
    for &edge in affordable.iter().filter(|&&edge| !started[edge as usize]) {
        let price: f32 = graph
            .members(edge)
            .iter()
            .map(|&vertex| prices[vertex as usize])
            .sum();
        let rank = price * random.random_range(BLUR) / graph.weight(edge) as f32;
        // Positive numbers sort as their bits do.
        others.push((rank.to_bits(), edge));
    }
    others.sort_unstable();
    let length = random
        .random_range(LENGTHS)
        .max(3 * start.len())
        .next_multiple_of(LANES)
        .min(LONGEST);
    start
        .iter()
        .copied()
        .chain(others.into_iter().map(|(_, edge)| edge))
        .take(length)
        .collect()
}

/// Some hyperedges, one to a lane, and for each vertex a row that marks those that hold it.
///
/// Lanes count cost in steps, sized so that the dearest hyperedge just fits. They only guide the
/// search: whether an answer is within the budget is decided on the exact costs.
pub(super) struct Shortlist {
    /// The hyperedge of each lane, heaviest first.
    pub(super) edges: Vec<u32>,
    pub(super) weights: Vec<u64>,
    /// The blocks in a row.
    pub(super) width: usize,
    /// Row `v` marks the lanes of the hyperedges of vertex `v`.
    pub(super) rows: Vec<Mask>,
    /// The cost of each vertex, rounded down so that what fits the budget also seems to.
    pub(super) steps: Vec<i16>,
    /// The cost of each lane's hyperedge, in steps.
    pub(super) totals: Vec<LaneBlock>,
    /// The steps in one unit of cost.
    pub(super) scale: f64,
}

impl Shortlist {
    /// Lays out one or more hyperedges. `edge_costs` has the cost of every hyperedge of the graph.
    pub(super) fn new(graph: &Incidence, edge_costs: &[u64], mut edges: Vec<u32>) -> Self {
        edges.sort_unstable_by_key(|&edge| (Reverse(graph.weight(edge)), edge));
        let weights = edges.iter().map(|&edge| graph.weight(edge)).collect();
        let dearest = edges
            .iter()
            .map(|&edge| edge_costs[edge as usize])
            .fold(1, u64::max);
        let scale = f64::from(LANE_LIMIT) / dearest as f64;
        let steps: Vec<i16> = graph
            .costs()
            .iter()
            .map(|&cost| (cost as f64 * scale) as i16)
            .collect();
        let width = edges.len().div_ceil(LANES);
        let mut rows = vec![Mask::default(); graph.vertex_count() * width];
        let mut totals = vec![LaneBlock::default(); width];
        for (lane, &edge) in edges.iter().enumerate() {
            let mut total = 0;
            for &vertex in graph.members(edge) {
                rows[vertex as usize * width + lane / LANES].0[lane % LANES] = -1;
                total += steps[vertex as usize];
            }
            *lane_mut(&mut totals, lane) = total;
        }
        Self {
            edges,
            weights,
            width,
            rows,
            steps,
            totals,
            scale,
        }
    }
}
