//! Counts what a given selection achieves.

use super::popular::popular_within;
use crate::presolve::Mark;
use crate::shaping::Shaping;
use crate::{Decimal, Error, Hypergraph, Options};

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
}

/// Counts what `vertices` cost and cover, together with those in [`Options::have`].
///
/// ```
/// let drinks = hyperdense::Hypergraph::from_sets([["gin", "tonic"], ["gin", "vermouth"]])?;
/// let evaluation = hyperdense::evaluate(&drinks, &[0, 1], &Default::default())?;
/// assert_eq!(evaluation.edges, [0]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If a number names no vertex or hyperedge, or the side conditions contradict each other.
pub fn evaluate(hypergraph: &Hypergraph, vertices: &[u32], options: &Options) -> Result<Evaluation, Error> {
    let graph = &hypergraph.incidence;
    let shaping = Shaping::new(hypergraph, options)?;
    let chosen = with_owned(&shaping, vertices)?;
    let vertices = shaping.listed(&chosen);
    let edges: Vec<u32> = graph.covered(&chosen).collect();
    let cost = graph.cost_of(&vertices);

    let mut unmet: Vec<u32> =
        options.require.iter().copied().filter(|edge| edges.binary_search(edge).is_err()).collect();
    unmet.sort_unstable();
    unmet.dedup();
    let popular = popular_within(hypergraph, &shaping, cost);
    Ok(Evaluation {
        cost: hypergraph.as_cost(cost),
        weight: hypergraph.as_weight(edges.iter().map(|&edge| graph.weight(edge)).sum()),
        baseline: hypergraph.as_weight(graph.covered(&popular).map(|edge| graph.weight(edge)).sum()),
        excluded: vertices.iter().copied().filter(|&vertex| shaping.marks[vertex as usize] == Mark::Dropped).collect(),
        vertices,
        edges,
        unmet,
    })
}

/// For each vertex, whether it is owned or among `vertices`.
pub(super) fn with_owned(shaping: &Shaping, vertices: &[u32]) -> Result<Vec<bool>, Error> {
    let mut chosen = shaping.owned.clone();
    for &vertex in vertices {
        check_vertex(shaping, vertex)?;
        chosen[vertex as usize] = true;
    }
    Ok(chosen)
}

pub(super) fn check_vertex(shaping: &Shaping, vertex: u32) -> Result<(), Error> {
    let exists = (vertex as usize) < shaping.marks.len();
    if exists { Ok(()) } else { Err(Error::Invalid(format!("there is no vertex number {vertex}"))) }
}
