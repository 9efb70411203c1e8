//! Densest k-Subhypergraph at rank 3 or less: the best of several candidates.
//!
//! - **Source:** Theorems 4.4 and 5.4, and their parts by themselves.
//! - **Guarantee:** O(n^(4/5)) with Algorithm 3, and O(n^(0.697831+ε)) with Algorithm 4. Mixed sizes
//!   lose a factor 3, and repeats and weights a logarithm (see [`classes`]).
//! - **Cost:** that of the parts, once for each class of weights.
//! - **Needs:** rank 3 or less, and costs of 1.

use super::Context;
use super::classes::{classes, of_size};
use super::greedy_layers::{Hubs, greedy_layers, thirds};
use super::hub_edges::{offer_dense_pairs, pair_graph, with_two_hubs};
use super::judge::{Criterion, Judge};
use super::link_graphs::{Pick, offer_links};
use super::scores::Scores;
use crate::model::Incidence;

/// Which candidates are made from the triples.
#[derive(Clone, Copy)]
pub(super) enum Recipe {
    /// Algorithm 2.
    Layers,
    /// Algorithm 3 or 4, on the whole hypergraph.
    Links(Pick),
    /// Any k/3 triples, Algorithm 2, Lemma 4.1, and Algorithm 3 or 4 on H′.
    All(Pick),
}

/// At most `budget` vertices.
pub(super) fn low_rank_densest(
    graph: &Incidence,
    budget: usize,
    recipe: Recipe,
    context: &mut Context<'_>,
) -> Vec<u32> {
    let mut judge = Judge::of(graph, Criterion::Weight);
    for class in classes(of_size::<3>(graph).filter(|_| budget >= 3)) {
        offer_triples(&class.edges, graph.vertex_count(), budget, recipe, &mut judge, context);
        if context.meter.spend(32 * class.edges.len() + graph.vertex_count()) {
            break;
        }
    }
    offer_smaller_sizes(graph, budget, &mut judge, context);
    context.meter.spend(16 * graph.size());
    judge.into_best()
}

/// The best single vertices, which sorting finds, and dense subgraphs of the pairs.
pub(super) fn offer_smaller_sizes(graph: &Incidence, budget: usize, judge: &mut Judge, context: &mut Context<'_>) {
    let mut singles = Scores::new(graph.vertex_count());
    of_size(graph).filter(|&(_, weight)| weight > 0).for_each(|([vertex], weight)| singles.add(vertex, weight));
    judge.offer(singles.top(budget), context.meter);
    offer_dense_pairs(of_size(graph), &[], budget, judge, context);
}

fn offer_triples(
    triples: &[[u32; 3]],
    vertex_count: usize,
    budget: usize,
    recipe: Recipe,
    judge: &mut Judge,
    context: &mut Context<'_>,
) {
    if let Recipe::Links(pick) = recipe {
        return offer_links(triples, vertex_count, budget, pick, judge, context);
    }
    let [first, second, third] = thirds(budget);
    let hubs = Hubs::new(triples, vertex_count, first);
    judge.offer(greedy_layers(&hubs, second, third).concat(), context.meter);
    if let Recipe::All(pick) = recipe {
        judge.offer(triples.iter().take(budget / 3).flatten().copied(), context.meter);
        judge.offer(with_two_hubs(&hubs, second + third), context.meter);
        offer_dense_pairs(of_size(&pair_graph(&hubs)), &hubs.vertices, second + third, judge, context);
        offer_links(&hubs.untouched(), vertex_count, budget, pick, judge, context);
    }
}
