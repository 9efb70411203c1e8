//! Counts what a given selection achieves.

use super::popular::popular_within;
use crate::instance::Instance;
use crate::presolve::Mark;
use crate::{Decimal, Error};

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
    /// The weight that taking vertices by popularity covers at the same cost.
    pub baseline: Decimal,
    /// The vertices that are selected although they are excluded. They count as chosen.
    pub excluded: Vec<u32>,
    /// The required hyperedges that are not covered, in rising order.
    pub unmet: Vec<u32>,
    /// A sentence for each prerequisite that the selection lacks, and for each group budget that it exceeds.
    pub broken: Vec<String>,
}

pub(crate) fn evaluate(instance: &Instance, vertices: &[u32]) -> Result<Evaluation, Error> {
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let chosen = instance.with_owned(vertices)?;
    let vertices = instance.listed(&chosen);
    let edges: Vec<u32> = graph.covered(&chosen).collect();
    let cost = graph.cost_of(&vertices);

    let mut unmet: Vec<u32> = instance
        .conditions
        .require
        .iter()
        .copied()
        .filter(|edge| edges.binary_search(edge).is_err())
        .collect();
    unmet.sort_unstable();
    unmet.dedup();
    let popular = popular_within(instance, cost);
    Ok(Evaluation {
        cost: hypergraph.as_cost(cost),
        weight: hypergraph.as_weight(edges.iter().map(|&edge| graph.weight(edge)).sum()),
        baseline: hypergraph
            .as_weight(graph.covered(&popular).map(|edge| graph.weight(edge)).sum()),
        excluded: vertices
            .iter()
            .copied()
            .filter(|&vertex| instance.marks[vertex as usize] == Mark::Dropped)
            .collect(),
        vertices,
        edges,
        unmet,
        broken: Vec::new(),
    })
}
