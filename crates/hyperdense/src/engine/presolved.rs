//! Presolve, solve and lift: the way from a goal on any hypergraph to the engine, and back.

use super::Outcome;
use super::kernel::solve_kernel;
use crate::bounds::Evidence;
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::proof::Steps;
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::terms::Size;

/// What presolve has left of a hypergraph and of its goal.
pub(crate) struct Presolved {
    pub(crate) reduction: Reduction,
    /// What the kernel must achieve, beside the settled vertices.
    pub(crate) goal: Goal,
}

/// An outcome in the terms of the hypergraph that was presolved.
pub(crate) struct Lifted {
    pub(crate) answer: SolverAnswer,
    pub(crate) bound: u64,
    /// The evidence for a bound, if a certificate was asked for.
    pub(crate) evidence: Option<Evidence>,
    /// The size of what was searched.
    pub(crate) kernel_size: Size,
}

impl Presolved {
    /// Presolves as far as the goal allows. The vertices that `marks` take count for `taken_cost` in all, which is less
    /// than their cost if some are owned. Returns `None` if that is over the budget, or if the meter stops it.
    pub(crate) fn new(
        graph: &Incidence,
        marks: &[Mark],
        taken_cost: u64,
        goal: Goal,
        meter: &mut Meter,
    ) -> Option<Self> {
        let room = goal.budget().checked_sub(taken_cost)?;
        let reduction = Reduction::new(graph, marks, room, Merge::All, meter)?;
        Self::of(reduction, taken_cost, goal)
    }

    /// Like [`Self::new`], for a reduction that was made in some other way.
    pub(crate) fn of(mut reduction: Reduction, taken_cost: u64, goal: Goal) -> Option<Self> {
        reduction.settled.cost = taken_cost;
        let goal = goal.after(&reduction.settled)?;
        Some(Self { reduction, goal })
    }

    /// The hypergraph that is still to be decided.
    pub(crate) fn kernel(&self) -> &Incidence {
        &self.reduction.graph
    }

    /// What the settled vertices add to each objective and each bound of the kernel.
    pub(crate) fn offset(&self) -> u64 {
        self.goal.objective(&self.reduction.settled)
    }

    /// Runs the engine on the kernel. `start` and `controls` are in the terms of the whole, as the result is.
    pub(crate) fn solve(&self, start: &[u32], controls: &Controls, meter: &mut Meter) -> Lifted {
        self.solve_from(start, Vec::new(), controls, meter)
    }

    /// Like [`Self::solve`], where the cuts start from `shares` of the kernel.
    pub(super) fn solve_from(
        &self,
        start: &[u32],
        shares: Vec<f32>,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Lifted {
        let start = self.reduction.project(start);
        let outcome = self.within(controls, |controls| {
            solve_kernel(self.kernel(), self.goal, start, shares, controls, meter)
        });
        self.lift(outcome, controls.certify)
    }

    /// Calls a solver of the kernel, with controls that pass what it reports on to those of the whole.
    pub(crate) fn within<T>(&self, controls: &Controls, solver: impl FnOnce(&Controls) -> T) -> T {
        let offset = self.offset();
        let watch = |objective, bound| (controls.watch)(objective + offset, bound + offset);
        let keeps_limits = |vertices: &[u32]| {
            controls
                .keeps_limits
                .is_none_or(|keeps| keeps(&self.reduction.lift_vertices(vertices)))
        };
        controls.journal.within(
            self.goal,
            offset,
            self.goal.trivial_bound(self.kernel()),
            |journal| {
                solver(&Controls {
                    watch: &watch,
                    journal,
                    keeps_limits: controls.keeps_limits.and(Some(&keeps_limits)),
                    ..*controls
                })
            },
        )
    }

    /// Takes an outcome on the kernel back to the whole.
    pub(crate) fn lift(&self, outcome: Outcome, certify: bool) -> Lifted {
        let bound = outcome.bound.value + self.offset();
        let evidence = certify.then(|| {
            let of_kernel = outcome.bound.into_evidence(self.kernel());
            Evidence {
                bound: of_kernel.bound + self.offset(),
                steps: Steps::from([self.reduction.step()]).then(&of_kernel.steps),
            }
        });
        Lifted {
            answer: self.reduction.lift(&outcome.answer),
            bound,
            evidence,
            kernel_size: Size::of(self.kernel()),
        }
    }
}
