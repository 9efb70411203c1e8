//! Annealing by whole hyperedges: complete one, and evict the least useful vertices to pay for it.
//!
//! Where hyperedges lack two vertices or more, no single addition gains anything, and searches by
//! vertex wander blindly.

use rand::RngExt;

use super::LocalSearch;
use super::Scales;
use crate::random::random_scale;

/// Cools from a random temperature over `length` work.
pub(super) fn improve(search: &mut LocalSearch, scales: Scales, length: u64) {
    let coldest = 0.1 * scales.weight;
    let hottest = random_scale(search.random, 2.0 * coldest, (0.3 * scales.price * scales.cost).max(10.0 * coldest));
    let draws = random_scale(search.random, 1.0, 12.0) as usize;
    let start = search.meter.work();
    let mut flipped = Vec::new();
    while !search.meter.spend(30) && search.meter.work() - start < length {
        let progress = (search.meter.work() - start) as f64 / length as f64;
        search.sample_at(progress);
        let temperature = hottest * (coldest / hottest).powf(progress);
        let least_weight = search.selection.weight() as f64 + temperature * (1.0 - search.random.random::<f64>()).ln();
        flipped.clear();
        if search.random.random_ratio(1, 8) {
            flipped.extend(search.random_chosen());
        } else if let Some(edge) = promising_edge(search, draws) {
            flipped.extend(search.selection.graph.members(edge).iter().filter(|&&vertex| !search.has(vertex)));
        }
        flipped.iter().for_each(|&vertex| search.flip_and_hold(vertex));
        let is_kept = rebalance(search, &mut flipped, least_weight);
        for &vertex in flipped.iter().rev() {
            if is_kept { search.release(vertex) } else { search.flip(vertex) }
        }
        if search.is_over_budget() {
            search.fit();
        }
    }
}

/// Of a few uncovered hyperedges drawn at random, the one that promises most for what it lacks.
fn promising_edge(search: &mut LocalSearch, draws: usize) -> Option<u32> {
    let graph = search.selection.graph;
    let mut best = (0.0, None);
    for _ in 0..draws {
        let edge = search.random.random_range(graph.edges());
        let (mut gain, mut cost, mut count) = (0.0, 0, 0);
        for &vertex in graph.members(edge).iter().filter(|&&vertex| !search.has(vertex)) {
            gain += search.selection.scores()[vertex as usize] as f64;
            cost += graph.cost(vertex);
            count += 1;
        }
        // The score of a vertex that is missing alone already counts the hyperedge.
        let promise = (gain + if count > 1 { graph.weight(edge) as f64 } else { 0.0 }) / cost as f64;
        if cost <= search.record.budget && promise > best.0 {
            best = (promise, Some(edge));
        }
        search.meter.spend(10 + 2 * graph.members(edge).len());
    }
    best.1
}

/// Evicts down to the budget and fills what room that leaves. Says whether the result is worth keeping.
fn rebalance(search: &mut LocalSearch, flipped: &mut Vec<u32>, least_weight: f64) -> bool {
    let graph = search.selection.graph;
    while search.is_over_budget() {
        let Some(vertex) = search.best_removal() else { return false };
        let weight_after = search.selection.weight() as f64 - search.selection.scores()[vertex as usize] as f64;
        if weight_after < least_weight && search.selection.cost() - graph.cost(vertex) >= search.record.budget {
            return false;
        }
        search.flip_and_hold(vertex);
        flipped.push(vertex);
    }
    while search.selection.cost() < search.record.budget {
        let Some(vertex) = search.best_addition() else { break };
        if search.selection.cost() + graph.cost(vertex) > search.record.budget {
            break;
        }
        search.flip_and_hold(vertex);
        flipped.push(vertex);
    }
    search.note();
    search.selection.weight() as f64 >= least_weight
}
