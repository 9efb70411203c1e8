//! Finds a good selection and a bound for every budget of a reduced hypergraph.
//!
//! Sweeps and then the base order give a first answer everywhere, and the loads and the envelope a first bound. Threads probe
//! the budgets that are not proved, in rounds of counted work, and share their finds between rounds.

mod carry;
mod curve;
mod neighbours;
mod prober;
mod swept;
mod upper_bounds;

use std::sync::Arc;

use rand::SeedableRng;

use curve::TrailStop;
pub(super) use curve::{Curve, Pick};
use prober::Prober;
pub(super) use upper_bounds::UpperBounds;

use super::base_order::{BaseOrder, Between};
use super::kernel::Kernel;
use super::sequence::{gains, pass_work, running_totals};
use super::{randoms, round_length};
use crate::heuristics::Adjacency;
use crate::interval;
use crate::model::Incidence;
use crate::run::{Controls, Meter, Random, side_by_side};
use crate::terms::gap_between;

/// What is known of every budget, in the terms of the reduced hypergraph.
#[derive(Clone)]
pub(super) struct BoundedCurve {
    pub(super) curve: Curve,
    pub(super) upper_bounds: UpperBounds,
    /// The weight that every selection covers beside its own, which counts towards a gap.
    settled_weight: u64,
}

impl BoundedCurve {
    /// The weight at a place of the curve, and the bound for the last budget that it answers.
    fn weight_and_bound(&self, place: usize) -> (u64, u64) {
        let bound = self.upper_bounds.at(self.curve.last_budget(place));
        (
            self.settled_weight + self.curve.picks[place].weight,
            self.settled_weight + bound,
        )
    }

    fn gap_at(&self, place: usize) -> f64 {
        let (weight, bound) = self.weight_and_bound(place);
        gap_between(weight, bound)
    }

    /// The weight and the bound where they are furthest apart, and their gap.
    pub(super) fn widest_gap(&self) -> ((u64, u64), f64) {
        let gaps = (0..self.curve.picks.len()).map(|place| (place, self.gap_at(place)));
        let (place, gap) = gaps
            .max_by(|(_, left), (_, right)| left.total_cmp(right))
            .unwrap_or_default();
        (self.weight_and_bound(place), gap)
    }

    /// The budgets with more than this gap, each with the running total of their shares of the probes.
    /// A small budget has a larger share, since a walk from a large one serves more of its neighbours.
    fn unproved(&self, gap: f64) -> Vec<(u64, f64)> {
        let mut total = 0.0;
        let mut unproved = Vec::new();
        for place in 0..self.curve.picks.len() {
            let open = self.gap_at(place);
            if open > gap {
                total += (open / (place + 8) as f64).sqrt();
                unproved.push((self.curve.last_budget(place), total));
            }
        }
        unproved
    }
}

/// What all probes share, and none changes.
struct ProbeContext<'a> {
    graph: &'a Incidence,
    adjacency: Adjacency,
    base_order: &'a [u32],
    prefix_costs: &'a [u64],
}

impl ProbeContext<'_> {
    /// The length of the longest prefix of the base order within a budget.
    fn prefix_within(&self, budget: u64) -> usize {
        self.prefix_costs.partition_point(|&cost| cost <= budget)
    }
}

pub(super) struct Survey<'a> {
    graph: &'a Incidence,
    pub(super) base_order: BaseOrder,
    /// The vertices by falling level, if there were sweeps.
    pub(super) by_load: Option<Vec<u32>>,
    prefix_costs: Vec<u64>,
    pub(super) known: BoundedCurve,
}

impl<'a> Survey<'a> {
    /// The first answers, which are no worse than the prefixes of `popular`, and the first bounds.
    pub(super) fn new(
        kernel: &'a Kernel,
        popular: &[u32],
        controls: &Controls,
        meter: &mut Meter,
    ) -> Self {
        let graph = kernel.graph();
        let swept = swept::swept(kernel, popular, controls.threads, meter);
        let base_order = BaseOrder::new(
            graph,
            kernel.horizon,
            Between::Peel,
            &mut Random::seed_from_u64(controls.seed),
            meter,
        );
        let mut upper_bounds = first_bounds(kernel, &base_order, meter);
        let mut curve = Curve::new(kernel.horizon);
        offer_prefixes(&mut curve, graph, popular);
        let mut by_load = None;
        if let Some(swept) = swept {
            offer_prefixes(&mut curve, graph, &swept.ranking);
            upper_bounds.lower_to(swept.bound);
            by_load = Some(swept.ranking);
        }
        let along_base_order = prefixes(graph, &base_order.sequence);
        let empty = Pick::default();
        let pick = |(&(cost, weight), prefix): (&(u64, u64), usize)| Pick {
            cost,
            weight,
            prefix,
            ..empty.clone()
        };
        curve.offer(along_base_order.iter().zip(1..).map(pick).collect());
        meter.spend(pass_work(graph));

        let known = BoundedCurve {
            curve,
            upper_bounds,
            settled_weight: kernel.reduction.settled.weight,
        };
        Self {
            graph,
            base_order,
            by_load,
            prefix_costs: along_base_order.into_iter().map(|(cost, _)| cost).collect(),
            known,
        }
    }

    /// Makes the answers no worse than the prefixes of a sequence of all the vertices.
    pub(super) fn offer_prefixes(&mut self, sequence: &[u32]) {
        offer_prefixes(&mut self.known.curve, self.graph, sequence);
    }

