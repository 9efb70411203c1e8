//! One round of Minimum p-Union at rank 3 or less, for [`repeated_cover`](super::repeated_cover).
//!
//! - **Source:** Theorem 6.1: Lemma 6.2, Algorithm 2, and Algorithm 3 with the k̂ of Lemma 6.3.
//! - **Guarantee:** Õ(n^(2/5)) for ε < 3/20, and Õ(n^(1/4+ε)) for a larger ε.
//! - **Cost:** Algorithm 3 and repeated calls of `log_density`, in each round of each guess.
//! - **Needs:** rank 3 or less, and costs of 1.

use super::Context;
use super::classes::{Class, classes, of_size};
use super::cover::Cover;
use super::greedy_layers::{Hubs, greedy_layers};
use super::hub_edges::{offer_dense_pairs, pair_graph, with_two_hubs};
use super::judge::{Criterion, Judge};
use super::link_graphs::{Pick, offer_links};
use super::low_rank_densest::offer_smaller_sizes;
use crate::model::Incidence;

/// The candidate of O(`guess` · n^(2/5)) vertices that covers the most of `missing` per vertex.
pub(super) fn low_rank_round(graph: &Incidence, guess: usize, missing: u64, context: &mut Context<'_>) -> Vec<u32> {
    let mut judge = Judge::of(graph, Criterion::Density { enough: missing });
    for class in classes(of_size::<3>(graph).filter(|_| guess >= 3)) {
        offer_triples(&class, graph.vertex_count(), guess, missing.div_ceil(class.unit), &mut judge, context);
        if context.meter.spend(32 * class.edges.len() + graph.vertex_count()) {
            break;
        }
    }
    offer_smaller_sizes(graph, guess, &mut judge, context);
    context.meter.spend(16 * graph.size());
    judge.into_best()
}

fn offer_triples(
    class: &Class<3>,
    vertex_count: usize,
    guess: usize,
    target: u64,
    judge: &mut Judge,
    context: &mut Context<'_>,
) {
    let scaled = |exponent| ((guess as f64 * (vertex_count as f64).powf(exponent)).ceil() as usize).min(vertex_count);
    let layer = scaled(0.4);
    let hubs = Hubs::new(&class.edges, vertex_count, layer);
    judge.offer(with_two_hubs(&hubs, guess), context.meter);
    judge.offer(greedy_layers(&hubs, layer, layer).concat(), context.meter);

    // If the optimum's p/2 hyperedges at the hubs mostly hold one hub, its pairs weigh p/4.
    let (pairs, room) = (pair_graph(&hubs), layer.max(scaled(0.25 + context.epsilon)));
    let (mut cover, mut candidate) = (Cover::new(&pairs, target.div_ceil(4)), hubs.vertices.clone());
    while cover.missing > 0 && cover.size < room && !context.meter.spend(32 * pairs.size()) {
        let rest = cover.rest();
        let mut densest = Judge::of(&rest, Criterion::Weight);
        offer_dense_pairs(of_size(&rest), &[], guess, &mut densest, context);
        let dense = densest.into_best();
        if !cover.take_within(&dense) {
            break;
        }
        candidate.extend(dense);
        cover.take_free();
    }
    judge.offer(candidate, context.meter);

    let budget = link_budget(guess, target, hubs.least_degree).clamp(3, layer);
    offer_links(&hubs.untouched(), vertex_count, budget, Pick::Greedy, judge, context);
}

/// k̂ = k·√(p·Δ)/d, where d = 3p/k is the optimum's average degree.
pub(super) fn link_budget(guess: usize, target: u64, degree: u64) -> usize {
    ((guess as f64).powi(2) / 3.0 * (degree as f64 / target as f64).sqrt()).ceil() as usize
}
