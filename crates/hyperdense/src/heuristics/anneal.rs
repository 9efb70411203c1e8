//! Simulated annealing by single flips, with the budget as a price.
//!
//! A swap needs two marginal vertices to be drawn together, which is rare in a large answer. A flip
//! needs one. So the search maximises `weight − λ·cost`, and steers λ to keep the cost at the budget:
//! a term in proportion to the excess holds the cost close, and λ itself drifts to take that term over.

use rand::{Rng, RngExt};

use super::LocalSearch;
use super::Scales;
use crate::run::{Random, random_scale};

/// How many random thresholds are drawn ahead. Each sweep starts at another place among them.
const THRESHOLDS: usize = 1 << 10;

/// How hot the annealing may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heat {
    /// Too cool to lose the shape of the start.
    Gentle,
    Any,
}

/// Cools from a random temperature over `length` work.
pub(super) fn improve(search: &mut LocalSearch, scales: Scales, heat: Heat, length: u64) {
    let graph = search.selection.graph;
    let costs: Vec<f32> = graph.costs().iter().map(|&cost| cost as f32).collect();
    let thresholds: Vec<f32> = (0..THRESHOLDS)
        .map(|_| -(1.0 - search.random.random::<f32>()).ln())
        .collect();
    let coldest = 0.12 * scales.weight;
    let hottest = first_temperature(search.random, scales, heat, coldest);
    let vertices_in_budget = (search.record.budget as f64 / scales.cost).max(1.0);
    let spread = scales.cost * random_scale(search.random, 0.7, 0.25 * vertices_in_budget.sqrt());
    let mut price = scales.price as f32;
    let start = search.meter.work();
    let mut work = 6 * THRESHOLDS;
    while !search.meter.spend(work) && search.meter.work() - start < length {
        let progress = (search.meter.work() - start) as f64 / length as f64;
        search.sample_at(progress);
        // Vertices that are worth almost their price stay loose until far below the useful range, so it ends in a quench.
        let quench = 0.05f64.powf((progress - 0.85).max(0.0) / 0.15);
        let temperature = (hottest * (coldest / hottest).powf(progress) * quench) as f32;
        let stiffness = temperature / (spread * spread) as f32;
        let excess_of = |search: &LocalSearch| {
            (search.selection.cost() as i64 - search.record.budget as i64) as f32
        };
        let mut excess = excess_of(search);
        let mut next = search.random.next_u32() as usize;
        let mut excess_sum = 0.0;
        let stride = (next >> 16) | 1;
        work = 30 + costs.len();
        for (vertex, &cost) in costs.iter().enumerate() {
            // The penalty is stiffness · excess² / 2, so a flip changes it by its slope at the midpoint.
            let sign = 1.0 - 2.0 * f32::from(search.selection.chosen()[vertex]);
            let slope = price + stiffness * (excess + 0.5 * sign * cost);
            let gain = sign * (search.selection.scores()[vertex] as f32 - slope * cost);
            next = next.wrapping_add(stride);
            excess_sum += excess;
            if gain + temperature * thresholds[next % THRESHOLDS] > 0.0 {
                search.record.touch(vertex as u32);
                let flip_work = 8 + search.selection.flip(vertex as u32, |_, _| {});
                search.note();
                excess = excess_of(search);
                if search.meter.spend(flip_work) {
                    break;
                }
            }
        }
        price += 0.2 * stiffness * excess_sum / costs.len() as f32;
    }
    search.release_all();
    search.fit();
    super::tabu::improve(search, length / 50);
}

/// Draws the temperature to cool from.
fn first_temperature(random: &mut Random, scales: Scales, heat: Heat, coldest: f64) -> f64 {
    match heat {
        Heat::Gentle => random_scale(random, 2.0 * coldest, 5.0 * coldest),
        Heat::Any => random_scale(
            random,
            2.0 * coldest,
            (0.25 * scales.price * scales.cost).max(6.0 * coldest),
        ),
    }
}
