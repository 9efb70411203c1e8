//! A bound on the weight for every budget.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::analysis::base_order::Corner;
use crate::loads::LoadCurve;
use crate::model::Incidence;
use crate::run::Meter;

/// The envelope, lowered wherever something better is known. It never falls as the budget rises.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct UpperBounds {
    corners: Vec<Corner>,
    /// The bound of the sweeps, which counts where the cuts were cut short.
    loads: Option<Arc<LoadCurve>>,
    total_weight: u64,
    /// Each bound holds for its budget and all smaller ones. Both rise strictly.
    caps: BTreeMap<u64, u64>,
    /// Every cost is a multiple of this.
    pub(in crate::analysis) cost_divisor: u64,
    weight_divisor: u64,
}

impl UpperBounds {
    pub(super) fn new(graph: &Incidence, corners: Vec<Corner>) -> Self {
        let (cost_divisor, weight_divisor) = graph.divisors();
        let mut upper_bounds = Self {
            corners,
            loads: None,
            total_weight: graph.total_weight(),
            caps: BTreeMap::new(),
            cost_divisor,
            weight_divisor,
        };
        upper_bounds.cap(0, 0);
        upper_bounds
    }

    pub(in crate::analysis) fn at(&self, budget: u64) -> u64 {
        let budget = budget - budget % self.cost_divisor;
        let next = self.corners.partition_point(|corner| corner.cost < budget);
        let line = |corner: &Corner| corner.bound_at(budget);
        let lines = self.corners[next.saturating_sub(1)..]
            .iter()
            .take(next.min(1) + 1)
            .map(line);
        let cap = self.caps.range(budget..).next().map(|(_, &bound)| bound);
        let swept = self.loads.as_ref().map(|loads| loads.at(budget));
        let bound = lines
            .chain(cap)
            .chain(swept)
            .fold(self.total_weight, u64::min);
        bound - bound % self.weight_divisor
    }

    pub(super) fn lower_to(&mut self, loads: LoadCurve) {
        self.loads = Some(Arc::new(loads));
    }

    /// Takes in that nothing within `budget` covers more than `bound`.
    pub(super) fn cap(&mut self, budget: u64, bound: u64) {
        if self
            .caps
            .range(budget..)
            .next()
            .is_some_and(|(_, &known)| known <= bound)
        {
            return;
        }
        while let Some((&lower, &known)) = self.caps.range(..budget).next_back()
            && known >= bound
        {
            self.caps.remove(&lower);
        }
        self.caps.insert(budget, bound);
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for (&budget, &bound) in &other.caps {
            self.cap(budget, bound);
        }
    }

    /// Caps small budgets by counting, if no two hyperedges are equal: n vertices hold at most
    /// C(n, r) hyperedges of r vertices. This is what proves a clique.
    ///
    /// Each vertex counts as so many `twins`, among which its cost is shared evenly.
    pub(super) fn cap_by_counting(
        &mut self,
        graph: &Incidence,
        twins: impl Fn(u32) -> usize,
        meter: &Meter,
    ) {
        let most_counted = meter.parameters().most_counted;
        let mut weights_by_size: Vec<Vec<u64>> = vec![Vec::new()];
        for (members, &weight) in graph.by_edge().iter().zip(graph.weights()) {
            let size: usize = members.iter().map(|&vertex| twins(vertex)).sum();
            if size > most_counted {
                continue;
            }
            if size >= weights_by_size.len() {
                weights_by_size.resize(size + 1, Vec::new());
            }
            weights_by_size[size].push(weight);
        }
        for weights in &mut weights_by_size {
            weights.sort_unstable();
        }
        let mut costs = Vec::new();
        for vertex in graph.vertices() {
            let share = graph.cost(vertex) / twins(vertex) as u64;
            costs.extend(std::iter::repeat_n(share, twins(vertex)));
        }
        costs.sort_unstable();

        // Pascal's triangle, row by row. What a row adds to an entry is how many more hyperedges may count.
        let mut binomials = vec![0usize; weights_by_size.len()];
        binomials[0] = 1;
        let mut cost_of_more = 0;
        let mut bound = 0;
        for &cost in costs.iter().take(most_counted) {
            cost_of_more += cost;
            self.cap(cost_of_more - 1, bound);
            for size in (1..binomials.len()).rev() {
                let weights = &mut weights_by_size[size];
                let more = binomials[size - 1];
                let heaviest = weights.drain(weights.len().saturating_sub(more)..);
                bound += heaviest.sum::<u64>();
                binomials[size] = binomials[size].saturating_add(more);
            }
        }
    }
}
