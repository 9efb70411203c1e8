//! A hypergraph under its conditions, as the solvers see it.

use crate::conditions::check_vertices;
use crate::goal::Answer;
use crate::meter::Meter;
use crate::model::{Hypergraph, marked};
use crate::presolve::{Mark, Merge, Reduction};
use crate::{Cause, Conditions, Error};

/// A hypergraph, and conditions that are known to fit it.
pub(crate) struct Instance<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    pub(crate) conditions: Conditions,
    /// Owned and required vertices are taken, and excluded ones dropped.
    pub(crate) marks: Vec<Mark>,
    pub(crate) owned: Vec<bool>,
    /// The cost of the required vertices that are not owned.
    pub(crate) required_cost: u64,
}

impl<'a> Instance<'a> {
    pub(crate) fn new(hypergraph: &'a Hypergraph, conditions: Conditions) -> Result<Self, Error> {
        let graph = &hypergraph.incidence;
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        let owned = conditions.owned((graph.vertex_count(), graph.edge_count()), name)?;
        let mut marks: Vec<Mark> = owned
            .iter()
            .map(|&owned| if owned { Mark::Taken } else { Mark::Open })
            .collect();
        conditions
            .exclude
            .iter()
            .for_each(|&vertex| marks[vertex as usize] = Mark::Dropped);
        let mut required_cost = 0;
        for &edge in &conditions.require {
            for &vertex in graph.members(edge) {
                match std::mem::replace(&mut marks[vertex as usize], Mark::Taken) {
                    Mark::Open => required_cost += graph.cost(vertex),
                    Mark::Taken => {}
                    Mark::Dropped => {
                        let edge = hypergraph.edge_name(edge).into_owned();
                        return Err(Cause::RequiredButExcluded {
                            edge,
                            vertex: name(vertex),
                        }
                        .into());
                    }
                }
            }
        }
        Ok(Self {
            hypergraph,
            conditions,
            marks,
            owned,
            required_cost,
        })
    }

    /// What a vertex adds to the cost of an answer.
    pub(crate) fn cost(&self, vertex: u32) -> u64 {
        if self.owned[vertex as usize] {
            0
        } else {
            self.hypergraph.incidence.cost(vertex)
        }
    }

    /// The marks with only the owned vertices taken.
    pub(crate) fn without_requirements(&self) -> Vec<Mark> {
        let unless_required = |(&mark, &owned): (&Mark, &bool)| {
            if mark == Mark::Taken && !owned {
                Mark::Open
            } else {
                mark
            }
        };
        self.marks
            .iter()
            .zip(&self.owned)
            .map(unless_required)
            .collect()
    }

    /// The undecided part of the hypergraph, for answers that cost at most `budget` in all.
    /// Its settled cost leaves out what is owned.
    pub(crate) fn reduce(&self, budget: u64, merge: Merge, meter: &mut Meter) -> Option<Reduction> {
        self.reduce_marked(&self.marks, budget, merge, meter)
    }

    /// The same under marks that drop further vertices.
    pub(crate) fn reduce_marked(
        &self,
        marks: &[Mark],
        budget: u64,
        merge: Merge,
        meter: &mut Meter,
    ) -> Option<Reduction> {
        let room = budget.saturating_sub(self.required_cost);
        let mut reduction = Reduction::new(&self.hypergraph.incidence, marks, room, merge, meter)?;
        reduction.settled.cost = self.required_cost;
        Some(reduction)
    }

    /// For each vertex, whether it is taken, or is among `vertices` and not excluded.
    pub(crate) fn complete(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen: Vec<bool> = self.marks.iter().map(|&mark| mark == Mark::Taken).collect();
        vertices.iter().for_each(|&vertex| {
            chosen[vertex as usize] = self.marks[vertex as usize] != Mark::Dropped
        });
        chosen
    }

    /// For each vertex, whether it is owned or among `vertices`, which a caller gave.
    pub(crate) fn with_owned(&self, vertices: &[u32]) -> Result<Vec<bool>, Error> {
        check_vertices(vertices, self.owned.len())?;
        let mut chosen = self.owned.clone();
        vertices
            .iter()
            .for_each(|&vertex| chosen[vertex as usize] = true);
        Ok(chosen)
    }

    /// The answer that these vertices give together with the taken ones, less any that are excluded.
    pub(crate) fn counted(&self, vertices: &[u32]) -> Answer {
        let (graph, chosen) = (&self.hypergraph.incidence, self.complete(vertices));
        let vertices = self.listed(&chosen);
        Answer {
            cost: graph.cost_of(&vertices),
            weight: graph.covered(&chosen).map(|edge| graph.weight(edge)).sum(),
            vertices,
        }
    }

    /// Drops the open vertices that are in no covered hyperedge of positive weight. Returns the hyperedges that are covered.
    pub(crate) fn drop_idle(&self, chosen: &mut Vec<bool>) -> Vec<u32> {
        let graph = &self.hypergraph.incidence;
        let (mut edges, mut useful) = (Vec::from_iter(graph.covered(chosen)), self.complete(&[]));
        for &edge in edges.iter().filter(|&&edge| graph.weight(edge) > 0) {
            graph
                .members(edge)
                .iter()
                .for_each(|&vertex| useful[vertex as usize] = true);
        }
        edges.retain(|&edge| {
            graph
                .members(edge)
                .iter()
                .all(|&vertex| useful[vertex as usize])
        });
        *chosen = useful;
        edges
    }

    /// The chosen vertices that an answer lists: those not owned.
    pub(crate) fn listed(&self, chosen: &[bool]) -> Vec<u32> {
        let mut vertices = marked(chosen);
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
        vertices
    }
}
