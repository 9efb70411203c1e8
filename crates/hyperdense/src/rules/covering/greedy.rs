//! The textbook greedy choice, which every search for a cover starts from.

use std::collections::BinaryHeap;

use rand::RngExt;

use crate::model::Incidence;
use crate::run::{Goal, Meter, Random};

/// Takes what gains most for its cost, while anything fits the budget or until the target is reached. It may fall short
/// if the meter stops.
pub(super) fn choose(
    sets: &Incidence,
    goal: Goal,
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<u32> {
    // For each hyperedge, its weight until it is covered.
    let mut gains = sets.weights().to_vec();
    let rate = |item: u32, gains: &[u64]| {
        let gain: u64 = sets
            .incident(item)
            .iter()
            .map(|&edge| gains[edge as usize])
            .sum();
        // The bits of floats that are not negative sort as the floats do.
        (gain as f64 / (sets.cost(item) as f64 + 1e-9)).to_bits()
    };
    let mut weight = 0;
    let mut room = goal.budget();

    // A gain only falls, so an item whose rate is up to date at the top of the queue is the best.
    let entry = |item: u32| (rate(item, &gains), random.random::<u32>(), item);
    let mut queue: BinaryHeap<_> = sets.vertices().map(entry).collect();
    meter.spend(sets.size() + 10 * sets.vertex_count());
    let mut chosen = Vec::new();
    while let Some((known_rate, tie, item)) = queue.pop() {
        if known_rate == 0
            || goal.is_passed_by(0, weight)
            || meter.spend(sets.incident(item).len() + 30)
        {
            break;
        }
        if sets.cost(item) > room {
            continue;
        }
        let rate = rate(item, &gains);
        if rate < known_rate {
            queue.push((rate, tie, item));
        } else {
            for &edge in sets.incident(item) {
                weight += std::mem::take(&mut gains[edge as usize]);
            }
            room -= sets.cost(item);
            chosen.push(item);
        }
    }
    chosen
}
