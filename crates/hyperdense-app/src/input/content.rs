//! One face for every kind of input, so that nothing after it has to ask which kind it has.

use std::borrow::Cow;

use hyperdense::{Decimal, Hypergraph};

use crate::field::{Field, List};

/// How much there is of everything.
#[derive(Clone, Copy)]
pub(crate) struct InputSize {
    pub(crate) vertices: usize,
    pub(crate) edges: usize,
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
}

/// How many hyperedges differ, and how large they are.
pub(crate) struct EdgeShape {
    pub(crate) distinct_edges: usize,
    /// The size of the largest hyperedge.
    pub(crate) rank: usize,
    /// The sum of the sizes of all hyperedges.
    pub(crate) incidences: usize,
}

/// A hypergraph or intervals, as results speak of them.
pub(crate) trait DatasetContent {
    /// What a model is made of.
    fn input(&self) -> hyperdense::Input<'_>;
    fn size(&self) -> InputSize;
    fn shape(&self) -> EdgeShape;
    /// About how many numbers a pass over it reads.
    fn bulk(&self) -> usize;
    /// What costs are measured in, if they are lengths.
    fn unit(&self) -> Option<&'static str>;
    fn cost(&self, vertex: u32) -> Decimal;
    fn weight(&self, edge: u32) -> Decimal;
    fn members(&self, edge: u32) -> Vec<u32>;
    fn has_edge_names(&self) -> bool;
    fn edge_name(&self, edge: u32) -> Cow<'_, str>;
    /// The name by which the checker knows a vertex.
    fn checked_name(&self, vertex: u32) -> String;
    fn vertex(&self, vertex: u32) -> Field<'_>;
    /// Vertices as a user thinks of them, which for intervals is with touching ones joined.
    fn vertices<'a>(&'a self, vertices: Cow<'a, [u32]>) -> List<'a>;
    /// The key under which a result lists its chosen [`Self::vertices`].
    fn selection_key(&self) -> &'static str;

    fn edge(&self, edge: u32) -> Field<'_> {
        if self.has_edge_names() {
            Field::Edge(self.edge_name(edge))
        } else {
            Field::EdgePosition(u64::from(edge) + 1)
        }
    }

    fn edges<'a>(&'a self, edges: &'a [u32]) -> List<'a> {
        List::of(edges, |&edge| self.edge(edge))
    }
}

impl DatasetContent for Hypergraph {
    fn input(&self) -> hyperdense::Input<'_> {
        self.into()
    }

    fn size(&self) -> InputSize {
        InputSize {
            vertices: self.vertex_count(),
            edges: self.edge_count(),
            cost: self.total_cost(),
            weight: self.total_weight(),
        }
    }

    fn shape(&self) -> EdgeShape {
        EdgeShape {
            distinct_edges: self.distinct_edge_count(),
            rank: self.rank(),
            incidences: self.incidence_count(),
        }
    }

    fn bulk(&self) -> usize {
        self.incidence_count()
    }

    fn unit(&self) -> Option<&'static str> {
        None
    }

    fn cost(&self, vertex: u32) -> Decimal {
        self.cost(vertex)
    }

    fn weight(&self, edge: u32) -> Decimal {
        self.weight(edge)
    }

    fn members(&self, edge: u32) -> Vec<u32> {
        self.vertices_of(edge).to_vec()
    }

    fn has_edge_names(&self) -> bool {
        self.has_edge_names()
    }

    fn edge_name(&self, edge: u32) -> Cow<'_, str> {
        self.edge_name(edge)
    }

    fn checked_name(&self, vertex: u32) -> String {
        self.vertex_name(vertex).into()
    }

    fn vertex(&self, vertex: u32) -> Field<'_> {
        Field::Vertex(self.vertex_name(vertex))
    }

    fn vertices<'a>(&'a self, vertices: Cow<'a, [u32]>) -> List<'a> {
        List::new(vertices.len(), move |position| {
            self.vertex(vertices[position])
        })
    }

    fn selection_key(&self) -> &'static str {
        "vertices"
    }
}
