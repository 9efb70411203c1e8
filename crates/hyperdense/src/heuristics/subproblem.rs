//! A part of the hypergraph to search in.

use rand::SeedableRng;

use super::LocalSearch;
use super::clique::MOST_NEIGHBOURS;
use super::{Adjacency, VertexSelection};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Cutoff, Goal, Meter, Random, SolverAnswer};

/// Typical sizes in a subproblem, which set temperatures.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scales {
    /// The weight of a light hyperedge.
    pub(super) weight: f64,
    /// The cost of an average vertex.
    pub(super) cost: f64,
    /// What a unit of cost is worth at the margin.
    pub(super) price: f64,
}

impl Scales {
    /// The scales of a hypergraph that has a hyperedge.
    pub(super) fn new(graph: &Incidence, price: f64) -> Self {
        let mut sample: Vec<u64> = graph
            .weights()
            .iter()
            .copied()
            .step_by(1 + graph.edge_count() / 1000)
            .collect();
        let light = sample.len() / 4;
        let (_, &mut weight, _) = sample.select_nth_unstable(light);
        Self {
            weight: weight as f64,
            cost: graph.total_cost() as f64 / graph.vertex_count() as f64,
            price,
        }
    }
}

/// Whether nine in ten of the first amounts are equal. Merged twins make the others.
fn is_even(amounts: impl Iterator<Item = u64>) -> bool {
    let sample: Vec<u64> = amounts.take(200).collect();
    let least = sample.iter().min();
    10 * sample
        .iter()
        .filter(|&amount| Some(amount) == least)
        .count()
        >= 9 * sample.len()
}

/// Whether this is a graph with equal costs, and with enough edges at enough vertices for a clique to fill the room.
fn may_hold_clique(graph: &Incidence, room: u64) -> bool {
    let clique_size = (room / graph.cost(0)) as usize;
    let candidates = graph
        .by_vertex()
        .iter()
        .filter(|edges| edges.len() + 1 >= clique_size);
    graph.rank() == 2
        && graph.costs().iter().all(|&cost| cost == graph.cost(0))
        && (3..=MOST_NEIGHBOURS).contains(&clique_size)
        && candidates.count() >= clique_size
}

/// A hypergraph with some vertices taken and some dropped, which may be a guess.
#[derive(Debug)]
pub(crate) struct Subproblem {
    pub(super) reduction: Reduction,
    adjacency: Adjacency,
    pub(super) scales: Scales,
    /// Whether the subproblem is a graph with equal costs, and with enough edges at enough vertices for a clique to fill the budget.
    pub(super) may_hold_clique: bool,
    /// Whether nearly all vertices cost the same, and nearly all pairs weigh the same.
    pub(super) is_plain: bool,
    /// Whether the subproblem is no guess, but is known to hold every answer that is better than the incumbent.
    pub(super) is_core: bool,
    /// What the vertices could cost at most when the subproblem was made.
    pub(super) room: u64,
}

impl Subproblem {
    /// Returns `None` if nothing is left to search, or if the meter stops it.
    pub(crate) fn new(
        graph: &Incidence,
        marks: &[Mark],
        budget: u64,
        price: f64,
        meter: &mut Meter,
    ) -> Option<Self> {
        let taken = graph
            .vertices()
            .filter(|&vertex| marks[vertex as usize] == Mark::Taken);
        let room = budget.checked_sub(taken.map(|vertex| graph.cost(vertex)).sum())?;
        // The hypergraph is merged already, and dropping vertices makes no hyperedges equal.
        let merge = if marks.contains(&Mark::Taken) {
            Merge::All
        } else {
            Merge::Twins
        };
        let reduction = Reduction::new(graph, marks, room, merge, meter)?;
        let graph = &reduction.graph;
        if graph.edge_count() == 0 || meter.spend(4 * graph.size()) {
            return None;
        }
        let may_hold_clique = may_hold_clique(graph, room);
        let adjacency = Adjacency::new(graph);
        let scales = Scales::new(graph, price);
        let pairs = graph
            .edges()
            .filter(|&edge| graph.members(edge).len() == 2)
            .map(|edge| graph.weight(edge));
        let is_plain = is_even(graph.costs().iter().copied()) && is_even(pairs);
        Some(Self {
            adjacency,
            scales,
            is_plain,
            may_hold_clique,
            is_core: false,
            room,
            reduction,
        })
    }

    pub(super) fn into_core(mut self) -> Self {
        self.is_core = true;
        self
    }

    /// The sizes of its hyperedges, added up.
    pub(crate) fn size(&self) -> usize {
        self.reduction.graph.size()
    }

    /// What a search here must achieve to beat `best`, or `None` if the taken vertices leave nothing to search for.
    pub(super) fn cutoff(&self, goal: Goal, best: &SolverAnswer) -> Option<Cutoff> {
        let settled = &self.reduction.settled;
        let budget = goal
            .to_beat(goal.objective(best))?
            .budget
            .checked_sub(settled.cost)?;
        match goal {
            Goal::Densest { .. } => Some(Cutoff {
                budget,
                target: u64::MAX,
            }),
            Goal::MinUnion { target } => (target > settled.weight).then(|| Cutoff {
                budget,
                target: target - settled.weight,
            }),
        }
    }

    /// Makes a set of this subproblem the incumbent if it is better, and says whether it was.
    pub(super) fn offer(
        &self,
        goal: Goal,
        set: &SolverAnswer,
        incumbent: &mut SolverAnswer,
    ) -> bool {
        let settled = &self.reduction.settled;
        let is_better = goal.improves(
            settled.cost + set.cost,
            settled.weight + set.weight,
            incumbent,
        );
        if is_better {
            *incumbent = self.reduction.lift(set);
        }
        is_better
    }

    /// Adds to `start` and drops from it, greedily, until it fits. Keeps the result if it improves on the incumbent.
    pub(super) fn fit_greedily(
        &self,
        goal: Goal,
        start: &[u32],
        incumbent: &mut SolverAnswer,
        meter: &mut Meter,
    ) {
        let Some(cutoff) = self.cutoff(goal, incumbent) else {
            return;
        };
        let mut random = Random::seed_from_u64(0);
        let mut search = self.search(cutoff, &mut random, meter);
        search.add_all(&self.reduction.project(start).vertices);
        search.fit();
        let findings = search.finish();
        self.offer(
            goal,
            &findings.reached.unwrap_or(findings.heaviest),
            incumbent,
        );
    }

    pub(super) fn search<'a>(
        &'a self,
        cutoff: Cutoff,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> LocalSearch<'a> {
        LocalSearch::new(
            VertexSelection::new(&self.reduction.graph, &self.adjacency),
            cutoff,
            random,
            meter,
        )
    }
}
