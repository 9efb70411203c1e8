//! What is asked of an answer, beside its budget or target.

use crate::error::{Cause, Error, Remedy};
use crate::model::Limit;

/// What an answer must respect, beside its budget or target. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditions {
    /// Vertices that are already owned. They are free, and an answer does not list them.
    pub have: Vec<u32>,
    /// Vertices of which only some copies are owned, once for each such copy. An answer lists the copies beyond them.
    /// A vertex in `have` has all its copies owned.
    pub have_copies: Vec<u32>,
    /// Vertices that may not be chosen.
    pub exclude: Vec<u32>,
    /// Hyperedges that must be covered.
    pub require: Vec<u32>,
    /// Vertices that must be chosen, once for each copy. They take up the budget and the limits, unless they are owned.
    pub include: Vec<u32>,
    /// Limits on sums over the chosen vertices.
    pub limits: Vec<Limit>,
    /// Whether to spend what is left of the budget on vertices that complete nothing.
    pub fill: bool,
    /// Whether the chosen and the included vertices must be joined by the hyperedges that they cover. A path between two
    /// of them may pass through owned vertices. Only a budget or a target can be answered so.
    pub connected: bool,
    /// If this is set, a vertex may be chosen only if so many hyperedges or fewer lead to it from an included one. Such
    /// a path may pass through any vertex. A vertex of which only some copies are owned must lie within the hops.
    pub hops: Option<u32>,
}

impl Conditions {
    /// For each vertex, whether any copy of it is owned. Fails if a number does not exist, or two lists contradict each other.
    pub(crate) fn owned(
        &self,
        (vertex_count, edge_count): (usize, usize),
        name: impl FnOnce(u32) -> String,
    ) -> Result<Vec<bool>, Error> {
        let have = self.have.iter().chain(&self.have_copies);
        check_vertices(
            have.clone().chain(&self.exclude).chain(&self.include),
            vertex_count,
        )?;
        for limit in &self.limits {
            let counted = limit.amounts.iter().map(|(vertex, _)| vertex);
            check_vertices(counted.chain(&limit.exempt), vertex_count)?;
        }
        if let Some(&edge) = self
            .require
            .iter()
            .find(|&&edge| edge as usize >= edge_count)
        {
            return Err(Cause::UnknownEdge(edge).into());
        }
        let mut owned = vec![false; vertex_count];
        for &vertex in have {
            owned[vertex as usize] = true;
        }
        if let Some(&vertex) = self.exclude.iter().find(|&&vertex| owned[vertex as usize]) {
            return Err(Cause::OwnedAndExcluded {
                vertex: name(vertex),
            }
            .into());
        }
        let included: foldhash::HashSet<u32> = self.include.iter().copied().collect();
        if let Some(&vertex) = self.exclude.iter().find(|vertex| included.contains(vertex)) {
            return Err(Cause::IncludedAndExcluded {
                vertex: name(vertex),
            }
            .into());
        }
        Ok(owned)
    }

    /// For each vertex, how many of its copies are owned. That is `u32::MAX` for one in `have`.
    pub(crate) fn owned_copies(&self, vertex_count: usize) -> Vec<u32> {
        let mut copies = vec![0; vertex_count];
        for &vertex in &self.have_copies {
            copies[vertex as usize] += 1;
        }
        for &vertex in &self.have {
            copies[vertex as usize] = u32::MAX;
        }
        copies
    }

    /// Refuses `connected` for what cannot keep it.
    pub(crate) fn refuse_connected(&self, what: &str) -> Result<(), Error> {
        if self.connected {
            return Err(Cause::not_with(what, "a connected answer").into());
        }
        Ok(())
    }

    /// Refuses required hyperedges and included vertices for a question that has no budget to take them from.
    pub(crate) fn refuse_required(&self, question: &'static str) -> Result<(), Error> {
        let own_instead_of = |option| Remedy::Replace { option, by: "have" };
        if !self.require.is_empty() {
            return Err(Cause::CannotRequire { question }.with(own_instead_of("require")));
        }
        if !self.include.is_empty() {
            return Err(
                Cause::not_with(question, "included vertices").with(own_instead_of("include"))
            );
        }
        Ok(())
    }
}

pub(crate) fn check_vertices<'a>(
    vertices: impl IntoIterator<Item = &'a u32>,
    count: usize,
) -> Result<(), Error> {
    let unknown = vertices
        .into_iter()
        .find(|&&vertex| vertex as usize >= count);
    match unknown {
        Some(&vertex) => Err(Cause::UnknownVertex(vertex).into()),
        None => Ok(()),
    }
}
