//! Removes vertices from the least useful to the most, in linear time.

use super::Price;
use crate::goal::{Answer, Goal};
use crate::hypergraph::Incidence;
use crate::meter::Meter;

/// How much the threshold rises per round. Removing all below a threshold at once needs no heap.
const GROWTH: f64 = 1.04;

/// An order of the vertices, best first, whose prefixes are good answers.
#[derive(Debug)]
pub(crate) struct Peeling {
    pub(crate) order: Vec<u32>,
    /// For each place in the order, the weight that its vertex adds to those before it.
    pub(crate) gains: Vec<u64>,
}

impl Peeling {
    /// Returns `None` if the meter stops it.
    pub(crate) fn new(graph: &Incidence, meter: &mut Meter) -> Option<Self> {
        let mut degrees = graph.weighted_degrees();
        if meter.spend(graph.size()) {
            return None;
        }
        let by_vertex = graph.by_vertex();
        meter.spend(2 * graph.size());
        let ratio = |degrees: &[u64], vertex: u32| degrees[vertex as usize] as f64 / graph.cost(vertex) as f64;
        let mut order: Vec<u32> = Vec::with_capacity(graph.vertex_count());
        let mut gains = Vec::with_capacity(graph.vertex_count());
        let mut queued = vec![false; graph.vertex_count()];
        let mut gone = vec![false; graph.edge_count()];
        let mut left: Vec<u32> = graph.vertices().collect();
        while !left.is_empty() {
            let least = left.iter().map(|&vertex| ratio(&degrees, vertex)).fold(f64::INFINITY, f64::min);
            let threshold = least * GROWTH;
            for &vertex in &left {
                if ratio(&degrees, vertex) <= threshold {
                    queued[vertex as usize] = true;
                    order.push(vertex);
                }
            }
            while let Some(&vertex) = order.get(gains.len()) {
                gains.push(degrees[vertex as usize]);
                let mut work = by_vertex.row(vertex).len() + 4;
                for &edge in by_vertex.row(vertex) {
                    if std::mem::replace(&mut gone[edge as usize], true) {
                        continue;
                    }
                    work += 2 * graph.members(edge).len() + 4;
                    for &member in graph.members(edge) {
                        degrees[member as usize] -= graph.weight(edge);
                        if !queued[member as usize] && ratio(&degrees, member) <= threshold {
                            queued[member as usize] = true;
                            order.push(member);
                        }
                    }
                }
                if meter.spend(work) {
                    return None;
                }
            }
            meter.spend(2 * left.len());
            left.retain(|&vertex| !queued[vertex as usize]);
        }
        order.reverse();
        gains.reverse();
        Some(Self { order, gains })
    }

    /// A prefix that holds every optimum of `weight − λ·cost` at this price.
    ///
    /// The last vertex of an optimum pays for itself there, so it does in the prefix that it ends.
    pub(crate) fn core(&self, graph: &Incidence, price: Price) -> &[u32] {
        let pays = |(&vertex, &gain): (&u32, &u64)| price.is_met_by(gain, graph.cost(vertex));
        &self.order[..self.order.iter().zip(&self.gains).rposition(pays).map_or(0, |last| last + 1)]
    }

    /// The best prefix that the goal allows. The whole hypergraph must reach a target.
    pub(crate) fn answer(&self, graph: &Incidence, goal: Goal) -> Answer {
        let mut answer = Answer::default();
        for (&vertex, &gain) in self.order.iter().zip(&self.gains) {
            let done = match goal {
                Goal::Densest { budget } => answer.cost + graph.cost(vertex) > budget,
                Goal::MinUnion { target } => answer.weight >= target,
            };
            if done {
                break;
            }
            answer.vertices.push(vertex);
            answer.cost += graph.cost(vertex);
            answer.weight += gain;
        }
        answer
    }

    /// The slope at the goal of the concave hull over the prefixes, and whether that is its first slope.
    pub(super) fn slope_at(&self, graph: &Incidence, goal: Goal) -> (Price, bool) {
        let mut hull: Vec<Price> = Vec::new();
        for (&vertex, &gain) in self.order.iter().zip(&self.gains) {
            let mut side = Price { weight: gain, cost: graph.cost(vertex) };
            while let Some(before) = hull.pop_if(|before| before.is_met_by(side.weight, side.cost)) {
                side = Price { weight: before.weight + side.weight, cost: before.cost + side.cost };
            }
            hull.push(side);
        }
        let (mut cost, mut weight) = (0, 0);
        for (place, side) in hull.into_iter().enumerate() {
            cost += side.cost;
            weight += side.weight;
            if goal.is_passed_by(cost, weight) {
                return (Price::new(side.weight, side.cost), place == 0);
            }
        }
        (Price::ZERO, false)
    }
}
