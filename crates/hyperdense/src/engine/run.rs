//! What the stages on the whole hypergraph know, and those stages.

use std::borrow::Cow;

use super::band::open_size;
use super::{Lifted, Presolved};
use crate::bounds::Evidence;
use crate::loads::{Aim, Loads};
use crate::presolve::{Mark, Problem};
use crate::proof::{Step, Steps};
use crate::run::{Controls, Meter, SolverAnswer};
use crate::terms::{Size, gap_between};

pub(super) struct PlainRun<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) controls: &'a Controls<'a>,
    pub(super) best: SolverAnswer,
    pub(super) bound: u64,
    /// A small hypergraph gets no loads, since it is solved sooner without.
    pub(super) loads: Option<Loads<'a>>,
    /// How often the sweeps and the search of the band have taken their turns.
    pub(super) turns: u32,
    /// What every better answer agrees with.
    marks: Cow<'a, [Mark]>,
    /// For a certificate, the evidence of the best bound that has any, and the steps that prove the marks.
    evidence: Option<Evidence>,
    fixing: Steps,
    kernel_size: Option<Size>,
}

impl<'a> PlainRun<'a> {
    pub(super) fn new(
        problem: Problem<'a>,
        start: SolverAnswer,
        controls: &'a Controls<'a>,
    ) -> Self {
        let bound = problem.goal.trivial_bound(problem.graph);
        let trivial = Evidence {
            bound,
            steps: [Step::Close { price: 0 }].into(),
        };
        Self {
            problem,
            controls,
            best: start,
            bound,
            loads: None,
            turns: 0,
            marks: problem.marks.into(),
            evidence: controls.certify.then_some(trivial),
            fixing: Steps::default(),
            kernel_size: None,
        }
    }

    /// Whether the answer is proved, or close enough to its bound.
    fn is_enough(&self) -> bool {
        let objective = self.problem.goal.objective(&self.best);
        objective == self.bound || (self.controls.watch)(objective, self.bound)
    }

    pub(super) fn gap(&self) -> f64 {
        gap_between(self.problem.goal.objective(&self.best), self.bound)
    }

    pub(super) fn is_done(&self, meter: &Meter) -> bool {
        self.is_enough() || meter.stopped()
    }

    /// Makes a few rounds of sweeps. It stops early once the gap is tiny, or the bound has nearly stopped falling.
    pub(super) fn sweep(&mut self, ranking: &[u32], meter: &mut Meter) {
        if self.is_done(meter) || !Loads::suit(self.problem.graph, meter.parameters()) {
            return;
        }
        if self.loads.is_none() {
            let before = meter.work();
            self.loads = Some(Loads::new(
                self.problem,
                ranking,
                self.controls.threads,
                meter,
            ));
            self.take_in_loads("sweeps", meter.work() - before);
        }
        for round in 0..meter.parameters().sweep_rounds {
            if self.is_done(meter) {
                return;
            }
            let Some(loads) = &mut self.loads else { return };
            let before = meter.work();
            let bound_before = self.bound;
            loads.sweep(meter.parameters().sweeps_per_round, Aim::Goal, meter);
            let ranked = self.problem.answer_by(&loads.ranking());
            meter.spend(self.problem.graph.size() / 2 + 4 * self.problem.graph.vertex_count());
            self.take_in_loads("sweeps", meter.work() - before);
            self.offer("sweeps", 0, ranked);
            let fall = gap_between(bound_before, self.bound);
            let parameters = meter.parameters();
            // The falls shrink faster with each round, so a later one must be larger to promise a good part of the gap.
            let worthwhile = (0.5 + f64::from(round)) * self.gap();
            let has_stalled = fall <= parameters.sweep_least_fall.max(worthwhile);
            if has_stalled || self.gap() <= parameters.band_gap {
                return;
            }
        }
    }

