//! Puts a hypergraph together.

use super::amounts::Amounts;
use super::names::Names;
use super::{Decimal, Hypergraph, Incidence, Rows};
use crate::error::Error;

/// Collects vertices, hyperedges, costs and weights for a [`Hypergraph`].
///
/// ```
/// let mut builder = hyperdense::Builder::new();
/// let (gin, tonic) = (builder.vertex("gin"), builder.vertex("tonic"));
/// builder.set_cost(gin, "18.5".parse()?);
/// let drink = builder.edge([gin, tonic]);
/// builder.set_weight(drink, 3.into());
/// assert_eq!(builder.build()?.total_cost().to_string(), "19.5");
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    vertex_names: Names,
    /// Hyperedges past these are named by their position.
    edge_names: Names,
    members: Rows,
    costs: Amounts,
    weights: Amounts,
}

impl Builder {
    /// A builder with no vertices and no hyperedges.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder that takes over hyperedges from flat arrays, without copying them. Hyperedge `i`
    /// holds `vertices[starts[i]..starts[i + 1]]`. The vertices are still to be added.
    ///
    /// ```
    /// let mut builder = hyperdense::Builder::from_arrays(vec![0, 2, 3], vec![1, 0, 1])?;
    /// builder.add_numbered_vertex(17);
    /// builder.add_vertex("gin");
    /// builder.name_edges(["martini", "neat"]);
    /// let graph = builder.build()?;
    /// assert_eq!(graph.vertices_of(0), [0, 1]);
    /// assert_eq!((graph.find_vertex("17"), graph.find_edge("neat")), (Some(0), Some(1)));
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `starts` rises from 0 to the length of `vertices`.
    pub fn from_arrays(starts: Vec<u32>, vertices: Vec<u32>) -> Result<Self, Error> {
        let end = starts.last().map(|&end| end as usize);
        if starts.first() != Some(&0) || end != Some(vertices.len()) || !starts.is_sorted() {
            return Err(Error::Invalid(
                "the starts must rise from 0 to the length of the array of vertices".into(),
            ));
        }
        Ok(Self {
            members: Rows {
                starts,
                items: vertices,
            },
            ..Self::default()
        })
    }

    /// Adds a vertex without looking for its name first, which is faster when names are known to differ.
    pub fn add_vertex(&mut self, name: &str) -> u32 {
        self.vertex_names.push(name)
    }

    /// Adds a vertex whose name is a whole number. Names that rise take little or no memory.
    pub fn add_numbered_vertex(&mut self, name: u64) -> u32 {
        self.vertex_names.push_number(name)
    }

    /// Names the hyperedges in order, in place of any names that they have.
    pub fn name_edges(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) {
        self.edge_names = Names::default();
        for name in names.into_iter().take(self.members.len()) {
            self.edge_names.push(name.as_ref());
        }
    }

    /// Does the same for names that are whole numbers. Names that rise take little or no memory.
    pub fn number_edges(&mut self, names: impl IntoIterator<Item = u64>) {
        self.edge_names = Names::default();
        for name in names.into_iter().take(self.members.len()) {
            self.edge_names.push_number(name);
        }
    }

    /// The number of the vertex with this name, which is added if it is new. Numbers count from 0.
    pub fn vertex(&mut self, name: &str) -> u32 {
        match self.vertex_names.find(name) {
            Some(vertex) => vertex,
            None => self.vertex_names.push(name),
        }
    }

    /// Adds a hyperedge and returns its number. A vertex given twice counts once.
    pub fn edge(&mut self, vertices: impl IntoIterator<Item = u32>) -> u32 {
        self.members.push(vertices);
        self.members.len() as u32 - 1
    }

    /// Adds a hyperedge that has a name. The others are named by their position, counted from 1.
    pub fn named_edge(&mut self, name: &str, vertices: impl IntoIterator<Item = u32>) -> u32 {
        self.name_edges_by_position();
        self.edge_names.push(name);
        self.edge(vertices)
    }

    /// Sets the cost of a vertex, which is 1 otherwise.
    pub fn set_cost(&mut self, vertex: u32, cost: Decimal) {
        self.costs.set(vertex, cost);
    }

    /// Sets the weight of a hyperedge, which is 1 otherwise.
    pub fn set_weight(&mut self, edge: u32, weight: Decimal) {
        self.weights.set(edge, weight);
    }

    /// The hypergraph.
    ///
    /// # Errors
    /// If a number names no vertex or hyperedge, or if the counts, costs or weights are too large.
    pub fn build(mut self) -> Result<Hypergraph, Error> {
        let vertex_count = self.vertex_names.len();
        let largest_count = vertex_count
            .max(self.members.len())
            .max(self.members.items.len());
        if largest_count >= u32::MAX as usize {
            return Err(Error::Overflow(
                "the hypergraph has 2^32 vertices, hyperedges or incidences".into(),
            ));
        }
        if let Some(vertex) = self.members.items.iter().copied().max()
            && vertex as usize >= vertex_count
        {
            return Err(Error::Invalid(format!(
                "there is no vertex number {vertex}"
            )));
        }
        self.name_edges_by_position();
        let (costs, cost_places) = self.costs.scaled(vertex_count, "costs")?;
        let (weights, weight_places) = self.weights.scaled(self.members.len(), "weights")?;
        self.members.sort_each();
        Ok(Hypergraph {
            incidence: Incidence::new(self.members, costs, weights),
            vertex_names: self.vertex_names,
            edge_names: self.edge_names,
            cost_places,
            weight_places,
            rules: None,
            unfolded: None,
            name_order: Default::default(),
            group_limits: Default::default(),
        })
    }

    fn name_edges_by_position(&mut self) {
        if self.edge_names.are_positions() {
            self.edge_names = Names::positions(self.members.len());
        }
        for position in self.edge_names.len()..self.members.len() {
            self.edge_names.push_number(position as u64 + 1);
        }
    }
}

impl From<Hypergraph> for Builder {
    /// Takes a hypergraph apart without copying it, to add to it or to change its costs and weights. Its rules are lost.
    fn from(graph: Hypergraph) -> Self {
        let costs = Amounts::from_scaled(graph.incidence.costs(), graph.cost_places);
        let weights = Amounts::from_scaled(graph.incidence.weights(), graph.weight_places);
        let Hypergraph {
            incidence,
            vertex_names,
            edge_names,
            ..
        } = graph;
        Self {
            vertex_names,
            edge_names,
            members: incidence.into_members(),
            costs,
            weights,
        }
    }
}
