//! Near misses, grouped by what they lack.

use hyperdense::{Decimal, Explanation};

use crate::input::Problem;

/// The hyperedges that lack exactly the same one or two vertices.
pub(super) struct Miss {
    pub(super) lacks: Vec<u32>,
    pub(super) edges: Vec<u32>,
    pub(super) weight: Decimal,
}

/// The `most` best groups: those with the most weight for the cost of what is lacking.
pub(super) fn misses(problem: &Problem, explanation: &Explanation, most: usize) -> Vec<Miss> {
    // There may be millions, so only the groups that are returned get lists of their own.
    let ends = |lacks: &[u32]| (lacks[0], lacks[lacks.len() - 1]);
    let mut all: Vec<_> = explanation
        .near_misses
        .iter()
        .map(|miss| (ends(&miss.lacks), miss.edge))
        .collect();
    all.sort_unstable();
    let rated = all.chunk_by(|left, right| left.0 == right.0).map(|group| {
        let (first, last) = group[0].0;
        let cost = roughly(problem.content().cost(first))
            + if first == last {
                0.0
            } else {
                roughly(problem.content().cost(last))
            };
        (
            cost,
            group
                .iter()
                .map(|&(_, edge)| roughly(problem.content().weight(edge)))
                .sum::<f64>(),
            group,
        )
    });
    // Non-negative floating-point numbers have the order of their bits.
    let mut groups: Vec<_> = rated
        .filter(|&(_, weight, _)| weight > 0.0)
        .map(|(cost, weight, group)| ((cost / weight).to_bits(), group))
        .collect();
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
    fn new(problem: &Problem, group: &[((u32, u32), u32)]) -> Self {
        let mut lacks = <[u32; 2]>::from(group[0].0).to_vec();
        lacks.dedup();
        let edges: Vec<_> = group.iter().map(|&(_, edge)| edge).collect();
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
