//! Densest k-Subhypergraph by trimming answers to Minimum p-Union.
//!
//! - **Source:** Theorem 2.7, which the paper states without a proof or an algorithm.
//! - **Guarantee:** O(f^α) at rank α, if the inner algorithm is within a factor f. One of the targets
//!   1, 2, 4, … is more than half the optimum and no more than it. Its answer has N ≤ f·k vertices,
//!   and [`trim`] keeps a share of at least C(k,α)/C(N,α).
//! - **Cost:** one call of the inner algorithm for each binary digit of the total weight.
//! - **Needs:** costs of 1.

use super::Context;
use super::trim::trim;
use crate::goal::Answer;
use crate::model::{Incidence, Rows};

/// Answers Minimum p-Union for a target within reach.
pub(super) type Union<'a> = &'a mut dyn FnMut(&Incidence, u64, &mut Context<'_>) -> Vec<u32>;

/// At most `budget` vertices.
pub(super) fn trimmed_unions(
    graph: &Incidence,
    budget: usize,
    union: Union<'_>,
    context: &mut Context<'_>,
) -> Vec<u32> {
    let (mut members, mut weights) = (Rows::default(), Vec::new());
    for edge in graph.edges().filter(|&edge| graph.members(edge).len() <= budget) {
        members.push(graph.members(edge).iter().copied());
        weights.push(graph.weight(edge));
    }
    let fitting = Incidence::new(members, graph.costs().to_vec(), weights);
    let mut best = Answer::default();
    for power in 0..u64::BITS - fitting.total_weight().leading_zeros() {
        let found = Answer::counted(&fitting, trim(&fitting, &union(&fitting, 1 << power, context), budget));
        if found.weight > best.weight {
            best = found;
        }
        if context.meter.spend(8 * fitting.size()) {
            break;
        }
    }
    best.vertices
}
