//! Keeps the last hyperedges from the solver, to see how its choice does on them.

use std::ops::Range;

use crate::analysis::{Frontier, Order};
use crate::error::Error;
use crate::model::{Decimal, Hypergraph, marked};
use crate::run::Goal;
use crate::solve::{AnyInstance, RunningCount};
use crate::terms::{Conditions, Options, check_vertices, share_of};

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
    /// even [`Options::fill`] can draw on the later part. Those that are included or count towards a minimum stay.
    pub options: Options,
    /// How many hyperedges are held out.
    pub later_edges: usize,
    /// Their weight.
    pub later_weight: Decimal,

    later: Hypergraph,
}

/// What is covered of the hyperedges that were held out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HoldoutScore {
    /// The weight that the answer covers.
    pub weight: Decimal,
    /// The weight that the popularity ranking of the earlier part covers with the same budget, or 0 if that cannot
    /// keep the limits.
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
            return Err(Error::Invalid(format!(
                "the share to hold out must be between 0 and 1, not {share}"
            )));
        }
        let count = hypergraph.edge_count();
        match count - share_of(share, count as u64).unwrap_or(0) as usize {
            0 => Err(Error::Invalid(format!(
                "holding out {share} of {count} hyperedges leaves none to choose on"
            ))),
            kept => Self::after(hypergraph, kept, options),
        }
    }

    /// Holds out all but the first `kept` hyperedges.
    ///
    /// # Errors
    /// As for [`Self::new`].
    pub fn after(hypergraph: &Hypergraph, kept: usize, options: &Options) -> Result<Self, Error> {
        let count = hypergraph.edge_count();
        if !(1..count).contains(&kept) {
            return Err(Error::Invalid(format!(
                "choosing on {kept} of {count} hyperedges leaves one part empty"
            )));
        }
        Self::within(hypergraph, kept..count, options)
    }

    /// Holds out these hyperedges, which may be none, and keeps those before them. Any after them play no part.
    ///
    /// # Errors
    /// As for [`Self::new`].
    pub fn within(
        hypergraph: &Hypergraph,
        held: Range<usize>,
        options: &Options,
    ) -> Result<Self, Error> {
        let kept = held.start;
        let count = hypergraph.edge_count();
        if kept == 0 || kept > held.end || held.end > count {
            return Err(Error::Invalid(format!(
                "the hyperedges {held:?} of {count} cannot be held out with some left to choose on"
            )));
        }
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        let is_owned = options
            .conditions()
            .owned((hypergraph.vertex_count(), count), name)
            .map_err(Error::untyped)?;
        if let Some(&edge) = options.require.iter().find(|&&edge| edge as usize >= kept) {
            let name = hypergraph.edge_name(edge);
            return Err(Error::Invalid(format!(
                "the hyperedge {name:?} is required, but it is among those held out"
            )));
        }
        let earlier = hypergraph.slice(0..kept as u32)?;
        let later = hypergraph.slice(kept as u32..held.end as u32)?;
        let exclude = vertices_to_exclude(&earlier, options, is_owned);

        Ok(Self {
            earlier,
            options: Options {
                exclude,
                ..options.clone()
            },
            later_edges: later.edge_count(),
            later_weight: later.total_weight(),

            later,
        })
    }

    /// The same cut of only these hyperedges, by their rising numbers before the cut. Either side may be empty. The
    /// options stay, so the part may choose whatever the whole knew of.
    ///
    /// # Errors
    /// If the numbers do not rise or exist, or if a hyperedge is required.
    pub fn part(&self, edges: &[u32]) -> Result<Self, Error> {
        if !self.options.require.is_empty() {
            return Err(Error::Invalid(
                "a part of a holdout cannot require hyperedges".into(),
            ));
        }
        let kept = self.earlier.edge_count() as u32;
        let (earlier, later) =
            edges.split_at(edges.iter().take_while(|&&edge| edge < kept).count());
        let later: Vec<u32> = later.iter().map(|edge| edge.wrapping_sub(kept)).collect();
        let later = self.later.part(&later)?;
        Ok(Self {
            earlier: self.earlier.part(earlier)?,
            options: self.options.clone(),
            later_edges: later.edge_count(),
            later_weight: later.total_weight(),
            later,
        })
    }

    /// The hyperedges that were held out, numbered from 0, with all the vertices.
    pub fn later(&self) -> &Hypergraph {
        &self.later
    }

    /// Those of them that a selection covers, in rising order.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn later_edges_of(&self, vertices: &[u32]) -> Result<Vec<u32>, Error> {
        check_vertices(vertices, self.later.vertex_count()).map_err(Error::untyped)?;
        Ok(self.later_instance()?.count(vertices).edges)
    }

    /// Scores a selection, beside what popularity takes within `budget`.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score(&self, vertices: &[u32], budget: Decimal) -> Result<HoldoutScore, Error> {
        let earlier = self.earlier_instance()?;
        let goal = Goal::Densest {
            budget: self.earlier.budget_units(budget),
        };
        let popular = earlier.take(&earlier.ranking(None), goal);
        let keeps_limits = self.options.limits.is_empty() || earlier.count(&popular).keeps_limits();
        Ok(HoldoutScore {
            weight: self.later_weight_of(vertices)?,
            baseline: if keeps_limits {
                self.later_weight_of(&popular)?
            } else {
                Decimal::ZERO
            },
        })
    }

    /// The weight that a selection covers of the hyperedges that were held out.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn later_weight_of(&self, vertices: &[u32]) -> Result<Decimal, Error> {
        Ok(self.weights_along(&[(vertices, &[])])?[0])
    }

    /// Scores each point of a frontier of the earlier part.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_frontier(&self, frontier: &Frontier) -> Result<Vec<HoldoutScore>, Error> {
        self.score_changes(
            frontier
                .points
                .iter()
                .map(|point| (point.k, &point.added[..], &point.removed[..])),
        )
    }

    /// Scores each step of an order of the earlier part.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_order(&self, order: &Order) -> Result<Vec<HoldoutScore>, Error> {
        self.score_changes(
            order
                .steps
                .iter()
                .map(|step| (step.k, std::slice::from_ref(&step.vertex), &[][..])),
        )
    }

    /// Scores a selection after each change, which is a budget, the vertices added and those removed.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score_changes<'a>(
        &self,
        changes: impl Iterator<Item = (Decimal, &'a [u32], &'a [u32])>,
    ) -> Result<Vec<HoldoutScore>, Error> {
        let (budgets, changes): (Vec<Decimal>, Vec<_>) = changes
            .map(|(budget, added, removed)| (budget, (added, removed)))
            .unzip();
        let earlier = self.earlier_instance()?;
        let popular = earlier.prefixes(&earlier.ranking(None));
        // The ranking grows from what it takes for one budget to what it takes for the next, or shrinks back.
        let mut popular_changes = Vec::new();
        let mut before = 0;
        for &budget in &budgets {
            let length = popular.within(self.earlier.budget_units(budget)).length;
            let between = &popular.sequence[before.min(length)..before.max(length)];
            popular_changes.push(if length >= before {
                (between, &[][..])
            } else {
                (&[][..], between)
            });
            before = length;
        }
        let weights = self.weights_along(&changes)?;
        let baselines = self.weights_along(&popular_changes)?;
        let score = |(weight, baseline)| HoldoutScore { weight, baseline };
        Ok(weights.into_iter().zip(baselines).map(score).collect())
    }

    fn earlier_instance(&self) -> Result<AnyInstance<'_>, Error> {
        AnyInstance::of_hypergraph(&self.earlier, self.options.conditions())
    }

    fn later_instance(&self) -> Result<AnyInstance<'_>, Error> {
        let conditions = Conditions {
            have: self.options.have.clone(),
            have_copies: self.options.have_copies.clone(),
            ..Conditions::default()
        };
        AnyInstance::of_hypergraph(&self.later, conditions)
    }

    /// The later weight that is covered after each change, which is the vertices added and those removed.
    fn weights_along(&self, changes: &[(&[u32], &[u32])]) -> Result<Vec<Decimal>, Error> {
        let named = changes
            .iter()
            .flat_map(|(added, removed)| added.iter().chain(*removed));
        check_vertices(named.clone(), self.later.vertex_count()).map_err(Error::untyped)?;
        let later = self.later_instance()?;
        let mut count = RunningCount::new(&*later, named.copied());
        let mut weights = Vec::new();
        for (added, removed) in changes {
            count.change(added, removed);
            weights.push(self.later.as_weight(count.weight()));
        }
        Ok(weights)
    }
}

/// The vertices that the options exclude, and those that neither the earlier part nor the options know of.
fn vertices_to_exclude(earlier: &Hypergraph, options: &Options, is_owned: Vec<bool>) -> Vec<u32> {
    let mut is_known = is_owned;
    for &vertex in earlier.incidence.by_edge().items.iter() {
        is_known[vertex as usize] = true;
    }
    if let Some(rules) = earlier.rules() {
        for &(_, other) in rules.substitutes.iter().chain(&rules.prerequisites) {
            is_known[other as usize] = true;
        }
        for &vertex in rules.needs.iter().flat_map(|need| &need.vertices) {
            is_known[vertex as usize] = true;
        }
    }
    // What must be chosen, or may have to be, is known whatever the hyperedges hold.
    let minima = options.limits.iter().filter(|limit| limit.has_minimum());
    let counted = minima
        .flat_map(|limit| &limit.amounts)
        .map(|(vertex, _)| vertex);
    for &vertex in counted.chain(&options.include) {
        is_known[vertex as usize] = true;
    }
    for &vertex in &options.exclude {
        is_known[vertex as usize] = false;
    }
    let is_excluded: Vec<bool> = is_known.into_iter().map(|is_known| !is_known).collect();
    marked(&is_excluded)
}
