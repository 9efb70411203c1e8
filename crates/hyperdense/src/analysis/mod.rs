//! Questions that help to decide: every budget, an order, the reasons for an answer, and whether it will last.

mod backbone;
mod evaluate;
mod explain;
mod frontier;
mod holdout;
mod kernel;
mod order;
mod popular;
mod robust;
mod sequence;
mod survey;
#[cfg(test)]
mod tests;

pub use evaluate::{Evaluation, evaluate};
pub use explain::{Explanation, NearMiss, Worth, explain};
pub use frontier::{Frontier, Point, frontier};
pub use holdout::{Holdout, HoldoutScore};
pub use order::{Order, OrderStep, order};
use rand::{Rng, SeedableRng};
pub use robust::{Robust, Trial, robust};

use crate::engine::Settings;
use crate::model::Incidence;
use crate::random::Random;
use crate::{Algorithm, Error, Options};

/// The work of each thread in the next round, after `done` in those before. Threads hear of each
/// other only between rounds, so the outcome never depends on how they were scheduled.
fn round_length(graph: &Incidence, done: u64) -> u64 {
    (done / 6).max(20 * sequence::pass_work(graph) as u64 + 400_000)
}

/// A generator for each thread.
fn randoms(settings: &Settings) -> Vec<Random> {
    let mut seeds = Random::seed_from_u64(settings.seed);
    (0..settings.threads).map(|_| Random::seed_from_u64(seeds.next_u64())).collect()
}

/// Settings for one of many short runs of the engine, on the calling thread.
fn single_threaded(random: &mut Random) -> Settings<'static> {
    Settings { threads: 1, seed: random.next_u64(), certify: false, watch: &|_, _| false }
}

fn check_algorithm(question: &str, options: &Options) -> Result<(), Error> {
    match options.algorithm {
        Algorithm::Auto => Ok(()),
        other => Err(Error::Unsuited(format!("the algorithm {other} does not answer {question}; use auto"))),
    }
}
