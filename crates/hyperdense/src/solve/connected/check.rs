//! Whether a selection is connected, counted on the input and apart from the search.

use crate::error::Error;
use crate::model::DisjointSets;
use crate::solve::Instance;

/// If the answer must be connected and these `vertices` are not, a sentence on two that the covered `edges` leave apart.
pub(crate) fn unjoined(
    instance: &dyn Instance,
    vertices: &[u32],
    edges: &[u32],
) -> Result<Option<String>, Error> {
    let conditions = instance.conditions();
    if !conditions.connected {
        return Ok(None);
    }
    let hypergraph = instance.units();
    let links = hypergraph.links()?;
    let is_held = links.mark(&[vertices, &conditions.have, &conditions.have_copies].concat());
    let mut parts = DisjointSets::new(links.vertex_count());
    for &edge in edges {
        let mut held = links
            .members(edge)
            .iter()
            .filter(|&&vertex| is_held[vertex as usize]);
        if let Some(&first) = held.next() {
            for &other in held {
                parts.join(first, other);
            }
        }
    }
    let mut members = conditions.include.iter().chain(vertices).copied();
    let Some(first) = members.next() else {
        return Ok(None);
    };
    let apart = members.find(|&other| parts.leader(other) != parts.leader(first));
    Ok(apart.map(|other| {
        format!(
            "{:?} is not joined to {:?}",
            hypergraph.vertex_name(other),
            hypergraph.vertex_name(first)
        )
    }))
}
