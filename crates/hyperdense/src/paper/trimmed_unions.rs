//! Densest k-Subhypergraph by trimming answers to Minimum p-Union.
//!
//! - **Source:** Theorem 2.7, which the paper states without a proof or an algorithm.
//! - **Guarantee:** O(f^α) at rank α, if the inner algorithm is within a factor f. One of the targets
//!   1, 2, 4, … is more than half the optimum and no more than it. Its answer has N ≤ f·k vertices,
//!   and [`peel_to_size`] keeps a share of at least C(k,α)/C(N,α).
//! - **Cost:** one call of the inner algorithm for each binary digit of the total weight.
//! - **Needs:** costs of 1.

use super::Context;
use super::candidates::{Candidates, NamedAnswer};
use super::peel::peel_to_size;
use crate::model::{Incidence, Rows};
use crate::run::SolverAnswer;

/// Answers Minimum p-Union for a target within reach.
pub(super) type UnionSolver<'a> =
    &'a mut dyn FnMut(&Incidence, u64, &mut Context<'_>) -> Option<NamedAnswer>;

/// Enters at most `budget` vertices of each union, under the union's name.
pub(super) fn trimmed_unions(
    graph: &Incidence,
    budget: usize,
    union: UnionSolver<'_>,
    candidates: &mut Candidates,
    context: &mut Context<'_>,
) {
    let mut members = Rows::default();
    let mut weights = Vec::new();
    for edge in graph.edges() {
        if graph.members(edge).len() <= budget {
            members.push(graph.members(edge).iter().copied());
            weights.push(graph.weight(edge));
        }
    }
    let fitting = Incidence::new(members, graph.costs().to_vec(), weights);
    for power in 0..u64::BITS - fitting.total_weight().leading_zeros() {
        if let Some((name, found)) = union(&fitting, 1 << power, context) {
            let peeled = peel_to_size(&fitting, &found.vertices, budget, context.meter);
            candidates.enter(name, SolverAnswer::counted(&fitting, peeled));
        }
        if context.meter.spend(8 * fitting.size()) {
            break;
        }
    }
}
