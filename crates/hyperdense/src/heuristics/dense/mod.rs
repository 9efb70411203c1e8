//! Local search for few, large hyperedges, as in Set-Union Knapsack.
//!
//! There no single vertex completes a hyperedge, so a move adds, drops or swaps whole hyperedges.
//! The search is a series of short tabu walks:
//!
//! 1. Start afresh, from an offered answer, or from the results of earlier walks ([`pool`]).
//! 2. Pick a few hundred hyperedges that go well with the start ([`shortlist`]).
//! 3. Walk among them until that stalls ([`walk`]). Every step weighs all moves, from sums that
//!    are kept up to date ([`union`]) with vector instructions ([`lanes`]).
//!
//! Shortlists and the recombining of a small pool follow Wei, Yu, Hao and Ren, "Adaptive
//! neighborhood reduction-based memetic algorithm for the set-union knapsack problem" (2026).

mod lanes;
mod pool;
mod shortlist;
#[cfg(test)]
mod tests;
mod union;
mod walk;

use rand::{RngExt, SeedableRng};

use crate::goal::Answer;
use crate::meter::Meter;
use crate::model::{Incidence, LARGEST_TOTAL, marked};
use crate::random::Random;
use pool::Pool;
use shortlist::{LONGEST, Shortlist};
use union::Union;
use walk::Walk;

/// Below this mean size of a hyperedge, moves of single vertices do as well.
const SMALLEST_MEAN_SIZE: usize = 6;

/// Each walk begins with a pass over the input, which has to be short beside the walk.
const LARGEST_SIZE: usize = 1 << 23;

/// The most lanes in a shortlist's rows, which is 16 MB.
const MOST_LANES: usize = 1 << 24;

/// A fresh start multiplies each hyperedge's cost per weight by up to one more than this.
const MOST_BLUR: f64 = 4.0;

/// Whether the input has the shape that this search is made for. Any costs and weights will do.
pub(crate) fn suits(graph: &Incidence, budget: u64) -> bool {
    let (vertices, edges, size) = (graph.vertex_count(), graph.edge_count(), graph.size());
    if edges == 0 || size < SMALLEST_MEAN_SIZE * edges || size > LARGEST_SIZE {
        return false;
    }
    // With many hyperedges to a vertex, each vertex completes some, however large they are.
    let few_edges = edges <= vertices.saturating_mul(size / edges);
    let rows_fit = vertices.saturating_mul(edges.min(LONGEST)) <= MOST_LANES;
    few_edges && rows_fit && (edges <= LONGEST || answer_length(graph, budget) <= (LONGEST / 4) as f64)
}

/// Roughly how many hyperedges an answer holds: those that the budget buys one by one, and those
/// that a random choice of vertices would cover.
fn answer_length(graph: &Incidence, budget: u64) -> f64 {
    let share = (budget as f64 / graph.total_cost() as f64).min(1.0);
    let bought = share * graph.vertex_count() as f64 * graph.edge_count() as f64 / graph.size() as f64;
    // A product and not `powi`, whose rounding differs between platforms.
    let chance = |members: &[u32]| members.iter().take(256).map(|_| share).product::<f64>();
    bought + graph.by_edge().iter().map(chance).sum::<f64>()
}

/// One thread's search. The hyperedges must be non-empty, and all costs and weights positive.
pub(crate) struct DenseSearch<'a> {
    graph: &'a Incidence,
    random: Random,
    edge_costs: Vec<u64>,
    budget: u64,
    /// The hyperedges that are within the budget on their own.
    affordable: Vec<u32>,
    /// The hyperedges of an offered answer that no walk has started from yet.
    offered: Option<Vec<u32>>,
    /// The cost and weight of the last answer offered.
    last_offer: (u64, u64),
    pool: Pool,
    walk: Option<Walk<'a>>,
    /// The price of weight in cost at which the last walk ended.
    rate: f64,
    /// The best answer within the budget.
    best: Answer,
}

impl<'a> DenseSearch<'a> {
    pub(crate) fn new(graph: &'a Incidence, seed: u64) -> Self {
        Self {
            graph,
            random: Random::seed_from_u64(seed),
            edge_costs: graph.by_edge().iter().map(|members| graph.cost_of(members)).collect(),
            budget: 0,
            affordable: Vec::new(),
            offered: None,
            last_offer: (0, 0),
            pool: Pool::default(),
            walk: None,
            rate: graph.total_cost() as f64 / graph.total_weight().max(1) as f64,
            best: Answer::default(),
        }
    }

