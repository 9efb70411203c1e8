//! Minimum p-Union by covering again and again what is left.
//!
//! - **Source:** Lemma 2.5 and Theorem 2.6. The optimum's size k is guessed in powers of two.
//! - **Guarantee:** if each round takes at most f·k vertices, which cover at least 1/(f·k) of the
//!   missing weight each, then the union has at most f·k·(ln p + 1) vertices.
//! - **Cost:** for each guess, up to that many rounds.
//! - **Needs:** costs of 1.

use super::Context;
use super::candidates::{Candidates, NamedAnswer};
use super::cover::GrowingCover;
use crate::model::Incidence;
use crate::run::SolverAnswer;

/// One round: from the hyperedges that are left, the guess and the missing weight, some vertices.
pub(super) type CoverRound<'a> =
    &'a mut dyn FnMut(&Incidence, usize, u64, &mut Context<'_>) -> Option<NamedAnswer>;

/// Enters the union of each guess, named after the round that covered the most of it.
pub(super) fn repeated_cover(
    graph: &Incidence,
    target: u64,
    round: CoverRound<'_>,
    candidates: &mut Candidates,
    context: &mut Context<'_>,
) {
    let mut smallest = GrowingCover::new(graph, target, context.free_choice);
    smallest.finish_with_smallest(context.meter);
    let fewest = fewest_vertices(graph, target).max(1);
    // Large guesses need few rounds, and their answers cut the others short.
    let mut guess = smallest.size.next_power_of_two();
    while guess >= fewest && !candidates.should_stop(context.meter) {
        let to_beat = candidates.objective().unwrap_or(u64::MAX);
        let mut cover = GrowingCover::new(graph, target, context.free_choice);
        // The most weight that one round covered, and the name of that round.
        let mut best_round = (0, SMALLEST);
        while cover.missing > 0
            && (cover.size as u64) < to_beat
            && !context.meter.spend(8 * graph.size())
        {
            let missing = cover.missing;
            let budget = guess.min(graph.vertex_count());
            // A guess under which a round covers nothing is too small.
            let Some((name, found)) = round(&cover.rest(), budget, missing, context) else {
                break;
            };
            if !cover.take_within(&found.vertices, context.meter) {
                break;
            }
            best_round = best_round.max((missing - cover.missing, name));
        }
        if cover.missing == 0 {
            let (_, name) = best_round;
            candidates.enter(name, SolverAnswer::counted(graph, cover.vertices()));
        }
        guess /= 2;
    }
    if candidates.answers.is_empty() {
        candidates.enter(SMALLEST, SolverAnswer::counted(graph, smallest.vertices()));
    }
}

/// The candidate that stands in when no guess was finished.
const SMALLEST: &str = "smallest-hyperedges";

/// No fewer vertices reach the target, even if each earned its even share of all its hyperedges.
fn fewest_vertices(graph: &Incidence, target: u64) -> usize {
    // Shares are in 1/1024 of a unit and rounded up, so that this stays a bound.
    let mut shares = vec![0u128; graph.vertex_count()];
    for (members, &weight) in graph.by_edge().iter().zip(graph.weights()) {
        let share = (u128::from(weight) << 10).div_ceil(members.len().max(1) as u128);
        for &member in members {
            shares[member as usize] += share;
        }
    }
    shares.sort_unstable();
    let mut missing = u128::from(target) << 10;
    while missing > 0
        && let Some(share) = shares.pop()
    {
        missing = missing.saturating_sub(share);
    }
    graph.vertex_count() - shares.len()
}
