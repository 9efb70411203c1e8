//! The plain definitions of a connected answer and of a neighbourhood. For tests.

use std::collections::BTreeSet;

use rand::RngExt;

use super::ruled::{allowed, meets};
use crate::run::{Random, SolverAnswer};
use crate::*;

/// Asks for a connected answer, a neighbourhood, or both.
pub(crate) fn draw_network_conditions(
    options: &mut Options,
    graph: &Hypergraph,
    random: &mut Random,
) {
    options.fill = false;
    options.connected = random.random_ratio(7, 8);
    let seed = random.random_range(graph.incidence.vertices());
    if random.random() && !options.exclude.contains(&seed) && !options.include.contains(&seed) {
        options.include.push(seed);
    }
    if !options.include.is_empty() && (!options.connected || random.random_ratio(1, 3)) {
        let hops = random.random_range(0..3);
        let near = neighbourhood(graph, &options.include, hops);
        options.have_copies.retain(|vertex| near.contains(vertex));
        options.hops = Some(hops);
    }
}

/// The vertices of a hyperedge, and those that may stand in for one.
fn linked(graph: &Hypergraph, edge: u32) -> Vec<u32> {
    let mut vertices = graph.vertices_of(edge).to_vec();
    for (vertex, substitute) in graph.rules().iter().flat_map(|rules| &rules.substitutes) {
        if graph.vertices_of(edge).contains(vertex) {
            vertices.push(*substitute);
        }
    }
    vertices
}

fn reached(edges: &[Vec<u32>], start: &[u32], hops: usize) -> BTreeSet<u32> {
    let mut seen = BTreeSet::from_iter(start.iter().copied());
    for _ in 0..hops {
        let touched = edges
            .iter()
            .filter(|edge| edge.iter().any(|end| seen.contains(end)));
        let ends: Vec<u32> = touched.flatten().copied().collect();
        seen.extend(ends);
    }
    seen
}

fn neighbourhood(graph: &Hypergraph, seeds: &[u32], hops: u32) -> BTreeSet<u32> {
    let edges: Vec<Vec<u32>> = graph
        .incidence
        .edges()
        .map(|edge| linked(graph, edge))
        .collect();
    reached(&edges, seeds, hops as usize)
}

/// Every selection that keeps all the rules, limits and conditions.
pub(crate) fn allowed_in_network(graph: &Hypergraph, options: &Options) -> Vec<SolverAnswer> {
    let owned = [&options.have[..], &options.have_copies].concat();
    let mut sets = allowed(graph, options);
    sets.retain(|set| meets(options, set));
    if let Some(hops) = options.hops {
        let near = neighbourhood(graph, &options.include, hops);
        sets.retain(|set| {
            set.vertices
                .iter()
                .all(|vertex| near.contains(vertex) || options.have.contains(vertex))
        });
    }
    if options.connected {
        sets.retain(|set| {
            let mut covered: Vec<Vec<u32>> =
                set.edges.iter().map(|&edge| linked(graph, edge)).collect();
            for edge in &mut covered {
                edge.retain(|end| set.vertices.contains(end) || owned.contains(end));
            }
            let members = [&set.vertices[..], &options.include].concat();
            let part = reached(
                &covered,
                &members[..members.len().min(1)],
                graph.vertex_count(),
            );
            members.iter().all(|member| part.contains(member))
        });
    }
    let answer = |set: super::ruled::Set| SolverAnswer {
        vertices: set.vertices,
        cost: set.cost,
        weight: set.weight,
    };
    sets.into_iter().map(answer).collect()
}
