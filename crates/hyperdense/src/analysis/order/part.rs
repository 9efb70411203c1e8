//! Orders the open vertices of the input, by way of its kernel.

use super::search::OrderSearch;
use crate::analysis::kernel::Kernel;

use crate::analysis::survey::UpperBounds;
use crate::model::Hypergraph;
use crate::presolve::Mark;
use crate::run::{Controls, Meter};
use crate::solve::{PlainInstance, Prefixes};
use crate::terms::Settings;

/// What the parts of one order share.
pub(super) struct OrderPlan<'a> {
    pub(super) hypergraph: &'a Hypergraph,
    /// The first baseline is that of popularity.
    pub(super) baselines: &'a [Prefixes],
    pub(super) settings: &'a Settings,
}

/// An order of the open vertices. Its area and bound are for the budgets that are spent on them.
pub(super) struct OrderedPart {
    pub(super) sequence: Vec<u32>,
    pub(super) area: u128,
    pub(super) bound: u128,
    upper_bounds: UpperBounds,
    kernel_horizon: u64,
    settled_weight: u64,
}

impl OrderPlan<'_> {
    /// Orders the included vertices and those of the required hyperedges, with a share of the work that fits their share of `horizon`.
    pub(super) fn required_part(
        &self,
        instance: &PlainInstance,
        horizon: u64,
        meter: &mut Meter,
    ) -> OrderedPart {
        let mark = |(&mark, &owned): (&Mark, &bool)| match mark {
            _ if owned => Mark::Taken,
            Mark::Taken => Mark::Open,
            Mark::Open | Mark::Dropped => Mark::Dropped,
        };
        let marks: Vec<Mark> = instance
            .marks
            .iter()
            .zip(&instance.owned)
            .map(mark)
            .collect();
        let share = 0.1 + 0.5 * instance.required_cost as f64 / horizon.max(1) as f64;
        let mut portion = meter
            .portion(share)
            .capped(meter.parameters().work_on_required);
        let part = self.part(&marks, instance.required_cost, &|_, _| false, &mut portion);
        meter.absorb(&portion);
        part
    }

    /// Orders the open vertices for spending up to `room`. `watch` hears of the area and its bound as
    /// they improve, and says whether they are close enough.
    pub(super) fn part(
        &self,
        marks: &[Mark],
        room: u64,
        watch: &dyn Fn(u128, u128) -> bool,
        meter: &mut Meter,
    ) -> OrderedPart {
        let graph = &self.hypergraph.incidence;
        let kernel = Kernel::new(graph, marks, room, meter);
        let ranking = &self.baselines[0].sequence;
        let mut starts: Vec<Vec<u32>> = self
            .baselines
            .iter()
            .map(|baseline| kernel.projected(&baseline.sequence))
            .collect();
        if !self.settings.start.is_empty() {
            let mut is_listed = vec![false; graph.vertex_count()];
            let mut sequence = Vec::new();
            for &vertex in self.settings.start.iter().chain(ranking) {
                if !is_listed[vertex as usize] {
                    is_listed[vertex as usize] = true;
                    sequence.push(vertex);
                }
            }
            starts.push(kernel.projected(&sequence));
        }

        // What is settled counts at every budget, and the whole kernel at each budget beyond its cost.
        let settled_weight = kernel.reduction.settled.weight;
        let certain = u128::from(settled_weight) * u128::from(room)
            + u128::from(kernel.graph().total_weight()) * u128::from(room - kernel.horizon);
        let watch = |area, bound| watch(certain + area, certain + bound);
        let ordered = OrderSearch {
            kernel: &kernel,
            starts,
            controls: Controls::new(self.settings),
            watch: &watch,
        }
        .run(meter);

        // Free vertices come first, and those that complete nothing last.
        let is_outside = |&vertex: &u32| {
            marks[vertex as usize] == Mark::Open
                && kernel.reduction.vertex_classes[vertex as usize] == 0
        };
        let (free, idle): (Vec<u32>, _) = ranking
            .iter()
            .copied()
            .filter(is_outside)
            .partition(|&vertex| graph.cost(vertex) == 0);
        OrderedPart {
            sequence: [free, kernel.expanded(ordered.sequence), idle].concat(),
            area: certain + ordered.area,
            bound: certain + ordered.bound,
            upper_bounds: ordered.upper_bounds,
            kernel_horizon: kernel.horizon,
            settled_weight,
        }
    }
}

impl OrderedPart {
    /// Nothing covers more than this for spending `budget` on the open vertices.
    pub(super) fn bound_at(&self, budget: u64) -> u64 {
        self.settled_weight + self.upper_bounds.at(budget.min(self.kernel_horizon))
    }
}
