//! Near misses, grouped by what they lack.

use hyperdense::{Decimal, Explanation};

use crate::input::PosedProblem;

/// The hyperedges that lack exactly the same one or two vertices.
pub(super) struct Miss {
    pub(super) lacks: Vec<u32>,
    pub(super) edges: Vec<u32>,
    pub(super) weight: Decimal,
}

/// One hyperedge that is nearly complete. The order of the fields sorts those that lack the same vertices together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct NearEdge {
    /// The first and the last vertex that it lacks, which may be the same.
    lacks: (u32, u32),
    edge: u32,
}

/// The `most` best groups: those with the most weight for the cost of what is lacking.
pub(super) fn misses(problem: &PosedProblem, explanation: &Explanation, most: usize) -> Vec<Miss> {
    // There may be millions, so only the groups that are returned get lists of their own.
    let ends = |lacks: &[u32]| (lacks[0], lacks[lacks.len() - 1]);
    let mut all: Vec<_> = explanation
        .near_misses
        .iter()
        .map(|miss| NearEdge {
            lacks: ends(&miss.lacks),
            edge: miss.edge,
        })
        .collect();
    all.sort_unstable();
    let mut groups = Vec::new();
    for group in all.chunk_by(|left, right| left.lacks == right.lacks) {
        let (first, last) = group[0].lacks;
        let second_cost = if first == last {
            0.0
        } else {
            roughly(problem.content().cost(last))
        };
        let cost = roughly(problem.content().cost(first)) + second_cost;
        let weight: f64 = group
            .iter()
            .map(|near| roughly(problem.content().weight(near.edge)))
            .sum();
        if weight > 0.0 {
            // Non-negative floating-point numbers have the order of their bits.
            groups.push(((cost / weight).to_bits(), group));
        }
    }
    if most < groups.len() {
        groups.select_nth_unstable(most);
        groups.truncate(most);
    }
    groups.sort_unstable();
    groups
        .into_iter()
        .map(|(_, group)| Miss::new(problem, group))
        .collect()
}

impl Miss {
    fn new(problem: &PosedProblem, group: &[NearEdge]) -> Self {
        let mut lacks = <[u32; 2]>::from(group[0].lacks).to_vec();
        lacks.dedup();
        let edges: Vec<_> = group.iter().map(|near| near.edge).collect();
        // No sum of weights exceeds the total, which fits.
        let add = |sum: Decimal, &edge: &u32| {
            sum.checked_add(problem.content().weight(edge))
                .unwrap_or(sum)
        };
        Self {
            lacks,
            weight: edges.iter().fold(Decimal::ZERO, add),
            edges,
        }
    }
}

/// Close enough to rank by, and much quicker than the nearest floating-point number.
fn roughly(amount: Decimal) -> f64 {
    amount.units() as f64 / 10f64.powi(amount.places() as i32)
}
