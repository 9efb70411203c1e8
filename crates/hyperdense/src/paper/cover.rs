//! A growing set of hyperedges, and the union of their vertices.

use crate::model::{Incidence, Rows, marked};

/// The E′ of Algorithm 1 and Lemma 2.5. It takes no hyperedge once the target is met.
pub(super) struct Cover<'a> {
    graph: &'a Incidence,
    is_taken: Vec<bool>,
    in_union: Vec<bool>,
    /// How many vertices the union has.
    pub(super) size: usize,
    /// The weight that is still needed.
    pub(super) missing: u64,
}

impl<'a> Cover<'a> {
    pub(super) fn new(graph: &'a Incidence, target: u64) -> Self {
        let is_taken = graph.weights().iter().map(|&weight| weight == 0).collect();
        Self { graph, is_taken, in_union: vec![false; graph.vertex_count()], size: 0, missing: target }
    }

    /// The hypergraph without the hyperedges that were taken. All vertices stay.
    pub(super) fn rest(&self) -> Incidence {
        let (mut members, mut weights) = (Rows::default(), Vec::new());
        for edge in self.graph.edges().filter(|&edge| !self.is_taken[edge as usize]) {
            members.push(self.graph.members(edge).iter().copied());
            weights.push(self.graph.weight(edge));
        }
        Incidence::new(members, self.graph.costs().to_vec(), weights)
    }

    /// Takes the hyperedges within `vertices`, in their order, and says whether any was new.
    pub(super) fn take_within(&mut self, vertices: &[u32]) -> bool {
        let (graph, before) = (self.graph, self.missing);
        self.take(graph.covered(&graph.mark(vertices)));
        self.missing < before
    }

    /// Takes the hyperedges that the union already covers.
    pub(super) fn take_free(&mut self) {
        self.take_within(&self.vertices());
    }

    /// Meets the target with the hyperedges of fewest vertices per weight.
    pub(super) fn finish_with_smallest(&mut self) {
        let graph = self.graph;
        let mut edges: Vec<u32> =
            graph.edges().filter(|&edge| self.missing > 0 && !self.is_taken[edge as usize]).collect();
        // The bits of positive floats sort as the floats do.
        edges.sort_by_cached_key(|&edge| (graph.members(edge).len() as f64 / graph.weight(edge) as f64).to_bits());
        self.take(edges.into_iter());
    }

    pub(super) fn vertices(&self) -> Vec<u32> {
        marked(&self.in_union)
    }

    fn take(&mut self, edges: impl Iterator<Item = u32>) {
        for edge in edges {
            if self.missing == 0 {
                return;
            }
            if !std::mem::replace(&mut self.is_taken[edge as usize], true) {
                self.missing = self.missing.saturating_sub(self.graph.weight(edge));
                for &member in self.graph.members(edge) {
                    self.size += usize::from(!std::mem::replace(&mut self.in_union[member as usize], true));
                }
            }
        }
    }
}
