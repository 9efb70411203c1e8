//! An order of the vertices with what each adds. Peeling finds a good one in linear time, by removing the least useful first.

use std::ops::Range;

use super::Price;
use crate::model::{Incidence, Rows};
use crate::run::{Goal, Meter, SolverAnswer};

/// What is left of a vertex, in one cache line.
struct RemainingDegree {
    degree: u64,
    /// Not a number once the vertex is queued for removal, so that it is never queued again.
    inverse_cost: f64,
}

impl RemainingDegree {
    fn ratio(&self) -> f64 {
        self.degree as i64 as f64 * self.inverse_cost
    }

    /// Whether the vertex is to be queued now. If so, this marks it as queued.
    fn falls_below(&mut self, threshold: f64) -> bool {
        let falls = self.ratio() <= threshold;
        if falls {
            self.inverse_cost = f64::NAN;
        }
        falls
    }
}

/// Hyperedges that are removed together. In a large input each lies far from the last, and short
/// loops of independent reads let the processor wait for many of them at once.
#[derive(Default)]
struct Batch {
    edges: Vec<Removal>,
    rows: Vec<FetchedRow>,
    /// A vertex, and a weight that it loses.
    losses: Vec<(u32, u64)>,
}

/// A hyperedge, with the place in the order of the vertex that removes it.
struct Removal {
    edge: u32,
    place: u32,
}

/// What a batch has read of a hyperedge.
struct FetchedRow {
    first_vertex: u32,
    /// The incidences of its other vertices.
    rest: Range<usize>,
    weight: u64,
}

impl Batch {
    /// Starts a batch with the hyperedges of the next queued vertices: those of `order` that have no gain yet.
    /// `gone` has a bit for each hyperedge that is removed.
    fn gather(
        &mut self,
        by_vertex: &Rows,
        order: &[u32],
        gains: &mut Vec<u64>,
        gone: &mut [u64],
        meter: &mut Meter,
    ) {
        self.edges.clear();
        while let Some(&vertex) = order.get(gains.len())
            && self.edges.len() < meter.parameters().peeling_batch
        {
            for &edge in by_vertex.row(vertex) {
                let word = &mut gone[edge as usize / 64];
                let bit = 1 << (edge % 64);
                let is_new = *word & bit == 0;
                *word |= bit;
                if is_new {
                    self.edges.push(Removal {
                        edge,
                        place: gains.len() as u32,
                    });
                }
            }
            gains.push(0);
            meter.spend(by_vertex.row(vertex).len() + 4);
        }
    }

    /// Lists the losses, and adds the weights to the gains.
    fn fetch(&mut self, graph: &Incidence, gains: &mut [u64]) {
        let by_edge = graph.by_edge();
        self.rows.clear();
        self.rows
            .extend(self.edges.iter().map(|removal| FetchedRow {
                first_vertex: 0,
                rest: by_edge.span(removal.edge),
                weight: graph.weight(removal.edge),
            }));
        for row in &mut self.rows {
            row.first_vertex = by_edge.items[row.rest.start];
            row.rest.start += 1;
        }
        self.losses.clear();
        for (row, removal) in self.rows.iter().zip(&self.edges) {
            gains[removal.place as usize] += row.weight;
            self.losses.push((row.first_vertex, row.weight));
            let others = &by_edge.items[row.rest.clone()];
            self.losses
                .extend(others.iter().map(|&member| (member, row.weight)));
        }
    }
}

/// An order of the vertices, best first, whose prefixes are good answers.
#[derive(Debug)]
pub(crate) struct Peeling {
    pub(crate) order: Vec<u32>,
    /// For each place in the order, the weight that its vertex adds to those before it.
    pub(crate) gains: Vec<u64>,
}

impl Peeling {
    /// The vertices by falling weighted degree per cost.
    pub(crate) fn by_degree(graph: &Incidence) -> Vec<u32> {
        let mut keys = Vec::with_capacity(graph.vertex_count());
        for (vertex, degree) in graph.vertices().zip(graph.weighted_degrees()) {
            // The bits of positive floats sort as the floats do.
            let ratio = degree as f32 / graph.cost(vertex) as f32;
            keys.push(u64::from(!ratio.to_bits()) << 32 | u64::from(vertex));
        }
        keys.sort_unstable();
        keys.into_iter().map(|key| key as u32).collect()
    }

