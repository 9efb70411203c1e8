//! Local search for few, large hyperedges, as in Set-Union Knapsack.
//!
//! There no single vertex completes a hyperedge, so a move adds, drops or swaps whole hyperedges.
//! The search is a series of short tabu trajectories:
//!
//! 1. Start afresh, from an offered answer, or from the results of earlier trajectories ([`pool`]).
//! 2. Pick a few hundred hyperedges that go well with the start ([`shortlist`]).
//! 3. Move among them until that stalls ([`trajectory`]). Every step weighs all moves, from sums that
//!    are kept up to date ([`union`]) with vector instructions ([`lanes`]).
//!
//! Shortlists and the recombining of a small pool follow Wei, Yu, Hao and Ren, "Adaptive
//! neighborhood reduction-based memetic algorithm for the set-union knapsack problem" (2026).

mod lanes;
mod pool;
mod shortlist;
#[cfg(test)]
mod tests;
mod trajectory;
mod union;

use rand::{RngExt, SeedableRng};

use super::Subproblem;
use super::heuristic::{Findings, Heuristic, Turn};
use super::portfolio::BuiltHeuristic;
use crate::model::{Incidence, LARGEST_TOTAL, marked};
use crate::run::{Meter, Random, SolverAnswer};
use crate::terms::Parameters;
use pool::EdgePool;
use shortlist::{LONGEST, Shortlist};
use trajectory::Trajectory;
use union::Union;

/// The most lanes in a shortlist's rows, which is 16 MB.
const MOST_LANES: usize = 1 << 24;

/// A fresh start multiplies each hyperedge's cost per weight by up to one more than this.
const MOST_BLUR: f64 = 4.0;

/// The search is set up at its first turn, which gives it a seed.
struct LazyEdgeTabu<'a> {
    graph: &'a Incidence,
    search: Option<EdgeTabu<'a>>,
}

/// A guess at the vertices is of no use to a search by hyperedges, so it works on the core alone.
pub(super) fn build<'a>(subproblem: &'a Subproblem, parameters: &Parameters) -> BuiltHeuristic<'a> {
    let graph = &subproblem.reduction.graph;
    if !subproblem.is_core || !suits(graph, subproblem.room, parameters) {
        return None;
    }
    Some(Box::new(LazyEdgeTabu {
        graph,
        search: None,
    }))
}

impl Heuristic for LazyEdgeTabu<'_> {
    fn has_population(&self) -> bool {
        true
    }

    fn run(&mut self, turn: Turn) -> Findings {
        let Turn {
            elite,
            mut cutoff,
            work,
            random,
            meter,
        } = turn;
        let search = self
            .search
            .get_or_insert_with(|| EdgeTabu::new(self.graph, random.random()));
        search.offer(elite);
        // Short turns, so that the budget falls as soon as a target is reached.
        let mut slice = meter
            .clone()
            .capped(work.min(meter.parameters().edge_tabu_turn));
        let mut findings = Findings::default();
        findings.offer(
            search.search(cutoff.budget, &mut slice).unwrap_or_default(),
            &mut cutoff,
        );
        meter.absorb(&slice);
        findings
    }
}

/// Whether the input has the shape that this search is made for. Any costs and weights will do.
fn suits(graph: &Incidence, budget: u64, parameters: &Parameters) -> bool {
    let vertices = graph.vertex_count();
    let edges = graph.edge_count();
    let size = graph.size();
    if edges == 0
        || size < parameters.edge_tabu_mean_size * edges
        || size > parameters.edge_tabu_size
    {
        return false;
    }
    // With many hyperedges to a vertex, each vertex completes some, however large they are.
    let few_edges = edges <= vertices.saturating_mul(size / edges);
    let rows_fit = vertices.saturating_mul(edges.min(LONGEST)) <= MOST_LANES;
    few_edges
        && rows_fit
        && (edges <= LONGEST || answer_length(graph, budget) <= (LONGEST / 4) as f64)
}

/// Roughly how many hyperedges an answer holds: those that the budget buys one by one, and those
/// that a random choice of vertices would cover.
fn answer_length(graph: &Incidence, budget: u64) -> f64 {
    let share = (budget as f64 / graph.total_cost() as f64).min(1.0);
    let bought =
        share * graph.vertex_count() as f64 * graph.edge_count() as f64 / graph.size() as f64;
    // A product and not `powi`, whose rounding differs between platforms.
    let chance = |members: &[u32]| members.iter().take(256).map(|_| share).product::<f64>();
    bought + graph.by_edge().iter().map(chance).sum::<f64>()
}

