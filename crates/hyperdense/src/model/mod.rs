//! The one data model: a hypergraph with names, costs and weights.

mod amounts;
mod builder;
mod decimal;
mod disjoint_sets;
mod incidence;
mod limit;
mod limit_rows;
mod links;
mod names;
mod rows;
mod rules;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use builder::Builder;
pub use decimal::Decimal;
pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use incidence::{Incidence, LARGEST_TOTAL, difference, marked};
pub use limit::{Limit, Usage};
pub(crate) use limit_rows::{BUDGET_ROW, LimitRows, RowPair, Term};
use names::Names;
pub(crate) use rows::Rows;
pub(crate) use rules::{Coverage, Draft, Items, Layout, Unfolded};
pub use rules::{Group, Need, Rules, Tolerance};

use crate::error::Error;

/// A collection of sets (hyperedges) of items (vertices).
///
/// Vertices and hyperedges are numbered from 0, and each has a name. A vertex has a cost and a
/// hyperedge a weight, both 1 unless a [`Builder`] set them. A method that takes a number panics
/// if there is no such vertex or hyperedge, as indexing a slice does.
#[derive(Clone, Debug)]
pub struct Hypergraph {
    pub(crate) incidence: Incidence,
    vertex_names: Names,
    /// The vertices by their names. The parts of a hypergraph share it.
    name_order: Arc<OnceLock<Vec<u32>>>,
    edge_names: Names,
    /// The whole numbers in `incidence` count steps of 10^-places.
    pub(crate) cost_places: u32,
    pub(crate) weight_places: u32,
    rules: Option<Arc<Rules>>,
    /// The unfolding is there if a rule changes what a hyperedge or a vertex needs, which a group budget does not.
    pub(crate) unfolded: Option<Arc<Unfolded>>,
    /// The limit that each group budget stands for.
    group_limits: Arc<[Limit]>,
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
            let vertices: Vec<u32> = set
                .into_iter()
                .map(|name| builder.vertex(name.as_ref()))
                .collect();
            builder.edge(vertices);
        }
        builder.build()
    }

    /// A hypergraph whose names are positions, and whose costs and weights are whole numbers.
    pub(crate) fn unnamed(incidence: Incidence) -> Self {
        Self {
            vertex_names: Names::positions(incidence.vertex_count()),
            name_order: Arc::default(),
            edge_names: Names::positions(incidence.edge_count()),
            incidence,
            cost_places: 0,
            weight_places: 0,
            rules: None,
            unfolded: None,
            group_limits: Arc::default(),
        }
    }

    /// The same hypergraph under these rules, in place of any that it has.
    ///
    /// # Errors
    /// If a number names no vertex or hyperedge, or a rule cannot be meant as it stands.
    pub fn with_rules(mut self, rules: Rules) -> Result<Self, Error> {
        let rules = rules.tidied(self.vertex_count(), self.edge_count())?;
        self.unfolded = None;
        if rules.change_needs() {
            self.unfolded = Some(Arc::new(Unfolded::new(&self, &rules, Layout::Compact)?));
        }
        self.group_limits = rules
            .groups
            .iter()
            .map(|group| group.limit(&self))
            .collect();
        self.rules = (!rules.names().is_empty()).then(|| Arc::new(rules));
        Ok(self)
    }

    /// Its rules, unless every hyperedge simply needs all of its vertices.
    pub fn rules(&self) -> Option<&Rules> {
        self.rules.as_deref()
    }

    /// All the limits on a selection: those of the group budgets, and then the `others`.
    pub fn limits<'a>(&'a self, others: &'a [Limit]) -> Vec<&'a Limit> {
        self.group_limits.iter().chain(others).collect()
    }

    /// Its items and needs, which are worked out here unless a rule has called for them.
    pub(crate) fn unfold(&self, layout: Layout) -> Result<Arc<Unfolded>, Error> {
        let no_rules = Rules::default();
        let rules = self.rules().unwrap_or(&no_rules);
        match &self.unfolded {
            Some(unfolded) if layout == Layout::Compact || !rules.depend_on_layout() => {
                Ok(unfolded.clone())
            }
            _ => Unfolded::new(self, rules, layout).map(Arc::new),
        }
    }

    /// The same with items that suit these conditions. `included` lists a vertex once for each copy.
    pub(crate) fn unfold_for(
        &self,
        layout: Layout,
        owned_copies: &[u32],
        included: &[u32],
        limits: &[&Limit],
    ) -> Result<Arc<Unfolded>, Error> {
        let unfolded = self.unfold(layout)?;
        let refined = unfolded.refined(self, owned_copies, included, limits)?;
        Ok(refined.map_or(unfolded, Arc::new))
    }

    /// The most copies of a vertex that any hyperedge needs, and at least 1.
    pub fn most_copies(&self, vertex: u32) -> u32 {
        self.unfolded
            .as_ref()
            .map_or(1, |unfolded| unfolded.items.most_copies(vertex))
    }

    /// How many needs of a hyperedge must be met, and for each need the vertices that meet it, each with the number of
    /// its copy counted from 1.
    pub fn needs_of(&self, edge: u32) -> (u32, Vec<Vec<(u32, u32)>>) {
        let members = self.vertices_of(edge);
        let (Some(rules), Some(unfolded)) = (self.rules(), &self.unfolded) else {
            let needs = members.iter().map(|&vertex| vec![(vertex, 1)]);
            return (members.len() as u32, needs.collect());
        };
        let by_name = |&(vertex, copy): &(u32, u32)| (unfolded.items.of(vertex).start, copy);
        let mut needs = Vec::new();
        for (vertices, copy) in rules::each_need(rules, edge, members) {
            let mut need: Vec<(u32, u32)> = vertices.iter().map(|&vertex| (vertex, copy)).collect();
            need.sort_unstable_by_key(by_name);
            needs.push(need);
        }
        needs.sort_by(|left, right| left.iter().map(by_name).cmp(right.iter().map(by_name)));
        (rules.tolerance.least(needs.len() as u32), needs)
    }

    /// Marks the prerequisites of the marked vertices, and theirs in turn.
    pub(crate) fn mark_prerequisites(&self, is_marked: &mut [bool]) {
        let Some(rules) = self.rules() else { return };
        // The rules keep their pairs sorted, so those of one vertex stand together.
        let pairs = &rules.prerequisites;
        let mut pending = marked(is_marked);
        while let Some(vertex) = pending.pop() {
            let first = pairs.partition_point(|&(dependent, _)| dependent < vertex);
            let end = pairs.partition_point(|&(dependent, _)| dependent <= vertex);
            for &(_, prerequisite) in &pairs[first..end] {
                if !is_marked[prerequisite as usize] {
                    is_marked[prerequisite as usize] = true;
                    pending.push(prerequisite);
                }
            }
        }
    }

    /// Only these hyperedges, with their names and rules. All the vertices keep their numbers.
    ///
    /// # Errors
    /// If the numbers do not rise, or one names no hyperedge.
    pub fn part(&self, edges: &[u32]) -> Result<Self, Error> {
        let exists = |&last: &u32| (last as usize) < self.edge_count();
        if !edges.is_sorted_by(|left, right| left < right) || !edges.last().is_none_or(exists) {
            return Err(Error::Invalid(
                "the hyperedges of a part must exist, and be in rising order".into(),
            ));
        }
        // Each part inherits the order of the names, so sorting them here spares every part from doing so.
        self.name_order.get_or_init(|| self.vertex_names.sorted());
        let mut names = Names::default();
        for &edge in edges {
            names.push(&self.edge_name(edge));
        }
        self.with_only(edges, names)
    }

    /// These hyperedges with their rules, and with their names if they are the first. All the vertices keep their numbers.
    pub(crate) fn slice(&self, edges: Range<u32>) -> Result<Self, Error> {
        let mut names = Names::positions(edges.len());
        if self.has_edge_names() && edges.start == 0 {
            names = Names::default();
            for edge in edges.clone() {
                names.push(&self.edge_name(edge));
            }
        }
        self.with_only(&edges.collect::<Vec<u32>>(), names)
    }

    fn with_only(&self, edges: &[u32], edge_names: Names) -> Result<Self, Error> {
        let mut members = Rows::default();
        for &edge in edges {
            members.push(self.vertices_of(edge).iter().copied());
        }
        let weights = edges
            .iter()
            .map(|&edge| self.incidence.weight(edge))
            .collect();
        let rules = self.rules().map(|rules| rules.of_edges(edges));
        Self {
            incidence: Incidence::new(members, self.incidence.costs().to_vec(), weights),
            edge_names,
            vertex_names: self.vertex_names.clone(),
            name_order: self.name_order.clone(),
            rules: None,
            unfolded: None,
            group_limits: Arc::default(),
            ..*self
        }
        .with_rules(rules.unwrap_or_default())
    }

    /// The vertices by their names, if that is known already.
    pub(crate) fn known_name_order(&self) -> Option<&[u32]> {
        self.name_order.get().map(Vec::as_slice)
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
        self.incidence.by_edge().distinct_count()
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
        budget
            .floor_at(self.cost_places)
            .map_or(LARGEST_TOTAL, |units| {
                units.min(LARGEST_TOTAL.into()) as u64
            })
    }

    pub(crate) fn as_cost(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), self.cost_places)
    }

    pub(crate) fn as_weight(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), self.weight_places)
    }
}
