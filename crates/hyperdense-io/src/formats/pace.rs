//! `pace`: the instances of the PACE challenges, with a line `p KIND N M` and then a line of vertices for each edge.
//!
//! The kinds `hs` and `htd` are hypergraphs, and in `htd` each line starts with the number of its hyperedge. All other
//! kinds are graphs.

use super::counts::{claimed, cut_off, numbered};
use super::{FoundInput, dimacs};
use crate::Format;
use crate::collect::Sets;
use crate::limits::check_mentioned;
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::text::Dialect;

/// The word after the `p`, which names the problem of a year's challenge.
pub(crate) const KINDS: [&str; 9] = ["hs", "htd", "tw", "td", "tdp", "cep", "tww", "ds", "vc"];

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let (line, header) = dimacs::problem_line(stream)?;
    let is_graph = !["hs", "htd"].contains(&header[1].as_str());
    let leading_numbers = usize::from(header[1] == "htd");
    let vertices = claimed(&header[2], "vertices", line)?;
    let edges = claimed(&header[3], "edges", line)?;
    let mut sets = Sets::scan(stream, Dialect::NUMBERS, |sets, row, _| {
        if dimacs::is_comment(row.get(0)) {
            return Ok(());
        } else if is_graph && row.fields.len() != 2 {
            return Err(row.error("expected the two ends of an edge"));
        }
        for field in row.iter().skip(leading_numbers) {
            sets.members
                .push(numbered(field, "a vertex", 1, vertices, row.line)?);
        }
        sets.end();
        Ok(())
    })?;
    if sets.len() < edges as usize {
        return Err(cut_off(line, edges, sets.len(), "edges"));
    } else if sets.len() > edges as usize {
        return Err(ReadError::at(
            line,
            format!(
                "the header claims {edges} edges, but the file has {}",
                sets.len()
            ),
        ));
    }
    check_mentioned(vertices, sets.members.len(), "vertices", line)?;
    sets.note_cut_off(stream);
    sets.declared.extend(1..=vertices);
    Ok(if is_graph {
        FoundInput::graph(Format::Pace, sets, "one edge per line")
    } else {
        FoundInput::sets(Format::Pace, sets, "one hyperedge per line")
    })
}
