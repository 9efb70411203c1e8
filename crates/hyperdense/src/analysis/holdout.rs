//! Keeps the last hyperedges from the solver, to see how its choice does on them.

use super::Order;
use super::popular::{Popular, popular_within};
use crate::conditions::check_vertices;
use crate::heuristics::{Landscape, Selection};
use crate::instance::Instance;
use crate::model::{Incidence, Rows, marked};
use crate::question::share_of;
use crate::{Builder, Decimal, Error, Frontier, Hypergraph, Options};

/// A hypergraph cut in two: the earlier hyperedges to choose on, and the later ones to score on.
///
/// ```
/// use hyperdense::{Holdout, Hypergraph, densest};
///
/// let orders = Hypergraph::from_sets([["tea", "milk"], ["tea", "milk"], ["jam", "bread"], ["tea", "milk"]])?;
/// let holdout = Holdout::new(&orders, "0.25".parse()?, &Default::default())?;
/// let solution = densest(&holdout.earlier, 2, &holdout.options)?;
/// assert_eq!(holdout.score(&solution.vertices, 2.into())?.weight, 1.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Holdout {
    /// The first hyperedges, and all the vertices, with their numbers unchanged.
    pub earlier: Hypergraph,
    /// The options to solve `earlier` with. They exclude the vertices that it never uses, so that not
    /// even [`Options::fill`] can draw on the later part.
    pub options: Options,
    /// How many hyperedges are held out.
    pub later_edges: usize,
    /// Their weight.
    pub later_weight: Decimal,
    later: Incidence,
    later_places: u32,
}

/// What is covered of the hyperedges that were held out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HoldoutScore {
    /// The weight that the answer covers.
    pub weight: Decimal,
    /// The weight that the popularity ranking of the earlier part covers with the same budget.
    pub baseline: Decimal,
}

impl Holdout {
    /// Holds out the last `share` of the hyperedges, rounded up.
    ///
    /// # Errors
    /// If the share is not between 0 and 1 or leaves a part empty, if a required hyperedge is held
    /// out, or if the options do not fit the hypergraph.
    pub fn new(hypergraph: &Hypergraph, share: Decimal, options: &Options) -> Result<Self, Error> {
        if share == Decimal::ZERO || share >= Decimal::ONE {
            return Err(Error::Invalid(format!("the share to hold out must be between 0 and 1, not {share}")));
        }
        let graph = &hypergraph.incidence;
        let count = graph.edge_count();
        let kept = count - share_of(share, count as u64).unwrap_or(0) as usize;
        if kept == 0 {
            return Err(Error::Invalid(format!("holding out {share} of {count} hyperedges leaves none to choose on")));
        }
        let mut is_known = Instance::new(hypergraph, options.conditions()).map_err(Error::untyped)?.owned;
        if let Some(&edge) = options.require.iter().find(|&&edge| edge as usize >= kept) {
            let name = hypergraph.edge_name(edge);
            return Err(Error::Invalid(format!("the hyperedge {name:?} is required, but it is among those held out")));
        }

        let earlier = first_edges(hypergraph, kept as u32)?;
        earlier.incidence.by_edge().items.iter().for_each(|&vertex| is_known[vertex as usize] = true);
        options.exclude.iter().for_each(|&vertex| is_known[vertex as usize] = false);
        let exclude = marked(&is_known.into_iter().map(|is_known| !is_known).collect::<Vec<_>>());

        let mut members = Rows::default();
        graph.by_edge().iter().skip(kept).for_each(|row| members.push(row.iter().copied()));
        let later = Incidence::new(members, graph.costs().to_vec(), graph.weights()[kept..].to_vec());
        Ok(Self {
            earlier,
            options: Options { exclude, ..options.clone() },
            later_edges: later.edge_count(),
            later_weight: hypergraph.as_weight(later.total_weight()),
            later,
            later_places: hypergraph.weight_places,
        })
    }

    /// Scores a selection, beside what popularity takes within `budget`.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score(&self, vertices: &[u32], budget: Decimal) -> Result<HoldoutScore, Error> {
        let instance = Instance::new(&self.earlier, self.options.conditions())?;
        let weight = |chosen: &[bool]| self.later.covered(chosen).map(|edge| self.later.weight(edge)).sum();
        let popular = popular_within(&self.earlier, &instance, self.earlier.budget_units(budget));
        Ok(self.scored(weight(&instance.with_owned(vertices).map_err(Error::untyped)?), weight(&popular)))
    }

    /// Scores each point of a frontier of the earlier part.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_frontier(&self, frontier: &Frontier) -> Result<Vec<HoldoutScore>, Error> {
        self.score_changes(frontier.points.iter().map(|point| (point.k, &point.added[..], &point.removed[..])))
    }

    /// Scores each step of an order of the earlier part.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_order(&self, order: &Order) -> Result<Vec<HoldoutScore>, Error> {
        self.score_changes(order.steps.iter().map(|step| (step.k, std::slice::from_ref(&step.vertex), &[][..])))
    }

    /// Scores a selection after each change, which is a budget, the vertices added and those removed.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_changes<'a>(
        &self,
        changes: impl Iterator<Item = (Decimal, &'a [u32], &'a [u32])>,
    ) -> Result<Vec<HoldoutScore>, Error> {
        let instance = Instance::new(&self.earlier, self.options.conditions())?;
        let popular = Popular::new(&self.earlier.incidence, &self.later, &instance);
        let landscape = Landscape::new(&self.later);
        let mut selection = Selection::new(&self.later, &landscape);
        // A selection does not count the hyperedges that are empty.
        let always_covered = self.later.weight_of(&[]);
        for vertex in marked(&instance.owned) {
            selection.flip(vertex, |_, _| {});
        }
        let score = |(budget, added, removed): (Decimal, &[u32], &[u32])| {
            for &vertex in added.iter().chain(removed) {
                check_vertices(&[vertex], instance.owned.len()).map_err(Error::untyped)?;
                selection.flip(vertex, |_, _| {});
            }
            Ok(self.scored(always_covered + selection.weight(), popular.weight_at(self.earlier.budget_units(budget))))
        };
        changes.map(score).collect()
    }

    fn scored(&self, weight: u64, baseline: u64) -> HoldoutScore {
        let decimal = |steps: u64| Decimal::new(steps.into(), self.later_places);
        HoldoutScore { weight: decimal(weight), baseline: decimal(baseline) }
    }
}

fn first_edges(hypergraph: &Hypergraph, count: u32) -> Result<Hypergraph, Error> {
    let mut builder = Builder::new();
    for vertex in hypergraph.incidence.vertices() {
        builder.vertex(&hypergraph.vertex_name(vertex));
        builder.set_cost(vertex, hypergraph.cost(vertex));
    }
    for edge in 0..count {
        let members = hypergraph.vertices_of(edge).iter().copied();
        if hypergraph.has_edge_names() {
            builder.named_edge(&hypergraph.edge_name(edge), members);
        } else {
            builder.edge(members);
        }
        if hypergraph.weight(edge) != Decimal::ONE {
            builder.set_weight(edge, hypergraph.weight(edge));
        }
    }
    builder.build()
}
