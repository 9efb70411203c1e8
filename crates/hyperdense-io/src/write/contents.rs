//! What a hypergraph has, and what to say where a format cannot hold it.

use std::borrow::Cow;

use hyperdense::{Decimal, Hypergraph};

/// For each thing that a format might lose, what to say if it did.
pub(super) type FormatLosses = Vec<Option<String>>;

/// What a hypergraph has that a format may not hold.
pub(super) struct Contents<'a> {
    pub(super) graph: &'a Hypergraph,
    pub(super) has_costs: bool,
    pub(super) has_weights: bool,
    /// Whether the names of hyperedges tell them apart, as a key has to.
    pub(super) has_keys: bool,
}

impl<'a> Contents<'a> {
    pub(super) fn new(graph: &'a Hypergraph) -> Self {
        let mut vertices = 0..graph.vertex_count() as u32;
        let edges = 0..graph.edge_count() as u32;
        let is_first_so_named = |edge| graph.find_edge(&graph.edge_name(edge)) == Some(edge);
        Self {
            graph,
            has_costs: vertices.any(|vertex| graph.cost(vertex) != Decimal::ONE),
            has_weights: edges.clone().any(|edge| graph.weight(edge) != Decimal::ONE),
            has_keys: graph.has_edge_names() && edges.into_iter().all(is_first_so_named),
        }
    }

    pub(super) fn vertices(&self) -> std::ops::Range<u32> {
        0..self.graph.vertex_count() as u32
    }

    pub(super) fn edges(&self) -> std::ops::Range<u32> {
        0..self.graph.edge_count() as u32
    }

    pub(super) fn key(&self, edge: u32) -> Cow<'a, str> {
        if self.has_keys {
            self.graph.edge_name(edge)
        } else {
            (edge + 1).to_string().into()
        }
    }

    pub(super) fn lost_keys(&self) -> Option<String> {
        let is_lost = self.graph.has_edge_names() && !self.has_keys;
        is_lost.then(|| "hyperedges that share a name, so all are named by position".into())
    }

    /// No format that we write has rules.
    pub(super) fn lost_rules(&self) -> Option<String> {
        let names = self.graph.rules()?.names().join(", ");
        Some(format!(
            "rules ({names}), so each hyperedge now needs one copy of every vertex that it lists"
        ))
    }

    pub(super) fn lost_edge_names(&self) -> Option<String> {
        self.graph
            .has_edge_names()
            .then(|| "the names of hyperedges".into())
    }

    pub(super) fn lost_empty_edges(&self) -> Option<String> {
        let count = self
            .edges()
            .filter(|&edge| self.graph.vertices_of(edge).is_empty())
            .count();
        (count > 0).then(|| format!("empty hyperedges, and left out {count}"))
    }

    pub(super) fn lost_idle_vertices(&self) -> Option<String> {
        let mut is_idle = vec![true; self.graph.vertex_count()];
        for edge in self.edges() {
            for &vertex in self.graph.vertices_of(edge) {
                is_idle[vertex as usize] = false;
            }
        }
        let count = is_idle.iter().filter(|&&is_idle| is_idle).count();
        (count > 0).then(|| format!("vertices that are in no hyperedge, and left out {count}"))
    }
}
