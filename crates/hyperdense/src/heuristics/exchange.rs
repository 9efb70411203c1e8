//! Annealing by whole hyperedges: complete one, and evict the least useful vertices to pay for it.
//!
//! Where hyperedges lack two vertices or more, no single addition gains anything, and searches by
//! vertex wander blindly.

use rand::RngExt;

use super::Scales;
use super::walk::Walk;
use crate::random::random_scale;

/// Cools from a random temperature over `length` work.
pub(super) fn search(walk: &mut Walk, scales: Scales, length: u64) {
    let coldest = 0.1 * scales.weight;
    let hottest = random_scale(walk.random, 2.0 * coldest, (0.3 * scales.price * scales.cost).max(10.0 * coldest));
    let draws = random_scale(walk.random, 1.0, 12.0) as usize;
    let start = walk.meter.work();
    let mut flipped = Vec::new();
    while !walk.meter.spend(30) && walk.meter.work() - start < length {
        let progress = (walk.meter.work() - start) as f64 / length as f64;
        walk.sample_at(progress);
        let temperature = hottest * (coldest / hottest).powf(progress);
        let least_weight = walk.selection.weight() as f64 + temperature * (1.0 - walk.random.random::<f64>()).ln();
        flipped.clear();
        if walk.random.random_ratio(1, 8) {
            flipped.extend(walk.random_chosen());
        } else if let Some(edge) = promising_edge(walk, draws) {
            flipped.extend(walk.selection.graph.members(edge).iter().filter(|&&vertex| !walk.has(vertex)));
        }
        flipped.iter().for_each(|&vertex| walk.flip_and_hold(vertex));
        let is_kept = rebalance(walk, &mut flipped, least_weight);
        for &vertex in flipped.iter().rev() {
            if is_kept { walk.release(vertex) } else { walk.flip(vertex) }
        }
        if walk.is_over_budget() {
            walk.fit();
        }
    }
}

/// Of a few uncovered hyperedges drawn at random, the one that promises most for what it lacks.
fn promising_edge(walk: &mut Walk, draws: usize) -> Option<u32> {
    let graph = walk.selection.graph;
    let mut best = (0.0, None);
    for _ in 0..draws {
        let edge = walk.random.random_range(graph.edges());
        let (mut gain, mut cost, mut count) = (0.0, 0, 0);
        for &vertex in graph.members(edge).iter().filter(|&&vertex| !walk.has(vertex)) {
            gain += walk.selection.scores()[vertex as usize] as f64;
            cost += graph.cost(vertex);
            count += 1;
        }
        // The score of a vertex that is missing alone already counts the hyperedge.
        let promise = (gain + if count > 1 { graph.weight(edge) as f64 } else { 0.0 }) / cost as f64;
        if cost <= walk.record.budget && promise > best.0 {
            best = (promise, Some(edge));
        }
        walk.meter.spend(10 + 2 * graph.members(edge).len());
    }
    best.1
}

/// Evicts down to the budget and fills what room that leaves. Says whether the result is worth keeping.
fn rebalance(walk: &mut Walk, flipped: &mut Vec<u32>, least_weight: f64) -> bool {
    let graph = walk.selection.graph;
    while walk.is_over_budget() {
        let Some(vertex) = walk.best_removal() else { return false };
        let weight_after = walk.selection.weight() as f64 - walk.selection.scores()[vertex as usize] as f64;
        if weight_after < least_weight && walk.selection.cost() - graph.cost(vertex) >= walk.record.budget {
            return false;
        }
        walk.flip_and_hold(vertex);
        flipped.push(vertex);
    }
    while walk.selection.cost() < walk.record.budget {
        let Some(vertex) = walk.best_addition() else { break };
        if walk.selection.cost() + graph.cost(vertex) > walk.record.budget {
            break;
        }
        walk.flip_and_hold(vertex);
        flipped.push(vertex);
    }
    walk.note();
    walk.selection.weight() as f64 >= least_weight
}
