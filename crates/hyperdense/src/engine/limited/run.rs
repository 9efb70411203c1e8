//! What the stages under limits know, and the stages that work on the whole hypergraph.

use std::cell::RefCell;

use crate::engine::band::open_size;
use crate::loads::LimitedLoads;
use crate::multipliers::refute;
use crate::presolve::{LimitedProblem, Mark};
use crate::proof::{Step, Steps};
use crate::rules::RuledOutcome;
use crate::run::{Controls, Meter, SolverAnswer};
use crate::terms::{Size, gap_between};

pub(super) struct LimitedRun<'a> {
    pub(super) problem: LimitedProblem<'a>,
    /// The open vertices by popularity.
    popular: &'a [u32],
    pub(super) controls: &'a Controls<'a>,
    pub(super) outcome: RuledOutcome,
    pub(super) loads: Option<LimitedLoads<'a>>,
    /// Whether the prices of the outcome are those of a mean field. Where that finds the answers, the relaxation is far
    /// from them, and its prices say less.
    pub(super) has_field_prices: bool,
    /// How often the sweeps and the search of the border have taken their turns.
    pub(super) turns: u32,
    /// The bound when the width of the sweeps last began to narrow.
    bound_when_widened: Option<u64>,
    /// The bound before the sweeps of this turn.
    bound_before_turn: Option<u64>,
}

impl<'a> LimitedRun<'a> {
    pub(super) fn new(
        problem: LimitedProblem<'a>,
        popular: &'a [u32],
        start: Option<SolverAnswer>,
        controls: &'a Controls<'a>,
    ) -> Self {
        let graph = problem.plain.graph;
        let bound = Some(problem.plain.goal.trivial_bound(graph));
        let outcome = RuledOutcome {
            best: start,
            bound,
            proof: controls
                .certify
                .then(|| (bound, [Step::Close { price: 0 }].into())),
            line: None,
            prices: Vec::new(),
            presolved: Size::of(graph),
        };
        let mut run = Self {
            problem,
            popular,
            controls,
            outcome,
            loads: None,
            has_field_prices: false,
            turns: 0,
            bound_when_widened: bound,
            bound_before_turn: bound,
        };
        if run.outcome.best.is_none() {
            run.offer("start", 0, problem.attempt_by(popular));
        }
        run
    }

    pub(super) fn objective(&self) -> Option<u64> {
        self.outcome
            .best
            .as_ref()
            .map(|best| self.problem.plain.goal.objective(best))
    }

    /// The gap between the best answer and the bound, which is 1 while there is no answer.
    pub(super) fn gap(&self) -> f64 {
        self.objective()
            .zip(self.outcome.bound)
            .map_or(1.0, |(objective, bound)| gap_between(objective, bound))
    }

    pub(super) fn is_done(&self, meter: &Meter) -> bool {
        let Some(bound) = self.outcome.bound else {
            return true;
        };
        let is_enough = |objective| objective == bound || (self.controls.watch)(objective, bound);
        self.objective().is_some_and(is_enough) || meter.stopped()
    }

    /// Keeps a selection if it is an answer, and the best so far. Says whether it is.
    pub(super) fn offer(
        &mut self,
        source: &'static str,
        work: u64,
        selection: SolverAnswer,
    ) -> bool {
        let before = self.objective();
        if self.problem.allows(&selection) {
            self.problem
                .plain
                .goal
                .keep_allowed(&mut self.outcome.best, selection);
        }
        let improved = self.objective().filter(|&now| Some(now) != before);
        self.controls.journal.heuristic(source, work, improved);
        improved.is_some()
    }

    /// Whether the bound `new` allows less than `old`. `None` allows no answer.
    fn is_tighter(&self, new: Option<u64>, old: Option<u64>) -> bool {
        old.is_some_and(|old| new.is_none_or(|new| self.problem.plain.goal.prefers(old, new)))
    }

    /// Keeps a bound if it is the tightest so far, and says whether it is.
    pub(super) fn tighten(&mut self, bound: Option<u64>) -> bool {
        let is_tighter = self.is_tighter(bound, self.outcome.bound);
        if is_tighter {
            self.outcome.bound = bound;
        }
        is_tighter
    }

    /// Keeps the proof of a bound, if a certificate was asked for and has none as tight.
    pub(super) fn prove(&mut self, bound: Option<u64>, steps: impl FnOnce(&Self) -> Steps) {
        if self
            .outcome
            .proof
            .as_ref()
            .is_some_and(|&(proved, _)| self.is_tighter(bound, proved))
        {
            self.outcome.proof = Some((bound, steps(self)));
        }
    }

    pub(super) fn refute(&mut self, meter: &mut Meter) {
        if self.outcome.best.is_some() || meter.stopped() {
            return;
        }
        let problem = self.problem;
        // With no shares, the checker counts every hyperedge as covered.
        let allowance = problem.plain.graph.total_weight();
        if let Some(prices) = refute(
            problem.limits,
            problem.marked(Mark::Open),
            &problem.rooms(),
            allowance,
            meter,
        ) {
            self.tighten(None);
            self.prove(None, |_| [Step::CloseLimits { prices }].into());
        }
    }

