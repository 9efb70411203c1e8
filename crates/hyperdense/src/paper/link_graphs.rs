//! Dense parts of the link graphs. The *link* of v joins u and x when {v, u, x} is a hyperedge.
//!
//! - **Source:** Algorithms 3 and 4, which differ only in how they pick from a core of a link.
//! - **Guarantee:** if k vertices have average degree d and no degree is above Δ, Algorithm 3 covers
//!   Ω(d²/Δ) hyperedges (Lemma 4.3). Algorithm 4 reaches an average degree of
//!   d/n^(ε + α(2 − α/min(β, 1))), where k = n^α and Δk/d = n^β (Lemma 5.2).
//! - **Cost:** for each vertex and each different core of its link, one count of the hyperedges at k
//!   vertices; for Algorithm 4 also one call of [`log_density`].
//! - **Needs:** different triples.

use super::Context;
use super::graph::{Graph, uniform_rows};
use super::judge::Judge;
use super::log_density::log_density;
use super::scores::Scores;
use crate::run::Meter;

/// How to pick k − 1 vertices from a core.
#[derive(Clone, Copy)]
pub(super) enum Pick {
    /// Algorithm 3: half by degree, and half by neighbours among those.
    Greedy,
    /// Algorithm 4.
    LogDensity,
}

impl Pick {
    /// The name of its candidate, which is that of the algorithm.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Greedy => "neighborhood",
            Self::LogDensity => "neighborhood-dks",
        }
    }
}

/// Offers each vertex with what is picked from each core of its link: at most `budget` ≥ 3 vertices.
pub(super) fn offer_links(
    triples: &[[u32; 3]],
    vertex_count: usize,
    budget: usize,
    pick: Pick,
    judge: &mut Judge,
    context: &mut Context<'_>,
) {
    let members = uniform_rows(triples);
    let incident = members.transposed(vertex_count);
    // The largest links come first, in case time runs out.
    for center in Scores::counting(vertex_count, members.items.into_iter()).top(vertex_count) {
        let link_edges = incident
            .row(center)
            .iter()
            .map(|&triple| other_members(triples[triple as usize], center));
        let link = Graph::new(link_edges);
        for core in link.cores(budget - 1) {
            let picked = match pick {
                Pick::Greedy => {
                    let (hubs, partners) = core.hubs_and_partners(budget / 2, (budget - 1) / 2);
                    core.named(hubs.into_iter().chain(partners)).collect()
                }
                Pick::LogDensity => log_density(&core, budget - 1, context),
            };
            judge.offer(picked.into_iter().chain([center]), context.meter);
            if context.meter.spend(2 * link.work()) {
                return;
            }
        }
    }
}

/// The two members of a triple besides `center`, in their order.
fn other_members([low, middle, high]: [u32; 3], center: u32) -> [u32; 2] {
    if low == center {
        [middle, high]
    } else if middle == center {
        [low, high]
    } else {
        [low, middle]
    }
}

/// [`offer_links`] for a graph, where a link is a set of vertices: offers each vertex with its neighbours of highest degree.
///
/// The largest star has min(k − 1, Δ) ≥ d edges. That is within a factor k of the optimum, and neither lemma promises more.
pub(super) fn offer_stars(graph: &Graph, budget: usize, judge: &mut Judge, meter: &mut Meter) {
    let degrees = graph.degrees();
    let mut leaves = Scores::new(graph.vertex_count());
    for center in degrees.top(graph.vertex_count()) {
        for &leaf in graph.neighbours(center) {
            leaves.add(leaf, degrees.of(leaf));
        }
        judge.offer(
            graph.named(leaves.top(budget - 1).into_iter().chain([center])),
            meter,
        );
        leaves.clear();
        if meter.spend(16 * graph.neighbours(center).len()) {
            return;
        }
    }
}
