//! The part of a large hypergraph that the search for a connected answer looks at.
//!
//! Setting that search up takes many times as long as reading the input. So it gets only the hyperedges that may be
//! covered and, if those are many, only the surroundings of its starts.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::error::Error;
use crate::model::{Hypergraph, Incidence};
use crate::solve::Instance;
use crate::solve::hops::next_ring;
use crate::terms::Conditions;

/// Some hyperedges of an input with all its vertices, under the same conditions.
pub(super) struct Surroundings {
    pub(super) hypergraph: Hypergraph,
    pub(super) conditions: Conditions,
    /// Whether it has every hyperedge that an answer can cover, so that what is proved of it holds for the input.
    pub(super) is_complete: bool,
}

/// The hyperedges around the `starts`, with about `size` incidences. It is `None` if the whole input is to be searched.
pub(super) fn surroundings(
    instance: &dyn Instance,
    starts: &[Vec<u32>],
    size: usize,
) -> Result<Option<Surroundings>, Error> {
    let hypergraph = instance.units();
    let graph = &hypergraph.incidence;
    let mut conditions = instance.conditions().clone();
    // Under rules a hyperedge may count without some of its vertices, and the input has been unfolded already.
    if hypergraph.unfolded.is_some() || (conditions.exclude.is_empty() && graph.size() <= size) {
        return Ok(None);
    }
    let mut is_allowed = vec![true; graph.vertex_count()];
    for &vertex in &conditions.exclude {
        is_allowed[vertex as usize] = false;
    }
    let mut edges: Vec<u32> = graph.covered(&is_allowed).collect();
    let incidences: usize = edges.iter().map(|&edge| graph.members(edge).len()).sum();
    let is_complete = incidences <= size;
    if !is_complete {
        let mut anchors = starts.concat();
        anchors.extend(&conditions.include);
        for &edge in &conditions.require {
            anchors.extend(graph.members(edge));
        }
        anchors.retain(|&vertex| is_allowed[vertex as usize]);
        let mut is_usable = vec![false; graph.edge_count()];
        for &edge in &edges {
            is_usable[edge as usize] = true;
        }
        let core = with_paths(graph, is_usable.clone(), anchors);
        let is_kept = grown(graph, is_usable, &conditions.have, core, size);
        edges = graph.covered(&is_kept).collect();
    }
    for required in &mut conditions.require {
        *required = edges.partition_point(|edge| edge < required) as u32;
    }
    Ok(Some(Surroundings {
        hypergraph: hypergraph.part(&edges)?,
        conditions,
        is_complete,
    }))
}

/// The `anchors`, and the vertices of the hyperedges on a shortest path to each from the first, as far as the
/// open hyperedges have one.
fn with_paths(graph: &Incidence, mut is_open: Vec<bool>, anchors: Vec<u32>) -> Vec<u32> {
    let Some(&first) = anchors.first() else {
        return anchors;
    };
    let is_anchor = graph.mark(&anchors);
    let mut unreached = is_anchor.iter().filter(|&&is_anchor| is_anchor).count() - 1;
    // For each vertex that is reached, the hyperedge that leads to it and the vertex before that.
    let mut steps: Vec<Option<(u32, u32)>> = vec![None; graph.vertex_count()];
    let mut queue = VecDeque::from([first]);
    while unreached > 0
        && let Some(vertex) = queue.pop_front()
    {
        for &edge in graph.incident(vertex) {
            if !is_open[edge as usize] {
                continue;
            }
            is_open[edge as usize] = false;
            for &other in graph.members(edge) {
                if other != first && steps[other as usize].is_none() {
                    steps[other as usize] = Some((edge, vertex));
                    unreached -= usize::from(is_anchor[other as usize]);
                    queue.push_back(other);
                }
            }
        }
    }
    let mut vertices = anchors.clone();
    for mut vertex in anchors {
        // A step is taken only once, since the paths share their beginnings.
        while let Some((edge, before)) = steps[vertex as usize].take() {
            vertices.extend(graph.members(edge));
            vertex = before;
        }
    }
    vertices
}

/// Marks what is `owned` and the `core`, and then its neighbours by open hyperedges, ring by ring, until they cover `size`
/// incidences. Within a ring, those of highest degree go first.
fn grown(
    graph: &Incidence,
    mut is_open: Vec<bool>,
    owned: &[u32],
    core: Vec<u32>,
    size: usize,
) -> Vec<bool> {
    let mut is_kept = graph.mark(owned);
    let mut is_seen = graph.mark(&core);
    let mut lacking: Vec<u32> = graph
        .by_edge()
        .iter()
        .map(|members| {
            members
                .iter()
                .filter(|&&vertex| !is_kept[vertex as usize])
                .count() as u32
        })
        .collect();
    let mut covered = 0;
    let mut ring = core;
    let mut is_core = true;
    while !ring.is_empty() {
        for &vertex in &ring {
            if covered >= size && !is_core {
                return is_kept;
            }
            if is_kept[vertex as usize] {
                continue;
            }
            is_kept[vertex as usize] = true;
            for &edge in graph.incident(vertex) {
                lacking[edge as usize] -= 1;
                if lacking[edge as usize] == 0 {
                    covered += graph.members(edge).len();
                }
            }
        }
        ring = next_ring(graph, &mut is_open, &ring, &mut is_seen);
        ring.sort_by_cached_key(|&vertex| Reverse(graph.incident(vertex).len()));
        is_core = false;
    }
    is_kept
}
