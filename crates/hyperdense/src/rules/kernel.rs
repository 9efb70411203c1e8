//! Presolve under rules: what is left to decide, the proof of that, and the way there and back.

use super::branch::conclusions;
use super::dominance::{Replacement, drop_replaceable};
use super::part::OpenPart;
use super::{ItemSelection, RuledOutcome, RuledTask};
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::proof::{Step, Steps};
use crate::run::{BoundLine, Controls, Meter, SolverAnswer};

/// A part of a coverage that holds, for each answer of interest, one that is no worse.
pub(crate) struct RuledKernel {
    pub(crate) part: OpenPart,
    /// For each item of the whole, the item here that takes its place.
    numbers: Vec<Option<u32>>,
    /// For a certificate, the steps that lead from the whole to the part.
    steps: Steps,
}

impl RuledKernel {
    /// The kernel for all answers within a budget that agree with the `marks`, which must respect the prerequisites.
    ///
    /// # Errors
    /// If there is plainly no such answer, with the steps that show it.
    pub(crate) fn presolved(
        whole: &Coverage,
        marks: &[Mark],
        budget: u64,
        certify: bool,
        meter: &mut Meter,
    ) -> Result<Self, Steps> {
        let mut marks = marks.to_vec();
        let replacements = drop_replaceable(whole, &mut marks, meter);
        let step = |&Replacement { item, by }: &Replacement| Step::Replace { item, by };
        let recorded: &[Replacement] = if certify { &replacements } else { &[] };
        let steps: Steps = recorded.iter().map(step).collect();
        let Some(marks) = conclusions(whole, &marks, budget, meter) else {
            return Err(steps.then(&Steps::by_conclusions()));
        };
        let mut kernel = Self::new(whole, &marks, budget, certify.then_some(steps), meter);
        for &Replacement { item, by } in replacements.iter().rev() {
            kernel.numbers[item as usize] = kernel.numbers[by as usize];
        }
        Ok(kernel)
    }

    /// The kernel that some marks leave. `steps` prove them, if a certificate is wanted.
    pub(super) fn new(
        whole: &Coverage,
        marks: &[Mark],
        budget: u64,
        steps: Option<Steps>,
        meter: &mut Meter,
    ) -> Self {
        let part = OpenPart::new(whole, marks, budget);
        meter.spend(4 * whole.size() + 16 * part.coverage.size());
        let mut numbers = vec![None; whole.costs.len()];
        for (number, &item) in (0..).zip(&part.items) {
            numbers[item as usize] = Some(number);
        }
        let steps = steps.map(|steps| {
            steps.then(&Steps::from([Step::Kernel {
                take: part.settled.vertices.clone(),
                items: part.items.clone(),
                edges: part.edges.clone(),
            }]))
        });
        Self {
            part,
            numbers,
            steps: steps.unwrap_or_default(),
        }
    }

    /// The items here that take the place of these, each once and in the same order.
    pub(crate) fn project(&self, items: &[u32]) -> Vec<u32> {
        let mut is_listed = vec![false; self.part.items.len()];
        let mut projected = Vec::new();
        for &item in items {
            if let Some(number) = self.numbers[item as usize]
                && !is_listed[number as usize]
            {
                is_listed[number as usize] = true;
                projected.push(number);
            }
        }
        projected
    }

    /// Calls a solver of the kernel. The task, the controls and the outcome are all in the terms of the whole.
    pub(crate) fn solve(
        &self,
        task: RuledTask,
        controls: &Controls,
        meter: &mut Meter,
        solver: impl FnOnce(RuledTask, &Controls, &mut Meter) -> RuledOutcome,
    ) -> RuledOutcome {
        let coverage = &self.part.coverage;
        let settled = &self.part.settled;
        let goal = task
            .goal
            .after(settled)
            .expect("the taken items fit the budget");
        let within = |best: &SolverAnswer| {
            ItemSelection::without_scores(coverage, self.project(&best.vertices)).answer()
        };
        let inner = RuledTask {
            coverage,
            goal,
            best: task.best.as_ref().map(within),
            guess: &self.project(task.guess),
        };
        meter.spend(coverage.size());

        let offset = goal.objective(settled);
        let watch = |objective, bound| (controls.watch)(objective + offset, bound + offset);
        let outcome = controls
            .journal
            .within(goal, offset, inner.trivial_bound(), |journal| {
                let controls = Controls {
                    watch: &watch,
                    journal,
                    ..*controls
                };
                solver(inner, &controls, meter)
            });

        let lifted = |bound: Option<u64>| bound.map(|bound| bound + offset);
        let lifted_line = |line: BoundLine| BoundLine {
            intercept: line.intercept + i128::from(line.scale) * i128::from(settled.weight)
                - i128::from(line.price) * i128::from(settled.cost),
            ..line
        };
        RuledOutcome {
            best: outcome.best.map(|best| self.part.lift(&best)),
            bound: lifted(outcome.bound),
            proof: outcome.proof.map(|(proved, steps)| (lifted(proved), steps)),
            line: outcome.line.map(lifted_line),
            ..outcome
        }
        .after(self.steps.clone())
    }
}
