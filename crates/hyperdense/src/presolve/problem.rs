//! A goal on a hypergraph of which some vertices are decided.

use super::Mark;
use crate::model::{Incidence, marked};
use crate::run::{Goal, SolverAnswer};

/// What the engine is asked, before any presolve. The taken vertices fit the budget.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) graph: &'a Incidence,
    pub(crate) marks: &'a [Mark],
    /// What the taken vertices count for, which is less than their cost if some are owned.
    pub(crate) taken_cost: u64,
    pub(crate) goal: Goal,
}

impl<'a> Problem<'a> {
    /// The most that the open vertices may cost.
    pub(crate) fn room(&self) -> u64 {
        self.goal.budget() - self.taken_cost
    }

    /// The same goal under marks that decide further vertices, or `None` if those that they take pass the budget.
    pub(crate) fn with_marks(&self, marks: &'a [Mark]) -> Option<Self> {
        let is_new = |&vertex: &u32| {
            marks[vertex as usize] == Mark::Taken && self.marks[vertex as usize] == Mark::Open
        };
        let more: u64 = self
            .graph
            .vertices()
            .filter(is_new)
            .map(|vertex| self.graph.cost(vertex))
            .sum();
        (more <= self.room()).then_some(Self {
            marks,
            taken_cost: self.taken_cost + more,
            ..*self
        })
    }

    /// What going down a ranking of open vertices gives, beside the taken and the free ones. For a budget it passes
    /// over those that do not fit.
    pub(crate) fn answer_by(&self, ranking: &[u32]) -> SolverAnswer {
        let graph = self.graph;
        let is_settled = |vertex: u32| match self.marks[vertex as usize] {
            Mark::Open => graph.cost(vertex) == 0,
            mark => mark == Mark::Taken,
        };
        let mut chosen: Vec<bool> = graph.vertices().map(is_settled).collect();
        let mut cost = self.taken_cost;
        let weight = match self.goal {
            Goal::Densest { budget } => {
                for &vertex in ranking {
                    if graph.cost(vertex) <= budget - cost {
                        cost += graph.cost(vertex);
                        chosen[vertex as usize] = true;
                    }
                }
                graph.covered(&chosen).map(|edge| graph.weight(edge)).sum()
            }
            Goal::MinUnion { target } => {
                let gains = graph.gains(&chosen, ranking);
                let mut weight = gains[0];
                for (&vertex, gain) in ranking.iter().zip(&gains[1..]) {
                    if weight >= target {
                        break;
                    }
                    weight += gain;
                    cost += graph.cost(vertex);
                    chosen[vertex as usize] = true;
                }
                weight
            }
        };
        SolverAnswer {
            vertices: marked(&chosen),
            cost,
            weight,
        }
    }
}
