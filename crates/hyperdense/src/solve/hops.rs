//! The neighbourhood of the included vertices. Whatever lies beyond it is excluded, so that presolve drops it.

use crate::error::Error;
use crate::model::{Hypergraph, Incidence};
use crate::terms::Conditions;

/// The same conditions, with every vertex excluded that is more than their `hops` away from the included ones.
pub(super) fn exclude_far_vertices(
    hypergraph: &Hypergraph,
    mut conditions: Conditions,
) -> Result<Conditions, Error> {
    let Some(hops) = conditions.hops else {
        return Ok(conditions);
    };
    if conditions.include.is_empty() {
        return Err(Error::Invalid(
            "hops are counted from the included vertices, and there are none".into(),
        ));
    }
    let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
    let is_owned = conditions.owned((hypergraph.vertex_count(), hypergraph.edge_count()), name)?;
    let is_near = neighbourhood(hypergraph, &conditions.include, hops)?;
    // The further copies of a partly owned vertex would have to be excluded, and only whole vertices can be.
    if let Some(&vertex) = conditions
        .have_copies
        .iter()
        .find(|&&vertex| !is_near[vertex as usize])
    {
        return Err(Error::Invalid(format!(
            "some copies of {:?} are owned, but it is more hops away than the {hops} allowed; own all of it or none",
            name(vertex)
        )));
    }
    let is_far = |vertex: u32| !is_near[vertex as usize] && !is_owned[vertex as usize];
    // Under rules, a required hyperedge may do without some of its vertices.
    if hypergraph.unfolded.is_none() {
        for &edge in &conditions.require {
            if let Some(&vertex) = hypergraph
                .vertices_of(edge)
                .iter()
                .find(|&&vertex| is_far(vertex))
            {
                return Err(Error::Invalid(format!(
                    "the hyperedge {:?} is required, but its vertex {:?} is more hops away than the {hops} allowed",
                    hypergraph.edge_name(edge),
                    name(vertex)
                )));
            }
        }
    }
    let graph = &hypergraph.incidence;
    let is_excluded = graph.mark(&conditions.exclude);
    let excluded = graph
        .vertices()
        .filter(|&vertex| is_far(vertex) || is_excluded[vertex as usize]);
    conditions.exclude = excluded.collect();
    Ok(conditions)
}

/// For each vertex, whether at most `hops` hyperedges lead to it from one of the `seeds`.
fn neighbourhood(hypergraph: &Hypergraph, seeds: &[u32], hops: u32) -> Result<Vec<bool>, Error> {
    let links = hypergraph.links()?;
    let mut is_near = links.mark(seeds);
    let mut is_open = vec![true; links.edge_count()];
    let mut ring = seeds.to_vec();
    for _ in 0..hops {
        ring = next_ring(&links, &mut is_open, &ring, &mut is_near);
        if ring.is_empty() {
            break;
        }
    }
    Ok(is_near)
}

/// The unseen vertices that an open hyperedge joins to a ring. It marks them as seen, and closes the hyperedges that it
/// passes.
pub(super) fn next_ring(
    graph: &Incidence,
    is_open: &mut [bool],
    ring: &[u32],
    is_seen: &mut [bool],
) -> Vec<u32> {
    let mut next = Vec::new();
    for &edge in ring.iter().flat_map(|&vertex| graph.incident(vertex)) {
        if !is_open[edge as usize] {
            continue;
        }
        is_open[edge as usize] = false;
        for &other in graph.members(edge) {
            if !is_seen[other as usize] {
                is_seen[other as usize] = true;
                next.push(other);
            }
        }
    }
    next
}
