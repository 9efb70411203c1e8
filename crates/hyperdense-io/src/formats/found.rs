//! What a reader hands on, before the options that are the same for all formats apply.

use std::path::PathBuf;

use hyperdense::{Decimal, Intervals};

use super::HifIds;
use crate::collect::{Grouping, Sets};
use crate::input::AmountColumns;
use crate::pipeline::{Clock, Filtering};
use crate::{Format, Note, Source};

/// What a reader found.
pub(crate) struct FoundInput {
    pub(crate) format: Format,
    pub(crate) body: Body,
    /// What one hyperedge is in this file.
    pub(crate) meaning: String,
    /// How the file is laid out.
    pub(crate) layout: Vec<String>,
    /// Whether only the lines' having two items each made it a graph.
    pub(crate) is_guessed_graph: bool,
    pub(crate) filtering: Filtering,
    /// Whether the file stops within its last line.
    pub(crate) is_unended: bool,
    pub(crate) first_line: Option<u64>,
    pub(crate) capacity: Option<Decimal>,
    pub(crate) edge_column: Option<String>,
    pub(crate) vertex_column: Option<String>,
    /// The positions of the columns that named the hyperedges, and of those that held the vertices.
    pub(crate) columns: (Vec<usize>, Vec<usize>),
    pub(crate) amounts: AmountColumns,
    pub(crate) ids: HifIds,
    /// The files that were read beside the one that was named: those of a folder, or others that belong to the format.
    pub(crate) files: Vec<PathBuf>,
    /// The notes on the files that belong to the format.
    pub(crate) side_notes: Vec<Note>,
    /// Whether several files were joined, so that a line alone names no place.
    pub(crate) is_joined: bool,
    /// A file of names for the vertices that lies beside this one.
    pub(crate) labels: Option<Source>,
    /// How the column of times is written, if one was asked for.
    pub(crate) clock: Option<Clock>,
    pub(crate) unordered_time_column: Option<String>,
    /// Why it was read so, if that was guessed.
    pub(crate) reasons: Vec<String>,
}

pub(crate) enum Body {
    Sets(Box<Sets>),
    /// Parts of hyperedges, which are joined once every file has been read.
    Parts(Box<Sets>, Grouping),
    /// Pairs whose loops and repeats are still to be dropped.
    Graph(Box<Sets>),
    Intervals(Box<Intervals>),
}

impl Body {
    /// Its sets, unless it is intervals.
    pub(crate) fn sets(&self) -> Option<&Sets> {
        match self {
            Self::Sets(sets) | Self::Parts(sets, _) | Self::Graph(sets) => Some(sets),
            Self::Intervals(_) => None,
        }
    }
}

impl FoundInput {
    pub(crate) fn new(format: Format, body: Body, meaning: impl Into<String>) -> Self {
        Self {
            format,
            body,
            meaning: meaning.into(),
            layout: Vec::new(),
            is_guessed_graph: false,
            filtering: Filtering::default(),
            is_unended: false,
            first_line: None,
            capacity: None,
            edge_column: None,
            vertex_column: None,
            columns: Default::default(),
            amounts: AmountColumns::default(),
            ids: HifIds::default(),
            files: Vec::new(),
            side_notes: Vec::new(),
            is_joined: false,
            labels: None,
            clock: None,
            unordered_time_column: None,
            reasons: Vec::new(),
        }
    }

    /// Swaps what is known of the names of the hyperedges with what is known of those of the vertices.
    pub(crate) fn transpose_names(&mut self) {
        std::mem::swap(&mut self.edge_column, &mut self.vertex_column);
        std::mem::swap(&mut self.ids.edges, &mut self.ids.nodes);
    }

    pub(super) fn sets(format: Format, sets: Sets, meaning: impl Into<String>) -> Self {
        Self::new(format, Body::Sets(Box::new(sets)), meaning)
    }

    pub(super) fn graph(format: Format, sets: Sets, meaning: impl Into<String>) -> Self {
        Self::new(format, Body::Graph(Box::new(sets)), meaning)
    }
}
