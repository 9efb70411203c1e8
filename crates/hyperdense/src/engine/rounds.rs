//! Runs the workers side by side, in rounds.
//!
//! A round is an amount of counted work, and workers hear of each other only between rounds. So the
//! outcome depends on the seed and the number of threads, and never on how they were scheduled.

use rand::{Rng, SeedableRng};

use super::worker::Worker;
use super::{Controls, Outcome};
use crate::flow::Bracket;
use crate::goal::Goal;
use crate::heuristics::{Portfolio, Subproblems};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::random::Random;
use crate::threads::side_by_side;

pub(super) fn run(
    graph: &Incidence,
    goal: Goal,
    bracket: &Bracket,
    mut subproblems: Subproblems,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    let mut workers: Vec<Worker> =
        (0..controls.threads).map(|number| Worker::new(graph, goal, bracket, number, controls)).collect();
    let (start, mut seeds) = (meter.work(), Random::seed_from_u64(controls.seed));
    while !outcome.is_done(goal, controls, meter) {
        // Heuristics know their subproblems, so a new core takes new portfolios.
        let built = &subproblems.built;
        let mut portfolio = || Portfolio::new(goal, built, seeds.next_u64(), controls.journal, meter.parameters());
        let mut threads: Vec<_> = workers.iter_mut().map(|worker| (worker, portfolio())).collect();
        let core_size = loop {
            let done = meter.work() - start;
            let core_size = threads[0].0.prover().map_or(graph.size(), |prover| prover.core_size());
            if subproblems.wants_core(core_size, done, meter) {
                break core_size;
            }
            round(&mut threads, goal, outcome, done, meter);
            if outcome.is_done(goal, controls, meter) {
                return;
            }
        };
        drop(threads);
        let marks = workers[0].prover().map_or_else(|| vec![Mark::Open; graph.vertex_count()], |prover| prover.core());
        subproblems.set_core(&marks, core_size, &outcome.answer, meter);
    }
}

/// Each thread proves for its share of the round, and gives the rest to its portfolio.
fn round(threads: &mut [(&mut Worker, Portfolio)], goal: Goal, outcome: &mut Outcome, done: u64, meter: &mut Meter) {
    let work = (done / meter.parameters().round_divisor)
        .max(meter.parameters().first_round)
        .min(meter.parameters().longest_round);
    let end = meter.work() + work;
    let results = side_by_side(threads, |(worker, portfolio)| {
        let (mut outcome, mut meter) = (outcome.clone(), meter.clone());
        worker.round(&mut outcome, work, &mut meter);
        portfolio.run(&mut outcome.answer, outcome.bound.value, end.saturating_sub(meter.work()), &mut meter);
        // A round with nothing to do still counts, or the workers' credits would never come due.
        meter.spend(end.saturating_sub(meter.work()) as usize);
        (outcome, meter)
    });
    for (found, used) in results {
        goal.keep_better(&mut outcome.answer, found.answer);
        outcome.bound.merge(found.bound);
        meter.absorb(&used);
    }
}
