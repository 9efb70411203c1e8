//! Runs the prover and the portfolios side by side, in rounds.
//!
//! A round is an amount of counted work, and threads hear of each other only between rounds. So the
//! outcome depends on the seed and the number of threads, and never on how they were scheduled.

use rand::{Rng, SeedableRng};

use super::Outcome;
use crate::branch::{Outlook, Prover};
use crate::flow::Bracket;
use crate::heuristics::{Portfolio, Subproblems};
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Controls, Goal, Journal, Meter, Random, side_by_side};

/// Searches and proves until the outcome is done, or its answer breaks limits that this engine ignores.
pub(super) fn run(
    graph: &Incidence,
    goal: Goal,
    bracket: &Bracket,
    mut subproblems: Subproblems,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    let mut proving = Proving::new(graph, goal, bracket);
    let start = meter.work();
    let mut seeds = Random::seed_from_u64(controls.seed);
    let parameters = meter.parameters();
    let patience = parameters.base_work + parameters.unlimited_effort * graph.size() as u64;
    let mut last_shown = None;
    while !outcome.is_done(goal, controls, meter) {
        // Heuristics know their subproblems, so a new core takes new portfolios.
        let mut portfolios = new_portfolios(goal, &subproblems, &mut seeds, controls, meter);
        let core_size = loop {
            let work_done = meter.work() - start;
            let core_size = proving.core_size();
            if subproblems.wants_core(core_size, work_done, meter) {
                break core_size;
            }
            let work = round_length(work_done, meter);
            proving.grant_credit(outcome, work, controls, meter);
            round(
                &mut portfolios,
                &mut proving,
                goal,
                outcome,
                work,
                controls,
                meter,
            );
            if outcome.is_done(goal, controls, meter) {
                return;
            }
            let objective = Some(goal.objective(&outcome.answer));
            if let Some(keeps_limits) = controls.keeps_limits
                && meter.work() - start >= patience
                && objective != last_shown
            {
                if !keeps_limits(&outcome.answer.vertices) {
                    return;
                }
                last_shown = objective;
            }
        };
        drop(portfolios);
        subproblems.set_core(&proving.core(), core_size, &outcome.answer, meter);
    }
}

/// A portfolio for each thread, with a seed of its own.
fn new_portfolios<'a>(
    goal: Goal,
    subproblems: &'a Subproblems,
    seeds: &mut Random,
    controls: &'a Controls,
    meter: &Meter,
) -> Vec<Portfolio<'a>> {
    let built = &subproblems.built;
    let mut portfolios = Vec::with_capacity(controls.threads);
    for _ in 0..controls.threads {
        let seed = seeds.next_u64();
        portfolios.push(Portfolio::new(
            goal,
            built,
            seed,
            controls.journal,
            meter.parameters(),
        ));
    }
    portfolios
}

/// The work of each thread in the next round, which grows with the work done so far.
fn round_length(work_done: u64, meter: &Meter) -> u64 {
    let parameters = meter.parameters();
    (work_done / parameters.round_divisor)
        .max(parameters.first_round)
        .min(parameters.longest_round)
}

/// The prover, once there is work to spare for it.
struct Proving<'a> {
    graph: &'a Incidence,
    goal: Goal,
    bracket: &'a Bracket,
    prover: Option<Prover<'a>>,
    /// Work that was set aside for the prover and is not yet used, on all threads together.
    credit: i64,
}

impl<'a> Proving<'a> {
    fn new(graph: &'a Incidence, goal: Goal, bracket: &'a Bracket) -> Self {
        Self {
            graph,
            goal,
            bracket,
            prover: None,
            // A step of the prover cannot be split, so its credit starts as a debt of that size.
            credit: -20 * graph.size() as i64,
        }
    }

    /// The marks of the prover's core. All vertices are open while there is no prover.
    fn core(&self) -> Vec<Mark> {
        match &self.prover {
            Some(prover) => prover.core(),
            None => vec![Mark::Open; self.graph.vertex_count()],
        }
    }

    fn core_size(&self) -> usize {
        self.prover
            .as_ref()
            .map_or(self.graph.size(), Prover::core_size)
    }

    /// Sets aside the prover's share of a round of this `work`, and starts the prover once its debt is paid.
    fn grant_credit(
        &mut self,
        outcome: &Outcome,
        work: u64,
        controls: &Controls,
        meter: &mut Meter,
    ) {
        let outlook = match &self.prover {
            Some(prover) => {
                let objective = self.goal.objective(&outcome.answer);
                prover.outlook(objective, outcome.bound.value, meter)
            }
            None => Outlook::Proof,
        };
        let all_work = controls.threads as u64 * work;
        self.credit += (controls.proving * outlook.share() * all_work as f64) as i64;
        if self.credit > 0 && self.prover.is_none() {
            self.prover = Some(Prover::new(
                self.graph,
                self.goal,
                self.bracket,
                &outcome.answer,
                controls.certify,
                meter,
            ));
        }
    }

    fn wants_threads(&self, meter: &Meter) -> bool {
        self.prover
            .as_ref()
            .is_some_and(|prover| prover.wants_threads(meter))
    }

    /// Uses the credit, but no more than `most` on each thread.
    fn run(
        &mut self,
        outcome: &mut Outcome,
        most: u64,
        threads: usize,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        let Some(prover) = &mut self.prover else {
            return;
        };
        if self.credit <= 0 {
            return;
        }
        let before = meter.work();
        let work = (self.credit as u64).div_ceil(threads as u64).min(most);
        prover.run(
            &mut outcome.answer,
            &mut outcome.bound,
            work,
            threads,
            journal,
            meter,
        );
        // What one thread could not use in this round is not saved up.
        self.credit = (self.credit - ((meter.work() - before) * threads as u64) as i64).min(0);
    }
}

/// A large tree takes all threads for its share of the round. Otherwise the first thread proves, and the rest of the
/// round goes to the portfolios.
fn round(
    portfolios: &mut [Portfolio],
    proving: &mut Proving,
    goal: Goal,
    outcome: &mut Outcome,
    work: u64,
    controls: &Controls,
    meter: &mut Meter,
) {
    let end = meter.work() + work;
    let journal = controls.journal;
    let mut proving = Some(proving);
    if let Some(large) = proving.take_if(|proving| proving.wants_threads(meter)) {
        large.run(outcome, work, controls.threads, journal, meter);
    }
    let mut workers = Vec::new();
    for portfolio in portfolios {
        workers.push((portfolio, proving.take()));
    }
    side_by_side(
        &mut workers,
        outcome,
        meter,
        |(portfolio, proving), outcome, meter| {
            let mut outcome = outcome.clone();
            if let Some(proving) = proving {
                proving.run(&mut outcome, work, 1, journal, meter);
            }
            let work_left = end.saturating_sub(meter.work());
            portfolio.run(&mut outcome.answer, outcome.bound.value, work_left, meter);
            // A round with nothing to do still counts, or the prover's credit would never come due.
            meter.spend(end.saturating_sub(meter.work()) as usize);
            outcome
        },
        |outcome, found| {
            goal.keep_better(&mut outcome.answer, found.answer);
            outcome.bound.merge(found.bound);
        },
    );
}