/// One thread's search. The hyperedges must be non-empty, and all costs and weights positive.
struct EdgeTabu<'a> {
    graph: &'a Incidence,
    random: Random,
    edge_costs: Vec<u64>,
    budget: u64,
    /// The hyperedges that are within the budget on their own.
    affordable: Vec<u32>,
    /// The hyperedges of an offered answer that no trajectory has started from yet.
    offered: Option<Vec<u32>>,
    /// The cost and weight of the last answer offered.
    last_offer: (u64, u64),
    pool: EdgePool,
    trajectory: Option<Trajectory<'a>>,
    /// The price of weight in cost at which the last trajectory ended.
    rate: f64,
    /// The best answer within the budget.
    best: SolverAnswer,
}

impl<'a> EdgeTabu<'a> {
    fn new(graph: &'a Incidence, seed: u64) -> Self {
        Self {
            graph,
            random: Random::seed_from_u64(seed),
            edge_costs: graph
                .by_edge()
                .iter()
                .map(|members| graph.cost_of(members))
                .collect(),
            budget: 0,
            affordable: Vec::new(),
            offered: None,
            last_offer: (0, 0),
            pool: EdgePool::default(),
            trajectory: None,
            rate: graph.total_cost() as f64 / graph.total_weight().max(1) as f64,
            best: SolverAnswer::default(),
        }
    }

    /// Starts the next trajectory from a good answer found elsewhere, which may exceed the budget.
    /// A repeated offer, or the search's own best answer, is ignored: it would tie every trajectory to one start.
    fn offer(&mut self, answer: &SolverAnswer) {
        let totals = (answer.cost, answer.weight);
        if totals != self.last_offer && totals != (self.best.cost, self.best.weight) {
            self.last_offer = totals;
            self.offered = Some(
                self.graph
                    .covered(&self.graph.mark(&answer.vertices))
                    .collect(),
            );
        }
    }

    /// Searches on until the meter stops it, or returns at once if no hyperedge is within the
    /// budget. Returns the best answer within the budget, if that has improved in this call.
    fn search(&mut self, budget: u64, meter: &mut Meter) -> Option<SolverAnswer> {
        self.set_budget(budget.min(LARGEST_TOTAL));
        let before = self.best.weight;
        while !self.affordable.is_empty() && !meter.stopped() {
            let mut trajectory = self
                .trajectory
                .take()
                .unwrap_or_else(|| self.begin_trajectory(meter));
            while !trajectory.has_stalled() {
                let work = trajectory.advance(&mut self.random);
                if meter.spend(work) {
                    break;
                }
            }
            self.rate = trajectory.rate;
            if trajectory.best.weight > self.best.weight {
                self.best = self.answer(&trajectory.best.edges);
                meter.spend(self.graph.size() / 4);
            }
            if trajectory.has_stalled() {
                self.pool.admit(trajectory.best);
            } else {
                self.trajectory = Some(trajectory);
            }
        }
        (self.best.weight > before).then(|| self.best.clone())
    }

    fn set_budget(&mut self, budget: u64) {
        if budget == self.budget {
            return;
        }
        self.budget = budget;
        self.affordable = self
            .graph
            .edges()
            .filter(|&edge| self.edge_costs[edge as usize] <= budget)
            .collect();
        self.pool.demote_above(budget);
        self.trajectory = None;
        if self.best.cost > budget {
            let outgrown = std::mem::take(&mut self.best);
            if self.offered.is_none() {
                self.offer(&outgrown);
            }
        }
    }

    fn begin_trajectory(&mut self, meter: &mut Meter) -> Trajectory<'a> {
        let graph = self.graph;
        let mut start = self.offered.take().unwrap_or_else(|| {
            let order = self
                .pool
                .breed(graph, &mut self.random)
                .unwrap_or_else(|| self.fresh_order());
            self.up_to_budget(order)
        });
        start.retain(|&edge| self.edge_costs[edge as usize] <= self.budget);
        let edges = shortlist::pick(graph, &self.affordable, &start, &mut self.random);
        let list = Shortlist::new(graph, &self.edge_costs, edges);
        meter.spend(
            graph.size()
                + 30 * graph.edge_count()
                + (graph.vertex_count() + list.edges.len()) * list.width,
        );
        start.sort_unstable();
        Trajectory::new(
            Union::empty(graph, list),
            &start,
            self.budget,
            self.rate,
            &mut self.random,
        )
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
        let mut held = vec![false; self.graph.vertex_count()];
        let mut cost = 0;
        for place in 0..order.len() {
            for &vertex in self.graph.members(order[place]) {
                if !held[vertex as usize] {
                    held[vertex as usize] = true;
                    cost += self.graph.cost(vertex);
                }
            }
            if cost > self.budget {
                order.truncate(place + 1);
                break;
            }
        }
        order
    }

    fn answer(&self, edges: &[u32]) -> SolverAnswer {
        let members: Vec<u32> = edges
            .iter()
            .flat_map(|&edge| self.graph.members(edge))
            .copied()
            .collect();
        SolverAnswer::counted(self.graph, marked(&self.graph.mark(&members)))
    }
}
