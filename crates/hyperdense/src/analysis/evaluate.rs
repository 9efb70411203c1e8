//! Counts what a given selection achieves.

use crate::error::Error;
use crate::model::{Decimal, Usage};
use crate::run::Goal;
use crate::solve::{Instance, unjoined};

/// What a selection costs and covers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The cost of `vertices`.
    pub cost: Decimal,
    /// The weight of `edges`.
    pub weight: Decimal,
    /// The selection in rising order, without repeats and without the vertices already owned.
    pub vertices: Vec<u32>,
    /// Every covered hyperedge, in rising order.
    pub edges: Vec<u32>,
    /// The weight that taking vertices by popularity covers at the same cost, or 0 if that cannot keep the limits.
    pub baseline: Decimal,
    /// The vertices that are selected although they are excluded. They count as chosen.
    pub excluded: Vec<u32>,
    /// The required hyperedges that are not covered, in rising order.
    pub unmet: Vec<u32>,
    /// A sentence for each prerequisite or included vertex that the selection lacks, for each limit that it breaks,
    /// and one if it must be connected and is not.
    pub broken: Vec<String>,
    /// What it uses of each of [`Hypergraph::limits`](crate::Hypergraph::limits).
    pub limits: Vec<Usage>,
}

pub(crate) fn evaluate(instance: &dyn Instance, vertices: &[u32]) -> Result<Evaluation, Error> {
    let units = instance.units();
    let mut count = instance.count(vertices);
    count
        .broken
        .extend(unjoined(instance, &count.answer.vertices, &count.edges)?);
    let same_cost = Goal::Densest {
        budget: count.answer.cost,
    };
    let popular = instance.weight_taken(&instance.ranking(None), same_cost);
    Ok(Evaluation {
        cost: units.as_cost(count.answer.cost),
        weight: units.as_weight(count.answer.weight),
        baseline: units.as_weight(popular.unwrap_or(0)),
        excluded: count.excluded(instance.conditions()),
        unmet: count.unmet(instance.conditions()),
        vertices: count.answer.vertices,
        edges: count.edges,
        broken: count.broken,
        limits: count.limits,
    })
}
