//! The side conditions of a question: what is owned, excluded and required.

use crate::goal::Answer;
use crate::meter::Meter;
use crate::model::{Hypergraph, marked};
use crate::presolve::{Mark, Merge, Reduction};
use crate::{Error, Options};

/// The side conditions, checked against a hypergraph.
pub(crate) struct Shaping<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    /// Owned and required vertices are taken, and excluded ones dropped.
    pub(crate) marks: Vec<Mark>,
    pub(crate) owned: Vec<bool>,
    /// The cost of the required vertices that are not owned.
    pub(crate) required_cost: u64,
}

impl<'a> Shaping<'a> {
    pub(crate) fn new(hypergraph: &'a Hypergraph, options: &Options) -> Result<Self, Error> {
        let graph = &hypergraph.incidence;
        let mut vertices = options.have.iter().chain(&options.exclude).chain(&options.start);
        if let Some(vertex) = vertices.find(|&&vertex| vertex as usize >= graph.vertex_count()) {
            return Err(Error::Invalid(format!("there is no vertex number {vertex}")));
        }
        if let Some(edge) = options.require.iter().find(|&&edge| edge as usize >= graph.edge_count()) {
            return Err(Error::Invalid(format!("there is no hyperedge number {edge}")));
        }
        let owned = graph.mark(&options.have);
        let mut marks: Vec<Mark> = owned.iter().map(|&owned| if owned { Mark::Taken } else { Mark::Open }).collect();
        for &vertex in &options.exclude {
            if owned[vertex as usize] {
                let name = hypergraph.vertex_name(vertex);
                return Err(Error::Invalid(format!("the vertex {name:?} is both owned and excluded")));
            }
            marks[vertex as usize] = Mark::Dropped;
        }
        let mut required_cost = 0;
        for &edge in &options.require {
            for &vertex in graph.members(edge) {
                match std::mem::replace(&mut marks[vertex as usize], Mark::Taken) {
                    Mark::Open => required_cost += graph.cost(vertex),
                    Mark::Taken => {}
                    Mark::Dropped => {
                        let (edge, vertex) = (hypergraph.edge_name(edge), hypergraph.vertex_name(vertex));
                        return Err(Error::Invalid(format!(
                            "the hyperedge {edge:?} is required, but its vertex {vertex:?} is excluded"
                        )));
                    }
                }
            }
        }
        Ok(Self { hypergraph, marks, owned, required_cost })
    }

    /// What a vertex adds to the cost of an answer.
    pub(crate) fn cost(&self, vertex: u32) -> u64 {
        if self.owned[vertex as usize] { 0 } else { self.hypergraph.incidence.cost(vertex) }
    }

    /// The marks with only the owned vertices taken.
    pub(crate) fn without_requirements(&self) -> Vec<Mark> {
        let unless_required =
            |(&mark, &owned): (&Mark, &bool)| if mark == Mark::Taken && !owned { Mark::Open } else { mark };
        self.marks.iter().zip(&self.owned).map(unless_required).collect()
    }

    /// The undecided part of the hypergraph, for answers that cost at most `budget` in all.
    /// Its settled cost leaves out what is owned.
    pub(crate) fn reduce(&self, budget: u64, merge: Merge, meter: &mut Meter) -> Option<Reduction> {
        let room = budget.saturating_sub(self.required_cost);
        let mut reduction = Reduction::new(&self.hypergraph.incidence, &self.marks, room, merge, meter)?;
        reduction.settled.cost = self.required_cost;
        Some(reduction)
    }

    /// For each vertex, whether it is taken, or is among `vertices` and not excluded.
    pub(crate) fn complete(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen: Vec<bool> = self.marks.iter().map(|&mark| mark == Mark::Taken).collect();
        vertices.iter().for_each(|&vertex| chosen[vertex as usize] = self.marks[vertex as usize] != Mark::Dropped);
        chosen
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

    /// Drops the open vertices that are in no covered hyperedge of positive weight.
    pub(crate) fn drop_idle(&self, chosen: &mut Vec<bool>) {
        let graph = &self.hypergraph.incidence;
        let mut useful = self.complete(&[]);
        for edge in graph.covered(chosen).filter(|&edge| graph.weight(edge) > 0) {
            graph.members(edge).iter().for_each(|&vertex| useful[vertex as usize] = true);
        }
        *chosen = useful;
    }

    /// The chosen vertices that an answer lists: those not owned.
    pub(crate) fn listed(&self, chosen: &[bool]) -> Vec<u32> {
        let mut vertices = marked(chosen);
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
        vertices
    }
}
