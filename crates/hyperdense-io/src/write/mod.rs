//! Writes hypergraphs, integer programs and segments, and keeps all output safe.

mod file;
mod hif;
mod hmetis;
mod lp;
mod safe;
mod separated;

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::str::FromStr;

pub use file::{check_output, write_file};
use hyperdense::{Decimal, Hypergraph, Intervals, Segment};
pub use lp::{Question, write_lp};
pub(crate) use safe::without_guard;
pub use safe::{csv_safe, terminal_safe};

use crate::text::unknown_name;

/// A format that a hypergraph can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Export {
    /// A line of vertices for each hyperedge.
    Lists,
    /// A CSV row for each vertex of each hyperedge.
    Pairs,
    /// The hMETIS format.
    Hmetis,
    /// The Hypergraph Interchange Format, which holds everything.
    Hif,
}

impl Export {
    /// Every such format.
    pub const ALL: &[Self] = &[Self::Lists, Self::Pairs, Self::Hmetis, Self::Hif];

    /// The name that `--to` takes.
    pub fn name(self) -> &'static str {
        crate::Format::from(self).name()
    }
}

impl From<Export> for crate::Format {
    fn from(export: Export) -> Self {
        match export {
            Export::Lists => Self::Lists,
            Export::Pairs => Self::Pairs,
            Export::Hmetis => Self::Hmetis,
            Export::Hif => Self::Hif,
        }
    }
}

impl FromStr for Export {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let names = Self::ALL.iter().map(|export| export.name());
        let position = names.clone().position(|name| name.eq_ignore_ascii_case(text));
        position.map(|position| Self::ALL[position]).ok_or_else(|| unknown_name("target", text, names))
    }
}

impl fmt::Display for Export {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// Writes a hypergraph, and returns a sentence for each thing that the format could not hold.
///
/// # Errors
/// If writing fails.
pub fn write(graph: &Hypergraph, format: Export, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let contents = Contents::new(graph);
    let losses = match format {
        Export::Lists => separated::write_lists(&contents, &mut out),
        Export::Pairs => separated::write_pairs(&contents, &mut out),
        Export::Hmetis => hmetis::write(&contents, &mut out),
        Export::Hif => hif::write(&contents, &mut out),
    }?;
    out.flush()?;
    Ok(losses.into_iter().flatten().map(|loss| format!("{format} cannot hold {loss}")).collect())
}

/// Writes segments as BED, one a line.
///
/// # Errors
/// If writing fails.
pub fn write_bed(intervals: &Intervals, segments: &[Segment], out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let tracks: Vec<_> =
        intervals.track_names().iter().map(|name| terminal_safe(if name.is_empty() { "." } else { name })).collect();
    for Segment { track, start, end } in segments {
        writeln!(out, "{}\t{start}\t{end}", tracks[*track as usize])?;
    }
    out.flush()
}

/// For each thing that a format might lose, what to say if it did.
type Losses = Vec<Option<String>>;

/// What a hypergraph has that a format may not hold.
struct Contents<'a> {
    graph: &'a Hypergraph,
    has_costs: bool,
    has_weights: bool,
    /// Whether the names of hyperedges tell them apart, as a key has to.
    has_keys: bool,
}

impl<'a> Contents<'a> {
    fn new(graph: &'a Hypergraph) -> Self {
        let (mut vertices, edges) = (0..graph.vertex_count() as u32, 0..graph.edge_count() as u32);
        let is_first_so_named = |edge| graph.find_edge(&graph.edge_name(edge)) == Some(edge);
        Self {
            graph,
            has_costs: vertices.any(|vertex| graph.cost(vertex) != Decimal::ONE),
            has_weights: edges.clone().any(|edge| graph.weight(edge) != Decimal::ONE),
            has_keys: graph.has_edge_names() && edges.into_iter().all(is_first_so_named),
        }
    }

    fn vertices(&self) -> std::ops::Range<u32> {
        0..self.graph.vertex_count() as u32
    }

    fn edges(&self) -> std::ops::Range<u32> {
        0..self.graph.edge_count() as u32
    }

    fn key(&self, edge: u32) -> Cow<'a, str> {
        if self.has_keys { self.graph.edge_name(edge) } else { (edge + 1).to_string().into() }
    }

    fn lost_keys(&self) -> Option<String> {
        let is_lost = self.graph.has_edge_names() && !self.has_keys;
        is_lost.then(|| "hyperedges that share a name, so all are named by position".into())
    }

    fn lost_edge_names(&self) -> Option<String> {
        self.graph.has_edge_names().then(|| "the names of hyperedges".into())
    }

    fn lost_empty_edges(&self) -> Option<String> {
        let count = self.edges().filter(|&edge| self.graph.vertices_of(edge).is_empty()).count();
        (count > 0).then(|| format!("empty hyperedges, and left out {count}"))
    }

    fn lost_idle_vertices(&self) -> Option<String> {
        let mut is_idle = vec![true; self.graph.vertex_count()];
        self.edges().flat_map(|edge| self.graph.vertices_of(edge)).for_each(|&vertex| is_idle[vertex as usize] = false);
        let count = is_idle.iter().filter(|&&is_idle| is_idle).count();
        (count > 0).then(|| format!("vertices that are in no hyperedge, and left out {count}"))
    }
}
