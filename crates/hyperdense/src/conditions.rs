//! What is asked of an answer, beside its budget or target.

use crate::error::{Cause, Error, Remedy};

/// What an answer must respect, beside its budget or target. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditions {
    /// Vertices that are already owned. They are free, and an answer does not list them.
    pub have: Vec<u32>,
    /// Vertices that may not be chosen.
    pub exclude: Vec<u32>,
    /// Hyperedges that must be covered.
    pub require: Vec<u32>,
    /// Whether to spend what is left of the budget on vertices that complete nothing.
    pub fill: bool,
}

impl Conditions {
    /// For each vertex, whether it is owned, once the numbers are known to exist and none is also excluded.
    pub(crate) fn owned(
        &self,
        (vertex_count, edge_count): (usize, usize),
        name: impl FnOnce(u32) -> String,
    ) -> Result<Vec<bool>, Error> {
        check_vertices(self.have.iter().chain(&self.exclude), vertex_count)?;
        if let Some(&edge) = self
            .require
            .iter()
            .find(|&&edge| edge as usize >= edge_count)
        {
            return Err(Cause::UnknownEdge(edge).into());
        }
        let mut owned = vec![false; vertex_count];
        self.have
            .iter()
            .for_each(|&vertex| owned[vertex as usize] = true);
        match self.exclude.iter().find(|&&vertex| owned[vertex as usize]) {
            Some(&vertex) => Err(Cause::OwnedAndExcluded {
                vertex: name(vertex),
            }
            .into()),
            None => Ok(owned),
        }
    }

    /// Refuses required hyperedges for a question that has no budget to take them from.
    pub(crate) fn refuse_required(&self, question: &'static str) -> Result<(), Error> {
        let remedy = Remedy::Replace {
            option: "require",
            by: "have",
        };
        if self.require.is_empty() {
            Ok(())
        } else {
            Err(Cause::CannotRequire { question }.with(remedy))
        }
    }
}

pub(crate) fn check_vertices<'a>(
    vertices: impl IntoIterator<Item = &'a u32>,
    count: usize,
) -> Result<(), Error> {
    let unknown = vertices
        .into_iter()
        .find(|&&vertex| vertex as usize >= count);
    unknown.map_or(Ok(()), |&vertex| Err(Cause::UnknownVertex(vertex).into()))
}