    /// Takes in the bound of the loads as they are now.
    pub(super) fn take_in_loads(&mut self, source: &'static str, work: u64) {
        let Some(loads) = &self.loads else { return };
        let bound = loads.bound();
        let is_tighter = self.problem.goal.is_tighter(bound, self.bound);
        self.controls
            .journal
            .bound(source, work, is_tighter.then_some(bound));
        if is_tighter {
            self.bound = bound;
            if self.controls.certify {
                self.evidence = Some(Evidence {
                    bound,
                    steps: loads.evidence().into(),
                });
            }
        }
    }

    /// Keeps an answer if it is the best so far, and enters the work of its source in the journal.
    pub(super) fn offer(&mut self, source: &'static str, work: u64, answer: SolverAnswer) {
        let goal = self.problem.goal;
        let is_better = goal.improves(answer.cost, answer.weight, &self.best);
        self.controls
            .journal
            .heuristic(source, work, is_better.then(|| goal.objective(&answer)));
        if is_better {
            self.best = answer;
        }
    }

    /// Whether there are limits that this run ignores, and the sweeps have led to an answer that breaks them.
    pub(super) fn breaks_limits(&self) -> bool {
        self.loads.is_some()
            && self
                .controls
                .keeps_limits
                .is_some_and(|keeps| !keeps(&self.best.vertices))
    }

    /// A huge kernel takes long to cut, and several times the memory of the input. So it waits until the stages before
    /// it have had about as much work.
    pub(super) fn is_time_to_presolve(&self, meter: &mut Meter) -> bool {
        let graph = self.problem.graph;
        let largest = meter.parameters().largest_early_kernel;
        let Some(loads) = &self.loads else {
            return true;
        };
        if self.is_done(meter) || graph.size() <= largest {
            return true;
        }
        let size = open_size(graph, &loads.fixed(&self.best), meter);
        let effort = meter.parameters().huge_kernel_effort;
        size <= largest || meter.work() >= effort.saturating_mul(size as u64)
    }

    pub(super) fn fix_by_reduced_cost(&mut self) {
        let Some(loads) = &self.loads else { return };
        if self.is_enough() {
            return;
        }
        let marks = loads.fixed(&self.best);
        if self.controls.certify && marks != self.problem.marks {
            self.fixing = loads.evidence_of_fixing(&marks).into();
        }
        self.marks = marks.into();
    }

    pub(super) fn presolve(&mut self, meter: &mut Meter) -> Option<Presolved> {
        if self.is_done(meter) {
            return None;
        }
        let fixed = self.problem.with_marks(&self.marks)?;
        let presolved = Presolved::new(
            fixed.graph,
            fixed.marks,
            fixed.taken_cost,
            fixed.goal,
            meter,
        )?;
        self.kernel_size = Some(Size::of(presolved.kernel()));
        Some(presolved)
    }

    pub(super) fn solve_kernel(&mut self, presolved: Option<Presolved>, meter: &mut Meter) {
        let Some(presolved) = presolved else { return };
        let graph = self.problem.graph;
        let goal = self.problem.goal;
        let shares = self
            .loads
            .take()
            .map(|loads| presolved.reduction.project_shares(graph, loads.shares()));
        let watch = |objective, bound| {
            let bound = goal.tighter(bound, self.bound);
            objective == bound || (self.controls.watch)(objective, bound)
        };
        let controls = Controls {
            watch: &watch,
            ..*self.controls
        };
        let lifted = presolved.solve_from(
            &self.best.vertices,
            shares.unwrap_or_default(),
            &controls,
            meter,
        );

        // The kernel holds the best answer and all better ones, so its bound holds for the whole.
        goal.keep_better(&mut self.best, lifted.answer);
        self.bound = goal.tighter(self.bound, lifted.bound);
        if let (Some(known), Some(found)) = (&mut self.evidence, lifted.evidence)
            && goal.is_tighter(found.bound, known.bound)
        {
            *known = Evidence {
                bound: found.bound,
                steps: std::mem::take(&mut self.fixing).then(&found.steps),
            };
        }
    }

    pub(super) fn finish(self) -> Lifted {
        Lifted {
            answer: self.best,
            bound: self.bound,
            evidence: self.evidence,
            kernel_size: self
                .kernel_size
                .unwrap_or_else(|| Size::of(self.problem.graph)),
        }
    }
}
