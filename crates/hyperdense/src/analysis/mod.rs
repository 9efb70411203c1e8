//! Questions that help to decide: every budget, an order, the reasons for an answer, and whether it will last.

mod alternatives;
mod base_order;
mod curve_job;
mod evaluate;
mod explain;
mod frontier;
mod gain;
mod holdout;
mod kernel;
mod knee;
mod layers;
mod leave_out;
mod order;
mod plain_job;
mod replan;
mod robust;
mod sequence;
mod survey;
#[cfg(test)]
mod tests;

pub use alternatives::Alternatives;
pub(crate) use alternatives::alternatives;
pub use evaluate::Evaluation;
pub(crate) use evaluate::evaluate;
pub(crate) use explain::explain;
pub use explain::{Explanation, NearMiss, Worth};
pub(crate) use frontier::frontier;
pub use frontier::{Frontier, Point};
pub use gain::Gain;
pub use holdout::{Holdout, HoldoutScore};
pub use knee::knee;
pub(crate) use layers::layers;
pub use order::{Order, OrderStep};
pub(crate) use order::{given_order, order};
pub use replan::Replan;
pub(crate) use replan::replan;
pub use robust::{Forecast, Part, Robust, Strengths, Trial};
pub(crate) use robust::{Pooled, robust};

use rand::{Rng, SeedableRng};

use crate::model::Incidence;
use crate::run::{Controls, Random};

/// The work of each thread in the next round, after `done` in those before. Threads hear of each
/// other only between rounds, so the outcome never depends on how they were scheduled.
fn round_length(graph: &Incidence, done: u64) -> u64 {
    (done / 6).max(20 * sequence::pass_work(graph) as u64 + 400_000)
}

/// A generator for each thread.
fn randoms(controls: &Controls) -> Vec<Random> {
    let mut seeds = Random::seed_from_u64(controls.seed);
    (0..controls.threads)
        .map(|_| Random::seed_from_u64(seeds.next_u64()))
        .collect()
}
