//! A growing set of hyperedges, and the union of their vertices.

use super::FreeChoice;
use crate::model::{Incidence, Rows, marked};
use crate::run::Meter;

/// The E′ of Algorithm 1 and Lemma 2.5. It takes no hyperedge once the target is met.
pub(super) struct GrowingCover<'a> {
    graph: &'a Incidence,
    free_choice: FreeChoice,
    is_taken: Vec<bool>,
    in_union: Vec<bool>,
    /// How many vertices the union has.
    pub(super) size: usize,
    /// The weight that is still needed.
    pub(super) missing: u64,
}

impl<'a> GrowingCover<'a> {
    pub(super) fn new(graph: &'a Incidence, target: u64, free_choice: FreeChoice) -> Self {
        let is_taken = graph.weights().iter().map(|&weight| weight == 0).collect();
        Self {
            graph,
            free_choice,
            is_taken,
            in_union: vec![false; graph.vertex_count()],
            size: 0,
            missing: target,
        }
    }

    /// The hypergraph without the hyperedges that were taken. All vertices stay.
    pub(super) fn rest(&self) -> Incidence {
        let mut members = Rows::default();
        let mut weights = Vec::new();
        for edge in self.graph.edges() {
            if !self.is_taken[edge as usize] {
                members.push(self.graph.members(edge).iter().copied());
                weights.push(self.graph.weight(edge));
            }
        }
        Incidence::new(members, self.graph.costs().to_vec(), weights)
    }

    /// Takes the hyperedges within `vertices`, and then all that the union covers. Says whether any was new.
    pub(super) fn take_within(&mut self, vertices: &[u32], meter: &mut Meter) -> bool {
        let before = self.missing;
        meter.spend(4 * self.graph.size());
        self.take_arbitrary(self.untaken_within(&self.graph.mark(vertices)), meter);
        self.take(self.untaken_within(&self.in_union));
        self.missing < before
    }

    /// Meets the target with the hyperedges of fewest vertices per weight.
    pub(super) fn finish_with_smallest(&mut self, meter: &mut Meter) {
        if self.missing == 0 {
            return;
        }
        let graph = self.graph;
        let mut edges: Vec<u32> = graph
            .edges()
            .filter(|&edge| !self.is_taken[edge as usize])
            .collect();
        // The bits of positive floats sort as the floats do.
        let key =
            |&edge: &u32| (graph.members(edge).len() as f64 / graph.weight(edge) as f64).to_bits();
        edges.sort_by_cached_key(key);
        for tied in edges.chunk_by(|left, right| key(left) == key(right)) {
            self.take_arbitrary(tied.to_vec(), meter);
        }
    }

    pub(super) fn vertices(&self) -> Vec<u32> {
        marked(&self.in_union)
    }

    fn untaken_within(&self, chosen: &[bool]) -> Vec<u32> {
        self.graph
            .covered(chosen)
            .filter(|&edge| !self.is_taken[edge as usize])
            .collect()
    }

    /// Of more hyperedges than are missing, the paper takes arbitrary ones.
    fn take_arbitrary(&mut self, edges: Vec<u32>, meter: &mut Meter) {
        if self.missing > 0 {
            let edges =
                self.free_choice
                    .edges(self.graph, edges, self.missing, &self.in_union, meter);
            self.take(edges);
        }
    }

    fn take(&mut self, edges: Vec<u32>) {
        for edge in edges {
            if self.missing == 0 {
                return;
            }
            self.is_taken[edge as usize] = true;
            self.missing = self.missing.saturating_sub(self.graph.weight(edge));
            for &member in self.graph.members(edge) {
                let was_in_union = std::mem::replace(&mut self.in_union[member as usize], true);
                self.size += usize::from(!was_in_union);
            }
        }
    }
}
