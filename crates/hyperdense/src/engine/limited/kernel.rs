//! Hands what some marks leave open to the search and the tree that keep every row.

use super::run::LimitedRun;
use crate::engine::Presolved;
use crate::model::Coverage;
use crate::presolve::LimitedProblem;
use crate::proof::{Step, Steps};
use crate::rules::{RuledOutcome, RuledTask, in_rounds};
use crate::run::{Controls, Meter, SolverAnswer};

/// The open part of a problem under limits.
pub(super) struct LimitedKernel {
    pub(super) presolved: Presolved,
    coverage: Coverage,
}

impl LimitedKernel {
    /// Returns `None` if the meter stops it.
    pub(super) fn new(problem: LimitedProblem, meter: &mut Meter) -> Option<Self> {
        let (reduction, limits) = problem.reduce(meter)?;
        let coverage = Coverage::of_plain(&reduction.graph, limits);
        meter.spend(20 * coverage.size());
        Some(Self {
            presolved: Presolved::of(reduction, problem.plain.taken_cost, problem.plain.goal)?,
            coverage,
        })
    }

    /// Solves the kernel from a selection that agrees with its marks, and need not be an answer. The selection, the controls,
    /// and the answer and the bounds that come back are all in the terms of the whole.
    pub(super) fn solve(
        &self,
        start: &SolverAnswer,
        controls: &Controls,
        meter: &mut Meter,
    ) -> RuledOutcome {
        let Self {
            presolved,
            coverage,
        } = self;
        let guess = presolved.reduction.project(&start.vertices);
        let is_answer = presolved.goal.allows(guess.cost, guess.weight)
            && coverage.limits.are_kept_by(&guess.vertices);
        let outcome = presolved.within(controls, |controls| {
            let task = RuledTask {
                coverage,
                goal: presolved.goal,
                best: is_answer.then(|| guess.clone()),
                guess: &guess.vertices,
            };
            in_rounds(task, controls, meter)
        });
        let lifted = |bound: Option<u64>| bound.map(|bound| bound + presolved.offset());
        RuledOutcome {
            best: outcome.best.map(|best| presolved.reduction.lift(&best)),
            bound: lifted(outcome.bound),
            proof: outcome
                .proof
                .map(|(proved, steps)| (lifted(proved), self.step().then(&steps))),
            line: None,
            ..outcome
        }
    }

    fn step(&self) -> Steps {
        let reduction = &self.presolved.reduction;
        [Step::ReduceLimits {
            vertex_classes: reduction.vertex_classes.clone(),
            edge_classes: reduction.edge_classes.clone(),
        }]
        .into()
    }
}

impl LimitedRun<'_> {
    pub(super) fn solve_kernel(&mut self, meter: &mut Meter) {
        if self.is_done(meter) {
            return;
        }
        let Some(loads) = &self.loads else { return };
        let Some(known) = self.outcome.bound else {
            return;
        };
        let goal = self.problem.plain.goal;
        let marks = self.fixed();
        let Some(kernel) = self
            .problem
            .with_marks(&marks)
            .and_then(|fixed| LimitedKernel::new(fixed, meter))
        else {
            return;
        };
        let start = self
            .outcome
            .best
            .clone()
            .unwrap_or_else(|| self.problem.attempt_by(&loads.ranking()));
        let watch = |objective, bound| {
            let bound = goal.tighter(bound, known);
            objective == bound || (self.controls.watch)(objective, bound)
        };
        let controls = Controls {
            watch: &watch,
            ..*self.controls
        };
        let solved = kernel.solve(&start, &controls, meter);

        // The kernel holds the best answer and all better ones, so its bound holds for the whole.
        if let Some(best) = solved.best {
            goal.keep_allowed(&mut self.outcome.best, best);
        }
        self.tighten(solved.bound);
        self.outcome.presolved = solved.presolved;
        if let Some((proved, steps)) = solved.proof {
            self.prove(proved, |run| {
                let mut fixing = Vec::new();
                if let Some(loads) = &run.loads
                    && marks != run.problem.plain.marks
                {
                    fixing.extend(loads.evidence_of_fixing(&marks));
                }
                Steps::from_iter(fixing).then(&steps)
            });
        }
    }
}
