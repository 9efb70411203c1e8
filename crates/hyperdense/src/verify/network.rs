//! Checks the conditions on a group in a network: that it is connected, and near the included vertices.

use super::Rejection;
use super::verdict::{ensure, rejection};
use crate::model::{Hypergraph, Incidence};

/// For each vertex, the fewest hyperedges on a path to it from one of the `seeds`, if any path passes only through the
/// hyperedges and the vertices that are usable.
fn distances(
    links: &Incidence,
    seeds: &[u32],
    mut is_usable_edge: Vec<bool>,
    is_usable_vertex: impl Fn(u32) -> bool,
) -> Vec<Option<u32>> {
    let mut distances = vec![None; links.vertex_count()];
    let mut queue = std::collections::VecDeque::new();
    for &seed in seeds {
        distances[seed as usize] = Some(0);
        queue.push_back((seed, 0));
    }
    while let Some((vertex, distance)) = queue.pop_front() {
        for &edge in links.incident(vertex) {
            if !is_usable_edge[edge as usize] {
                continue;
            }
            is_usable_edge[edge as usize] = false;
            for &other in links.members(edge) {
                if distances[other as usize].is_none() && is_usable_vertex(other) {
                    distances[other as usize] = Some(distance + 1);
                    queue.push_back((other, distance + 1));
                }
            }
        }
    }
    distances
}

/// For each vertex, whether at most `hops` hyperedges lead to it from an `included` one.
pub(super) fn near(
    graph: &Hypergraph,
    included: &[u32],
    hops: u32,
) -> Result<Vec<bool>, Rejection> {
    ensure!(
        !included.is_empty(),
        Format,
        "there are hops, but no included vertex to count them from"
    );
    let links = graph
        .links()
        .map_err(|error| rejection!(Input, "{error}"))?;
    let distances = distances(&links, included, vec![true; graph.edge_count()], |_| true);
    let is_near = |distance: Option<u32>| distance.is_some_and(|distance| distance <= hops);
    Ok(distances.into_iter().map(is_near).collect())
}

/// Checks that the `covered` hyperedges join the `members`, by way of held vertices alone.
pub(super) fn check_joined(
    graph: &Hypergraph,
    members: &[u32],
    covered: &[u32],
    is_held: impl Fn(u32) -> bool,
) -> Result<(), Rejection> {
    let Some(&first) = members.first() else {
        return Ok(());
    };
    let links = graph
        .links()
        .map_err(|error| rejection!(Input, "{error}"))?;
    let mut is_covered = vec![false; graph.edge_count()];
    for &edge in covered {
        is_covered[edge as usize] = true;
    }
    let distances = distances(&links, &[first], is_covered, is_held);
    for &member in members {
        ensure!(
            distances[member as usize].is_some(),
            Feasibility,
            "the answer must be connected, but {:?} is not joined to {:?}",
            graph.vertex_name(member),
            graph.vertex_name(first)
        );
    }
    Ok(())
}