    /// Peels in rounds, each of which removes all vertices whose degree per cost is near the least.
    /// Returns `None` if the meter stops it.
    pub(crate) fn new(graph: &Incidence, meter: &mut Meter) -> Option<Self> {
        if meter.spend(graph.size()) {
            return None;
        }
        let degrees = graph.weighted_degrees();
        let by_vertex = graph.by_vertex();
        let remaining_of = |(degree, &cost): (u64, &u64)| RemainingDegree {
            degree,
            inverse_cost: 1.0 / cost as f64,
        };
        let mut remaining: Vec<RemainingDegree> = degrees
            .into_iter()
            .zip(graph.costs())
            .map(remaining_of)
            .collect();
        let mut order: Vec<u32> = Vec::with_capacity(graph.vertex_count());
        let mut gains = Vec::with_capacity(graph.vertex_count());
        let mut gone = vec![0u64; graph.edge_count().div_ceil(64)];
        let mut left: Vec<u32> = graph.vertices().collect();
        let mut batch = Batch::default();
        meter.spend(2 * graph.size());
        while !left.is_empty() {
            let least = left
                .iter()
                .map(|&vertex| remaining[vertex as usize].ratio())
                .fold(f64::INFINITY, f64::min);
            let threshold = least * meter.parameters().peeling_growth;
            for &vertex in &left {
                if remaining[vertex as usize].falls_below(threshold) {
                    order.push(vertex);
                }
            }
            while gains.len() < order.len() {
                batch.gather(by_vertex, &order, &mut gains, &mut gone, meter);
                batch.fetch(graph, &mut gains);
                for &(member, weight) in &batch.losses {
                    remaining[member as usize].degree -= weight;
                    if remaining[member as usize].falls_below(threshold) {
                        order.push(member);
                    }
                }
                if meter.spend(2 * batch.losses.len() + 4 * batch.edges.len()) {
                    return None;
                }
            }
            meter.spend(2 * left.len());
            left.retain(|&vertex| !remaining[vertex as usize].inverse_cost.is_nan());
        }
        order.reverse();
        gains.reverse();
        Some(Self { order, gains })
    }

    /// Removes all vertices from the end of a given order. That takes one pass, and no index by vertex.
    pub(crate) fn along(graph: &Incidence, order: Vec<u32>, meter: &mut Meter) -> Self {
        meter.spend(2 * graph.size() + 8 * graph.vertex_count());
        let mut gains = graph.gains(&vec![false; graph.vertex_count()], &order);
        // The first gain is what no vertex at all covers.
        gains.remove(0);
        Self { order, gains }
    }

    /// The shortest prefix of best weight per cost.
    pub(crate) fn densest_prefix(&self, graph: &Incidence) -> SolverAnswer {
        let (density, _) = self.slope_at(graph, Goal::Densest { budget: 0 });
        let mut prefix = SolverAnswer::default();
        for (&vertex, &gain) in self.order.iter().zip(&self.gains) {
            prefix.vertices.push(vertex);
            prefix.cost += graph.cost(vertex);
            prefix.weight += gain;
            if density.is_met_by(prefix.weight, prefix.cost) {
                break;
            }
        }
        prefix
    }

    /// A bound that needs no cut. Every hyperedge counts in the gain of one of its vertices, so a set
    /// covers at most the gains of its own, and at any price the vertices that pay do best by that measure.
    pub(crate) fn bound(&self, graph: &Incidence, goal: Goal) -> u64 {
        let (price, _) = self.slope_at(graph, goal);
        self.bound_at(price, graph, goal)
    }

    pub(crate) fn bound_at(&self, price: Price, graph: &Incidence, goal: Goal) -> u64 {
        let mut paying = SolverAnswer::default();
        for (&vertex, &gain) in self.order.iter().zip(&self.gains) {
            if price.is_met_by(gain, graph.cost(vertex)) {
                paying.cost += graph.cost(vertex);
                paying.weight += gain;
            }
        }
        price.bound(&paying, goal)
    }

    /// A prefix that holds every optimum of `weight − λ·cost` at this price.
    ///
    /// The last vertex of an optimum pays for itself there, so it does in the prefix that it ends.
    pub(crate) fn core(&self, graph: &Incidence, price: Price) -> &[u32] {
        let pays = |(&vertex, &gain): (&u32, &u64)| price.is_met_by(gain, graph.cost(vertex));
        let last_paying = self.order.iter().zip(&self.gains).rposition(pays);
        let length = last_paying.map_or(0, |last| last + 1);
        &self.order[..length]
    }

    /// The best prefix that the goal allows. The whole hypergraph must reach a target.
    pub(crate) fn answer(&self, graph: &Incidence, goal: Goal) -> SolverAnswer {
        let mut answer = SolverAnswer::default();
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
    pub(crate) fn slope_at(&self, graph: &Incidence, goal: Goal) -> (Price, bool) {
        let mut hull: Vec<Price> = Vec::new();
        for (&vertex, &gain) in self.order.iter().zip(&self.gains) {
            let mut side = Price {
                weight: gain,
                cost: graph.cost(vertex),
            };
            while let Some(before) = hull.pop_if(|before| before.is_met_by(side.weight, side.cost))
            {
                side = Price {
                    weight: before.weight + side.weight,
                    cost: before.cost + side.cost,
                };
            }
            hull.push(side);
        }
        let mut cost = 0;
        let mut weight = 0;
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
