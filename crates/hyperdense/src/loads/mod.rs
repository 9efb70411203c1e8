//! Sweeps: a near-optimal answer and bound from passes over the hyperedges alone.
//!
//! Each hyperedge shares its weight among its vertices. What a vertex holds is its *load*, and its load per cost is its
//! *level*. A set covers no more than its loads, so the best knapsack over the loads is a bound, for any shares and for
//! every budget at once. The level at which that knapsack ends is the *price*.
//!
//! A *sweep* visits each hyperedge, takes its shares back, and pours its weight on its lowest vertices until they stand
//! level. This is coordinate descent on the sum of cost · level², whose minimum is the density decomposition (Danisch,
//! Chan and Sozio, WWW 2017). There the bound is the envelope's, and the vertices by falling level are its chain.
//!
//! Shares are floats, which only guide. Every bound is counted in whole steps of 1 / `scale`, as the checker counts it.

mod band;
mod bound;
mod curve;
mod limited;
mod live;
mod pour;
mod sweep;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use curve::LoadCurve;
pub(crate) use limited::LimitedLoads;
pub(crate) use sweep::Aim;

use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::{Mark, Problem};
use crate::run::{Goal, Meter};
use crate::terms::Parameters;

/// More threads than this would each see too little of what the others pour.
const MOST_THREADS: usize = 8;
/// The rank of a vertex that is taken or free, and that of one which is dropped.
const SETTLED: u32 = 0;
const DROPPED: u32 = u32::MAX;

pub(crate) struct Loads<'a> {
    problem: Problem<'a>,
    /// The vertices that are not marked. Without limits, those that are free are left out too.
    open: Vec<u32>,
    /// The weight that is covered without any open vertex.
    settled_weight: u64,
    /// For each incidence, the weight that its vertex holds. A hyperedge that cannot be covered has no shares.
    shares: Vec<f32>,
    /// The *stripe* of each thread, which is a run of hyperedges.
    stripes: Vec<Range<u32>>,
    /// The loads and the price count steps of 1 / `scale` of a unit of weight.
    scale: u64,
    loads: Vec<u64>,
    price_in_steps: u64,
}

impl<'a> Loads<'a> {
    /// Whether sweeps give an answer sooner than peeling and cuts do. In a graph those are quick for longer.
    pub(crate) fn suit(graph: &Incidence, parameters: &Parameters) -> bool {
        let is_nearly_graph = 2 * graph.size() < 5 * graph.edge_count();
        let least_size = if is_nearly_graph {
            parameters.sweep_size_of_graph
        } else {
            parameters.sweep_size
        };
        graph.size() >= least_size
    }

    /// Gives each hyperedge to the last of its vertices in a `ranking`, which holds at least the open ones.
    pub(crate) fn new(
        problem: Problem<'a>,
        ranking: &[u32],
        threads: usize,
        meter: &mut Meter,
    ) -> Self {
        let graph = problem.graph;
        let is_open =
            |&vertex: &u32| problem.marks[vertex as usize] == Mark::Open && graph.cost(vertex) > 0;
        let open = graph.vertices().filter(is_open).collect();
        let mut loads = Self::unpriced(problem, open, ranking, threads, graph.total_cost(), meter);
        loads.find_price(meter);
        loads
    }

    /// Like [`Self::new`] for these `open` vertices, with no price yet. The steps are fine enough to price
    /// `largest_total` units.
    fn unpriced(
        problem: Problem<'a>,
        open: Vec<u32>,
        ranking: &[u32],
        threads: usize,
        largest_total: u64,
        meter: &mut Meter,
    ) -> Self {
        let graph = problem.graph;
        let is_open = graph.mark(&open);
        let worthwhile = graph.size() / meter.parameters().sweep_stripe_size;
        let mut loads = Self {
            problem,
            open,
            settled_weight: 0,
            shares: vec![0.0; graph.size()],
            stripes: stripes(graph, threads.min(worthwhile).clamp(1, MOST_THREADS)),
            scale: scale(graph, largest_total),
            loads: Vec::new(),
            price_in_steps: 0,
        };
        let settled = |&mark: &Mark| {
            if mark == Mark::Dropped {
                DROPPED
            } else {
                SETTLED
            }
        };
        let mut ranks: Vec<u32> = problem.marks.iter().map(settled).collect();
        let open_by_rank = ranking.iter().filter(|&&vertex| is_open[vertex as usize]);
        for (rank, &vertex) in (1..).zip(open_by_rank) {
            ranks[vertex as usize] = rank;
        }
        loads.give_to_last(&ranks, meter);
        loads
    }

