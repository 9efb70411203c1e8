//! `hmetis`: a header `M N [CODE]`, a line for each hyperedge, and then perhaps a cost for each vertex.
//!
//! The code is 1 if each hyperedge starts with its weight, 10 if costs follow, and 11 for both.

use super::FoundInput;
use super::counts::{claimed, cut_off, numbered};
use crate::collect::{Sets, Token};
use crate::limits::check_mentioned;
use crate::message::{ReadError, Result, quoted, set};
use crate::stream::Stream;
use crate::text::{Dialect, Numbers, Row, whole_number};
use crate::{Format, Source};

struct HmetisHeader {
    line: u64,
    edges: usize,
    vertices: u32,
    has_costs: bool,
    has_weights: bool,
}

fn read_header(stream: &mut Stream) -> Result<HmetisHeader> {
    let expected = "expected a header with the numbers of hyperedges and of vertices";
    let (line, header) = stream
        .take_row(Dialect::NUMBERS)?
        .ok_or_else(|| ReadError::new(expected))?;
    let (edges, vertices, code) = match &header[..] {
        [edges, vertices] => (edges, vertices, "0"),
        [edges, vertices, code] => (edges, vertices, code.as_str()),
        _ => return Err(ReadError::at(line, expected)),
    };
    let edges = claimed(edges, "hyperedges", line)? as usize;
    let vertices = claimed(vertices, "vertices", line)?;
    let (has_costs, has_weights) =
        parts(whole_number(code, "the format code", line)?).ok_or_else(|| {
            ReadError::at(
                line,
                format!(
                    "the format code is 0, 1, 10 or 11, and not {}",
                    quoted(code)
                ),
            )
        })?;
    Ok(HmetisHeader {
        line,
        edges,
        vertices,
        has_costs,
        has_weights,
    })
}

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let HmetisHeader {
        line,
        edges,
        vertices,
        has_costs,
        has_weights,
    } = read_header(stream)?;
    let mut sets = Sets::default();
    let mut priced = 0;
    stream.each_row(Dialect::NUMBERS, |row| {
        if sets.len() < edges {
            return add_hyperedge(&mut sets, row, vertices, has_weights);
        }
        if !has_costs || priced == vertices {
            return Err(row.error(format!(
                "there are more lines than the header on line {line} claims"
            )));
        }
        if row.fields.len() > 1 {
            return Err(row.error(format!(
                "expected the cost of a vertex, as the header claims {edges} hyperedges"
            )));
        }
        priced += 1;
        sets.price(
            priced,
            Numbers::PLAIN.parse(row.get(0), "cost", row.line)?,
            row.line,
        );
        Ok(())
    })?;
    if sets.len() < edges {
        return Err(cut_off(line, edges, sets.len(), "hyperedges"));
    }
    if has_costs && priced < vertices {
        return Err(cut_off(line, vertices, priced as usize, "vertex costs"));
    }
    check_mentioned(
        vertices,
        sets.members.len() + priced as usize,
        "vertices",
        line,
    )?;
    sets.note_cut_off(stream);
    sets.declared.extend(1..=vertices);
    let weights = if has_weights { ", with weights" } else { "" };
    let costs = if has_costs { ", with costs" } else { "" };
    Ok(FoundInput::sets(
        Format::Hmetis,
        sets,
        format!("one hyperedge per line{weights}{costs}"),
    ))
}

#[inline]
fn add_hyperedge(sets: &mut Sets, row: Row<'_>, vertices: u32, has_weights: bool) -> Result<()> {
    if has_weights {
        let weight = Numbers::PLAIN.parse(row.get(0), "weight", row.line)?;
        sets.weigh(weight, row.line);
    }
    for field in row.iter().skip(has_weights.into()) {
        let vertex = numbered(field, "a vertex", 1, vertices, row.line)?;
        sets.members.push(vertex);
    }
    sets.end();
    sets.check_size()
}

/// Whether a format code promises costs, and weights.
fn parts(code: u64) -> Option<(bool, bool)> {
    [0, 1, 10, 11]
        .contains(&code)
        .then_some((code >= 10, code % 10 == 1))
}

/// Reads lists again as hMETIS, if their first line is a header that fits the others exactly.
pub(super) fn recognise(lists: &Sets) -> Result<Option<FoundInput>> {
    let (edges, vertices, code) = match lists.iter().next() {
        Some(&[edges, vertices]) => (edges as usize, vertices, 0),
        Some(&[edges, vertices, code]) => (
            edges as usize,
            vertices,
            lists.words.name(code).parse().unwrap_or(u32::MAX),
        ),
        _ => return Ok(None),
    };
    let Some((has_costs, has_weights)) = parts(code.into()) else {
        return Ok(None);
    };
    let is_vertex = |vertex: &Token| (1..=vertices).contains(vertex);
    let fits = edges > 0
        && crate::collect::as_number(vertices).is_some()
        && lists.len() == 1 + edges + if has_costs { vertices as usize } else { 0 }
        && lists
            .iter()
            .skip(1)
            .take(edges)
            .all(|members| members.iter().skip(has_weights.into()).all(is_vertex))
        && lists.iter().skip(1 + edges).all(|cost| cost.len() == 1);
    if !fits {
        return Ok(None);
    }
    // Among a few lines, the first may count the others by chance.
    if lists.len() < 10 && !has_costs {
        return Err(
            ReadError::new("cannot tell whether the first line is an hMETIS header")
                .remedy(
                    [set("format", "hmetis")],
                    format!("it counts {edges} hyperedges on {vertices} vertices"),
                )
                .remedy(
                    [set("format", "lists")],
                    "it is a hyperedge like the others",
                ),
        );
    }
    read(&mut Source::bytes("", lists.to_text()).open(None, None)?).map(Some)
}
