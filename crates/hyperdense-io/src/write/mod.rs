//! Writes hypergraphs, integer programs and segments, and keeps all output safe.

mod bed;
mod contents;
mod file;
mod hif;
mod hmetis;
mod lp;

mod separated;
mod whole_numbers;

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::str::FromStr;

pub use bed::write_bed;
use contents::{Contents, FormatLosses};
pub use file::{abandon_writes, check_output, write_file};
use hyperdense::Hypergraph;
pub use lp::{write_lp, write_lp_with_notes};
pub use whole_numbers::common_step;

use crate::formats::HifIds;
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
    /// The Hypergraph Interchange Format, which holds everything but rules.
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
        let position = names
            .clone()
            .position(|name| name.eq_ignore_ascii_case(text));
        position
            .map(|position| Self::ALL[position])
            .ok_or_else(|| unknown_name("target", text, names))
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
    write_with_ids(graph, &HifIds::default(), format, out)
}

/// Does what [`write()`] does, and gives a hypergraph that was read from HIF its ids back.
///
/// # Errors
/// If writing fails.
pub fn write_with_ids(
    graph: &Hypergraph,
    ids: &HifIds,
    format: Export,
    out: &mut dyn Write,
) -> io::Result<Vec<String>> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let contents = Contents::new(graph);
    let mut losses = match format {
        Export::Lists => separated::write_lists(&contents, &mut out),
        Export::Pairs => separated::write_pairs(&contents, &mut out),
        Export::Hmetis => hmetis::write(&contents, &mut out),
        Export::Hif => hif::write(&contents, ids, &mut out),
    }?;
    out.flush()?;
    losses.push(contents.lost_rules());
    Ok(losses
        .into_iter()
        .flatten()
        .map(|loss| format!("{format} cannot hold {loss}"))
        .collect())
}
