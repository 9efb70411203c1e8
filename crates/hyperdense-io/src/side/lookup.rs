//! Finds vertices and hyperedges by the names that a user gives.

use std::borrow::Cow;

use hyperdense::{Hypergraph, Intervals};

use super::{Aliases, side_options};
use crate::ReadOptions;
use crate::collect::{Token, Words};
use crate::message::{ReadError, Result, quoted};
use crate::table::Role;
use crate::text::suggestion;

/// Finds the vertices and hyperedges that a list names.
///
/// Names are compared as they were when the input was read: in one Unicode normal form, without
/// their case if that was ignored, and through the aliases.
///
/// ```
/// use hyperdense_io::{Lookup, ReadOptions, Source};
///
/// let graph = hyperdense::Hypergraph::from_sets([["gin", "tonic"], ["gin", "lime"]])?;
/// let lookup = Lookup::new(&graph, &ReadOptions::default())?;
/// assert_eq!(lookup.vertices(&Source::bytes("have.txt", "lime, gin"))?.numbers, [0, 2]);
/// let error = lookup.vertices(&Source::names("have", ["tonik"])).unwrap_err();
/// assert!(error.to_string().contains("did you mean \"tonic\"?"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Lookup<'a> {
    named: Named<'a>,
    aliases: Option<Aliases>,
    pub(super) options: ReadOptions,
}

#[derive(Clone, Copy, Debug)]
enum Named<'a> {
    Hypergraph(&'a Hypergraph),
    Intervals(&'a Intervals),
}

impl<'a> Lookup<'a> {
    /// For a hypergraph that was read with these options.
    ///
    /// # Errors
    /// If the aliases cannot be read.
    pub fn new(graph: &'a Hypergraph, options: &ReadOptions) -> Result<Self, ReadError> {
        let aliases = options
            .aliases
            .as_ref()
            .map(|aliases| Aliases::read(aliases, options))
            .transpose()?;
        Ok(Self {
            named: Named::Hypergraph(graph),
            aliases,
            options: options.clone(),
        })
    }

    /// For the names of intervals. Their vertices have none; see [`read_segments`](crate::read_segments).
    ///
    /// # Errors
    /// If the options have aliases, which intervals cannot take.
    pub fn of_intervals(
        intervals: &'a Intervals,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        match &options.aliases {
            Some(aliases) => {
                Err(ReadError::new("aliases do not apply to intervals").in_file(aliases.name()))
            }
            None => Ok(Self {
                named: Named::Intervals(intervals),
                aliases: None,
                options: options.clone(),
            }),
        }
    }

    /// Whether a vertex has this name.
    pub fn has_vertex(&self, name: &str) -> bool {
        self.index(Role::Vertex).has(name)
    }

    /// Whether a hyperedge has this name.
    pub fn has_edge(&self, name: &str) -> bool {
        self.index(Role::Edge).has(name)
    }

    /// The names of the vertices if the role is [`Role::Vertex`], and otherwise of the hyperedges.
    pub(super) fn index(&self, role: Role) -> Index<'_> {
        let count = match (self.named, role) {
            (Named::Hypergraph(graph), Role::Vertex) => graph.vertex_count(),
            (Named::Hypergraph(graph), _) => graph.edge_count(),
            (Named::Intervals(_), Role::Vertex) => 0,
            (Named::Intervals(intervals), _) => intervals.intervals().len(),
        };
        let mut keys = Words::default();
        let options = side_options(&self.options);
        let mut positions = Vec::with_capacity(count);
        for position in 0..count as u32 {
            let key = self.options.likeness().key(&self.name(role, position));
            positions.push((keys.token(&key, 0), position));
        }
        positions.sort_unstable();
        Index {
            lookup: self,
            role,
            options,
            keys,
            positions,
        }
    }

    /// The most copies of a vertex that any hyperedge needs.
    pub(super) fn most_copies(&self, vertex: u32) -> u32 {
        match self.named {
            Named::Hypergraph(graph) => graph.most_copies(vertex),
            Named::Intervals(_) => 1,
        }
    }

    fn name(&self, role: Role, position: u32) -> Cow<'a, str> {
        match (self.named, role) {
            (Named::Hypergraph(graph), Role::Vertex) => graph.vertex_name(position),
            (Named::Hypergraph(graph), _) => graph.edge_name(position),
            (Named::Intervals(intervals), _) => intervals.edge_name(position),
        }
    }
}

/// The vertices or the hyperedges, by name.
pub(super) struct Index<'a> {
    lookup: &'a Lookup<'a>,
    pub(super) role: Role,
    /// The options for reading a side file.
    pub(super) options: ReadOptions,
    keys: Words,
    positions: Vec<(Token, u32)>,
}

impl Index<'_> {
    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    /// The input's column of copies, if these are its vertices and it has one.
    pub(super) fn copies_column(&self) -> Option<&str> {
        if self.role != Role::Vertex {
            return None;
        }
        self.lookup.options.copies_column.as_deref()
    }

    pub(super) fn noun(&self) -> &'static str {
        if self.role == Role::Vertex {
            "vertex"
        } else {
            "hyperedge"
        }
    }

    pub(super) fn name(&self, position: u32) -> Cow<'_, str> {
        self.lookup.name(self.role, position)
    }

    /// The name that an alias stands for, and otherwise the name itself.
    pub(super) fn kept_name<'a>(&'a self, name: &'a str) -> &'a str {
        match &self.lookup.aliases {
            Some(aliases) if self.role == Role::Vertex => aliases.kept_name(name).unwrap_or(name),
            _ => name,
        }
    }

    /// All that have this name. Hyperedges may share one.
    pub(super) fn find(&self, name: &str) -> impl ExactSizeIterator<Item = u32> + use<'_> {
        let name = self.kept_name(name);
        let found = self
            .keys
            .find(&self.lookup.options.likeness().key(name))
            .map(|key| {
                let rest =
                    &self.positions[self.positions.partition_point(|&(other, _)| other < key)..];
                &rest[..rest.partition_point(|&(other, _)| other == key)]
            });
        found
            .unwrap_or_default()
            .iter()
            .map(|&(_, position)| position)
    }

    /// The hyperedge at a position counted from 1. Once some have been left out by size or as repeats, a number that names
    /// none may mean one of those, and must not find another.
    pub(super) fn at_position(&self, text: &str) -> Option<u32> {
        if self.lookup.options.sifts() {
            return None;
        }
        let position = text.parse::<u32>().ok()?.checked_sub(1)?;
        (self.role == Role::Edge && (position as usize) < self.len()).then_some(position)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).len() > 0
    }

    /// What to say of a name that is not found.
    pub(super) fn unknown(&self, name: &str) -> String {
        let hint = suggestion(
            name,
            (0..self.len() as u32).map(|position| self.name(position)),
        );
        format!("there is no {} {}{hint}", self.noun(), quoted(name))
    }
}
