//! The answers among which an algorithm chooses, and when it has looked at enough of them.

use crate::run::{Goal, Meter, SolverAnswer};

/// An answer, with the name of the method that built it.
pub(super) type NamedAnswer = (&'static str, SolverAnswer);

/// What lets a run stop early.
#[derive(Clone, Copy)]
pub(super) struct StopRule {
    /// No answer is better than this.
    pub(super) bound: u64,
    /// An answer within this factor of the bound is within it of the optimum, so it has *earned* the guarantee.
    pub(super) factor: f64,
    /// How much work may follow once the guarantee is earned.
    pub(super) further_work: u64,
}

/// The best answer of each method.
pub(super) struct Candidates {
    goal: Goal,
    /// An inner call has no stop rule, since the bound is for another question.
    stop_rule: Option<StopRule>,
    pub(super) answers: Vec<NamedAnswer>,
}

impl Candidates {
    pub(super) fn new(goal: Goal, stop_rule: Option<StopRule>) -> Self {
        Self {
            goal,
            stop_rule,
            answers: Vec::new(),
        }
    }

    /// Takes in an answer that the goal allows.
    pub(super) fn enter(&mut self, name: &'static str, answer: SolverAnswer) {
        match self.answers.iter_mut().find(|(known, _)| *known == name) {
            Some((_, best)) => self.goal.keep_better(best, answer),
            None => self.answers.push((name, answer)),
        }
    }

    /// The best answer. A tie goes to the method that entered first.
    pub(super) fn winner(&self) -> Option<&NamedAnswer> {
        self.answers.iter().reduce(|best, next| {
            let (_, best_answer) = best;
            let (_, answer) = next;
            if self.goal.improves(answer.cost, answer.weight, best_answer) {
                next
            } else {
                best
            }
        })
    }

    pub(super) fn objective(&self) -> Option<u64> {
        self.winner().map(|(_, answer)| self.goal.objective(answer))
    }

    /// Whether the best candidate is already within the guaranteed factor of the bound, so that no more need be tried.
    pub(super) fn has_earned_guarantee(&self) -> bool {
        let Some(rule) = self.stop_rule else {
            return false;
        };
        let Some(objective) = self.objective() else {
            return false;
        };
        // The bound is above the objective for a budget, and below it for a target.
        objective.max(rule.bound) as f64 <= rule.factor * objective.min(rule.bound) as f64
    }

    /// Leaves the meter little work once the guarantee is earned, and none at the optimum. Says whether to stop.
    pub(super) fn should_stop(&self, meter: &mut Meter) -> bool {
        if let Some(rule) = self.stop_rule
            && self.has_earned_guarantee()
        {
            let work = if self.objective() == Some(rule.bound) {
                0
            } else {
                rule.further_work
            };
            *meter = meter.clone().capped(work);
        }
        meter.spend(0)
    }
}
