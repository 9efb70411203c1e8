//! The margins of a selection in a plain hypergraph, from one pass over the hyperedges.

use super::PlainInstance;
use crate::presolve::Mark;
use crate::solve::Margins;

pub(super) fn margins(instance: &PlainInstance, vertices: &[u32]) -> Margins {
    let graph = &instance.hypergraph.incidence;
    let chosen = instance.with_owned(vertices);
    let mut marginal_weights = vec![0; graph.vertex_count()];
    let mut near_misses = Vec::new();
    let mut lacks: Vec<u32> = Vec::new();
    for edge in graph.edges() {
        let members = graph.members(edge);
        lacks.clear();
        let unchosen = members.iter().filter(|&&vertex| !chosen[vertex as usize]);
        lacks.extend(unchosen.take(Margins::MOST_LACKING + 1));
        let is_excluded = |&vertex: &u32| instance.marks[vertex as usize] == Mark::Dropped;
        if lacks.len() > Margins::MOST_LACKING || lacks.iter().any(is_excluded) {
            continue;
        }
        if lacks.is_empty() {
            for &vertex in members {
                marginal_weights[vertex as usize] += graph.weight(edge);
            }
            continue;
        }
        if let [vertex] = lacks[..] {
            marginal_weights[vertex as usize] += graph.weight(edge);
        }
        near_misses.push((edge, lacks.clone()));
    }
    Margins::from_marginal_weights(
        instance,
        &instance.listed(&chosen),
        &marginal_weights,
        near_misses,
    )
}
