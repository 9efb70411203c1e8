//! `dimacs`: a graph as `p edge N M` and lines `e U V`, with vertex costs as `n V COST`.

use super::counts::{claimed, cut_off, numbered};
use super::{FoundInput, count_line};
use crate::Format;
use crate::collect::Sets;
use crate::limits::check_mentioned;
use crate::message::{Notes, ReadError, Result, quoted};
use crate::stream::Stream;
use crate::text::{Dialect, Numbers};

/// Takes the comments at the top and the line `p KIND N M`, and returns that with its number.
pub(super) fn problem_line(stream: &mut Stream) -> Result<(u64, Vec<String>)> {
    loop {
        match stream.take_row(Dialect::NUMBERS)? {
            Some((_, fields)) if is_comment(&fields[0]) => {}
            Some((line, fields)) if fields[0] == "p" && fields.len() >= 4 => {
                return Ok((line, fields));
            }
            Some((line, _)) => {
                return Err(ReadError::at(
                    line,
                    "expected the problem line, as in \"p edge 200 9876\"",
                ));
            }
            None => {
                return Err(ReadError::new(
                    "there is no problem line, as in \"p edge 200 9876\"",
                ));
            }
        }
    }
}

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let (line, header) = problem_line(stream)?;
    let vertices = claimed(&header[2], "vertices", line)?;
    let edges = claimed(&header[3], "edges", line)?;
    let mut sets = Sets::scan(stream, Dialect::NUMBERS, |sets, row, notes| {
        let vertex = |field| numbered(row.get(field), "a vertex", 1, vertices, row.line);
        match row.get(0) {
            "e" | "a" => {
                sets.members.extend([vertex(1)?, vertex(2)?]);
                sets.end();
                if row.fields.len() > 3 {
                    notes.add(
                        "more fields",
                        row.line,
                        || "ignored the fields after an edge's ends",
                    );
                }
            }
            "n" => sets.price(
                vertex(1)?,
                Numbers::PLAIN.parse(row.get(2), "cost", row.line)?,
                row.line,
            ),
            // The dimension, the places and the parameters of a geometric graph.
            "d" | "v" | "x" => {}
            kind if is_comment(kind) => {}
            kind => {
                return Err(row.error(format!(
                    "expected a line that starts with e, n or c, but found {}",
                    quoted(kind)
                )));
            }
        }
        Ok(())
    })?;
    check_mentioned(vertices, sets.members.len(), "vertices", line)?;
    check_edge_count(line, edges, sets.len(), &mut stream.notes)?;
    sets.note_cut_off(stream);
    sets.declared.extend(1..=vertices);
    let costs = if sets.costs.is_empty() {
        ""
    } else {
        ", costs from the n lines"
    };
    Ok(FoundInput::graph(
        Format::Dimacs,
        sets,
        format!("one edge per e line{costs}"),
    ))
}

/// Compares the number of edges that the problem line claims with the number that were `found`.
fn check_edge_count(line: u64, edges: u32, found: usize, notes: &mut Notes) -> Result<()> {
    // Some published files count each edge twice, but any other shortfall is a lost end.
    if found < edges as usize && 2 * found != edges as usize {
        return Err(cut_off(line, edges, found, "edges"));
    }
    if found < edges as usize {
        let cause = format!(
            "the header claims {edges} edges and the file has {found}; it counts each twice, or is cut off"
        );
        notes.once(line, cause);
    } else {
        count_line::check_claim(line, edges.into(), found, notes);
    }
    Ok(())
}

pub(super) fn is_comment(first_field: &str) -> bool {
    first_field.starts_with('c')
}
