//! What the stages on a kernel have found so far.

use crate::bounds::Bound;
use crate::model::Incidence;
use crate::run::{Controls, Goal, Journal, Meter, SolverAnswer};

/// An answer that the goal allows, and a valid bound.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: SolverAnswer,
    pub(crate) bound: Bound,
}

impl Outcome {
    /// What is known with no work, given a `start` that the goal may or may not allow.
    pub(crate) fn trivial(graph: &Incidence, goal: Goal, start: SolverAnswer) -> Self {
        let all = SolverAnswer::everything(graph);
        let mut candidates = [SolverAnswer::default(), start, all]
            .into_iter()
            .filter(|set| goal.allows(set.cost, set.weight));
        let mut answer = candidates.next().unwrap_or_default();
        for other in candidates {
            goal.keep_better(&mut answer, other);
        }
        Self {
            answer,
            bound: Bound::trivial(graph, goal),
        }
    }

    /// Runs a step of a heuristic, and enters its work and any better incumbent in the journal.
    pub(crate) fn by_heuristic<T>(
        &mut self,
        name: &'static str,
        goal: Goal,
        journal: &Journal,
        meter: &mut Meter,
        step: impl FnOnce(&mut SolverAnswer, &mut Meter) -> T,
    ) -> T {
        let work_before = meter.work();
        let objective_before = goal.objective(&self.answer);
        let result = step(&mut self.answer, meter);
        let objective = goal.objective(&self.answer);
        let improved = (objective != objective_before).then_some(objective);
        journal.heuristic(name, meter.work() - work_before, improved);
        result
    }

    /// Runs a step of a bound, and enters its work, any tighter bound and any better incumbent in the journal.
    pub(crate) fn by_bound<T>(
        &mut self,
        name: &'static str,
        goal: Goal,
        journal: &Journal,
        meter: &mut Meter,
        step: impl FnOnce(&mut Self, &mut Meter) -> T,
    ) -> T {
        let work_before = meter.work();
        let objective_before = goal.objective(&self.answer);
        let bound_before = self.bound.value;
        let result = step(self, meter);
        let objective = goal.objective(&self.answer);
        if objective != objective_before {
            journal.heuristic(name, 0, Some(objective));
        }
        let tightened = (self.bound.value != bound_before).then_some(self.bound.value);
        journal.bound(name, meter.work() - work_before, tightened);
        result
    }

    pub(super) fn is_done(&self, goal: Goal, controls: &Controls, meter: &Meter) -> bool {
        let objective = goal.objective(&self.answer);
        (controls.watch)(objective, self.bound.value)
            || self.bound.is_met(objective)
            || meter.stopped()
    }
}
