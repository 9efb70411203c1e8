//! Densest k-Subhypergraph at rank 3 or less: the best of several candidates.
//!
//! - **Source:** Theorems 4.4 and 5.4, and their parts by themselves.
//! - **Guarantee:** O(n^(4/5)) with Algorithm 3, and O(n^(0.697831+ε)) with Algorithm 4. Mixed sizes
//!   lose a factor 3, and repeats and weights a logarithm (see [`classes`](super::classes)).
//! - **Cost:** that of the parts, once for each class of weights.
//! - **Needs:** rank 3 or less, and costs of 1.

use super::Context;
use super::candidates::Candidates;
use super::classes::{best_singles, of_size};
use super::graph::Graph;
use super::greedy_layers::{Hubs, greedy_layers, thirds};
use super::hub_edges::{offer_dense_pairs, pair_graph, with_two_hubs};
use super::judge::{Criterion, Judge};
use super::link_graphs::{Pick, offer_links, offer_stars};
use super::log_density::log_density;
use crate::model::Incidence;

/// Which candidates are made.
#[derive(Clone, Copy)]
pub(super) enum Recipe {
    /// Algorithm 2.
    Layers,
    /// Algorithm 3 or 4, on the whole hypergraph.
    Links(Pick),
    /// Algorithm 2, Lemma 4.1, these algorithms on H′, and k/3 triples.
    All(&'static [Pick]),
}

/// Enters candidates of at most `budget` vertices.
pub(super) fn low_rank_densest(
    graph: &Incidence,
    budget: usize,
    recipe: Recipe,
    candidates: &mut Candidates,
    context: &mut Context<'_>,
) {
    let free_choice = context.free_choice;
    let judge = Judge::of(graph, Criterion::Weight);
    let mut search = CandidateSearch {
        vertex_count: graph.vertex_count(),
        budget,
        recipe,
        judge,
        candidates,
        context,
    };
    if budget >= 3 {
        for class in free_choice.classes(of_size::<3>(graph)) {
            search.triples(&class.edges);
            let work = 32 * class.edges.len() + graph.vertex_count();
            if search.context.meter.spend(work) {
                break;
            }
        }
    }
    if budget >= 2 {
        for class in free_choice.classes(of_size::<2>(graph)) {
            search.pairs(&Graph::new(class.edges.iter().copied()));
            if search.context.meter.spend(32 * class.edges.len()) {
                break;
            }
        }
    }
    if of_size::<1>(graph).next().is_some() {
        search.enter("singles", best_singles(graph, budget));
    }
    context.meter.spend(16 * graph.size());
}

/// Makes the candidates of a recipe, one class of hyperedges at a time.
struct CandidateSearch<'a, 'b> {
    vertex_count: usize,
    budget: usize,
    recipe: Recipe,
    judge: Judge,
    candidates: &'a mut Candidates,
    context: &'a mut Context<'b>,
}

impl CandidateSearch<'_, '_> {
    fn triples(&mut self, triples: &[[u32; 3]]) {
        if let Recipe::Links(pick) = self.recipe {
            return self.links(triples, pick);
        }
        let [first, second, third] = thirds(self.budget);
        let hubs = Hubs::new(triples, self.vertex_count, first);
        self.enter("greedy", greedy_layers(&hubs, second, third).concat());
        let Recipe::All(picks) = self.recipe else {
            return;
        };
        self.enter("two-hubs", with_two_hubs(&hubs, second + third));

        let free_choice = self.context.free_choice;
        let any = free_choice.vertices(self.vertex_count, triples, self.budget, self.context.meter);
        self.enter(free_choice.name(), any);

        offer_dense_pairs(
            of_size(&pair_graph(&hubs)),
            &hubs.vertices,
            second + third,
            &mut self.judge,
            self.context,
        );
        self.enter_best("one-hub");
        let untouched = hubs.untouched();
        for &pick in picks {
            self.links(&untouched, pick);
        }
    }

    /// On pairs, Theorems 4.4 and 5.4 need Theorem 5.1.
    /// Their parts have simpler forms on graphs, which keep their lemmas.
    fn pairs(&mut self, graph: &Graph) {
        match self.recipe {
            Recipe::Layers => {
                let (hubs, partners) =
                    graph.hubs_and_partners(self.budget.div_ceil(2), self.budget / 2);
                self.enter(
                    "greedy-pairs",
                    graph.named(hubs.into_iter().chain(partners)),
                );
            }
            Recipe::Links(_) => {
                offer_stars(graph, self.budget, &mut self.judge, self.context.meter);
                self.enter_best("neighborhood-pairs");
            }
            Recipe::All(_) => {
                let dense = log_density(graph, self.budget, self.context);
                self.enter("log-density", dense);
            }
        }
    }

    fn links(&mut self, triples: &[[u32; 3]], pick: Pick) {
        offer_links(
            triples,
            self.vertex_count,
            self.budget,
            pick,
            &mut self.judge,
            self.context,
        );
        self.enter_best(pick.name());
    }

    fn enter(&mut self, name: &'static str, vertices: impl IntoIterator<Item = u32>) {
        self.judge.offer(vertices, self.context.meter);
        self.enter_best(name);
    }

    fn enter_best(&mut self, name: &'static str) {
        self.candidates.enter(name, self.judge.take_best());
    }
}
