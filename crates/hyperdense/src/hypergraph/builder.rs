//! Puts a hypergraph together.

use super::names::{NameList, Names};
use super::{Decimal, Hypergraph, Incidence, LARGEST_TOTAL, Rows};
use crate::Error;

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
    vertex_names: NameList,
    edge_names: NameList,
    members: Rows,
    costs: Vec<(u32, Decimal)>,
    weights: Vec<(u32, Decimal)>,
}

impl Builder {
    /// A builder with no vertices and no hyperedges.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of the vertex with this name, which is added if it is new. Numbers count from 0.
    pub fn vertex(&mut self, name: &str) -> u32 {
        self.vertex_names.find(name).unwrap_or_else(|| self.vertex_names.push(name))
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
        self.costs.push((vertex, cost));
    }

    /// Sets the weight of a hyperedge, which is 1 otherwise.
    pub fn set_weight(&mut self, edge: u32, weight: Decimal) {
        self.weights.push((edge, weight));
    }

    /// The hypergraph.
    ///
    /// # Errors
    /// If a number names no vertex or hyperedge, or if the counts, costs or weights are too large.
    pub fn build(mut self) -> Result<Hypergraph, Error> {
        let vertex_count = self.vertex_names.len();
        if vertex_count.max(self.members.len()).max(self.members.items.len()) >= u32::MAX as usize {
            return Err(Error::Overflow("the hypergraph has 2^32 vertices, hyperedges or incidences".into()));
        }
        if let Some(vertex) = self.members.items.iter().find(|&&vertex| vertex as usize >= vertex_count) {
            return Err(Error::Invalid(format!("there is no vertex number {vertex}")));
        }
        let edge_names = if self.edge_names.len() == 0 {
            Names::Numbered { first: 1 }
        } else {
            self.name_edges_by_position();
            Names::Listed(self.edge_names)
        };
        let (costs, cost_places) = scale(&self.costs, vertex_count, "costs")?;
        let (weights, weight_places) = scale(&self.weights, self.members.len(), "weights")?;
        sort_rows(&mut self.members);
        Ok(Hypergraph {
            incidence: Incidence::new(self.members, costs, weights),
            vertex_names: Names::Listed(self.vertex_names),
            edge_names,
            cost_places,
            weight_places,
        })
    }

    fn name_edges_by_position(&mut self) {
        for position in self.edge_names.len()..self.members.len() {
            self.edge_names.push(&(position + 1).to_string());
        }
    }
}

/// Whole numbers for `count` amounts that are 1 unless given, and the decimal places that they share.
fn scale(given: &[(u32, Decimal)], count: usize, what: &str) -> Result<(Vec<u64>, u32), Error> {
    let places = given.iter().map(|(_, amount)| amount.places()).max().unwrap_or(0);
    let whole = |amount: Decimal| amount.floor_at(places).and_then(|units| units.try_into().ok()).unwrap_or(u64::MAX);
    let mut amounts = vec![whole(Decimal::ONE); count];
    for &(position, amount) in given {
        let unknown = || Error::Invalid(format!("the {what} name number {position}, which does not exist"));
        *amounts.get_mut(position as usize).ok_or_else(unknown)? = whole(amount);
    }
    if amounts.iter().map(|&amount| u128::from(amount)).sum::<u128>() > LARGEST_TOTAL.into() {
        return Err(Error::Overflow(format!(
            "the {what} add up to more than 18 digits, counting their {places} decimal places; round them or use a larger unit"
        )));
    }
    Ok((amounts, places))
}

/// Sorts each row and drops its repeats, in place.
fn sort_rows(rows: &mut Rows) {
    let (mut start, mut kept) = (0, 0);
    for row in 1..rows.starts.len() {
        let (first_kept, end) = (kept, rows.starts[row] as usize);
        rows.items[start..end].sort_unstable();
        for position in start..end {
            if kept == first_kept || rows.items[kept - 1] != rows.items[position] {
                rows.items[kept] = rows.items[position];
                kept += 1;
            }
        }
        rows.starts[row] = kept as u32;
        start = end;
    }
    rows.items.truncate(kept);
    rows.items.shrink_to_fit();
}
