//! Peeling: removes a vertex of least weighted degree, again and again.
//!
//! It makes the choices that the paper calls arbitrary. The engine's peeling removes many vertices at
//! once, which is faster, but the counts below hold only for one vertex at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scores::Scores;
use crate::model::Incidence;
use crate::run::Meter;

/// At most `count` of some distinct `vertices`.
///
/// At rank α, the degrees of N vertices add up to at most α times their weight, so a removal keeps
/// a share of at least 1 − α/N. From N vertices down to k that multiplies to C(k,α)/C(N,α).
///
/// Among different hyperedges, a removal leaves at most α − 1 vertices in none, and those go next. So
/// ⌊k/α⌋ hyperedges stay if there were as many, which is what any choice of hyperedges would give.
pub(super) fn peel_to_size(
    graph: &Incidence,
    vertices: &[u32],
    count: usize,
    meter: &mut Meter,
) -> Vec<u32> {
    if vertices.len() <= count {
        return vertices.to_vec();
    }
    let edges: Vec<u32> = graph.covered(&graph.mark(vertices)).collect();
    let mut surplus = vertices.len() - count;
    let may_go = |_degree| {
        if surplus == 0 {
            return false;
        }
        surplus -= 1;
        true
    };
    let is_left = peel(graph, &edges, vertices, may_go, meter);
    // If the meter stopped the peeling, the highest degrees stay.
    let mut degrees = Scores::new(graph.vertex_count());
    for edge in edges {
        if is_left[edge as usize] && graph.weight(edge) > 0 {
            for &member in graph.members(edge) {
                degrees.add(member, graph.weight(edge));
            }
        }
    }
    degrees.top(count)
}

/// Those of `edges` that are left when no further vertex can go without their weight falling below `target`.
/// The vertices that are `paid` for stay.
pub(super) fn peel_to_weight(
    graph: &Incidence,
    mut edges: Vec<u32>,
    target: u64,
    paid: &[bool],
    meter: &mut Meter,
) -> Vec<u32> {
    let mut weight: u64 = edges.iter().map(|&edge| graph.weight(edge)).sum();
    if weight <= target || meter.stopped() {
        return edges;
    }
    let unpaid = edges
        .iter()
        .flat_map(|&edge| graph.members(edge))
        .filter(|&&member| !paid[member as usize]);
    let unpaid = Scores::counting(graph.vertex_count(), unpaid.copied());
    let may_go = |degree| {
        weight -= degree;
        weight >= target
    };
    let is_left = peel(graph, &edges, unpaid.scored(), may_go, meter);
    edges.retain(|&edge| is_left[edge as usize]);
    edges
}

/// Removes `vertices` for as long as `may_go` accepts the least degree. Says which hyperedges are left of `edges`.
fn peel(
    graph: &Incidence,
    edges: &[u32],
    vertices: &[u32],
    mut may_go: impl FnMut(u64) -> bool,
    meter: &mut Meter,
) -> Vec<bool> {
    let mut degrees = vec![0; graph.vertex_count()];
    let mut is_left = vec![false; graph.edge_count()];
    for &edge in edges {
        is_left[edge as usize] = true;
        for &member in graph.members(edge) {
            degrees[member as usize] += graph.weight(edge);
        }
    }
    // Degrees only fall, so a vertex's newest entry comes out first.
    let mut queue: BinaryHeap<_> = vertices
        .iter()
        .map(|&vertex| Reverse((degrees[vertex as usize], vertex)))
        .collect();
    let mut is_queued = graph.mark(vertices);
    while let Some(Reverse((degree, vertex))) = queue.pop() {
        if !std::mem::take(&mut is_queued[vertex as usize]) {
            continue;
        }
        if !may_go(degree) || meter.spend(16 * graph.incident(vertex).len()) {
            break;
        }
        for &edge in graph.incident(vertex) {
            if !std::mem::take(&mut is_left[edge as usize]) {
                continue;
            }
            for &member in graph.members(edge) {
                if is_queued[member as usize] {
                    degrees[member as usize] -= graph.weight(edge);
                    queue.push(Reverse((degrees[member as usize], member)));
                }
            }
        }
    }
    is_left
}
