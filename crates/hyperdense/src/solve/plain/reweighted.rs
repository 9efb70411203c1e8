//! A plain hypergraph under other weights.

use super::{PlainInstance, limited};
use crate::engine;
use crate::model::{Hypergraph, Incidence, Rows};
use crate::presolve::Mark;
use crate::run::{Controls, Goal, Meter};
use crate::solve::{ReweightedSearch, Weights};
use crate::terms::Conditions;

/// A narrowed search keeps the start of the ranking that costs so many budgets, and at least so many vertices.
const BUDGETS_KEPT: u64 = 5;
const FEWEST_KEPT: usize = 2000;
/// A search under limits gets so many times the work.
const LIMITS_EFFORT: usize = 4;

impl PlainInstance<'_> {
    pub(in crate::solve) fn densest_under(
        &self,
        weights: &Weights,
        search: &ReweightedSearch,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        let marks = if search.may_narrow {
            self.narrowed(search)
        } else {
            self.marks.clone()
        };
        let hypergraph = Hypergraph::unnamed(self.weighted(weights, &marks));
        meter.spend(self.hypergraph.incidence.size());
        let mut ranking = search.ranking.to_vec();
        ranking.retain(|&vertex| marks[vertex as usize] != Mark::Dropped);
        let instance = PlainInstance {
            hypergraph: &hypergraph,
            conditions: Conditions::default(),
            marks,
            owned: self.owned.clone(),
            required_cost: self.required_cost,
            limits: None,
        };
        let goal = Goal::Densest {
            budget: search.budget,
        };
        let mut start = None;
        for vertices in search.starts {
            goal.keep_allowed(&mut start, instance.counted(vertices));
        }

        let mut allowance = search.allowance(self.search_size(&hypergraph), meter);
        let best = if let Some(limits) = &self.limits {
            let outcome = limited::solve(
                &instance,
                limits,
                goal,
                &ranking,
                start,
                controls,
                &mut allowance,
            );
            outcome.best
        } else {
            let problem = instance.problem(goal);
            let lifted = engine::solve(problem, &ranking, start?, controls, &mut allowance);
            Some(lifted.answer)
        };
        meter.absorb(&allowance);
        Some(instance.listed(&instance.with_taken(&best?.vertices)))
    }

    /// The number of incidences for which a search of the `reweighted` hypergraph is given work.
    fn search_size(&self, reweighted: &Hypergraph) -> usize {
        let size = reweighted.incidence.size();
        if self.limits.is_some() {
            // Under limits, the engine passes over all vertices too, and first solves without them.
            LIMITS_EFFORT * (size + reweighted.vertex_count())
        } else {
            size
        }
    }

    /// The marks with the vertices dropped that stand far down the ranking, and are in no start.
    fn narrowed(&self, search: &ReweightedSearch) -> Vec<Mark> {
        let graph = &self.hypergraph.incidence;
        let mut marks = self.marks.clone();
        // Without an answer to start from, the limits may call for any vertex.
        if search.starts.is_empty() {
            return marks;
        }
        let is_in_a_start = graph.mark(&search.starts.concat());
        let mut cost = 0;
        for (place, &vertex) in search.ranking.iter().enumerate() {
            let is_far = place >= FEWEST_KEPT && cost / BUDGETS_KEPT >= search.budget;
            if is_far && marks[vertex as usize] == Mark::Open && !is_in_a_start[vertex as usize] {
                marks[vertex as usize] = Mark::Dropped;
            }
            cost += graph.cost(vertex);
        }
        marks
    }

    /// The hyperedges that can earn something, and one more for each vertex that earns by itself.
    fn weighted(&self, weights: &Weights, marks: &[Mark]) -> Incidence {
        let graph = &self.hypergraph.incidence;
        let is_allowed: Vec<bool> = marks.iter().map(|&mark| mark != Mark::Dropped).collect();
        let mut rows = Rows::default();
        let mut row_weights = Vec::new();
        for edge in graph.covered(&is_allowed) {
            if weights.by_edge[edge as usize] > 0 {
                rows.push(graph.members(edge).iter().copied());
                row_weights.push(weights.by_edge[edge as usize]);
            }
        }
        for (vertex, &weight) in (0..).zip(&weights.by_vertex) {
            if weight > 0 && is_allowed[vertex as usize] {
                rows.push([vertex]);
                row_weights.push(weight);
            }
        }
        Incidence::new(rows, graph.costs().to_vec(), row_weights)
    }
}
