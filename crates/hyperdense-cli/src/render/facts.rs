//! What `info` tells of an input.

use std::collections::HashSet;

use hyperdense_io::Data;

const FIRST_EDGES: usize = 5;

/// The number of different hyperedges, the size of the largest, and the sum of all sizes.
pub(super) fn shape(data: &Data) -> (usize, usize, usize) {
    match data {
        Data::Hypergraph(graph) => (graph.distinct_edge_count(), graph.rank(), graph.incidence_count()),
        Data::Intervals(intervals) => {
            let sizes = intervals.intervals().iter().map(|&interval| intervals.vertices_within(interval).len());
            let distinct = intervals.intervals().iter().collect::<HashSet<_>>().len();
            (distinct, sizes.clone().max().unwrap_or(0), sizes.sum())
        }
    }
}

/// The vertices of the first few hyperedges.
pub(super) fn first_edges(data: &Data) -> Vec<Vec<u32>> {
    match data {
        Data::Hypergraph(graph) => {
            (0..graph.edge_count().min(FIRST_EDGES) as u32).map(|edge| graph.vertices_of(edge).to_vec()).collect()
        }
        Data::Intervals(intervals) => {
            let first = intervals.intervals().iter().take(FIRST_EDGES);
            first.map(|&interval| intervals.vertices_within(interval).collect()).collect()
        }
    }
}