    /// Gives the whole weight of each hyperedge that can be covered to its vertex of the highest rank.
    fn give_to_last(&mut self, ranks: &[u32], meter: &mut Meter) {
        let Problem { graph, marks, .. } = self.problem;
        let scale = self.scale;
        let room = self.problem.room();
        let largest_cost = self
            .open
            .iter()
            .map(|&vertex| graph.cost(vertex))
            .max()
            .unwrap_or(1);
        let always_fitting = room / largest_cost.max(1);
        let fits = |members: &[u32]| {
            let open = members
                .iter()
                .filter(|&&vertex| marks[vertex as usize] == Mark::Open);
            members.len() as u64 <= always_fitting
                || open.map(|&vertex| graph.cost(vertex)).sum::<u64>() <= room
        };
        let parts = self.in_stripes(|edges, mut shares| {
            let mut settled_weight = 0;
            let mut loads = vec![0; graph.vertex_count()];
            for edge in edges {
                let members = graph.members(edge);
                let own = next_row(&mut shares, members.len());
                // One maximum finds the rank and its place.
                let key =
                    |(place, &vertex): (u64, &u32)| u64::from(ranks[vertex as usize]) << 32 | place;
                let last = (0..).zip(members).map(key).fold(0, u64::max);
                let rank = (last >> 32) as u32;
                let place = last as u32 as usize;
                if rank == SETTLED {
                    settled_weight += graph.weight(edge);
                } else if rank != DROPPED && fits(members) {
                    own[place] = graph.weight(edge) as f32;
                    loads[members[place] as usize] += graph.weight(edge) * scale;
                }
            }
            (settled_weight, loads)
        });
        let (settled_weights, loads): (Vec<u64>, Vec<Vec<u64>>) = parts.into_iter().unzip();
        self.settled_weight = settled_weights.into_iter().sum();
        self.set_loads(loads, meter);
    }

    /// For each incidence, the weight that its vertex holds.
    pub(crate) fn shares(&self) -> &[f32] {
        &self.shares
    }

    /// What a unit of cost is worth where the knapsack over the loads ends.
    pub(crate) fn price(&self) -> f64 {
        self.price_in_steps as f64 / self.scale as f64
    }

    fn level(&self, vertex: u32) -> f64 {
        // The cost, the load and the scale fit 63 bits, and a signed conversion is one instruction.
        let cost = self.problem.graph.cost(vertex) as i64 as f64;
        self.loads[vertex as usize] as i64 as f64 / (self.scale as i64 as f64 * cost)
    }

    /// The open vertices by falling level. Those far below the price are in no order, since sweeps leave them alone.
    pub(crate) fn ranking(&self) -> Vec<u32> {
        let floor = 0.5 * self.price();
        let (near, far): (Vec<u32>, Vec<u32>) = self
            .open
            .iter()
            .partition(|&&vertex| self.level(vertex) >= floor);
        // The bits of positive floats sort as the floats do.
        let key = |vertex: u32| {
            u64::from(!(self.level(vertex) as f32).to_bits()) << 32 | u64::from(vertex)
        };
        let mut keys: Vec<u64> = near.into_iter().map(key).collect();
        keys.sort_unstable();
        keys.into_iter().map(|key| key as u32).chain(far).collect()
    }

    /// What the open vertices must achieve beside the others.
    fn goal(&self) -> Goal {
        match self.problem.goal {
            Goal::Densest { .. } => Goal::Densest {
                budget: self.problem.room(),
            },
            Goal::MinUnion { target } => Goal::MinUnion {
                target: target.saturating_sub(self.settled_weight),
            },
        }
    }

    /// Runs a pass on all threads. Each gets the hyperedges of a stripe, and their shares.
    fn in_stripes<Found: Send>(
        &mut self,
        pass: impl Fn(Range<u32>, &mut [f32]) -> Found + Sync,
    ) -> Vec<Found> {
        let starts = &self.problem.graph.by_edge().starts;
        let mut rest = &mut self.shares[..];
        let mut jobs = Vec::new();
        for edges in &self.stripes {
            let length = starts[edges.end as usize] - starts[edges.start as usize];
            jobs.push((edges.clone(), next_row(&mut rest, length as usize)));
        }
        on_threads(jobs, |(edges, shares)| pass(edges, shares))
    }

    /// Counts a pass of this much work for each incidence, and says whether it is time to stop.
    fn spend_pass(&self, work: usize, meter: &mut Meter) -> bool {
        let graph = self.problem.graph;
        let shared_work = work * graph.size() + 4 * graph.edge_count();
        meter.spend(shared_work / self.stripes.len() + graph.vertex_count())
    }
}

/// Runs the jobs side by side. A single one stays on the calling thread.
fn on_threads<Job: Send, Found: Send>(
    jobs: Vec<Job>,
    run: impl Fn(Job) -> Found + Sync + Send,
) -> Vec<Found> {
    if jobs.len() == 1 {
        jobs.into_iter().map(run).collect()
    } else {
        jobs.into_par_iter().map(run).collect()
    }
}

/// Splits the first `length` items off.
#[inline]
fn next_row<'a, Item>(items: &mut &'a mut [Item], length: usize) -> &'a mut [Item] {
    let (row, rest) = std::mem::take(items).split_at_mut(length);
    *items = rest;
    row
}

/// Runs of hyperedges with about the same number of incidences.
fn stripes(graph: &Incidence, count: usize) -> Vec<Range<u32>> {
    let starts = &graph.by_edge().starts;
    let first_edge = |stripe: usize| {
        if stripe == count {
            return graph.edge_count() as u32;
        }
        let first_incidence = graph.size() / count * stripe;
        starts.partition_point(|&start| (start as usize) < first_incidence) as u32
    };
    (0..count)
        .map(|stripe| first_edge(stripe)..first_edge(stripe + 1))
        .collect()
}

/// So many steps to a unit of weight that rounding the price loses a thousandth of a unit, if the loads then fit.
fn scale(graph: &Incidence, largest_total: u64) -> u64 {
    let wanted = largest_total
        .max(1)
        .next_power_of_two()
        .saturating_mul(1 << 10);
    wanted
        .max(1 << 20)
        .min(LARGEST_TOTAL / graph.total_weight().max(1))
}
