//! Tabu search by single vertices: add the best, drop the worst, and undo neither for a while.

use rand::RngExt;

use super::LocalSearch;
use crate::run::random_scale;

/// A vertex is held for fewer steps than this.
const LONGEST_HOLD: usize = 64;

/// Searches until `patience` work has passed without a better set.
pub(super) fn improve(search: &mut LocalSearch, patience: u64) {
    let inside = search
        .selection
        .chosen()
        .iter()
        .filter(|&&chosen| chosen)
        .count();
    let outside = search.selection.chosen().len() - inside;
    // No one length suits all inputs, so each search draws its own.
    let stay_in = (random_scale(search.random, 2.0, 24.0) as usize)
        .min(inside / 2)
        .max(1);
    let stay_out = (random_scale(search.random, 4.0, LONGEST_HOLD as f64 - 2.0) as usize)
        .min(outside / 8)
        .max(1);
    // The held vertices, by the step at which they are released.
    let mut due: Vec<Vec<u32>> = vec![Vec::new(); LONGEST_HOLD];
    let mut give_up_at = search.meter.work() + patience;
    let mut step = 0;
    while !search.meter.stopped() && search.meter.work() < give_up_at {
        step += 1;
        for vertex in due[step % LONGEST_HOLD].drain(..) {
            search.release(vertex);
        }
        let mut hold = |search: &mut LocalSearch, vertex: u32, longest: usize| {
            search.flip_and_hold(vertex);
            due[(step + 1 + search.random.random_range(0..=longest)) % LONGEST_HOLD].push(vertex);
        };
        let mut improved = false;
        while !search.is_over_budget() {
            improved |= search.note();
            let Some(vertex) = search.best_addition() else {
                break;
            };
            hold(search, vertex, stay_in);
        }
        while search.is_over_budget() {
            let Some(vertex) = search.best_removal() else {
                break;
            };
            hold(search, vertex, stay_out);
        }
        if search.note() || improved {
            give_up_at = search.meter.work() + patience;
        }
    }
    for vertex in due.into_iter().flatten() {
        search.release(vertex);
    }
}