    pub(super) fn solve_without_limits(&mut self, meter: &mut Meter) {
        if self.is_done(meter) {
            return;
        }
        let problem = self.problem;
        let popular = self.popular;
        let goal = problem.plain.goal;
        let start = self
            .outcome
            .best
            .clone()
            .unwrap_or_else(|| problem.plain.answer_by(popular));
        if !goal.allows(start.cost, start.weight) {
            self.tighten(None);
            self.prove(None, |_| [Step::Close { price: 0 }].into());
            return;
        }

        let journal = self.controls.journal;
        let best = RefCell::new(self.outcome.best.take());
        let keeps_limits = |vertices: &[u32]| {
            let Some(answer) = problem.adapted(vertices, popular) else {
                return false;
            };
            journal.report("search", Some(goal.objective(&answer)), None);
            goal.keep_allowed(&mut best.borrow_mut(), answer);
            true
        };
        let lifted = journal.of_relaxation(|journal| {
            let controls = Controls {
                journal,
                keeps_limits: Some(&keeps_limits),
                ..*self.controls
            };
            crate::engine::solve(problem.plain, popular, start, &controls, meter)
        });
        keeps_limits(&lifted.answer.vertices);
        self.outcome.best = best.into_inner();
        self.outcome.presolved = lifted.kernel_size;
        self.tighten(Some(lifted.bound));
        if let Some(evidence) = lifted.evidence {
            self.prove(Some(evidence.bound), |_| evidence.steps);
        }
    }

    /// Makes a few rounds of sweeps.
    pub(super) fn sweep(&mut self, meter: &mut Meter) {
        if self.is_done(meter) {
            return;
        }
        if self.loads.is_none() {
            let before = meter.work();
            self.loads = Some(LimitedLoads::new(
                self.problem,
                self.popular,
                self.controls.threads,
                meter,
            ));
            self.take_in_loads(meter.work() - before);
        }
        let rounds = self.rounds_for_turn(meter);
        self.bound_before_turn = self.outcome.bound;
        for _ in 0..rounds {
            if self.is_done(meter) {
                return;
            }
            let Some(loads) = &mut self.loads else { return };
            let before = meter.work();
            loads.sweep(meter.parameters().sweeps_per_round, meter);
            self.take_in_loads(meter.work() - before);
        }
    }

    /// Once the sweeps have settled, their width widens again if a large gap is left and the last narrowing closed a good
    /// part of that. Otherwise one round a turn is enough.
    fn rounds_for_turn(&mut self, meter: &Meter) -> u32 {
        let parameters = meter.parameters();
        if !self.have_sweeps_settled(meter) {
            return parameters.limited_rounds;
        }
        if self.gap() <= parameters.level_block_gap
            || !self.has_fallen_since(self.bound_when_widened, meter)
        {
            return 1;
        }
        if let Some(loads) = &mut self.loads {
            loads.widen();
        }
        self.bound_when_widened = self.outcome.bound;
        parameters.limited_rounds
    }

    fn have_sweeps_settled(&self, meter: &Meter) -> bool {
        self.loads.as_ref().is_some_and(LimitedLoads::is_narrow)
            && !self.has_fallen_since(self.bound_before_turn, meter)
    }

    /// Whether the bound has moved by a good part of the gap since it was `earlier`.
    fn has_fallen_since(&self, earlier: Option<u64>, meter: &Meter) -> bool {
        let fall = earlier
            .zip(self.outcome.bound)
            .map_or(0.0, |(earlier, now)| gap_between(earlier, now));
        fall > meter.parameters().limited_least_fall * self.gap()
    }

    /// Takes in the bound and the prices of the loads as they are now.
    fn take_in_loads(&mut self, work: u64) {
        let Some(loads) = &self.loads else { return };
        let bound = loads.bound();
        let line = loads.line();
        if !self.has_field_prices {
            self.outcome.prices = loads.prices();
        }
        let is_tighter = self.tighten(bound);
        if is_tighter || self.outcome.line.is_none() {
            self.outcome.line = Some(line);
        }
        let tightened = if is_tighter { bound } else { None };
        self.controls.journal.bound("sweeps", work, tightened);
        self.prove(bound, |run| {
            run.loads.iter().flat_map(LimitedLoads::evidence).collect()
        });
    }

    /// The search and the tree are slow on a large kernel, and each turn before them may still shrink it. The last sweeps
    /// shrink even a small one.
    pub(super) fn is_time_to_presolve(&self, meter: &mut Meter) -> bool {
        if self.is_done(meter) {
            return true;
        }
        if !self.have_sweeps_settled(meter) {
            return false;
        }
        let size = open_size(self.problem.plain.graph, &self.fixed(), meter);
        let parameters = meter.parameters();
        size <= parameters.largest_limited_kernel
            || meter.work() >= parameters.limited_kernel_effort.saturating_mul(size as u64)
    }

    /// The marks that the best answer and every better one agree with.
    pub(super) fn fixed(&self) -> Vec<Mark> {
        match (&self.loads, &self.outcome.best) {
            (Some(loads), Some(best)) => loads.fixed(best),
            _ => self.problem.plain.marks.to_vec(),
        }
    }
}
