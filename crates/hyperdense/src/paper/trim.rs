//! Cuts a set down to size by least degree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Incidence, marked};

/// Removes a vertex of least remaining weighted degree from distinct `vertices` until `count` are left.
///
/// At rank α, the degrees of N vertices add up to at most α times their weight, so a removal keeps
/// a share of at least 1 − α/N. From N vertices down to k that multiplies to C(k,α)/C(N,α).
pub(super) fn trim(graph: &Incidence, vertices: &[u32], count: usize) -> Vec<u32> {
    if vertices.len() <= count {
        return vertices.to_vec();
    }
    let mut chosen = graph.mark(vertices);
    let (mut degrees, mut is_covered) = (vec![0; graph.vertex_count()], vec![false; graph.edge_count()]);
    for edge in graph.covered(&chosen) {
        is_covered[edge as usize] = true;
        graph.members(edge).iter().for_each(|&member| degrees[member as usize] += graph.weight(edge));
    }
    // Degrees only fall, so a vertex's newest entry comes out first.
    let mut queue: BinaryHeap<_> = vertices.iter().map(|&vertex| Reverse((degrees[vertex as usize], vertex))).collect();
    let mut left = vertices.len();
    while left > count
        && let Some(Reverse((_, vertex))) = queue.pop()
    {
        if !std::mem::take(&mut chosen[vertex as usize]) {
            continue;
        }
        left -= 1;
        for &edge in graph.incident(vertex).iter().filter(|&&edge| std::mem::take(&mut is_covered[edge as usize])) {
            for &member in graph.members(edge).iter().filter(|&&member| member != vertex) {
                degrees[member as usize] -= graph.weight(edge);
                queue.push(Reverse((degrees[member as usize], member)));
            }
        }
    }
    marked(&chosen)
}
