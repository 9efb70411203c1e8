//! Offers the selections that have one hyperedge more or less than a good one.
//!
//! Where a hyperedge takes several vertices, a walk by single vertices finds nothing to gain. These neighbours fill the
//! budgets around a probe instead.

use std::collections::VecDeque;

use super::{Curve, Pick, ProbeContext, TrailStop};
use crate::model::Incidence;
use crate::run::Meter;

/// Each neighbour lengthens the trail that the later ones lie on, so only this many are offered.
const MOST_NEIGHBOURS: usize = 64;

/// The neighbours of better neighbours are offered too, for this much work: about that of a small probe.
const MOST_WORK: u64 = 400_000;

/// Offers the neighbours of the best selection within a budget. Returns how much weight they gained, each as a share.
pub(super) fn offer_neighbours(
    context: &ProbeContext,
    budget: u64,
    curve: &mut Curve,
    meter: &mut Meter,
) -> f64 {
    let graph = context.graph;
    let end = meter.work() + MOST_WORK;
    let mut budgets = VecDeque::from([budget]);
    let mut gained = 0.0;
    while let Some(budget) = budgets.pop_front() {
        let pick = curve.best(budget).clone();
        gained += offer_around(context, &pick, curve, &mut budgets);
        let work = 2 * graph.size()
            + 10 * graph.edge_count()
            + 4 * graph.vertex_count()
            + 2 * curve.picks.len();
        if meter.spend(work) || meter.work() > end {
            break;
        }
    }
    gained
}

/// Adds the cost of each better neighbour to `budgets`.
fn offer_around(
    context: &ProbeContext,
    pick: &Pick,
    curve: &mut Curve,
    budgets: &mut VecDeque<u64>,
) -> f64 {
    let graph = context.graph;
    let prefix = context.prefix_within(pick.cost);
    let on_base_order = Pick {
        prefix,
        ..Pick::default()
    };
    let mut trail = pick.difference(&on_base_order, context.base_order);
    let mut centre = Centre::new(graph, pick, context.base_order);
    let mut stops = Vec::new();
    let mut gained = 0.0;
    let mut flips = Vec::new();
    for edge in graph.edges() {
        if stops.len() == MOST_NEIGHBOURS || centre.work > 4 * graph.size() {
            break;
        }
        let (cost, least_weight) = centre.neighbour(edge, &mut flips);
        if flips.is_empty() || cost > curve.horizon || least_weight <= curve.best(cost).weight {
            continue;
        }
        let is_added = centre.lacking[edge as usize] > 0;
        let weight = if is_added {
            centre.weight_with(&flips)
        } else {
            least_weight
        };
        gained += (weight - curve.best(cost).weight) as f64 / weight as f64;
        budgets.push_back(cost);
        // The trail leads to the neighbour and back.
        trail.extend(&flips);
        stops.push(TrailStop {
            cost,
            weight,
            length: trail.len(),
        });
        trail.extend(&flips);
    }
    curve.offer_trail(prefix, &trail, stops.into_iter());
    gained
}

/// The selection whose neighbours are sought.
struct Centre<'a> {
    graph: &'a Incidence,
    is_chosen: Vec<bool>,
    cost: u64,
    weight: u64,
    /// For each hyperedge, how many vertices it lacks.
    lacking: Vec<u32>,
    /// For each vertex, how many covered hyperedges hold it.
    uses: Vec<u32>,
    work: usize,
}

impl<'a> Centre<'a> {
    fn new(graph: &'a Incidence, pick: &Pick, base_order: &[u32]) -> Self {
        let mut centre = Self {
            graph,
            is_chosen: pick.chosen(base_order),
            cost: pick.cost,
            weight: pick.weight,
            lacking: Vec::with_capacity(graph.edge_count()),
            uses: vec![0; graph.vertex_count()],
            work: 0,
        };
        for edge in graph.edges() {
            let members = graph.members(edge);
            let lacking = members
                .iter()
                .filter(|&&vertex| !centre.is_chosen[vertex as usize])
                .count();
            centre.lacking.push(lacking as u32);
            if lacking == 0 {
                for &vertex in members {
                    centre.uses[vertex as usize] += 1;
                }
            }
        }
        centre
    }

    /// Lists the vertices that a hyperedge lacks, or that only it uses. Returns the cost once they are flipped, and the
    /// weight without any other hyperedge that they complete.
    fn neighbour(&self, edge: u32, flips: &mut Vec<u32>) -> (u64, u64) {
        let members = self.graph.members(edge).iter();
        let weight = self.graph.weight(edge);
        flips.clear();
        if self.lacking[edge as usize] > 0 {
            flips.extend(members.filter(|&&vertex| !self.is_chosen[vertex as usize]));
            (self.cost + self.graph.cost_of(flips), self.weight + weight)
        } else {
            flips.extend(members.filter(|&&vertex| self.uses[vertex as usize] == 1));
            (self.cost - self.graph.cost_of(flips), self.weight - weight)
        }
    }

    fn weight_with(&mut self, added: &[u32]) -> u64 {
        let graph = self.graph;
        let edges = added.iter().flat_map(|&vertex| graph.incident(vertex));
        let mut weight = self.weight;
        for &edge in edges.clone() {
            self.lacking[edge as usize] -= 1;
            if self.lacking[edge as usize] == 0 {
                weight += graph.weight(edge);
            }
        }
        for &edge in edges {
            self.lacking[edge as usize] += 1;
            self.work += 2;
        }
        weight
    }
}