    /// Starts the next walk from a good answer found elsewhere, which may exceed the budget.
    /// A repeated offer, or the search's own best answer, is ignored: it would tie every walk to one start.
    pub(crate) fn offer(&mut self, answer: &Answer) {
        let totals = (answer.cost, answer.weight);
        if totals != self.last_offer && totals != (self.best.cost, self.best.weight) {
            self.last_offer = totals;
            self.offered = Some(self.graph.covered(&self.graph.mark(&answer.vertices)).collect());
        }
    }

    /// Searches on until the meter stops it, or returns at once if no hyperedge is within the
    /// budget. Returns the best answer within the budget, if that has improved in this call.
    pub(crate) fn run(&mut self, budget: u64, meter: &mut Meter) -> Option<Answer> {
        self.set_budget(budget.min(LARGEST_TOTAL));
        let before = self.best.weight;
        while !self.affordable.is_empty() && !meter.stopped() {
            let mut walk = self.walk.take().unwrap_or_else(|| self.begin_walk(meter));
            while !walk.has_stalled() && !meter.spend(walk.advance(&mut self.random)) {}
            self.rate = walk.rate;
            if walk.best.weight > self.best.weight {
                self.best = self.answer(&walk.best.edges);
                meter.spend(self.graph.size() / 4);
            }
            if walk.has_stalled() {
                self.pool.admit(walk.best);
            } else {
                self.walk = Some(walk);
            }
        }
        (self.best.weight > before).then(|| self.best.clone())
    }

    fn set_budget(&mut self, budget: u64) {
        if budget == self.budget {
            return;
        }
        self.budget = budget;
        self.affordable = self.graph.edges().filter(|&edge| self.edge_costs[edge as usize] <= budget).collect();
        self.pool.demote_above(budget);
        self.walk = None;
        if self.best.cost > budget {
            let outgrown = std::mem::take(&mut self.best);
            if self.offered.is_none() {
                self.offer(&outgrown);
            }
        }
    }

    fn begin_walk(&mut self, meter: &mut Meter) -> Walk<'a> {
        let graph = self.graph;
        let mut start = self.offered.take().unwrap_or_else(|| {
            let order = self.pool.breed(graph, &mut self.random).unwrap_or_else(|| self.fresh_order());
            self.up_to_budget(order)
        });
        start.retain(|&edge| self.edge_costs[edge as usize] <= self.budget);
        let edges = shortlist::pick(graph, &self.affordable, &start, &mut self.random);
        let list = Shortlist::new(graph, &self.edge_costs, edges);
        meter.spend(graph.size() + 30 * graph.edge_count() + (graph.vertex_count() + list.edges.len()) * list.width);
        start.sort_unstable();
        Walk::new(Union::empty(graph, list), &start, self.budget, self.rate, &mut self.random)
    }

    /// The affordable hyperedges by cost per weight, blurred by a random amount.
    fn fresh_order(&mut self) -> Vec<u32> {
        let blur = self.random.random_range(0.0..MOST_BLUR);
        let mut order = self.affordable.clone();
        order.sort_by_cached_key(|&edge| {
            let price = self.edge_costs[edge as usize] as f64 / self.graph.weight(edge) as f64;
            (price * (1.0 + blur * self.random.random::<f64>())).to_bits()
        });
        order
    }

    /// The hyperedges up to and including the first that passes the budget.
    fn up_to_budget(&self, mut order: Vec<u32>) -> Vec<u32> {
        let (mut held, mut cost) = (vec![false; self.graph.vertex_count()], 0);
        let passing = order.iter().position(|&edge| {
            let members = self.graph.members(edge).iter();
            let new = members.filter(|&&vertex| !std::mem::replace(&mut held[vertex as usize], true));
            cost += new.map(|&vertex| self.graph.cost(vertex)).sum::<u64>();
            cost > self.budget
        });
        order.truncate(passing.map_or(usize::MAX, |position| position + 1));
        order
    }

    fn answer(&self, edges: &[u32]) -> Answer {
        let members: Vec<u32> = edges.iter().flat_map(|&edge| self.graph.members(edge)).copied().collect();
        Answer::counted(self.graph, marked(&self.graph.mark(&members)))
    }
}
