//! One round of Minimum p-Union at rank 3 or less, for [`repeated_cover`](super::repeated_cover).
//!
//! - **Source:** Theorem 6.1: Lemma 6.2, Algorithm 2, and Algorithm 3 with the k̂ of Lemma 6.3.
//! - **Guarantee:** Õ(n^(2/5)).
//! - **Cost:** Algorithm 3 and repeated calls of `log_density`, in each round of each guess.
//! - **Needs:** rank 3 or less, and costs of 1.
//!
//! # Why caterpillars of two steps are enough
//!
//! Lemma 6.2 needs a factor below n^(2/5) on its graph of pairs, and two steps give O(n^(1/3)), as in
//! Feige, Kortsarz and Peleg's algorithm. Let the best k vertices have average degree d, and let D be the
//! largest degree once the k/2 hubs are gone. If half of the best edges touch a hub, the hubs and their k/2
//! best partners reach Ω(d). Otherwise, up to constants, a round has candidates of these average degrees:
//!
//! 1. **1**, from any k/2 edges.
//! 2. **kD/n.** The hubs have kD edges, and their best partners a share of k/n of those.
//! 3. **d²/max(k, D).** The optimum has a part of least degree d. A hair at one of its vertices leaves a
//!    set S of at most D, with d² edges to the optimum. So the k/2 vertices with most neighbours in S have
//!    as many, and the best k/2 of S keep a share of min(1, k/D).
//!
//! Their product is d²·min(k, D)/n, and d is at most both k and D. So it is at least d³/n, and the best of
//! the three is at least d/n^(1/3). Repeating it as in Lemma 2.5, on each class of weights, covers a quarter
//! of p with Õ(k·n^(1/3)) vertices. The argument uses no sample, so it does not depend on chance.

use super::Context;
use super::candidates::NamedAnswer;
use super::classes::{Class, best_singles, of_size};
use super::cover::GrowingCover;
use super::greedy_layers::{Hubs, greedy_layers};
use super::hub_edges::{offer_dense_pairs, pair_graph, with_two_hubs};
use super::judge::{Criterion, Judge, is_denser};
use super::link_graphs::{Pick, offer_links};
use crate::model::Incidence;
use crate::run::SolverAnswer;

/// The candidate of O(`guess` · n^(2/5)) vertices that covers the most of `missing` per vertex.
pub(super) fn low_rank_round(
    graph: &Incidence,
    guess: usize,
    missing: u64,
    context: &mut Context<'_>,
) -> Option<NamedAnswer> {
    let mut judge = Judge::of(graph, Criterion::Density { enough: missing });
    let mut densest = DensestCandidate {
        graph,
        missing,
        best: None,
    };
    if guess >= 3 {
        for Class { unit, edges } in context.free_choice.classes(of_size::<3>(graph)) {
            let layer = layer_size(guess, graph.vertex_count());
            let target = missing.div_ceil(unit);
            let hubs = Hubs::new(&edges, graph.vertex_count(), layer);
            densest.enter("two-hubs", with_two_hubs(&hubs, guess), context);
            let layers = greedy_layers(&hubs, layer, layer).concat();
            densest.enter("greedy", layers, context);
            let one_hub = with_one_hub(&hubs, guess, target, context);
            densest.enter("one-hub", one_hub, context);
            let budget = link_budget(guess, target, hubs.least_degree).clamp(3, layer);
            offer_links(
                &hubs.untouched(),
                graph.vertex_count(),
                budget,
                Pick::Greedy,
                &mut judge,
                context,
            );
            densest.enter(Pick::Greedy.name(), judge.take_best().vertices, context);
            if context.meter.spend(32 * edges.len() + graph.vertex_count()) {
                break;
            }
        }
    }
    offer_dense_pairs(of_size(graph), &[], guess, &mut judge, context);
    densest.enter("log-density", judge.take_best().vertices, context);
    densest.enter("singles", best_singles(graph, guess), context);
    context.meter.spend(16 * graph.size());
    densest.best
}

/// Keeps the candidate of a round that covers the most of the missing weight per vertex.
struct DensestCandidate<'a> {
    graph: &'a Incidence,
    missing: u64,
    best: Option<NamedAnswer>,
}

impl DensestCandidate<'_> {
    /// Which hyperedges of a candidate count towards p is arbitrary, so it is judged by those that would be taken.
    fn enter(&mut self, name: &'static str, vertices: Vec<u32>, context: &mut Context<'_>) {
        let mut cover = GrowingCover::new(self.graph, self.missing, context.free_choice);
        if vertices.is_empty() || !cover.take_within(&vertices, context.meter) {
            return;
        }
        let found = SolverAnswer {
            vertices: cover.vertices(),
            cost: cover.size as u64,
            weight: self.missing - cover.missing,
        };
        if self
            .best
            .as_ref()
            .is_none_or(|(_, best)| is_denser(&found, best))
        {
            self.best = Some((name, found));
        }
    }
}

/// Lemma 6.2's second case. If the optimum's p/2 hyperedges at the hubs mostly hold one hub, its pairs weigh p/4.
pub(super) fn with_one_hub(
    hubs: &Hubs<'_>,
    guess: usize,
    target: u64,
    context: &mut Context<'_>,
) -> Vec<u32> {
    let pairs = pair_graph(hubs);
    let room = layer_size(guess, hubs.vertex_count);
    let mut cover = GrowingCover::new(&pairs, target.div_ceil(4), context.free_choice);
    let mut vertices = hubs.vertices.clone();
    while cover.missing > 0 && cover.size < room && !context.meter.spend(32 * pairs.size()) {
        let rest = cover.rest();
        let mut judge = Judge::of(&rest, Criterion::Weight);
        offer_dense_pairs(of_size(&rest), &[], guess, &mut judge, context);
        let dense = judge.take_best().vertices;
        if !cover.take_within(&dense, context.meter) {
            break;
        }
        vertices.extend(dense);
    }
    vertices
}

/// k·n^(2/5), the size of K1.
pub(super) fn layer_size(guess: usize, vertex_count: usize) -> usize {
    ((guess as f64 * (vertex_count as f64).powf(0.4)).ceil() as usize).min(vertex_count)
}

/// k̂ = k·√(p·Δ)/d, where d = 3p/k is the optimum's average degree.
pub(super) fn link_budget(guess: usize, target: u64, degree: u64) -> usize {
    ((guess as f64).powi(2) / 3.0 * (degree as f64 / target as f64).sqrt()).ceil() as usize
}
