//! Which vertices a hyperedge links, for the questions about groups in a network.

use std::borrow::Cow;

use super::{Hypergraph, Incidence, Rows};
use crate::error::Error;

/// The most links that substitutes may bring. So many take a gigabyte, with their index.
const MOST_LINKS: usize = 1 << 27;

impl Hypergraph {
    /// The hypergraph in which each hyperedge holds every vertex that can meet one of its needs.
    pub(crate) fn links(&self) -> Result<Cow<'_, Incidence>, Error> {
        let graph = &self.incidence;
        let Some(rules) = self.rules() else {
            return Ok(Cow::Borrowed(graph));
        };
        if rules.substitutes.is_empty() && rules.needs.is_empty() {
            return Ok(Cow::Borrowed(graph));
        }
        let substitutes = Rows::of_pairs(graph.vertex_count(), rules.substitutes.iter().copied());
        let mut needs = rules.needs.iter().peekable();
        let mut links = Rows::default();
        let mut linked = Vec::new();
        for edge in graph.edges() {
            linked.extend(graph.members(edge));
            while let Some(need) = needs.next_if(|need| need.edge == edge) {
                linked.extend(&need.vertices);
            }
            for place in 0..linked.len() {
                linked.extend(substitutes.row(linked[place]));
            }
            linked.sort_unstable();
            linked.dedup();
            links.push(linked.drain(..));
            if links.items.len() > MOST_LINKS.max(graph.size()) {
                return Err(Error::Overflow(
                    "the hyperedges have too many substitutes to follow the links between them"
                        .into(),
                ));
            }
        }
        let costs = graph.costs().to_vec();
        let weights = graph.weights().to_vec();
        Ok(Cow::Owned(Incidence::new(links, costs, weights)))
    }
}
