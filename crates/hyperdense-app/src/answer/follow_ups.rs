//! The keys of `alternatives` and `replan`.

use hyperdense::{Decimal, Solution, Status};

use super::values::counts;
use super::{Answer, MainFinding};
use crate::field::{Field, Fields, List, fields};
use crate::input::distinct;

/// What an answer loses without one of its vertices, once the rest is chosen anew.
#[derive(Clone)]
pub(crate) struct Replanned {
    /// The weight that is lost or, for a target, the cost that is added. It is `None` if no answer was found.
    pub(crate) loss: Option<Decimal>,
    /// Whether the loss is in fact a gain, which only an answer that is not optimal allows.
    pub(crate) is_gain: bool,
    pub(crate) is_proved: bool,
    pub(crate) added: Vec<u32>,
    pub(crate) removed: Vec<u32>,
}

impl Answer {
    pub(crate) fn replanned(&self, vertex: u32) -> Option<Replanned> {
        let MainFinding::Choice(choice) = &self.finding else {
            return None;
        };
        let place = self
            .replans
            .binary_search_by_key(&vertex, |replan| replan.vertex)
            .ok()?;
        let replan = &self.replans[place];
        let first = choice.solution.objective;
        let distance = |other: Decimal| first.max(other).checked_sub(first.min(other));
        Some(Replanned {
            loss: replan.objective.and_then(distance),
            is_gain: replan
                .objective
                .is_some_and(|other| self.prefers(other, first)),
            is_proved: matches!(replan.status, Status::Optimal | Status::Infeasible),
            added: replan.added.clone(),
            removed: replan.removed.clone(),
        })
    }

    /// Whether one objective is strictly better than another.
    pub(crate) fn prefers(&self, own: Decimal, other: Decimal) -> bool {
        if self.minimises() {
            own < other
        } else {
            own > other
        }
    }

    pub(super) fn replanned_keys(&self, replanned: &Replanned) -> Fields<'_> {
        let loss = match replanned.loss {
            Some(gain) if replanned.is_gain => Field::Signed(format!("-{gain}")),
            loss => loss.into(),
        };
        fields! {
            "replanned": loss,
            "proved": replanned.is_proved,
            "added": self.problem.vertices(replanned.added.clone()),
            "removed": self.problem.vertices(replanned.removed.clone()),
        }
    }

    fn alternative_keys<'a>(&'a self, solution: &'a Solution) -> Fields<'a> {
        let mut keys = fields! {
            "status": solution.status.name(),
            "objective": solution.objective,
            "bound": solution.bound,
            "gap": solution.gap(),
            "cost": solution.cost,
            "weight": solution.weight,
            "vertices": self.problem.vertices(distinct(&solution.vertices)),
        };
        if self.has_copies() {
            keys.push(("copies", counts(self, &solution.vertices)));
        }
        keys.push((
            "edges",
            self.problem.content().edges(&solution.edges).into(),
        ));
        keys
    }
}

pub(super) fn differ(answer: &Answer) -> Option<Field<'_>> {
    answer.alternatives.as_ref()?;
    Some(match answer.request.differ.unwrap_or_default() {
        hyperdense::Differ::By(count) => u64::from(count.get()).into(),
        all => all.to_string().into(),
    })
}

pub(super) fn alternatives(answer: &Answer) -> Option<Field<'_>> {
    let solutions = &answer.alternatives.as_ref()?.solutions;
    Some(List::of(solutions, |solution| answer.alternative_keys(solution)).into())
}
