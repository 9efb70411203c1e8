//! The one data model: a hypergraph with names, costs and weights.

mod amounts;
mod builder;
mod decimal;
mod incidence;
mod names;
mod rows;

use std::borrow::Cow;

pub use builder::Builder;
pub use decimal::Decimal;
pub(crate) use incidence::{Incidence, LARGEST_TOTAL, marked};
use names::Names;
pub(crate) use rows::Rows;

use crate::Error;

/// A collection of sets (hyperedges) of items (vertices).
///
/// Vertices and hyperedges are numbered from 0, and each has a name. A vertex has a cost and a
/// hyperedge a weight, both 1 unless a [`Builder`] set them. A method that takes a number panics
/// if there is no such vertex or hyperedge, as indexing a slice does.
#[derive(Clone, Debug)]
pub struct Hypergraph {
    pub(crate) incidence: Incidence,
    vertex_names: Names,
    edge_names: Names,
    /// The whole numbers in `incidence` count steps of 10^-places.
    pub(crate) cost_places: u32,
    pub(crate) weight_places: u32,
}

impl Hypergraph {
    /// A hypergraph with one hyperedge for each set of names.
    ///
    /// # Errors
    /// If the sets hold 2^32 names or more.
    pub fn from_sets<Set, Name>(sets: impl IntoIterator<Item = Set>) -> Result<Self, Error>
    where
        Set: IntoIterator<Item = Name>,
        Name: AsRef<str>,
    {
        let mut builder = Builder::new();
        for set in sets {
            let vertices: Vec<u32> = set.into_iter().map(|name| builder.vertex(name.as_ref())).collect();
            builder.edge(vertices);
        }
        builder.build()
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.incidence.vertex_count()
    }

    /// How many hyperedges there are, repeats included.
    pub fn edge_count(&self) -> usize {
        self.incidence.edge_count()
    }

    /// How many different hyperedges there are.
    pub fn distinct_edge_count(&self) -> usize {
        self.incidence.by_edge().iter().collect::<foldhash::HashSet<_>>().len()
    }

    /// The sizes of all hyperedges, added up.
    pub fn incidence_count(&self) -> usize {
        self.incidence.size()
    }

    /// The size of the largest hyperedge.
    pub fn rank(&self) -> usize {
        self.incidence.rank()
    }

    /// The vertices of a hyperedge, in rising order.
    pub fn vertices_of(&self, edge: u32) -> &[u32] {
        self.incidence.members(edge)
    }

    /// The hyperedges that hold a vertex, in rising order.
    pub fn edges_of(&self, vertex: u32) -> &[u32] {
        self.incidence.incident(vertex)
    }

    /// The cost of a vertex.
    pub fn cost(&self, vertex: u32) -> Decimal {
        self.as_cost(self.incidence.cost(vertex))
    }

    /// The weight of a hyperedge.
    pub fn weight(&self, edge: u32) -> Decimal {
        self.as_weight(self.incidence.weight(edge))
    }

    /// The cost of all vertices.
    pub fn total_cost(&self) -> Decimal {
        self.as_cost(self.incidence.total_cost())
    }

    /// The weight of all hyperedges.
    pub fn total_weight(&self) -> Decimal {
        self.as_weight(self.incidence.total_weight())
    }

    /// The name of a vertex.
    pub fn vertex_name(&self, vertex: u32) -> Cow<'_, str> {
        self.vertex_names.get(vertex)
    }

    /// The name of a hyperedge, or its position counted from 1 if it has none.
    pub fn edge_name(&self, edge: u32) -> Cow<'_, str> {
        self.edge_names.get(edge)
    }

    /// Whether the hyperedges have names other than their positions.
    pub fn has_edge_names(&self) -> bool {
        !self.edge_names.are_positions()
    }

    /// The vertex with exactly this name.
    pub fn find_vertex(&self, name: &str) -> Option<u32> {
        self.vertex_names.find(name)
    }

    /// The first hyperedge with exactly this name.
    pub fn find_edge(&self, name: &str) -> Option<u32> {
        self.edge_names.find(name)
    }

    /// The most whole steps of cost that a budget allows. More than the total would act as the total.
    pub(crate) fn budget_units(&self, budget: Decimal) -> u64 {
        budget.floor_at(self.cost_places).map_or(LARGEST_TOTAL, |units| units.min(LARGEST_TOTAL.into()) as u64)
    }

    pub(crate) fn as_cost(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), self.cost_places)
    }

    pub(crate) fn as_weight(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), self.weight_places)
    }
}
