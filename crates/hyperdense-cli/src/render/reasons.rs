//! Near misses, grouped by what they lack.

use std::collections::HashMap;

use hyperdense::{Decimal, Explanation};

use crate::ask::Problem;

/// The hyperedges that lack exactly the same one or two vertices.
pub(super) struct Miss<'a> {
    pub(super) lacks: &'a [u32],
    pub(super) edges: Vec<u32>,
    pub(super) weight: Decimal,
}

/// The groups, with the most weight for the cost of what is lacking first.
pub(super) fn misses<'a>(problem: &Problem, explanation: &'a Explanation) -> Vec<Miss<'a>> {
    let mut positions = HashMap::new();
    let mut groups: Vec<Miss> = Vec::new();
    for miss in &explanation.near_misses {
        let position = *positions.entry(&miss.lacks).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Miss { lacks: &miss.lacks, edges: Vec::new(), weight: Decimal::ZERO });
        }
        let group = &mut groups[position];
        group.edges.push(miss.edge);
        // No sum of weights exceeds the total, which fits.
        group.weight = group.weight.checked_add(problem.weight(miss.edge)).unwrap_or(group.weight);
    }
    groups.retain(|group| group.weight > Decimal::ZERO);
    groups.sort_by_cached_key(|group| {
        let cost: f64 = group.lacks.iter().map(|&vertex| problem.cost(vertex).to_f64()).sum();
        // Non-negative floating-point numbers have the order of their bits.
        (cost / group.weight.to_f64()).to_bits()
    });
    groups
}
