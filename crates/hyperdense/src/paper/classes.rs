//! Splits a hypergraph of rank 3 or less into the simple uniform ones that the paper assumes.
//!
//! An optimum has a third of its weight in hyperedges of one size, and a logarithmic share of that
//! in one power-of-two class of weights. Within a class, counting hyperedges loses only a factor 2.

use std::collections::BTreeMap;

use super::scores::Scores;
use crate::model::Incidence;

/// Different hyperedges of one size whose weights are from `unit` up to twice that.
pub(super) struct Class<const SIZE: usize> {
    pub(super) unit: u64,
    pub(super) edges: Vec<[u32; SIZE]>,
}

/// Adds up the weights of repeats, and sorts the hyperedges into classes, the heaviest first.
pub(super) fn classes<const SIZE: usize>(
    edges: impl Iterator<Item = ([u32; SIZE], u64)>,
) -> Vec<Class<SIZE>> {
    let mut edges: Vec<_> = edges.filter(|&(_, weight)| weight > 0).collect();
    edges.sort_unstable();
    let mut classes = BTreeMap::<u32, Vec<_>>::new();
    for repeats in edges.chunk_by(|left, right| left.0 == right.0) {
        let weight: u64 = repeats.iter().map(|&(_, weight)| weight).sum();
        classes
            .entry(weight.ilog2())
            .or_default()
            .push(repeats[0].0);
    }
    classes
        .into_iter()
        .rev()
        .map(|(power, edges)| Class {
            unit: 1 << power,
            edges,
        })
        .collect()
}

/// The hyperedges of one size, with their weights.
pub(super) fn of_size<const SIZE: usize>(
    graph: &Incidence,
) -> impl Iterator<Item = ([u32; SIZE], u64)> {
    graph
        .by_edge()
        .iter()
        .zip(graph.weights())
        .filter_map(|(members, &weight)| Some((members.try_into().ok()?, weight)))
}

/// At most `budget` vertices with the most weight in hyperedges of one vertex. Sorting solves that size exactly.
pub(super) fn best_singles(graph: &Incidence, budget: usize) -> Vec<u32> {
    let mut singles = Scores::new(graph.vertex_count());
    for ([vertex], weight) in of_size(graph) {
        if weight > 0 {
            singles.add(vertex, weight);
        }
    }
    singles.top(budget)
}
