//! Densest k-Subgraph by the log-density method.
//!
//! - **Source:** Theorem 5.1, which is due to Bhaskara, Charikar, Chlamtáč, Feige and
//!   Vijayaraghavan (arXiv 1001.2891).
//! - **Guarantee:** a factor of n^ε·k^(1 − log_n k), which is at most n^(1/4+ε), with high probability.
//! - **Cost:** up to k rounds of up to n^(1/ε) branches, each linear in the graph.
//! - **Needs:** a simple graph.

use rand::RngExt;

use super::Context;
use super::caterpillars::search;
use super::graph::{Graph, unit_hypergraph};
use super::judge::{Criterion, Judge};
use super::peel::peel_to_size;
use super::scores::Scores;
use crate::model::marked;
use crate::run::Meter;

/// The names of at most `budget` vertices with many edges among them.
pub(super) fn log_density(graph: &Graph, budget: usize, context: &mut Context<'_>) -> Vec<u32> {
    if graph.vertex_count() <= budget {
        return graph.names.clone();
    }
    // A round makes two copies of the graph, for which there is no time once a limit is reached.
    if context.meter.spend(graph.work()) {
        let (hubs, partners) = graph.hubs_and_partners(budget / 2, budget / 2);
        let picked = Scores::counting(graph.vertex_count(), hubs.into_iter().chain(partners));
        return graph.named(picked.top(budget)).collect();
    }
    // A further step would gain a factor of n^(1/steps), which is 2 by here.
    let most_steps = context.most_steps.min(graph.vertex_count().ilog2() + 1);
    let mut chosen = vec![false; graph.vertex_count()];
    let mut count = 0;
    while count < budget && budget > 1 {
        let rest = graph.filtered(|edge| edge.iter().any(|&end| !chosen[end as usize]));
        // The best candidate covers an edge that is left, so it adds a vertex.
        for vertex in rest.named(densest_candidate(&rest, budget, most_steps, context)) {
            if !chosen[vertex as usize] {
                chosen[vertex as usize] = true;
                count += 1;
            }
        }
        if context.meter.spend(3 * graph.work()) {
            break;
        }
    }
    let peeled = peel_to_size(
        &unit_hypergraph(graph.vertex_count(), &graph.edges),
        &marked(&chosen),
        budget,
        context.meter,
    );
    graph.named(peeled).collect()
}

/// One round: the candidate of at most `budget` vertices with most edges per vertex.
pub(super) fn densest_candidate(
    graph: &Graph,
    budget: usize,
    most_steps: u32,
    context: &mut Context<'_>,
) -> Vec<u32> {
    let edges = graph.edges.iter().map(|edge| (edge.as_slice(), 1));
    let mut judge = Judge::new(
        graph.vertex_count(),
        edges,
        Criterion::Density { enough: u64::MAX },
    );
    let any =
        context
            .free_choice
            .vertices(graph.vertex_count(), &graph.edges, budget, context.meter);
    judge.offer(any, context.meter);
    let (hubs, partners) = graph.hubs_and_partners(budget / 2, budget / 2);
    judge.offer(hubs.iter().copied().chain(partners), context.meter);
    if most_steps < 2 || context.meter.spend(graph.work()) {
        return judge.take_best().vertices;
    }

    // Without the hubs, no degree is above that of the least of them.
    let hubs = Scores::counting(graph.vertex_count(), hubs.into_iter());
    let capped = graph.filtered(|edge| edge.iter().all(|&end| hubs.of(end) == 0));
    let mut offer = |candidate: &[u32], meter: &mut Meter| {
        judge.offer(capped.named(candidate.iter().copied()), meter)
    };
    search(&capped, budget, most_steps, &mut offer, context.meter);

    // Thinning the degrees to n/k gives the sharper ratio for large k.
    let largest_degree = (0..capped.vertex_count() as u32)
        .map(|vertex| capped.neighbours(vertex).len())
        .max()
        .unwrap_or(0);
    if budget * largest_degree > graph.vertex_count() && !context.meter.stopped() {
        let share = graph.vertex_count() as f64 / (budget * largest_degree) as f64;
        let sample = capped.filtered(|_| context.random.random_bool(share));
        let mut offer = |candidate: &[u32], meter: &mut Meter| {
            judge.offer(capped.named(sample.named(candidate.iter().copied())), meter);
        };
        search(&sample, budget, most_steps, &mut offer, context.meter);
    }
    judge.take_best().vertices
}
