//! The `auto` engine.
//!
//! It works on a reduced hypergraph ([`crate::presolve`]), in three steps:
//!
//! 1. **Envelope** ([`crate::flow`]). Minimum cuts give the two exact answers around the goal, and a bound.
//! 2. **Search** ([`heuristics`]). Local search starts from them, and from many other places.
//! 3. **Prove** ([`crate::bounds`], [`crate::branch`]). Better bounds, and branch and bound, close the gap from above.
//!
//! Steps 2 and 3 share the threads in rounds of counted work ([`rounds`]), until they meet or a limit is reached.

mod rounds;
#[cfg(test)]
mod tests;
mod worker;

use crate::Settings;
use crate::bounds::{Bound, partners};
use crate::branch::Prover;
use crate::flow::{self, Peeling};
use crate::goal::{Answer, Goal};
use crate::heuristics::{self, Areas};
use crate::meter::Meter;
use crate::model::Incidence;

/// How the engine runs.
#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    /// With 1, all work is done on the calling thread.
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) certify: bool,
    /// Hears of the objective and the bound as they improve, and says whether they are close enough.
    pub(crate) watch: &'a dyn Fn(u64, u64) -> bool,
}

impl Controls<'_> {
    /// The threads and the seed of `settings`, with no certificate and nobody watching.
    pub(crate) fn new(settings: &Settings) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = settings.threads.unwrap_or_else(cores).clamp(1, MOST_THREADS);
        Self { threads, seed: settings.seed, certify: false, watch: &|_, _| false }
    }
}

const MOST_THREADS: usize = 256;

/// An answer that the goal allows, and a valid bound.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: Answer,
    pub(crate) bound: Bound,
}

impl Outcome {
    /// What is known with no work, given a `start` that the goal may or may not allow.
    pub(crate) fn trivial(graph: &Incidence, goal: Goal, start: Answer) -> Self {
        let all = Answer::everything(graph);
        let mut candidates =
            [Answer::default(), start, all].into_iter().filter(|set| goal.allows(set.cost, set.weight));
        let mut answer = candidates.next().unwrap_or_default();
        candidates.for_each(|other| goal.keep_better(&mut answer, other));
        Self { answer, bound: Bound::trivial(graph, goal) }
    }

    fn is_done(&self, goal: Goal, controls: &Controls, meter: &Meter) -> bool {
        let objective = goal.objective(&self.answer);
        (controls.watch)(objective, self.bound.value) || self.bound.is_met(objective) || meter.stopped()
    }
}

/// Solves a reduced hypergraph whose whole weight reaches any target. The answer is no worse than `start`.
pub(crate) fn solve(graph: &Incidence, goal: Goal, start: Answer, controls: &Controls, meter: &mut Meter) -> Outcome {
    let mut outcome = Outcome::trivial(graph, goal, start);
    if outcome.is_done(goal, controls, meter) {
        return outcome;
    }
    let Some(peeling) = Peeling::new(graph, meter) else { return outcome };
    goal.keep_better(&mut outcome.answer, peeling.answer(graph, goal));
    outcome.bound.tighten(peeling.bound(graph, goal), None);
    if !controls.certify && outcome.is_done(goal, controls, meter) {
        return outcome;
    }

    let bracket = flow::bracket(graph, &peeling, goal, meter);
    goal.keep_better(&mut outcome.answer, bracket.lower.clone());
    goal.keep_better(&mut outcome.answer, bracket.upper.clone());
    certify_envelope(graph, goal, &bracket, &mut outcome, controls, meter);

    if !outcome.is_done(goal, controls, meter) {
        let areas = Areas::around(graph, goal, &peeling, &bracket, &mut outcome.answer, meter);
        rounds::run(graph, goal, &bracket, areas, &mut outcome, controls, meter);
    }
    outcome
}

/// A bound for an answer that was found elsewhere: the envelope's, or the even partner bound if that is better.
pub(crate) fn assess(graph: &Incidence, goal: Goal, answer: Answer, controls: &Controls, meter: &mut Meter) -> Outcome {
    let mut outcome = Outcome { answer, bound: Bound::trivial(graph, goal) };
    let objective = goal.objective(&outcome.answer);
    if !outcome.bound.is_met(objective)
        && let Some(peeling) = Peeling::new(graph, meter)
    {
        outcome.bound.tighten(peeling.bound(graph, goal), None);
        let bracket = flow::bracket(graph, &peeling, goal, meter);
        certify_envelope(graph, goal, &bracket, &mut outcome, controls, meter);
        if let Some(mut partners) = partners::Partners::new(graph, meter) {
            partners.step(goal, objective, &mut outcome.bound, controls.certify, meter);
        }
    }
    outcome
}

/// Improves an answer that was found elsewhere by a short local search.
pub(crate) fn polish(graph: &Incidence, goal: Goal, outcome: &mut Outcome, seed: u64, meter: &mut Meter) {
    let areas = Areas::whole(graph, goal, &outcome.answer, meter);
    let mut searcher = heuristics::Searcher::new(goal, seed);
    searcher.move_to(&areas);
    let work = 20_000 * graph.size().min(2_000) as u64 + 200 * graph.size() as u64;
    (0..8).for_each(|_| searcher.run(&areas, &mut outcome.answer, outcome.bound.value, work / 8, meter));
}

/// Takes in the envelope's bound. Its cuts saw only parts of the hypergraph, so evidence takes one more on the whole.
fn certify_envelope(
    graph: &Incidence,
    goal: Goal,
    bracket: &flow::Bracket,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    outcome.bound.tighten(bracket.bound, None);
    if controls.certify && !meter.stopped() {
        Prover::new(graph, goal, bracket, &outcome.answer, true).certify(&mut outcome.bound, meter);
    }
}
