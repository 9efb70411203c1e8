//! What the stages on a kernel have found so far.

use crate::bounds::Bound;
use crate::model::Incidence;
use crate::run::{Answer, Controls, Goal, Journal, Meter};

/// An answer that the goal allows, and a valid bound.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: Answer,
    pub(crate) bound: Bound,
}

impl Outcome {
    /// What is known with no work, given a `start` that the goal may or may not allow.
    pub(crate) fn trivial(graph: &Incidence, goal: Goal, start: Answer) -> Self {
        let all = Answer::everything(graph);
        let mut candidates = [Answer::default(), start, all]
            .into_iter()
            .filter(|set| goal.allows(set.cost, set.weight));
        let mut answer = candidates.next().unwrap_or_default();
        candidates.for_each(|other| goal.keep_better(&mut answer, other));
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
        step: impl FnOnce(&mut Answer, &mut Meter) -> T,
    ) -> T {
        let (work, before) = (meter.work(), goal.objective(&self.answer));
        let result = step(&mut self.answer, meter);
        journal.heuristic(
            name,
            meter.work() - work,
            Some(goal.objective(&self.answer)).filter(|&now| now != before),
        );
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
        let (work, objective, bound) =
            (meter.work(), goal.objective(&self.answer), self.bound.value);
        let result = step(self, meter);
        if goal.objective(&self.answer) != objective {
            journal.heuristic(name, 0, Some(goal.objective(&self.answer)));
        }
        journal.bound(
            name,
            meter.work() - work,
            Some(self.bound.value).filter(|&now| now != bound),
        );
        result
    }

    pub(super) fn is_done(&self, goal: Goal, controls: &Controls, meter: &Meter) -> bool {
        let objective = goal.objective(&self.answer);
        (controls.watch)(objective, self.bound.value)
            || self.bound.is_met(objective)
            || meter.stopped()
    }
}
