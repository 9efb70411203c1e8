//! One thread's part of a round: how its work is divided between proving and searching.

use super::{Controls, Outcome};
use crate::bounds::partners::Partners;
use crate::branch::{Outlook, Prover};
use crate::flow::Bracket;
use crate::goal::Goal;
use crate::heuristics::dense::{self, DenseSearch};
use crate::heuristics::{Area, Searcher};
use crate::meter::Meter;
use crate::model::Incidence;

/// The share of one thread's work for the partner bound, until it has converged.
const PARTNER_SHARE: f64 = 0.25;
/// The share of the searching for the dense search, where it suits the input.
const DENSE_SHARE: f64 = 0.8;

/// A job that is set up when enough work has been set aside for it.
enum Job<T> {
    Waiting,
    Running(T),
    Over,
}

pub(super) struct Worker<'a> {
    graph: &'a Incidence,
    goal: Goal,
    bracket: &'a Bracket,
    threads: usize,
    certify: bool,
    searcher: Searcher,
    dense: Option<DenseSearch<'a>>,
    dense_seed: u64,
    prover: Job<Prover<'a>>,
    partners: Job<Partners<'a>>,
    /// Work set aside and not yet used. A step cannot be split, so these start as debts of its size.
    prover_credit: i64,
    partner_credit: i64,
}

impl<'a> Worker<'a> {
    /// The first worker proves, and the last improves the partner bound. All of them search.
    pub(super) fn new(
        graph: &'a Incidence,
        goal: Goal,
        bracket: &'a Bracket,
        number: usize,
        controls: &Controls,
    ) -> Self {
        let seed = controls.seed.wrapping_mul(1 << 16).wrapping_add(2 * number as u64) ^ (controls.seed >> 48);
        Self {
            graph,
            goal,
            bracket,
            threads: controls.threads,
            certify: controls.certify,
            searcher: Searcher::new(goal, seed),
            dense: None,
            dense_seed: seed + 1,
            prover: if number == 0 { Job::Waiting } else { Job::Over },
            partners: if number + 1 == controls.threads { Job::Waiting } else { Job::Over },
            prover_credit: -20 * graph.size() as i64,
            partner_credit: -5 * graph.size() as i64,
        }
    }

    pub(super) fn move_to(&mut self, areas: &[Area]) {
        self.searcher.move_to(areas);
    }

    pub(super) fn prover(&self) -> Option<&Prover<'a>> {
        if let Job::Running(prover) = &self.prover { Some(prover) } else { None }
    }

    /// Improves the outcome for about `work`.
    pub(super) fn round(
        &mut self,
        areas: &[Area],
        mut outcome: Outcome,
        work: u64,
        mut meter: Meter,
    ) -> (Outcome, Meter) {
        let end = meter.work() + work;
        self.bound_by_partners(&mut outcome, work, &mut meter);
        self.prove(&mut outcome, work, &mut meter);
        let left = end.saturating_sub(meter.work());
        self.search_densely(&mut outcome, (DENSE_SHARE * left as f64) as u64, &mut meter);
        let left = end.saturating_sub(meter.work());
        self.searcher.run(areas, &mut outcome.answer, outcome.bound.value, left, &mut meter);
        // A round with nothing to do still counts, or the credits would never come due.
        meter.spend(end.saturating_sub(meter.work()) as usize);
        (outcome, meter)
    }

    fn bound_by_partners(&mut self, outcome: &mut Outcome, work: u64, meter: &mut Meter) {
        self.partner_credit += (PARTNER_SHARE * work as f64) as i64;
        let objective = self.goal.objective(&outcome.answer);
        while self.partner_credit > 0 && !meter.stopped() && !outcome.bound.is_met(objective) {
            let before = meter.work();
            match &mut self.partners {
                Job::Waiting => self.partners = Partners::new(self.graph, meter).map_or(Job::Over, Job::Running),
                Job::Running(partners) => {
                    if !partners.step(self.goal, objective, &mut outcome.bound, self.certify, meter) {
                        self.partners = Job::Over;
                    }
                }
                Job::Over => return,
            }
            self.partner_credit -= (meter.work() - before) as i64;
        }
    }

    fn prove(&mut self, outcome: &mut Outcome, work: u64, meter: &mut Meter) {
        let objective = self.goal.objective(&outcome.answer);
        // The share of all threads' work, as far as this one thread can give it.
        let share = match self.prover().map_or(Outlook::Proof, |prover| prover.outlook(objective, outcome.bound.value))
        {
            Outlook::Proof => 0.5,
            Outlook::BetterBound => 0.12,
            Outlook::Nothing => 0.03,
        };
        self.prover_credit += ((share * self.threads as f64).min(1.0) * work as f64) as i64;
        if self.prover_credit <= 0 || meter.stopped() {
            return;
        }
        if let Job::Waiting = self.prover {
            self.prover = Job::Running(Prover::new(self.graph, self.goal, self.bracket, &outcome.answer, self.certify));
        }
        if let Job::Running(prover) = &mut self.prover {
            let before = meter.work();
            prover.run(&mut outcome.answer, &mut outcome.bound, self.prover_credit as u64, meter);
            self.prover_credit -= (meter.work() - before) as i64;
        }
    }

    fn search_densely(&mut self, outcome: &mut Outcome, work: u64, meter: &mut Meter) {
        let end = meter.work() + work;
        while meter.work() < end && !meter.stopped() && !outcome.bound.is_met(self.goal.objective(&outcome.answer)) {
            let Some(claim) = self.goal.to_beat(self.goal.objective(&outcome.answer)) else { return };
            if self.dense.is_none() && dense::suits(self.graph, claim.budget) {
                self.dense = Some(DenseSearch::new(self.graph, self.dense_seed));
            }
            let Some(dense) = &mut self.dense else { return };
            dense.offer(&outcome.answer);
            // Short slices, so that the budget falls as soon as a target is reached.
            let (before, mut slice) = (meter.work(), meter.clone().capped((end - meter.work()).min(2_000_000)));
            let found = dense.run(claim.budget, &mut slice);
            meter.absorb(&slice);
            self.goal.keep_better(&mut outcome.answer, found.unwrap_or_default());
            if meter.work() == before {
                return;
            }
        }
    }
}
