//! Tabu search by single vertices: add the best, drop the worst, and undo neither for a while.

use rand::RngExt;

use super::walk::Walk;
use crate::random::random_scale;

/// A vertex is held for fewer steps than this.
const LONGEST_HOLD: usize = 64;

/// Searches until `patience` work has passed without a better set.
pub(super) fn search(walk: &mut Walk, patience: u64) {
    let inside = walk.selection.chosen().iter().filter(|&&chosen| chosen).count();
    let outside = walk.selection.chosen().len() - inside;
    // No one length suits all inputs, so each search draws its own.
    let stay_in = (random_scale(walk.random, 2.0, 24.0) as usize).min(inside / 2).max(1);
    let stay_out = (random_scale(walk.random, 4.0, LONGEST_HOLD as f64 - 2.0) as usize).min(outside / 8).max(1);
    let mut due: Vec<Vec<u32>> = vec![Vec::new(); LONGEST_HOLD];
    let mut give_up_at = walk.meter.work() + patience;
    let mut step = 0;
    while !walk.meter.stopped() && walk.meter.work() < give_up_at {
        step += 1;
        due[step % LONGEST_HOLD].drain(..).for_each(|vertex| walk.release(vertex));
        let mut hold = |walk: &mut Walk, vertex: u32, longest: usize| {
            walk.flip_and_hold(vertex);
            due[(step + 1 + walk.random.random_range(0..=longest)) % LONGEST_HOLD].push(vertex);
        };
        let mut improved = false;
        while !walk.is_over_budget() {
            improved |= walk.note();
            let Some(vertex) = walk.best_addition() else { break };
            hold(walk, vertex, stay_in);
        }
        while walk.is_over_budget() {
            let Some(vertex) = walk.best_removal() else { break };
            hold(walk, vertex, stay_out);
        }
        if walk.note() || improved {
            give_up_at = walk.meter.work() + patience;
        }
    }
    due.into_iter().flatten().for_each(|vertex| walk.release(vertex));
}
