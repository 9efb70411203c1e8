//! Solves one goal on a coverage in rounds of counted work, with a local search on each thread and a prover on the first.

use rand::{Rng, SeedableRng};

use super::branch::RuledProver;
use super::covering::{self, is_covering};
use super::search::Searcher;
use super::{RuledKernel, RuledOutcome, RuledTask};
use crate::run::{Controls, Goal, Journal, Meter, Random, SolverAnswer, side_by_side};
use crate::terms::Size;

/// The name by which the statistics know the prover.
const PROVER: &str = "rules-tree";

/// One thread's local search, which keeps its state from round to round.
pub(super) trait Search: Send {
    /// Improves `best` until the meter stops, or `best` meets the `bound`.
    fn run(
        &mut self,
        best: &mut Option<SolverAnswer>,
        bound: u64,
        journal: &Journal,
        meter: &mut Meter,
    );
}

/// Solves a task whose items are all open, and starts again on each much smaller kernel that reduced costs leave.
pub(crate) fn in_rounds(task: RuledTask, controls: &Controls, meter: &mut Meter) -> RuledOutcome {
    let (mut outcome, kernel) = until_smaller_kernel(&task, controls, meter);
    let (Some(kernel), Some(known)) = (kernel, outcome.bound) else {
        return outcome;
    };
    let goal = task.goal;
    let watch = |objective, bound| {
        let bound = goal.tighter(bound, known);
        objective == bound || (controls.watch)(objective, bound)
    };
    let controls = Controls {
        watch: &watch,
        ..*controls
    };
    let task = RuledTask {
        best: outcome.best.clone(),
        ..task
    };
    // The kernel holds the best answer and all better ones, so its bound holds for the whole.
    outcome.absorb(goal, kernel.solve(task, &controls, meter, in_rounds));
    outcome
}

/// Runs rounds until the task is solved, the meter stops, or reduced costs leave a much smaller kernel.
fn until_smaller_kernel(
    task: &RuledTask,
    controls: &Controls,
    meter: &mut Meter,
) -> (RuledOutcome, Option<RuledKernel>) {
    let RuledTask { coverage, goal, .. } = *task;
    let mut best = task.best.clone();
    let mut prover = RuledProver::new(coverage, goal, best.as_ref(), controls.certify, meter);
    let mut searches = Vec::new();
    let mut kernel = None;
    let started = meter.work();
    let shortest = meter.parameters().first_round + 100 * coverage.size() as u64;
    while let Some(bound) = prover.bound()
        && !meter.spend(coverage.size())
    {
        if let Some(best) = &best {
            let objective = goal.objective(best);
            if (controls.watch)(objective, bound) || objective == bound {
                break;
            }
            kernel = prover.smaller_kernel(best, meter);
            if kernel.is_some() {
                break;
            }
        }
        if searches.is_empty() {
            searches = searches_for(task, controls, meter);
        }
        let work = ((meter.work() - started) / meter.parameters().round_divisor).max(shortest);
        // A single thread has to search too.
        let thread_share = if controls.threads == 1 { 0.5 } else { 1.0 };
        let share = controls.proving * prover.share(best.as_ref(), meter) * thread_share;
        let round = Round {
            goal,
            bound,
            work,
            proving_work: (share * work as f64) as u64,
            journal: controls.journal,
        };
        round.run(&mut searches, &mut prover, &mut best, meter);
    }
    let outcome = RuledOutcome {
        best,
        bound: prover.bound(),
        line: prover.line,
        prices: prover.prices(),
        proof: prover.into_proof(),
        presolved: Size::of_coverage(coverage),
    };
    (outcome, kernel)
}

/// A search for each thread.
fn searches_for<'a>(
    task: &RuledTask<'a>,
    controls: &Controls,
    meter: &mut Meter,
) -> Vec<Box<dyn Search + 'a>> {
    let mut seeds = Random::seed_from_u64(controls.seed);
    let randoms = (0..controls.threads).map(|_| Random::seed_from_u64(seeds.next_u64()));
    if is_covering(task.coverage) {
        return covering::searches(task, randoms, meter);
    }
    let searcher = |random| Box::new(Searcher::new(task, random)) as Box<dyn Search>;
    randoms.map(searcher).collect()
}

/// What the threads of one round share.
struct Round<'a> {
    goal: Goal,
    /// The bound when the round begins.
    bound: u64,
    /// The work of each thread.
    work: u64,
    /// How much of its work the first thread gives to the prover.
    proving_work: u64,
    journal: &'a Journal<'a>,
}

impl Round<'_> {
    fn run(
        &self,
        searches: &mut [Box<dyn Search + '_>],
        prover: &mut RuledProver,
        best: &mut Option<SolverAnswer>,
        meter: &mut Meter,
    ) {
        let mut prover = Some(prover);
        let mut workers = Vec::new();
        for search in searches {
            workers.push((search, prover.take()));
        }
        let end = meter.work() + self.work;
        side_by_side(
            &mut workers,
            best,
            meter,
            |(search, prover), best, meter| {
                let mut best = best.clone();
                let bound = match prover {
                    Some(prover) => self.prove(prover, &mut best, meter),
                    None => Some(self.bound),
                };
                // With no bound there is no answer to search for.
                if let Some(bound) = bound {
                    meter.cap(end.saturating_sub(meter.work()));
                    search.run(&mut best, bound, self.journal, meter);
                }
                best
            },
            |best, found| {
                if let Some(found) = found {
                    self.goal.keep_allowed(best, found);
                }
            },
        );
    }

    /// Gives the prover its turn, and returns its bound.
    fn prove(
        &self,
        prover: &mut RuledProver,
        best: &mut Option<SolverAnswer>,
        meter: &mut Meter,
    ) -> Option<u64> {
        let objective =
            |best: &Option<SolverAnswer>| best.as_ref().map(|best| self.goal.objective(best));
        let objective_before = objective(best);
        let work_before = meter.work();
        prover.run(best, self.proving_work, meter);

        let improved = objective(best).filter(|&now| Some(now) != objective_before);
        let tightened = prover.bound().filter(|&now| now != self.bound);
        self.journal.heuristic(PROVER, 0, improved);
        self.journal
            .bound(PROVER, meter.work() - work_before, tightened);
        self.journal.nodes(std::mem::take(&mut prover.nodes));
        prover.bound()
    }
}
