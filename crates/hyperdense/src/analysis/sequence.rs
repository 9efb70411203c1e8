//! Sequences of all the vertices of a hypergraph, and the smaller hypergraphs that they fall into.

use crate::model::{Incidence, Rows};

/// For each vertex, its place in the sequence.
pub(super) fn places(sequence: &[u32]) -> Vec<u32> {
    let mut places = vec![0; sequence.len()];
    for (place, &vertex) in (0..).zip(sequence) {
        places[vertex as usize] = place;
    }
    places
}

/// The place at which a hyperedge is completed. It must not be empty.
fn completion(members: &[u32], places: &[u32]) -> usize {
    members
        .iter()
        .fold(0, |last, &vertex| last.max(places[vertex as usize])) as usize
}

/// The work of one function here: a few passes over the hypergraph.
pub(super) fn pass_work(graph: &Incidence) -> usize {
    3 * graph.size() + 4 * graph.edge_count() + 4 * graph.vertex_count() + 100
}

/// Cuts the sequence into windows, which end before the places in `ends`, and gives each as a
/// hypergraph: the hyperedges that are completed in it, without the vertices that come earlier.
/// Its vertices are numbered by their places, from 0. How one window is ordered affects no other.
pub(super) fn windows(graph: &Incidence, sequence: &[u32], ends: &[usize]) -> Vec<Incidence> {
    let places = places(sequence);
    let starts: Vec<usize> = std::iter::once(0).chain(ends.iter().copied()).collect();
    let mut window_at = vec![ends.len(); sequence.len()];
    for (window, span) in starts.windows(2).enumerate() {
        window_at[span[0]..span[1]].fill(window);
    }

    let mut edges = vec![(Rows::default(), Vec::new()); ends.len()];
    // Most hyperedges are left with one vertex, and those are merged.
    let mut singles = vec![0; sequence.len()];
    let mut row = Vec::new();
    for (members, &weight) in graph.by_edge().iter().zip(graph.weights()) {
        let last = completion(members, &places);
        let Some((rows, weights)) = edges.get_mut(window_at[last]) else {
            continue;
        };
        let start = starts[window_at[last]] as u32;
        row.clear();
        row.extend(
            members
                .iter()
                .filter_map(|&vertex| places[vertex as usize].checked_sub(start)),
        );
        if row.len() == 1 {
            singles[last] += weight;
        } else {
            row.sort_unstable();
            rows.push(row.iter().copied());
            weights.push(weight);
        }
    }
    let mut windows = Vec::with_capacity(ends.len());
    for ((mut rows, mut weights), span) in edges.into_iter().zip(starts.windows(2)) {
        let start = span[0];
        let end = span[1];
        for (vertex, &weight) in (0..).zip(&singles[start..end]) {
            if weight > 0 {
                rows.push([vertex]);
                weights.push(weight);
            }
        }
        let costs = sequence[start..end]
            .iter()
            .map(|&vertex| graph.cost(vertex));
        windows.push(Incidence::new(rows, costs.collect(), weights));
    }
    windows
}

/// Puts a window of a sequence into an order that was found for the window's own hypergraph.
pub(super) fn reorder(window: &mut [u32], order: &[u32]) {
    let reordered: Vec<u32> = order.iter().map(|&place| window[place as usize]).collect();
    window.copy_from_slice(&reordered);
}

/// Delays each vertex until a hyperedge needs it. No hyperedge is completed any later for it.
pub(super) fn just_in_time(graph: &Incidence, sequence: &mut [u32]) {
    let places = places(sequence);
    let mut needed_at = vec![usize::MAX; sequence.len()];
    for members in graph.by_edge().iter() {
        let last = completion(members, &places);
        for &vertex in members {
            needed_at[vertex as usize] = needed_at[vertex as usize].min(last);
        }
    }
    sequence.sort_by_key(|&vertex| needed_at[vertex as usize]);
}

/// For each place, the weight that its vertex adds to those before it.
pub(super) fn gains(graph: &Incidence, sequence: &[u32]) -> Vec<u64> {
    let mut gains = crate::solve::popularity::gains(
        graph,
        &vec![crate::presolve::Mark::Open; sequence.len()],
        sequence,
    );
    gains.remove(0);
    gains
}

/// Adds up costs and weights.
pub(super) fn running_totals(steps: impl Iterator<Item = (u64, u64)>) -> Vec<(u64, u64)> {
    let mut totals = Vec::new();
    let mut total_cost = 0;
    let mut total_weight = 0;
    for (cost, weight) in steps {
        total_cost += cost;
        total_weight += weight;
        totals.push((total_cost, total_weight));
    }
    totals
}
