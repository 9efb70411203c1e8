//! Answers for when many optimal hyperedges hold a hub.
//!
//! - **Source:** Lemmas 4.1 and 6.2. For the second case of Lemma 6.2 the paper cites an n^0.17
//!   algorithm for Smallest p-Edge Subgraph. Its proof needs only a factor below n^(2/5), so
//!   [`log_density`] is repeated instead, as in Lemma 2.5.
//! - **Guarantee:** a constant share of the optimal hyperedges that hold two hubs or more, and a
//!   share of those that hold one: n^−(1/3) with caterpillars of two steps, which both theorems can afford.
//! - **Cost:** linear for the first case, and that of [`log_density`] for the second.
//! - **Needs:** different triples.

use super::Context;
use super::graph::{Graph, unit_hypergraph};
use super::greedy_layers::Hubs;
use super::judge::Judge;
use super::log_density::log_density;
use crate::model::Incidence;

/// Case 1: the hubs, and at most `count` others that complete the most triples with two hubs.
pub(super) fn with_two_hubs(hubs: &Hubs<'_>, count: usize) -> Vec<u32> {
    let others = hubs.best_partners(count, |vertex, [left, right]| {
        !hubs.holds(vertex) && hubs.holds(left) && hubs.holds(right)
    });
    [hubs.vertices.clone(), others].concat()
}

/// Case 2: the graph in which two other vertices are joined once for each hub that completes them.
pub(super) fn pair_graph(hubs: &Hubs<'_>) -> Incidence {
    let has_one_hub = |&(vertex, [left, right]): &(u32, [u32; 2])| {
        hubs.holds(vertex) && !hubs.holds(left) && !hubs.holds(right)
    };
    let pairs: Vec<_> = hubs
        .rotations()
        .filter(has_one_hub)
        .map(|(_, pair)| pair)
        .collect();
    unit_hypergraph(hubs.vertex_count, &pairs)
}

/// Offers `base` with a dense subgraph of at most `budget` vertices from each weight class of the pairs.
pub(super) fn offer_dense_pairs(
    pairs: impl Iterator<Item = ([u32; 2], u64)>,
    base: &[u32],
    budget: usize,
    judge: &mut Judge,
    context: &mut Context<'_>,
) {
    for class in context.free_choice.classes(pairs) {
        let dense = log_density(&Graph::new(class.edges.into_iter()), budget, context);
        judge.offer(base.iter().copied().chain(dense), context.meter);
        if context.meter.stopped() {
            return;
        }
    }
}
