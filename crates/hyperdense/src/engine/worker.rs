//! One thread's work on bounds in a round. What it leaves goes to that thread's portfolio.

use super::{Controls, Outcome};
use crate::bounds::partners::Partners;
use crate::branch::{Outlook, Prover};
use crate::flow::Bracket;
use crate::goal::Goal;
use crate::journal::Journal;
use crate::meter::Meter;
use crate::model::Incidence;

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
    journal: &'a Journal<'a>,
    prover: Job<Prover<'a>>,
    partners: Job<Partners<'a>>,
    /// Work set aside and not yet used. A step cannot be split, so these start as debts of its size.
    prover_credit: i64,
    partner_credit: i64,
}

impl<'a> Worker<'a> {
    /// The first worker proves, and the last improves the partner bound.
    pub(super) fn new(
        graph: &'a Incidence,
        goal: Goal,
        bracket: &'a Bracket,
        number: usize,
        controls: &Controls<'a>,
    ) -> Self {
        Self {
            graph,
            goal,
            bracket,
            threads: controls.threads,
            certify: controls.certify,
            journal: controls.journal,
            prover: if number == 0 { Job::Waiting } else { Job::Over },
            partners: if number + 1 == controls.threads { Job::Waiting } else { Job::Over },
            prover_credit: -20 * graph.size() as i64,
            partner_credit: -5 * graph.size() as i64,
        }
    }

    pub(super) fn prover(&self) -> Option<&Prover<'a>> {
        if let Job::Running(prover) = &self.prover { Some(prover) } else { None }
    }

    /// Improves the outcome for its share of a round of `work`.
    pub(super) fn round(&mut self, outcome: &mut Outcome, work: u64, meter: &mut Meter) {
        let (goal, journal) = (self.goal, self.journal);
        outcome
            .by_bound("partners", goal, journal, meter, |outcome, meter| self.bound_by_partners(outcome, work, meter));
        outcome.by_bound("branch_and_bound", goal, journal, meter, |outcome, meter| self.prove(outcome, work, meter));
    }

    fn bound_by_partners(&mut self, outcome: &mut Outcome, work: u64, meter: &mut Meter) {
        self.partner_credit += (meter.parameters().partner_share * work as f64) as i64;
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
        let share = match self
            .prover()
            .map_or(Outlook::Proof, |prover| prover.outlook(objective, outcome.bound.value, meter))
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
            self.prover =
                Job::Running(Prover::new(self.graph, self.goal, self.bracket, &outcome.answer, self.certify, meter));
        }
        if let Job::Running(prover) = &mut self.prover {
            let before = meter.work();
            prover.run(&mut outcome.answer, &mut outcome.bound, self.prover_credit as u64, meter);
            self.journal.nodes(std::mem::take(&mut prover.nodes));
            self.prover_credit -= (meter.work() - before) as i64;
        }
    }
}
