//! What a selection costs and covers: counted afresh, or kept up to date while it changes.

use super::Instance;
use super::limits::usages;
use crate::error::{Error, ensure};
use crate::model::{Hypergraph, Usage};
use crate::run::{Goal, SolverAnswer};
use crate::terms::{Conditions, Solution, Status, StopReason};

/// A selection, counted on the input.
pub(crate) struct Count {
    /// The vertices in rising order, without the owned ones.
    pub(crate) answer: SolverAnswer,
    /// The covered hyperedges, in rising order.
    pub(crate) edges: Vec<u32>,
    /// A sentence for each rule and limit that the selection breaks, and for each included vertex that it lacks.
    pub(crate) broken: Vec<String>,
    pub(crate) limits: Vec<Usage>,
}

impl Count {
    /// The count of a selection of a hypergraph, which breaks what `broken` says, and perhaps some limits.
    pub(super) fn new(
        instance: &dyn Instance,
        answer: SolverAnswer,
        edges: Vec<u32>,
        mut broken: Vec<String>,
    ) -> Self {
        let limits = usages(instance.units(), instance.conditions(), &answer.vertices);
        broken.extend(
            limits
                .iter()
                .filter(|usage| !usage.is_kept())
                .map(Usage::to_string),
        );
        Self {
            answer,
            edges,
            broken,
            limits,
        }
    }

    pub(crate) fn keeps_limits(&self) -> bool {
        self.limits.iter().all(Usage::is_kept)
    }

    /// The excluded vertices that are selected, in rising order.
    pub(crate) fn excluded(&self, conditions: &Conditions) -> Vec<u32> {
        let is_selected = |vertex: &u32| self.answer.vertices.binary_search(vertex).is_ok();
        distinct(conditions.exclude.iter().copied().filter(is_selected))
    }

    /// The required hyperedges that are not covered, in rising order.
    pub(crate) fn unmet(&self, conditions: &Conditions) -> Vec<u32> {
        let is_unmet = |edge: &u32| self.edges.binary_search(edge).is_err();
        distinct(conditions.require.iter().copied().filter(is_unmet))
    }

    /// The solution that has this selection, and no bound yet.
    pub(crate) fn into_solution(
        self,
        goal: Goal,
        units: &Hypergraph,
        status: Status,
        stop_reason: StopReason,
    ) -> Solution {
        Solution {
            objective: goal.shown(units, goal.objective(&self.answer)),
            cost: units.as_cost(self.answer.cost),
            weight: units.as_weight(self.answer.weight),
            vertices: self.answer.vertices,
            edges: self.edges,
            limits: self.limits,
            ..Solution::new(status, stop_reason)
        }
    }

    /// Checks that a solver's answer keeps the rules and the conditions.
    pub(crate) fn check(&self, conditions: &Conditions) -> Result<(), Error> {
        ensure(self.broken.is_empty(), || {
            format!("in an answer, {}", self.broken[0])
        })?;
        let is_kept = self.excluded(conditions).is_empty() && self.unmet(conditions).is_empty();
        ensure(is_kept, || "an answer breaks a condition".into())
    }
}

fn distinct(numbers: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut numbers: Vec<u32> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Keeps count of a selection that starts with the owned vertices alone. A change costs only what it touches.
pub(crate) trait Counter {
    /// Adds or removes one copy of a vertex, counted from 0 after the owned ones. One that nothing needs has no effect.
    fn set(&mut self, vertex: u32, copy: u32, is_chosen: bool);
    fn weight(&self) -> u64;
    /// Whether the selection keeps the rules and the conditions.
    fn is_allowed(&self) -> bool;
}

/// A selection that follows a list of changes, such as the points of a frontier.
pub(crate) struct RunningCount<'a> {
    instance: &'a dyn Instance,
    /// Without one, each weight takes a pass over the input.
    counter: Option<Box<dyn Counter + 'a>>,
    /// For each vertex, how many copies are chosen.
    copies: Vec<u32>,
    cost: u64,
}

impl<'a> RunningCount<'a> {
    /// The empty selection. `used` holds every vertex that will be added.
    pub(crate) fn new(instance: &'a dyn Instance, used: impl IntoIterator<Item = u32>) -> Self {
        let mut is_used = vec![false; instance.vertex_count()];
        for vertex in used {
            is_used[vertex as usize] = true;
        }
        Self {
            instance,
            counter: instance.counter(&is_used),
            copies: vec![0; is_used.len()],
            cost: 0,
        }
    }

    /// Removes some copies and adds others. Returns whether all that were to be removed were there.
    pub(crate) fn change(&mut self, added: &[u32], removed: &[u32]) -> bool {
        let mut were_there = true;
        for &vertex in removed {
            let Some(copy) = self.copies[vertex as usize].checked_sub(1) else {
                were_there = false;
                continue;
            };
            self.copies[vertex as usize] = copy;
            self.cost = self.cost.wrapping_sub(self.instance.cost(vertex));
            if let Some(counter) = &mut self.counter {
                counter.set(vertex, copy, false);
            }
        }
        for &vertex in added {
            let copy = self.copies[vertex as usize];
            self.copies[vertex as usize] = copy + 1;
            // A caller's list may repeat a vertex so often that the sum overflows. Only its weight is then read.
            self.cost = self.cost.wrapping_add(self.instance.cost(vertex));
            if let Some(counter) = &mut self.counter {
                counter.set(vertex, copy, true);
            }
        }
        were_there
    }

    /// Whether the weight is known without a pass over the input.
    pub(crate) fn is_incremental(&self) -> bool {
        self.counter.is_some()
    }

    pub(crate) fn cost(&self) -> u64 {
        self.cost
    }

    pub(crate) fn weight(&self) -> u64 {
        match &self.counter {
            Some(counter) => counter.weight(),
            None => self.count().answer.weight,
        }
    }

    /// Whether the selection keeps the rules and the conditions.
    pub(crate) fn is_allowed(&self) -> bool {
        match &self.counter {
            Some(counter) => counter.is_allowed(),
            None => self.count().check(self.instance.conditions()).is_ok(),
        }
    }

    fn count(&self) -> Count {
        let mut vertices = Vec::new();
        for (vertex, &copies) in (0..).zip(&self.copies) {
            vertices.extend(std::iter::repeat_n(vertex, copies as usize));
        }
        self.instance.count(&vertices)
    }
}