    /// Improves the answers, which become no worse than `start`, and the bounds. Ends when every budget
    /// is within `gap` of its bound, or the meter stops it. `controls.watch` hears of the widest gap.
    pub(super) fn refine(
        &mut self,
        start: &[u32],
        gap: f64,
        controls: &Controls,
        meter: &mut Meter,
    ) {
        self.take_in_runs(meter);
        let Self {
            graph,
            base_order,
            prefix_costs,
            known,
            ..
        } = self;
        let empty = Incidence::default();
        // With no time left nothing will walk, so the adjacency lists would be wasted.
        let adjacency = Adjacency::new(if meter.spend(pass_work(graph)) {
            &empty
        } else {
            graph
        });
        let context = ProbeContext {
            graph,
            adjacency,
            base_order: &base_order.sequence,
            prefix_costs,
        };
        let mut probers: Vec<Prober> = randoms(controls)
            .into_iter()
            .map(|random| Prober::new(&context, random, meter))
            .collect();
        if !start.is_empty() {
            probers[0].spread(start, known, meter);
        }

        let first = meter.work();
        loop {
            let ((weight, bound), widest) = known.widest_gap();
            if (controls.watch)(weight, bound) || widest <= gap || meter.stopped() {
                return;
            }
            let length = round_length(graph, meter.work() - first);
            probe_round(&mut probers, known, gap, length, meter);
        }
    }

    /// If the hyperedges are intervals, takes in the frontier that their exact programme finds.
    fn take_in_runs(&mut self, meter: &mut Meter) {
        let BoundedCurve {
            curve,
            upper_bounds,
            ..
        } = &mut self.known;
        let mut portion = meter.portion(0.8);
        let found = if portion.stopped() {
            None
        } else {
            interval::frontier_of_runs(self.graph, curve.horizon, &mut portion)
        };
        meter.absorb(&portion);
        let Some(found) = found else { return };
        // The probes go on from a frontier that is not whole, and each of them takes passes over its points.
        let most = self.graph.vertex_count() + meter.parameters().few_budgets as usize;
        let stride = if found.exact {
            1
        } else {
            found.points.len().div_ceil(most.max(1))
        };
        let mut trail = Vec::new();
        let mut stops = Vec::new();
        let mut is_flipped = vec![false; self.graph.vertex_count()];
        for (place, point) in found.points.iter().enumerate() {
            trail.extend(point.added.iter().chain(&point.removed));
            // The last points are the few that the envelope has added.
            if place % stride != 0 && place + self.graph.vertex_count() < found.points.len() {
                continue;
            }
            let start = stops.last().map_or(0, |stop: &TrailStop| stop.length);
            cancel_repeats(&mut trail, start, &mut is_flipped);
            stops.push(TrailStop {
                cost: point.cost,
                weight: point.weight,
                length: trail.len(),
            });
            let last_budget = found
                .points
                .get(place + 1)
                .map_or(curve.horizon, |next| next.cost - 1);
            upper_bounds.cap(
                if found.exact { last_budget } else { point.cost },
                point.bound,
            );
        }
        curve.offer_trail(0, &trail, stops.into_iter());
    }
}

/// The envelope along the base order, capped by counting if no two hyperedges are equal.
fn first_bounds(kernel: &Kernel, base_order: &BaseOrder, meter: &mut Meter) -> UpperBounds {
    let graph = kernel.graph();
    let mut upper_bounds = UpperBounds::new(graph, base_order.corners.clone());
    if !meter.spend(4 * graph.edge_count()) && kernel.has_no_repeats() {
        // A merged vertex may be no dearer than a single one, so neither way of counting always gives less.
        upper_bounds.cap_by_counting(graph, |_| 1, meter);
        if graph.vertices().any(|vertex| kernel.twins(vertex) > 1) {
            upper_bounds.cap_by_counting(graph, |vertex| kernel.twins(vertex), meter);
        }
    }
    upper_bounds
}

/// The cost and the weight of each prefix of a sequence of all the vertices, but the empty one.
fn prefixes(graph: &Incidence, sequence: &[u32]) -> Vec<(u64, u64)> {
    let costs = sequence.iter().map(|&vertex| graph.cost(vertex));
    running_totals(costs.zip(gains(graph, sequence)))
}

fn offer_prefixes(curve: &mut Curve, graph: &Incidence, sequence: &[u32]) {
    let stops = prefixes(graph, sequence).into_iter().zip(1..);
    curve.offer_trail(
        0,
        sequence,
        stops.map(|((cost, weight), length)| TrailStop {
            cost,
            weight,
            length,
        }),
    );
}

/// Leaves of the flips from `start` on one for each vertex that they change. `is_flipped` is all false, and stays so.
fn cancel_repeats(trail: &mut Vec<u32>, start: usize, is_flipped: &mut [bool]) {
    let flips = trail.split_off(start);
    for &vertex in &flips {
        is_flipped[vertex as usize] ^= true;
    }
    for vertex in flips {
        if is_flipped[vertex as usize] {
            is_flipped[vertex as usize] = false;
            trail.push(vertex);
        }
    }
}

/// Gives each prober a round of this `length` on its own copy of what is known, and merges what they find.
fn probe_round(
    probers: &mut [Prober],
    known: &mut BoundedCurve,
    gap: f64,
    length: u64,
    meter: &mut Meter,
) {
    side_by_side(
        probers,
        known,
        meter,
        |prober, known, meter| {
            let mut own = known.clone();
            meter.cap(length);
            prober.run(&mut own, gap, length / 2, meter);
            // What one thread merely kept must not displace what another found to be equal.
            own.curve
                .picks
                .retain(|pick| !Arc::ptr_eq(&known.curve.best(pick.cost).trail, &pick.trail));
            own
        },
        |known, own| {
            known.curve.offer(own.curve.picks);
            known.upper_bounds.merge(&own.upper_bounds);
        },
    );
}
