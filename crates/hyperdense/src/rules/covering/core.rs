//! The *core* of a full cover with very many items: those that its linear relaxation favours.
//!
//! Each hyperedge has a price, and an item's reduced cost is its cost less the prices of its hyperedges. Subgradient
//! steps raise the Lagrangian bound, which is the sum of the prices and of the negative reduced costs.

use crate::model::{Incidence, marked};
use crate::run::Meter;

/// The steps work on a core, which is chosen anew this often.
const ROUNDS: u32 = 12;
const STEPS_PER_ROUND: u32 = 40;
const ITEMS_PER_EDGE: usize = 8;

/// The reduced cost of each item, at good prices. `known_cost` is that of some full cover.
pub(super) fn reduced_costs(sets: &Incidence, known_cost: u64, meter: &mut Meter) -> Vec<f32> {
    let share = |&item: &u32| sets.cost(item) as f32 / sets.incident(item).len() as f32;
    let least_share = |members: &[u32]| members.iter().map(share).fold(f32::INFINITY, f32::min);
    let mut prices: Vec<f32> = sets.by_edge().iter().map(least_share).collect();
    let all_reduced = |prices: &[f32]| -> Vec<f32> {
        sets.vertices()
            .map(|item| reduced_cost(sets, prices, item))
            .collect()
    };
    let mut step_size = 0.5;
    for _ in 0..ROUNDS {
        let reduced = all_reduced(&prices);
        let mut items = core(sets, &reduced, ITEMS_PER_EDGE);
        items.extend(sets.vertices().filter(|&item| reduced[item as usize] < 0.0));
        items.sort_unstable();
        items.dedup();
        meter.spend(5 * sets.size());
        let size: usize = items.iter().map(|&item| sets.incident(item).len()).sum();
        for _ in 0..STEPS_PER_ROUND {
            if meter.spend(size + 4 * sets.edge_count()) {
                return reduced;
            }
            step(sets, &items, &mut prices, known_cost as f32, step_size);
        }
        step_size *= 0.65;
    }
    all_reduced(&prices)
}

/// For each hyperedge, so many of its items of least reduced cost. They rise.
pub(super) fn core(sets: &Incidence, reduced_costs: &[f32], items_per_edge: usize) -> Vec<u32> {
    let mut is_in_core = vec![false; sets.vertex_count()];
    let mut rated = Vec::new();
    for members in sets.by_edge().iter() {
        rated.clear();
        rated.extend(
            members
                .iter()
                .map(|&item| (reduced_costs[item as usize], item)),
        );
        if rated.len() > items_per_edge {
            rated.select_nth_unstable_by(items_per_edge, |left, right| left.0.total_cmp(&right.0));
        }
        for &(_, item) in rated.iter().take(items_per_edge) {
            is_in_core[item as usize] = true;
        }
    }
    marked(&is_in_core)
}

fn reduced_cost(sets: &Incidence, prices: &[f32], item: u32) -> f32 {
    let earned: f32 = sets
        .incident(item)
        .iter()
        .map(|&edge| prices[edge as usize])
        .sum();
    sets.cost(item) as f32 - earned
}

/// Raises the price of what the items of negative reduced cost leave uncovered, and lowers that of what they cover twice.
fn step(sets: &Incidence, items: &[u32], prices: &mut [f32], known_cost: f32, step_size: f32) {
    let mut bound: f32 = prices.iter().sum();
    let mut gradient = vec![1.0f32; prices.len()];
    for &item in items {
        let reduced = reduced_cost(sets, prices, item);
        if reduced < 0.0 {
            bound += reduced;
            for &edge in sets.incident(item) {
                gradient[edge as usize] -= 1.0;
            }
        }
    }
    let can_move = |&(&slope, &price): &(&f32, &f32)| slope > 0.0 || price > 0.0;
    let moving = gradient.iter().zip(&*prices).filter(can_move);
    let norm: f32 = moving.map(|(slope, _)| slope * slope).sum();
    let length = step_size * (known_cost - bound).max(0.0) / norm.max(1.0);
    for (price, slope) in prices.iter_mut().zip(gradient) {
        *price = (*price + length * slope).max(0.0);
    }
}
