//! Says what a step that completes nothing is for.

use super::OrderStep;
use crate::model::{Hypergraph, Rows};

/// Gives each step that completes nothing the next hyperedge that needs it. If the order ends before one is complete,
/// that is the one which then lacks the fewest vertices.
pub(super) fn name_aims(hypergraph: &Hypergraph, owned: &[u32], steps: &mut [OrderStep]) {
    if steps.iter().all(|step| !step.completes.is_empty()) {
        return;
    }
    let mut waiting = WaitingSteps::new(hypergraph);
    let mut is_held = hypergraph.incidence.mark(owned);
    let mut is_complete = vec![false; hypergraph.edge_count()];
    for place in 0..steps.len() {
        let vertex = steps[place].vertex;
        is_held[vertex as usize] = true;
        if steps[place].completes.is_empty() {
            waiting.add(vertex, place);
        }
        for position in 0..steps[place].completes.len() {
            let edge = steps[place].completes[position];
            is_complete[edge as usize] = true;
            waiting.resolve(edge, steps);
        }
    }
    if steps
        .iter()
        .all(|step| !step.completes.is_empty() || step.towards.is_some())
    {
        return;
    }
    let mut open = Vec::new();
    for edge in hypergraph.incidence.edges() {
        let members = hypergraph.vertices_of(edge);
        if !is_complete[edge as usize]
            && members
                .iter()
                .any(|&vertex| waiting.may_wait[vertex as usize])
        {
            let lacking = members
                .iter()
                .filter(|&&vertex| !is_held[vertex as usize])
                .count();
            open.push((lacking, edge));
        }
    }
    open.sort_unstable();
    for (_, edge) in open {
        waiting.resolve(edge, steps);
    }
}

/// The steps that have no aim yet.
struct WaitingSteps<'a> {
    hypergraph: &'a Hypergraph,
    /// For each vertex, the places of its steps.
    places: Vec<Vec<usize>>,
    /// For each vertex, those that a hyperedge needs by way of it: its prerequisites and its substitutes. And the reverse.
    helpers: Rows,
    helped: Rows,
    /// For each vertex, whether a step of it, of a helper, or of a helper's helper and so on may be waiting.
    may_wait: Vec<bool>,
}

impl<'a> WaitingSteps<'a> {
    fn new(hypergraph: &'a Hypergraph) -> Self {
        let count = hypergraph.vertex_count();
        let rules = hypergraph.rules().into_iter();
        let pairs = rules.flat_map(|rules| rules.prerequisites.iter().chain(&rules.substitutes));
        let helpers = Rows::of_pairs(count, pairs.copied());
        Self {
            hypergraph,
            places: vec![Vec::new(); count],
            helped: helpers.transposed(count),
            helpers,
            may_wait: vec![false; count],
        }
    }

    fn add(&mut self, vertex: u32, place: usize) {
        self.places[vertex as usize].push(place);
        let mut unmarked = vec![vertex];
        while let Some(vertex) = unmarked.pop() {
            if !self.may_wait[vertex as usize] {
                self.may_wait[vertex as usize] = true;
                unmarked.extend(self.helped.row(vertex));
            }
        }
    }

    /// Makes a hyperedge the aim of the waiting steps that it needs.
    fn resolve(&mut self, edge: u32, steps: &mut [OrderStep]) {
        let members = self.hypergraph.vertices_of(edge).iter().copied();
        let mut needed: Vec<u32> = members
            .filter(|&vertex| self.may_wait[vertex as usize])
            .collect();
        while let Some(vertex) = needed.pop() {
            if self.may_wait[vertex as usize] {
                self.may_wait[vertex as usize] = false;
                for place in self.places[vertex as usize].drain(..) {
                    steps[place].towards = Some(edge);
                }
                needed.extend(self.helpers.row(vertex));
            }
        }
    }
}
