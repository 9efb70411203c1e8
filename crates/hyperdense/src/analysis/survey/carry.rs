//! Carries a good selection to the budgets below and above its own, so that neighbours improve each other.

use rand::RngExt;

use super::{Curve, TrailStop};
use crate::heuristics::LocalSearch;

/// A walk ends after this many steps without a gain, plus one for every gain that it has made.
const PATIENCE: usize = 24;

/// An exchange moves up to this many vertices in, or out, at once.
const MOST_EXCHANGED: usize = 4;

/// Sweeps down and up from the walk's selection, which is a `prefix` of the base order with the
/// vertices of `trail` flipped. Returns how much weight it gained over all budgets, each as a share.
pub(super) fn carry(
    walk: &mut LocalSearch,
    prefix: usize,
    mut trail: Vec<u32>,
    curve: &mut Curve,
) -> f64 {
    let origin = trail.len();
    let mut gained = 0.0;
    for growing in [false, true] {
        undo_flips(walk, &mut trail, origin);
        let mut stops = Vec::new();
        let mut useful = 0;
        let mut patience = PATIENCE;
        let mut idle = 0;
        while idle < patience && walk.selection.cost() <= curve.horizon {
            let cost = walk.selection.cost();
            let weight = walk.selection.weight();
            let known = curve.best(cost).weight;
            if weight >= known {
                stops.push(TrailStop {
                    cost,
                    weight,
                    length: trail.len(),
                });
            }
            if weight > known {
                gained += (weight - known) as f64 / weight as f64;
                useful = stops.len();
                patience += 1;
                idle = 0;
            } else {
                idle += 1;
            }
            let Some(vertex) = next_flip(walk, growing) else {
                break;
            };
            walk.flip(vertex);
            trail.push(vertex);
            while exchange(walk, 1, !growing, &mut trail) || random_exchange(walk, &mut trail) {}
        }
        if let Some(last) = stops[..useful].last() {
            curve.offer_trail(
                prefix,
                &trail[..last.length],
                stops[..useful].iter().copied(),
            );
        }
    }
    gained
}

/// Takes back the flips of the trail beyond its first `length`, the last one first.
fn undo_flips(walk: &mut LocalSearch, trail: &mut Vec<u32>, length: usize) {
    for vertex in trail.drain(length..).rev() {
        walk.flip(vertex);
    }
}

fn next_flip(walk: &mut LocalSearch, adding: bool) -> Option<u32> {
    if adding {
        walk.best_addition()
    } else {
        walk.best_removal()
    }
}

fn random_exchange(walk: &mut LocalSearch, trail: &mut Vec<u32>) -> bool {
    let count = walk.random.random_range(1..=MOST_EXCHANGED);
    let adding = walk.random.random();
    exchange(walk, count, adding, trail)
}

/// Adds the best few vertices and removes others to pay for them, or the reverse. Keeps the result,
/// and says so, if it covers more at no higher cost.
fn exchange(walk: &mut LocalSearch, count: usize, adding: bool, trail: &mut Vec<u32>) -> bool {
    let budget = walk.selection.cost();
    let weight = walk.selection.weight();
    let before = trail.len();
    loop {
        let is_leaving = trail.len() - before < count;
        let is_back = if adding {
            walk.selection.cost() <= budget
        } else {
            walk.selection.cost() >= budget
        };
        if !is_leaving && is_back {
            break;
        }
        let Some(vertex) = next_flip(walk, adding == is_leaving) else {
            break;
        };
        walk.flip_and_hold(vertex);
        trail.push(vertex);
    }
    let is_better = walk.selection.cost() <= budget && walk.selection.weight() > weight;
    if is_better {
        for &vertex in &trail[before..] {
            walk.release(vertex);
        }
    } else {
        undo_flips(walk, trail, before);
    }
    is_better
}
