//! A list of vertices or hyperedges, looked up in the input.

use std::collections::BTreeSet;

use super::mentions::{NameMention, read_list, with_count};
use super::{Lookup, with_stream};
use crate::message::{ReadError, Result};
use crate::table::Role;
use crate::{Note, Source};

/// The vertices or hyperedges that a list names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// Their numbers, in rising order and each once.
    pub numbers: Vec<u32>,
    /// Remarks on the list.
    pub notes: Vec<Note>,
    /// The numbers as they were listed. One that has a count comes that often, but no more often than a hyperedge needs it.
    pub with_repeats: Vec<u32>,
    /// Those of `numbers` that are listed without a count.
    pub bare: Vec<u32>,
    /// The names that were skipped, each once.
    pub unknown: Vec<String>,
}

impl Lookup<'_> {
    /// The vertices in a list of names, in a table's column headed `vertex` or the like, or in a result in any form.
    ///
    /// # Errors
    /// If the list cannot be read, or is no result and has an unknown name. The message gives the nearest.
    pub fn vertices(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Vertex, true)
    }

    /// As [`Self::vertices`], but an unknown name gets only a note.
    ///
    /// # Errors
    /// If the list cannot be read.
    pub fn known_vertices(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Vertex, false)
    }

    /// The hyperedges in a list, as for [`Self::vertices`]. A name stands for all that have it, and a number that
    /// is nobody's name for the hyperedge at that position.
    ///
    /// # Errors
    /// If the list cannot be read, or has an unknown name. The message gives the nearest.
    pub fn edges(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Edge, true)
    }

    fn select(&self, source: &Source, role: Role, is_strict: bool) -> Result<Selection> {
        let index = self.index(role);
        let mut unknown = BTreeSet::new();
        let mut bare = BTreeSet::new();
        let mut with_repeats = Vec::new();
        let ((), notes) = with_stream(source, &self.options, |stream| {
            let list = read_list(stream, &index)?;
            for NameMention {
                line,
                mut name,
                mut count,
            } in list.mentions
            {
                let line = if stream.has_header() == Some(false) {
                    None
                } else {
                    line
                };
                if let Some((copies, rest)) = with_count(&name)
                    && role == Role::Vertex
                    && count.is_none()
                    && !index.has(&name)
                    && index.has(rest)
                {
                    name = rest.into();
                    count = Some(copies);
                }
                let mut found: Vec<u32> = index.find(&name).collect();
                if found.is_empty() {
                    found.extend(index.at_position(&name));
                }
                if found.is_empty() {
                    if is_strict && !list.is_result {
                        return Err(ReadError::on(line, index.unknown(&name)));
                    }
                    stream.notes.add("unknown", line, || {
                        format!("skipped a name: {}", index.unknown(&name))
                    });
                    unknown.insert(name);
                }
                for number in found {
                    let copies = count.map_or(1, |count| count.min(self.most_copies(number)));
                    with_repeats.extend(std::iter::repeat_n(number, copies as usize));
                    if count.is_none() {
                        bare.insert(number);
                    }
                }
            }
            Ok(())
        })?;
        Ok(Selection {
            numbers: BTreeSet::from_iter(with_repeats.iter().copied())
                .into_iter()
                .collect(),
            notes,
            with_repeats,
            bare: bare.into_iter().collect(),
            unknown: unknown.into_iter().collect(),
        })
    }
}
