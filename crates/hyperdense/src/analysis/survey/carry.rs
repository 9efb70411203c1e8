//! Carries a good selection to the budgets below and above its own, so that neighbours improve each other.

use rand::RngExt;

use super::Curve;
use crate::heuristics::LocalSearch;

/// A walk ends after this many steps without a gain, plus one for every gain that it has made.
const PATIENCE: usize = 24;

/// An exchange moves up to this many vertices in, or out, at once.
const MOST_EXCHANGED: usize = 4;

/// Sweeps down and up from the walk's selection, which is a `prefix` of the backbone with the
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
        trail
            .drain(origin..)
            .rev()
            .for_each(|vertex| walk.flip(vertex));
        let (mut stops, mut useful, mut patience, mut idle) = (Vec::new(), 0, PATIENCE, 0);
        while idle < patience && walk.selection.cost() <= curve.horizon {
            let (cost, weight) = (walk.selection.cost(), walk.selection.weight());
            let known = curve.best(cost).weight;
            if weight >= known {
                stops.push((cost, weight, trail.len()));
            }
            if weight > known {
                gained += (weight - known) as f64 / weight as f64;
                (useful, patience, idle) = (stops.len(), patience + 1, 0);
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
        if let Some(&(_, _, length)) = stops[..useful].last() {
            curve.offer_trail(prefix, &trail[..length], stops[..useful].iter().copied());
        }
    }
    gained
}

fn next_flip(walk: &mut LocalSearch, adding: bool) -> Option<u32> {
    if adding {
        walk.best_addition()
    } else {
        walk.best_removal()
    }
}

fn random_exchange(walk: &mut LocalSearch, trail: &mut Vec<u32>) -> bool {
    let (count, adding) = (
        walk.random.random_range(1..=MOST_EXCHANGED),
        walk.random.random(),
    );
    exchange(walk, count, adding, trail)
}

/// Adds the best few vertices and removes others to pay for them, or the reverse. Keeps the result,
/// and says so, if it covers more at no higher cost.
fn exchange(walk: &mut LocalSearch, count: usize, adding: bool, trail: &mut Vec<u32>) -> bool {
    let (budget, weight, before) = (walk.selection.cost(), walk.selection.weight(), trail.len());
    loop {
        let is_leaving = trail.len() - before < count;
        let is_back = if adding {
            walk.selection.cost() <= budget
        } else {
            walk.selection.cost() >= budget
        };
        let Some(vertex) = (is_leaving || !is_back)
            .then(|| next_flip(walk, adding == is_leaving))
            .flatten()
        else {
            break;
        };
        walk.flip_and_hold(vertex);
        trail.push(vertex);
    }
    let is_better = walk.selection.cost() <= budget && walk.selection.weight() > weight;
    if is_better {
        trail[before..]
            .iter()
            .for_each(|&vertex| walk.release(vertex));
    } else {
        trail
            .drain(before..)
            .rev()
            .for_each(|vertex| walk.flip(vertex));
    }
    is_better
}
