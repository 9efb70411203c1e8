//! What is known at each budget.

use std::rc::Rc;

use crate::model::marked;
use crate::run::SolverAnswer;
use crate::solve::RuledInstance;
use crate::terms::gap_between;

/// An answer: what flipping the first `length` items of a trail leaves chosen. Many share one trail, so the memory of a
/// frontier does not grow with its budgets times its items.
#[derive(Clone)]
pub(in crate::analysis) struct RuledPick {
    pub(super) cost: u64,
    pub(super) weight: u64,
    pub(super) trail: Rc<[u32]>,
    pub(super) length: usize,
}

impl RuledPick {
    pub(super) fn of(answer: SolverAnswer) -> Self {
        Self {
            cost: answer.cost,
            weight: answer.weight,
            length: answer.vertices.len(),
            trail: answer.vertices.into(),
        }
    }

    pub(in crate::analysis) fn answer(&self, instance: &RuledInstance) -> SolverAnswer {
        let mut is_chosen = vec![false; instance.marks.len()];
        for &item in &self.trail[..self.length] {
            is_chosen[item as usize] ^= true;
        }
        SolverAnswer {
            vertices: marked(&is_chosen),
            cost: self.cost,
            weight: self.weight,
        }
    }
}

/// What is known at one budget.
#[derive(Clone)]
pub(in crate::analysis) struct Stop {
    pub(in crate::analysis) budget: u64,
    pub(in crate::analysis) best: Option<RuledPick>,
    /// The upper bound on the weight, or `None` if there is provably no answer.
    pub(in crate::analysis) bound: Option<u64>,
}

impl Stop {
    pub(super) fn weight(&self) -> Option<u64> {
        self.best.as_ref().map(|best| best.weight)
    }

    pub(super) fn gap(&self) -> f64 {
        match (self.weight(), self.bound) {
            (Some(weight), Some(bound)) => gap_between(weight, bound),
            (None, Some(_)) => 1.0,
            (_, None) => 0.0,
        }
    }
}

/// Up to about `most` evenly spaced budgets.
pub(super) fn even_stops(instance: &RuledInstance, horizon: u64, most: u64) -> Vec<Stop> {
    let (step, _) = instance.coverage.divisors();
    let last = horizon / step * step;
    let stride = (horizon / step).div_ceil(most.max(1)).max(1) * step;
    let budgets = (0..last.div_ceil(stride))
        .map(|count| count * stride)
        .chain([last]);
    let bound = Some(instance.coverage.total_weight());
    let stop = |budget| Stop {
        budget,
        best: None,
        bound,
    };
    budgets.map(stop).collect()
}

/// Gives each stop the best of these answers that fits its budget, if that is better than its own.
pub(super) fn offer(stops: &mut [Stop], mut picks: Vec<RuledPick>) {
    picks.sort_by_key(|pick| pick.cost);
    let mut picks = picks.iter().peekable();
    let mut best: Option<&RuledPick> = None;
    for stop in stops {
        while let Some(pick) = picks.next_if(|pick| pick.cost <= stop.budget) {
            if best.is_none_or(|best| pick.weight > best.weight) {
                best = Some(pick);
            }
        }
        if stop.weight() < best.map(|best| best.weight) {
            stop.best = best.cloned();
        }
    }
}
