//! Keeps the last hyperedges from the solver, to see how its choice does on them.

use crate::analysis::{Order, Popular, top};
use crate::conditions::check_vertices;
use crate::goal::Goal;
use crate::heuristics::{Landscape, Selection};
use crate::instance::Instance;
use crate::model::marked;
use crate::question::share_of;
use crate::rules::RuledInstance;
use crate::{Conditions, Decimal, Error, Frontier, Hypergraph, Options};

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

    later: Hypergraph,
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
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        let mut is_known = options
            .conditions()
            .owned((hypergraph.vertex_count(), count), name)
            .map_err(Error::untyped)?;
        if let Some(&edge) = options.require.iter().find(|&&edge| edge as usize >= kept) {
            let name = hypergraph.edge_name(edge);
            return Err(Error::Invalid(format!(
                "the hyperedge {name:?} is required, but it is among those held out"
            )));
        }
        let (earlier, later) = (
            hypergraph.slice(0..kept as u32)?,
            hypergraph.slice(kept as u32..count as u32)?,
        );
        let helpers = earlier.rules().into_iter().flat_map(|rules| {
            let pairs = rules.substitutes.iter().chain(&rules.prerequisites);
            pairs
                .map(|(_, other)| other)
                .chain(rules.needs.iter().flat_map(|need| &need.vertices))
        });
        earlier
            .incidence
            .by_edge()
            .items
            .iter()
            .chain(helpers)
            .for_each(|&vertex| is_known[vertex as usize] = true);
        options
            .exclude
            .iter()
            .for_each(|&vertex| is_known[vertex as usize] = false);
        let exclude = marked(
            &is_known
                .into_iter()
                .map(|is_known| !is_known)
                .collect::<Vec<_>>(),
        );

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

    /// Scores a selection, beside what popularity takes within `budget`.
    ///
    /// # Errors
    /// If a number names no vertex.
    pub fn score(&self, vertices: &[u32], budget: Decimal) -> Result<HoldoutScore, Error> {
        let (conditions, goal) = (
            self.options.conditions(),
            Goal::Densest {
                budget: self.earlier.budget_units(budget),
            },
        );
        let popular = match &self.earlier.rules {
            Some(rules) => RuledInstance::new(&self.earlier, rules, conditions)?.top(None, goal),
            None => top(&Instance::new(&self.earlier, conditions)?, None, goal),
        };
        Ok(HoldoutScore {
            weight: self.later_weight_of(vertices)?,
            baseline: self.later_weight_of(&popular)?,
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
        let pieces = match &self.earlier.rules {
            Some(rules) => RuledInstance::new(&self.earlier, rules, self.options.conditions())?
                .popular_pieces(),
            None => {
                let popular = Popular::new(
                    &Instance::new(&self.earlier, self.options.conditions())?,
                    None,
                );
                let costs = popular.prefixes[1..]
                    .iter()
                    .map(|&(cost, _)| self.earlier.as_cost(cost));
                costs
                    .zip(popular.sequence.iter().map(|&vertex| vec![vertex]))
                    .collect()
            }
        };
        let taken = std::iter::once(&[][..]).chain(pieces.iter().map(|(_, piece)| &piece[..]));
        let baselines =
            self.weights_along(&taken.map(|added| (added, &[][..])).collect::<Vec<_>>())?;
        let score = |(weight, budget)| HoldoutScore {
            weight,
            baseline: baselines[pieces.partition_point(|piece| piece.0 <= budget)],
        };
        Ok(self
            .weights_along(&changes)?
            .into_iter()
            .zip(budgets)
            .map(score)
            .collect())
    }

    /// The later weight that is covered after each change, which is the vertices added and those removed.
    fn weights_along(&self, changes: &[(&[u32], &[u32])]) -> Result<Vec<Decimal>, Error> {
        let (later, have) = (&self.later, &self.options.have);
        let named = changes
            .iter()
            .flat_map(|(added, removed)| added.iter().chain(*removed));
        check_vertices(named, later.vertex_count()).map_err(Error::untyped)?;
        if let Some(rules) = &later.rules {
            let instance = RuledInstance::new(
                later,
                rules,
                Conditions {
                    have: have.clone(),
                    ..Conditions::default()
                },
            )?;
            return Ok(instance.weights_along(changes.iter().copied()));
        }
        let landscape = Landscape::new(&later.incidence);
        let mut selection = Selection::new(&later.incidence, &landscape);
        // A selection does not count the hyperedges that are empty.
        let always_covered = later.incidence.weight_of(&[]);
        // The earlier part may have copies where the later has none.
        let mut counts = vec![0u32; later.vertex_count()];
        let mut apply = |&(added, removed): &(&[u32], &[u32])| {
            for (&vertex, step) in removed
                .iter()
                .zip(std::iter::repeat(-1))
                .chain(added.iter().zip(std::iter::repeat(1)))
            {
                let count = &mut counts[vertex as usize];
                if (std::mem::replace(count, count.saturating_add_signed(step)) == 0)
                    != (*count == 0)
                {
                    selection.flip(vertex, |_, _| {});
                }
            }
            later.as_weight(always_covered + selection.weight())
        };
        apply(&(have, &[]));
        Ok(changes.iter().map(apply).collect())
    }
}
